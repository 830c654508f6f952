package projection

import (
	"slices"
	"time"

	"graphd/internal/auth"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Editor is the statement that changes a Catalog.
type Editor interface {
	// Identity returns the transaction's user.
	Identity() *auth.User
	// HoldNodes is storage.DB.Hold on the transaction's database.
	HoldNodes(covers func(storage.NodeID) bool) *storage.Hold
	// Revocable calls undo if the statement is about to run again after a conflict, latest
	// first, and otherwise keep, once it no longer can.
	Revocable(undo, keep func())
}

func nothing() {}

// Add enters a projection under a name that the user does not use yet. Until it is dropped,
// no new node gets the id of one of its nodes.
func (c *Catalog) Add(by Editor, name string, g *Graph, configuration types.Value) error {
	nodes, now := &Graph{IDs: g.IDs}, time.Now() // the hold must not keep the parts that are dropped later
	e := &Entry{g, name, by.Identity(), configuration, now, now, by.HoldNodes(func(id storage.NodeID) bool {
		_, found := nodes.Find(int64(id))
		return found
	})}
	if err := c.insert(e); err != nil {
		return err
	}
	by.Revocable(func() {
		if c.remove(e) != nil {
			e.hold.Release()
		}
	}, nothing)
	return nil
}

// insert releases e's hold if its name is taken.
func (c *Catalog) insert(e *Entry) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.checkFree(key{e.Owner, e.Name}); err != nil {
		e.hold.Release()
		return err
	}
	if c.entries == nil {
		c.entries = map[key]*Entry{}
	}
	c.entries[key{e.Owner, e.Name}] = e
	return nil
}

// Drop removes a projection. Algorithms that are running on it go on.
func (c *Catalog) Drop(by Editor, e *Entry) {
	if last := c.remove(e); last != nil {
		by.Revocable(func() { _ = c.insert(last) }, last.hold.Release) // a name that was taken meanwhile stays so
	}
}

func (c *Catalog) remove(e *Entry) (last *Entry) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if last = c.current(e); last != nil {
		delete(c.entries, key{e.Owner, e.Name})
	}
	return last
}

// current returns what has become of e, or nil if it was dropped. The caller holds c.mu.
func (c *Catalog) current(e *Entry) *Entry {
	if now := c.entries[key{e.Owner, e.Name}]; now != nil && now.hold == e.hold {
		return now
	}
	return nil
}

// Change lets change, which must be quick, add or remove properties and types in a copy of e's newest graph.
func (c *Catalog) Change(by Editor, e *Entry, change func(*Graph)) error {
	before, after := c.replace(e, change)
	if before == nil {
		return types.Errorf(types.ProcedureCallFailed, "", "The graph `%s` was dropped meanwhile.", e.Name)
	}
	by.Revocable(func() {
		c.replace(e, func(g *Graph) {
			g.Properties, g.Types = revert(g.Properties, before.Properties, after.Properties), revert(g.Types, before.Types, after.Types)
		})
	}, nothing)
	return nil
}

// replace returns nil if e was dropped.
func (c *Catalog) replace(e *Entry, change func(*Graph)) (before, after *Graph) {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := c.current(e)
	if now == nil {
		return nil, nil
	}
	next := *now
	next.Graph, next.Modified = new(*now.Graph), time.Now()
	change(next.Graph)
	c.entries[key{e.Owner, e.Name}] = &next
	return now.Graph, next.Graph
}

// revert takes the change from before to after out of parts, and leaves what others have done since.
func revert[T Named](parts, before, after []T) []T {
	parts = slices.DeleteFunc(slices.Clone(parts), func(part T) bool {
		return Index(before, part.name()) < 0 && Index(after, part.name()) >= 0
	})
	for i, part := range before {
		if Index(after, part.name()) < 0 && Index(parts, part.name()) < 0 {
			parts = slices.Insert(parts, min(i, len(parts)), part)
		}
	}
	return parts
}
