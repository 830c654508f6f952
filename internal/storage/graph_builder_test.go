package storage

import (
	"slices"
	"strings"
	"testing"

	"graphd/internal/types"
)

// rebuild copies g through a Builder, as a snapshot file does.
func rebuild(tb testing.TB, g *Graph) *fixture {
	b := NewBuilder(Options{ID: "copy", IndexFactory: g.factory})
	for _, name := range g.Names().Labels() {
		b.Names().InternLabel(name)
	}
	for _, name := range g.Names().Types() {
		b.Names().InternType(name)
	}
	for _, name := range g.Names().Keys() {
		b.Names().InternKey(name)
	}
	for id := range g.Nodes() {
		check(tb, b.AddNode(id, g.NodeLabels(id), g.NodeProps(id)))
	}
	for id := range g.Rels() {
		start, end, t := g.RelEnds(id)
		check(tb, b.AddRel(id, start, end, t, g.RelProps(id)))
	}
	b.SetSchema(g.SchemaRecord())
	db, err := b.Finish(7)
	check(tb, err)
	f := wrap(tb, db)
	f.checkIdle()
	return f
}

func TestBuiltDatabaseTakesWritesAndFillsGaps(t *testing.T) {
	f := newFixture(t, Options{})
	gap, n := f.node(1), f.node(2)
	f.write(constrain(uniqueAX))
	f.write(f.link(n, n))
	f.write(func(tx *Tx) error { return tx.DeleteNode(gap, false) })

	built := rebuild(t, f.graph())
	before := built.graph()
	equal(t, "id", built.ID(), "copy")
	equal(t, "new node", built.node(3), gap)
	built.write(built.link(n, gap))
	wantError(t, built.try(built.create(types.Int(2))), types.ConstraintViolation, "already exists")
	equal(t, "seq", built.Seq(), 9)
	equal(t, "first snapshot", dump(before), dump(f.graph()))
	check(t, before.Verify())
	built.checkIdle()
}

func TestBuilderRefusesBadInput(t *testing.T) {
	f := newFixture(t, Options{})
	f.write(constrain(uniqueAX))
	one, err := PackProps(nil, f.setX(1))
	check(t, err)
	finish := func(b *Builder) error { return errOf(b.Finish(0)) }
	for want, spoil := range map[string]func(*Builder) error{
		"id 0 is taken":        func(b *Builder) error { return b.AddNode(0, nil, Props{}) },
		"label 5":              func(b *Builder) error { return b.AddNode(1, []LabelID{5}, Props{}) },
		"property key 9":       func(b *Builder) error { return b.AddNode(1, nil, PropsOf(append([]byte{9}, one[1:]...))) },
		"end too soon":         func(b *Builder) error { return b.AddNode(1, nil, PropsOf(one[:len(one)-1])) },
		"out of order":         func(b *Builder) error { return b.AddNode(1, nil, PropsOf(slices.Concat(one, one))) },
		"relationship type 5":  func(b *Builder) error { return b.AddRel(0, 0, 0, 5, Props{}) },
		"joins nodes 0 and 99": func(b *Builder) error { check(t, b.AddRel(0, 0, 99, 0, Props{})); return finish(b) },
		"Both Node(0) and Node(1)": func(b *Builder) error {
			check(t, b.AddNode(1, []LabelID{0}, PropsOf(one)))
			b.SetSchema(f.graph().SchemaRecord())
			return finish(b)
		},
	} {
		b := NewBuilder(Options{})
		b.Names().InternKey("x")
		b.Names().InternType("R")
		check(t, b.AddNode(0, []LabelID{b.Names().InternLabel("A")}, PropsOf(one)))
		if err := spoil(b); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
