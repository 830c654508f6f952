package storage

import (
	"sync"
	"sync/atomic"

	"graphd/internal/guard"
)

// backfill builds a search index after a start, while the database already serves. All
// versions of the graph share it in place of that index's content, and writers ignore it.
//
// content is right for the entities of graph with ids below next. Whoever needs the index
// moves it to their own version, at the cost of the records that differ, and then extends it.
// The first commit after it is done takes the content over.
type backfill struct {
	def  *Index
	done atomic.Bool

	mu      sync.Mutex
	content SearchIndex
	graph   *Graph
	next    uint32
}

// step moves the content to a frozen graph and extends it a little. It returns the content,
// which will not be written again, once that is whole.
func (b *backfill) step(g *Graph, stop *guard.Guard) (SearchIndex, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if err := b.moveTo(g, stop); err != nil {
		return nil, err
	}
	if !b.done.Load() {
		b.extend(stop)
	}
	if !b.done.Load() {
		return nil, stop.Err()
	}
	return b.content, nil
}

// moveTo changes nothing if it fails.
func (b *backfill) moveTo(g *Graph, stop *guard.Guard) error {
	if b.graph == nil || b.graph == g {
		b.graph = g
		return nil
	}
	ix, content := b.def, b.content
	for id := range g.differing(b.graph, ix.OnRels) {
		before, after := b.graph.entity(ix.OnRels, id), g.entity(ix.OnRels, id)
		if _, _, changed := ix.compare(before, after); !changed || id >= b.next {
			continue
		}
		if content == b.content {
			content = content.Fork()
		}
		if content.Update(id, ix.values(before), ix.values(after)); stop.Err() != nil {
			return stop.Err()
		}
	}
	b.graph, b.content = g, content
	return nil
}

// extend adds the next few milliseconds' worth of entities, and charges stop for them.
func (b *backfill) extend(stop *guard.Guard) {
	const stepSize = 128 << 10
	g, ix, work := b.graph, b.def, 0
	limit := g.nodeLimit
	if ix.OnRels {
		limit = g.relLimit
	}
	for ; b.next < limit && work < stepSize; b.next++ {
		values := ix.values(g.entity(ix.OnRels, b.next))
		if work++; values != nil {
			b.content.Update(b.next, nil, values)
		}
		for _, v := range values {
			work += changeCost + int(v.Size())
		}
	}
	_ = stop.Charge(int64(work)) // the caller looks at stop
	if b.next >= limit {
		b.next = noID
		b.done.Store(true)
	}
}

// finish returns the whole content for g.
func (b *backfill) finish(g *Graph, stop *guard.Guard) (content SearchIndex, err error) {
	defer func(before int64) { stop.Release(stop.Used() - before) }(stop.Used())
	if !g.frozen {
		g = g.freeze()
	}
	for content == nil && err == nil {
		content, err = b.step(g, stop)
	}
	return content, err
}

// Building reports whether a search index is still being built after a start.
func (g *Graph) Building(ix *Index) bool {
	data := g.indexData(ix)
	return data != nil && data.backfill != nil && !data.backfill.done.Load()
}

// Backfill does a little of the building of search indexes that a start has left, and
// reports whether there is more. Until a commit takes an index over, a call also lets go
// of any older graph that it was built from.
func (db *DB) Backfill() (more bool) {
	g := db.durable.Load().graph
	for _, data := range g.indexes {
		if data.backfill != nil {
			content, _ := data.backfill.step(g, &guard.Guard{}) // only a guard can make it fail
			more = more || content == nil
		}
	}
	return more
}

// adoptBackfills takes over the search indexes that are done, and reports whether there were any.
func (g *Graph) adoptBackfills(stop *guard.Guard) (adopted bool, err error) {
	for i, data := range g.indexes {
		if data.backfill == nil || !data.backfill.done.Load() {
			continue
		}
		content, err := data.backfill.finish(g, stop)
		if err != nil {
			return adopted, err
		}
		own := g.editIndex(i)
		own.search, own.backfill, adopted = content.Fork(), nil, true
	}
	return adopted, nil
}
