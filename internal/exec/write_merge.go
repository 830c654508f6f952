package exec

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// merger runs MERGE in one machine. It holds the matches for one input row, so
// that no cursor is open when it writes.
type merger struct {
	m                        *machine
	next                     step
	entities                 []newEntity
	match                    *pipeline
	matches                  *rowBuffer
	paths, onCreate, onMatch *pipeline
	props                    []storage.Prop
	keys                     [][]byte // for the lock: one for each entity
	lock                     []byte
}

func (c *compiler) merge(op *planner.Merge) operator {
	entities := c.newEntities(op.Entities)
	var bound []*planner.Symbol
	for _, e := range op.Entities {
		bound = append(bound, e.Sym)
	}
	held := layout{slots: slotsOf(bound)}
	match, paths, onCreate, onMatch := c.pipeline(op.Match), c.pipeline(op.Paths), c.pipeline(op.OnCreate), c.pipeline(op.OnMatch)
	return func(m *machine, next step) stage {
		done := func() error { return nil }
		g := &merger{
			m: m, next: next, entities: entities, matches: held.newBuffer(m), keys: make([][]byte, len(entities)),
			paths: paths.build(m, done), onCreate: onCreate.build(m, done), onMatch: onMatch.build(m, done),
		}
		g.match = match.build(m, g.matches.save)
		var s stage
		update := g.onMatch.run
		if op.DefersOnMatch() {
			s.open, update, s.flush = g.onMatch.open, g.onMatch.push, func() error { return g.onMatch.finish(nil) }
		}
		matched := func() error { return g.finish(update) }
		s.push = func() error {
			g.matches.clear()
			if err := g.match.run(); err != nil {
				return err
			}
			if g.matches.rows > 0 {
				return g.matches.replay(matched)
			}
			if err := g.create(); err != nil {
				return err
			}
			return g.finish(g.onCreate.run)
		}
		return s
	}
}

func (g *merger) finish(update step) error {
	if err := g.paths.run(); err != nil {
		return err
	}
	if err := update(); err != nil {
		return err
	}
	return g.next()
}

// create makes the pattern and locks it. If another transaction has made the same
// pattern since the statement began, the lock makes the statement run again.
func (g *merger) create() (err error) {
	m := g.m
	defer m.changed()
	for i := range g.entities {
		e := &g.entities[i]
		if g.props, err = e.props(m, g.props[:0]); err != nil {
			return err
		}
		if err = g.checkMergeable(e); err != nil {
			return err
		}
		if err = g.lockEnds(e); err != nil {
			return err
		}
		if err = e.create(m, g.props); err != nil {
			return err
		}
		g.keys[i] = g.appendKey(g.keys[i][:0], e)
	}
	if len(g.entities) == 1 && g.entities[0].Start != nil {
		return nil // lockEnds has locked more
	}
	// Sorted, the keys are the same however the pattern was written.
	slices.SortFunc(g.keys, bytes.Compare)
	g.lock = g.lock[:0]
	for _, key := range g.keys {
		g.lock = append(g.lock, key...)
	}
	return m.tx.LockMerge(g.lock)
}

// lockEnds waits for those who are giving a relationship's old nodes one that might match.
func (g *merger) lockEnds(e *newEntity) error {
	if e.Start == nil {
		return nil
	}
	ends, t, err := e.resolve(g.m)
	switch newStart, newEnd := g.creates(e.Start), g.creates(e.End); {
	case err != nil || newStart && newEnd:
		return err
	case newStart:
		return g.m.tx.LockMergeFrom(ends[1])
	case newEnd:
		return g.m.tx.LockMergeFrom(ends[0])
	}
	return g.m.tx.LockMergeBetween(ends[0], ends[1], t)
}

func (g *merger) creates(node *planner.Symbol) bool {
	return slices.ContainsFunc(g.entities, func(e newEntity) bool { return e.Sym == node })
}

// checkMergeable refuses a value that the next MERGE could not find again.
func (g *merger) checkMergeable(e *newEntity) error {
	for _, p := range g.props {
		if p.Value.IsNull() || p.Value.Kind() == types.KindFloat && math.IsNaN(p.Value.Float()) {
			what := "node"
			if e.Start != nil {
				what = "relationship"
			}
			return types.Errorf(types.SemanticError, "MergeReadOwnWrites",
				"Cannot merge the following %s because of %s property value for '%s'", what, p.Value, g.m.Graph.Names().KeyName(p.Key))
		}
	}
	return nil
}

// appendKey describes a new entity by its names and values, and a relationship also
// by those of its ends that existed before, without regard to direction.
func (g *merger) appendKey(key []byte, e *newEntity) []byte {
	entity := g.m.row[e.Sym.ID]
	number := func(n uint32) { key = binary.BigEndian.AppendUint32(key, n) }
	key = append(key, byte(entity.Kind()))
	if e.Start == nil {
		for _, label := range g.m.Graph.NodeLabels(entity.NodeID()) {
			number(uint32(label))
		}
	} else {
		start, end := g.endKey(e.Start), g.endKey(e.End)
		number(uint32(entity.RelType()))
		number(min(start, end))
		number(max(start, end))
	}
	number(math.MaxUint32)
	slices.SortFunc(g.props, func(a, b storage.Prop) int { return int(a.Key) - int(b.Key) })
	for _, p := range g.props {
		number(uint32(p.Key))
		key = types.AppendKey(key, p.Value)
	}
	return key
}

func (g *merger) endKey(node *planner.Symbol) uint32 {
	if g.creates(node) {
		return math.MaxUint32
	}
	return uint32(g.m.row[node.ID].NodeID())
}
