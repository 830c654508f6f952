package vector

import (
	"maps"
	"math/rand/v2"
	"sync"
	"testing"
)

func TestABranchBorrowsTheGraphUntilItHasDrifted(t *testing.T) {
	const size = 2 * exactBelow
	next := clustered(rand.New(rand.NewPCG(7, 8)), 8, 0, 0.3)
	source, queries := newModel(false, size, next), draw(20, next)
	source.build()
	branch := model{source.Branch().(*Index), maps.Clone(source.values)}
	graphOf := func(m model) *graph { return m.spaces[0].follower.view.Load().graph }

	for _, step := range []struct {
		changes int
		shared  bool
	}{{size / borrowShare, true}, {size / 5, false}} {
		source, branch = source.fork(), branch.fork()
		for id := range uint32(step.changes) {
			source.set(size-id, next())
			branch.set(id, next())
		}
		var builds sync.WaitGroup
		builds.Go(source.build)
		builds.Go(branch.build)
		builds.Wait()
		if shared := graphOf(source) == graphOf(branch); shared != step.shared {
			t.Errorf("after %d changes the graph is shared: %v", step.changes, shared)
		}
		if ours, theirs := branch.recall(t, queries), source.recall(t, queries); min(ours, theirs) < 0.95 {
			t.Errorf("after %d changes the recall is %.2f in the branch and %.2f in the source", step.changes, ours, theirs)
		}
	}
}
