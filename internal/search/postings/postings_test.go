package postings

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

type model map[string]map[uint32]string

func (m model) check(t *testing.T, r *rand.Rand, tree *Tree) {
	t.Helper()
	for term, want := range m {
		list, ids := tree.Lookup(term), slices.Sorted(maps.Keys(want))
		var got []uint32
		for c := list.Cursor(); c.Next(); {
			if got = append(got, c.ID); string(c.Payload) != want[c.ID] {
				t.Fatalf("%s has %q for %d, want %q", term, c.Payload, c.ID, want[c.ID])
			}
		}
		if !slices.Equal(got, ids) || list.Entities() != len(ids) {
			t.Fatalf("%s has %v, want %v", term, got, ids)
		}
		c := list.Cursor()
		for target := uint32(0); ; target = c.ID + uint32(r.IntN(400)) {
			at, _ := slices.BinarySearch(ids, target)
			found := c.Seek(target)
			if found != (at < len(ids)) || found && c.ID != ids[at] {
				t.Fatalf("a seek of %d in %s gave %d, %v", target, term, c.ID, found)
			}
			if !found {
				break
			}
		}
	}
}

func TestForksAgreeWithAModel(t *testing.T) {
	r, tree := rand.New(rand.NewPCG(1, 0)), New()
	now := model{"": {}, "a": {}, "ab": {}, "b": {}}
	terms, versions := slices.Sorted(maps.Keys(now)), map[*Tree]model{}
	for step := range 30_000 {
		term, id := terms[r.IntN(1+r.IntN(len(terms)))], uint32(r.IntN(3000))
		if term == "b" { // distances of every width
			id = id % 32 * (id % 32) << (id % 22)
		}
		if _, present := now[term][id]; present {
			tree.Remove(term, id)
			delete(now[term], id)
		} else {
			now[term][id] = strings.Repeat(fmt.Sprint(step), []int{0, 0, 1, 80}[r.IntN(4)])
			tree.Add(term, id, []byte(now[term][id]))
		}
		if step%3000 == 2999 {
			frozen, copied := tree, model{}
			for term, postings := range now {
				copied[term] = maps.Clone(postings)
			}
			versions[&frozen], tree = copied, frozen.Fork()
		}
	}
	for tree, want := range versions {
		want.check(t, r, tree)
	}
}

func TestChangesToAChunkThatAForkHasCopiedAllocateNothing(t *testing.T) {
	base := New()
	for id := range uint32(300) {
		base.Add("a", id<<20, nil)
	}
	tree := base.Fork()
	if allocations := testing.AllocsPerRun(10, func() {
		tree.Remove("a", 7<<20)
		tree.Add("a", 7<<20, nil)
	}); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}
