package vector

import (
	"math"
	"slices"

	"graphd/internal/guard"
	"graphd/internal/search/rank"
)

const (
	// exactBelow is the number of vectors under which a scan is about as quick as a graph.
	exactBelow = 2048
	// minBeam is the least number of candidates that a search keeps: HNSW's ef.
	minBeam = 96
	// scanAdvantage is how many vectors a scan scores for the price of one place in the beam.
	scanAdvantage = 8
	// For the price of scoring one vector, so many entities are tested, or nodes of a graph visited.
	testsPerScore, visitsPerScore = 8, 2
)

// Search returns candidates, in no order, whose best k are the nearest to a query from Prepare
// among those that pass the filter. There are at least k unless fewer pass.
func (ix *Index) Search(g *guard.Guard, query []float32, k int, filter Filter) ([]rank.Hit, error) {
	s := ix.space(len(query))
	if s == nil {
		return nil, nil
	}
	q := &search{guard: g, space: s, selection: ix.selectBy(g, filter), scorer: scorer{euclidean: ix.config.Euclidean, query: query}}
	if err := g.Err(); err != nil {
		return nil, err
	}
	q.k = min(k, s.count)
	q.beam = max(minBeam, int(max(2, ix.config.Expansion)*float64(q.k)))
	if v := s.follower.view.Load(); v != nil && s.count >= exactBelow {
		if hits, err := q.walk(v); err != nil || hits != nil {
			return hits, err
		}
	}
	return q.scan()
}

// search is one call of Search.
type search struct {
	guard     *guard.Guard
	space     *space
	selection *selection // nil without a filter
	scorer
	k, beam int
}

// scan scores all that pass the filter.
func (q *search) scan() ([]rank.Hit, error) {
	most := q.space.count
	if q.selection != nil {
		most = q.selection.listed
	}
	if err := q.guard.Allow(int64(most) * rank.HitSize); err != nil {
		return nil, err
	}
	hits := make([]rank.Hit, 0, most)
	if q.selection == nil {
		for id, vector := range q.space.vectors.Changes(&table{}) {
			if err := q.guard.Err(); err != nil {
				return nil, err
			}
			hits = append(hits, rank.New(id, q.score(vector)))
		}
		return hits, nil
	}
	for id := range q.selection.candidates() {
		if err := q.guard.Err(); err != nil {
			return nil, err
		}
		if q.selection.passesOthers(id) {
			hits = append(hits, rank.New(id, 0))
		}
	}
	return q.scoreAll(hits)
}

// scoreAll gives hits their scores, in place, and drops those without a vector. The vectors lie
// all over memory, so it asks for several before it reads the first.
func (q *search) scoreAll(hits []rank.Hit) ([]rank.Hit, error) {
	var vectors [16]*stored
	scored := hits[:0]
	for batch := range slices.Chunk(hits, len(vectors)) {
		if err := q.guard.Err(); err != nil {
			return nil, err
		}
		for i, hit := range batch {
			vectors[i] = q.space.vectors.Get(hit.ID())
		}
		for _, vector := range vectors[:len(batch)] {
			vector.prefetch()
		}
		for i, hit := range batch {
			if vectors[i] != nil {
				scored = append(scored, rank.New(hit.ID(), q.score(vectors[i])))
			}
		}
	}
	return scored, nil
}

// walk searches the graph. It returns nil if a scan would serve better.
func (q *search) walk(v *view) ([]rank.Hit, error) {
	budget := math.MaxInt
	if s := q.selection; s != nil {
		// A walk meets so many nodes for each that passes. Where the filter keeps only what is far
		// from the query it meets many more, and so it is given up at the cost of a scan.
		dilution := float64(q.space.count) / float64(max(s.passing, 1))
		scanCost := s.passing + s.listed/testsPerScore
		if float64(q.beam*scanAdvantage)*dilution > float64(scanCost) {
			return nil, nil
		}
		budget = visitsPerScore * scanCost
	}
	var changed []uint32
	fresh := 0
	for id, vector := range q.space.vectors.Changes(&v.vectors) {
		changed = append(changed, id)
		if vector != nil {
			fresh++
		}
	}
	usable := q.space.count - fresh
	if usable*scanAdvantage < int(v.size) {
		return nil, nil
	}
	ids := v.graph.nearest(q.guard, q.query, q.beam, usable/scanAdvantage, budget, func(at slot, n *node) bool {
		if !v.holds(at, n) {
			return false
		}
		_, stale := slices.BinarySearch(changed, n.entity)
		return !stale && q.selection.passes(n.entity)
	})
	if len(ids) < q.k {
		return nil, q.guard.Err()
	}
	hits := make([]rank.Hit, 0, len(ids)+fresh)
	for i, id := range append(ids, changed...) {
		if i < len(ids) || q.selection.passes(id) {
			hits = append(hits, rank.New(id, 0))
		}
	}
	return q.scoreAll(hits)
}
