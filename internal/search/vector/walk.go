package vector

import (
	"math"
	"slices"
	"sync"

	"graphd/internal/guard"
	"graphd/internal/search/rank"
)

// candidate is a node and its distance, packed so that the nearer is the smaller number.
type candidate uint64

func newCandidate(at slot, distance float32) candidate {
	return candidate(math.Float32bits(distance))<<32 | candidate(at)
}

func (c candidate) slot() slot        { return slot(c) }
func (c candidate) distance() float32 { return math.Float32frombits(uint32(c >> 32)) }

// filter tells whether a node may be a result.
type filter func(slot, *node) bool

// walker is one goroutine's means to search a graph.
type walker struct {
	*graph
	all   blocks
	guard *guard.Guard
	// budget is how many nodes a search may visit.
	budget int

	visited  []uint64 // a bit for each slot in trail
	trail    []slot
	frontier rank.Heap[candidate]
	beam     rank.Heap[candidate] // complemented, so the farthest is on top
	found    []candidate
	rivals   []candidate
	query    []float32
}

var (
	walkers   = sync.Pool{New: func() any { return new(walker) }}
	unguarded guard.Guard
)

func (g *graph) walker() *walker {
	w := walkers.Get().(*walker)
	w.graph, w.guard, w.budget = g, &unguarded, math.MaxInt
	w.refresh()
	return w
}

func (w *walker) refresh() {
	w.all = w.nodes()
	if missing := len(w.all)*blockSize/64 - len(w.visited); missing > 0 {
		w.visited = append(w.visited, make([]uint64, missing)...)
	}
}

func (w *walker) release() {
	w.graph, w.all, w.guard = nil, nil, nil
	walkers.Put(w)
}

// nearest returns the entities of about the nearest ef nodes that accept takes, or nil if
// that needs a beam wider than maxEf, or more visits than budget.
func (g *graph) nearest(stop *guard.Guard, query []float32, ef, maxEf, budget int, accept filter) (entities []uint32) {
	// blur is the squared distance, in units of noise, within which rows are not told apart.
	const blur = 64
	entry := g.entry.Load() // before the walker, which must see it
	w := g.walker()
	defer w.release()
	w.guard, w.budget = stop, budget
	w.query = slices.Grow(w.query[:0], g.width)[:g.width]
	noise := g.encode(w.query, query)
	for ; entry != noSlot && ef <= maxEf; ef *= 4 {
		found := w.search(w.query, w.descend(w.query, entry, 0), 0, ef, accept)
		if len(w.trail) > budget {
			return nil
		}
		if len(found) == ef && found[ef-1].distance() < blur*noise {
			continue
		}
		entities = make([]uint32, 0, len(found))
		for _, c := range found {
			for at := c.slot(); w.sees(at); at = w.all.at(at).twin.Load() {
				if n := w.all.at(at); accept(at, n) {
					entities = append(entities, n.entity)
				}
			}
			if len(entities) >= ef {
				break
			}
		}
		break
	}
	return entities
}

// sees reports whether at is a node. One that is newer than the walker renews its view.
func (w *walker) sees(at slot) bool {
	if int(at/blockSize) >= len(w.all) && at != noSlot {
		w.refresh()
	}
	return at != noSlot
}

// descend goes from the entry through the levels above the given one, and returns the
// nodes at which to begin on that level. Following several saves a search from ending in
// the wrong cluster.
func (w *walker) descend(row []float32, entry slot, level int) []candidate {
	const upperBeam = 8
	starts := []candidate{newCandidate(entry, w.distance(row, w.row(w.all, entry)))}
	for above := len(w.all.at(entry).upper); above > level; above-- {
		starts = w.search(row, starts, above, upperBeam, nil)
	}
	return starts
}

// search returns the nearest ef nodes of one level that it finds, in order. The result
// lasts until the next search, which it may start. A nil filter takes every node.
func (w *walker) search(row []float32, starts []candidate, level, ef int, accept filter) []candidate {
	w.frontier, w.beam, w.trail = w.frontier[:0], w.beam[:0], w.trail[:0]
	for _, c := range starts {
		w.visit(c.slot())
		w.offer(c, ef, accept)
	}
	for len(w.frontier) > 0 && w.guard.Err() == nil && len(w.trail) <= w.budget {
		c := w.frontier.Pop()
		if len(w.beam) == ef && c > ^w.beam[0] {
			break
		}
		known := len(w.trail)
		neighbours := w.linksOf(w.all, c.slot(), level).neighbours()
		for i := range neighbours {
			if at := neighbours[i].Load(); w.sees(at) && w.visit(at) {
				prefetch(w.row(w.all, at))
			}
		}
		for _, at := range w.trail[known:] {
			if c := newCandidate(at, w.distance(row, w.row(w.all, at))); len(w.beam) < ef || c < ^w.beam[0] {
				w.offer(c, ef, accept)
			}
		}
	}
	for _, at := range w.trail {
		w.visited[at/64] = 0
	}
	w.found = w.found[:0]
	for _, c := range w.beam {
		w.found = append(w.found, ^c)
	}
	slices.Sort(w.found)
	return w.found
}

// visit reports whether a node is new to the search.
func (w *walker) visit(at slot) bool {
	word, bit := &w.visited[at/64], uint64(1)<<(at%64)
	if *word&bit != 0 {
		return false
	}
	*word |= bit
	w.trail = append(w.trail, at)
	return true
}

func (w *walker) offer(c candidate, ef int, accept filter) {
	w.frontier.Push(c)
	if accept != nil && !w.acceptsAnyTwin(c.slot(), accept) {
		return
	}
	if w.beam.Push(^c); len(w.beam) > ef {
		w.beam.Pop()
	}
}

func (w *walker) acceptsAnyTwin(first slot, accept filter) bool {
	for at := first; w.sees(at); at = w.all.at(at).twin.Load() {
		if accept(at, w.all.at(at)) {
			return true
		}
	}
	return false
}
