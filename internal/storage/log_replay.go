package storage

import (
	"errors"
	"fmt"
	"slices"

	"graphd/internal/guard"
)

// Replay applies records that a Log was given, as the commits that follow Seq. It
// applies all of them or, if one is malformed or does not fit the graph, none; many in
// one call are much cheaper than one at a time. It keeps no reference to them and
// writes nothing to the Log. No transaction may be open, though readers may.
func (db *DB) Replay(records ...[]byte) error { return db.replay(records, false) }

// Recover is Replay for a database that nobody reads yet. It lets go of the old graph as it
// writes the new, and so never holds both. After an error the database must be dropped.
func (db *DB) Recover(records ...[]byte) error { return db.replay(records, true) }

func (db *DB) replay(records [][]byte, inPlace bool) error {
	db.commits.mu.Lock()
	defer db.commits.mu.Unlock()
	if db.writers.Load() != 0 {
		return errors.New("cannot replay records while a transaction is open")
	}
	fork, seq := db.pending.Load().graph.fork(), db.pending.Load().seq
	if inPlace {
		db.install(&version{graph: emptyGraph(Options{})})
	}
	var names translation
	for i, record := range records {
		if err := fork.applyRecord(record, &names, &guard.Guard{}); err != nil {
			return fmt.Errorf("commit %d: %w", seq+uint64(i)+1, err)
		}
		db.commits.scattered += len(record)
	}
	db.install(&version{graph: fork.freeze(), seq: seq + uint64(len(records))})
	return nil
}

// OnlyRemoves reports whether a record that a Log was given adds nothing to the graph.
func (db *DB) OnlyRemoves(record []byte) bool {
	d := decoder{reader: reader{rest: viewOf(record)}, names: db.names, keepsRuns: true}
	for range 3 { // the lists of names, whose ids are this database's own
		for range d.count() {
			_, _ = d.number(), d.text()
		}
	}
	for c := (change{}); d.next(&c); {
		switch c.op {
		case opCreateNode, opCreateRel, opAddLabel, opCreateIndex, opCreateConstraint:
			return false
		default:
			for _, stored := range (Props{flat: c.props}).encoded {
				if stored != "" {
					return false
				}
			}
		}
	}
	return true
}

// applyRecord applies a record and checks what a commit checks. scratch is reused
// between calls, and room is charged for each change.
func (g *Graph) applyRecord(record []byte, scratch *translation, room *guard.Guard) error {
	d := decoder{reader: reader{rest: viewOf(record)}, names: g.names, foreign: scratch}
	d.readHead()
	schema := g.schema
	g.recovering = true
	defer func() { g.recovering = false }()
	var deleted []uint32 // that still had relationships
	var c change
	for uncharged := 0; d.next(&c); {
		const chargeFrom = 64 << 10
		if uncharged += changeCost + len(c.props); uncharged >= chargeFrom {
			if err := room.Charge(int64(uncharged)); err != nil {
				return err
			}
			uncharged = 0
		}
		if !g.possible(&c) {
			return fmt.Errorf("change of kind %d to id %d does not fit the graph", c.op, c.id)
		}
		if err := g.apply(&c, room); err != nil {
			return err
		}
		if c.op == opCreateNode && c.id < scratch.reusedBelow {
			scratch.reused = append(scratch.reused, NodeID(c.id))
		}
		if c.op == opDeleteNode && g.isLinked(NodeID(c.id)) {
			deleted = append(deleted, c.id)
		}
	}
	if d.err != nil {
		return d.err
	}
	if g.schema != schema {
		if err := g.schema.checkOwners(); err != nil {
			return err
		}
	}
	if v := g.violated(); v != nil {
		return errors.New(v.onCreate)
	}
	return g.checkDetached(slices.Values(deleted))
}

// possible reports whether apply may be given c.
func (g *Graph) possible(c *change) bool {
	s := g.schema
	switch c.op {
	case opCreateNode:
		return c.id != noID && !g.NodeExists(NodeID(c.id))
	case opCreateRel:
		return c.id != noID && !g.RelExists(RelID(c.id)) && g.NodeExists(c.rel.start) && g.NodeExists(c.rel.end)
	case opCreateIndex:
		last := len(s.Indexes) - 1
		return c.id != noID && (last < 0 || s.Indexes[last].ID < c.id) && s.Index(c.index.Name) == nil
	case opCreateConstraint:
		last := len(s.Constraints) - 1
		return c.id != noID && (last < 0 || s.Constraints[last].ID < c.id) && s.Constraint(c.constraint.Name) == nil
	case opDropIndex:
		return s.indexAt(c.id) >= 0
	case opDropConstraint:
		return s.constraintAt(c.id) >= 0
	case opSetLanguage:
		return c.id == 0 || c.id == 5 || c.id == 25
	default:
		return g.entity(c.op.onRel(), c.id).exists()
	}
}

// checkOwners fails unless unique indexes and the constraints that own them pair up.
func (s *Schema) checkOwners() error {
	unowned := 0
	for _, ix := range s.Indexes {
		if ix.Unique {
			unowned++
		}
	}
	for _, c := range s.Constraints {
		if !c.Kind.indexed() {
			continue
		}
		if ix := s.Index(c.Name); ix == nil || !ix.Unique || !ix.sameContent(c.index()) {
			return fmt.Errorf("constraint %q lacks its index", c.Name)
		}
		unowned--
	}
	if unowned != 0 {
		return errors.New("a unique index lacks its constraint")
	}
	return nil
}
