package vector

import (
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
)

// Search returns candidates, in no order, whose best k are the nearest to a query from
// Prepare. There are at least k unless the index has fewer.
func (ix *Index) Search(g *guard.Guard, query []float32, k int) ([]rank.Hit, error) {
	s := ix.space(len(query))
	if s == nil {
		return nil, nil
	}
	k = min(k, s.count)
	if v := s.follower.view.Load(); v != nil && s.count >= exactBelow {
		if hits, err := ix.searchView(g, s, v, query, k); err != nil || hits != nil {
			return hits, err
		}
	}
	if err := g.Allow(int64(s.count) * rank.HitSize); err != nil {
		return nil, err
	}
	similarity := scorer{euclidean: ix.config.Euclidean, query: query}
	hits := make([]rank.Hit, 0, s.count)
	for id, vector := range s.vectors.Changes(&table{}) {
		if err := g.Err(); err != nil {
			return nil, err
		}
		hits = append(hits, rank.New(id, similarity.score(vector)))
	}
	return hits, nil
}

// searchView returns nil if a scan would serve better.
func (ix *Index) searchView(g *guard.Guard, s *space, v *view, query []float32, k int) ([]rank.Hit, error) {
	var changed []uint32
	fresh := 0
	for id, vector := range s.vectors.Changes(&v.vectors) {
		changed = append(changed, id)
		if vector != nil {
			fresh++
		}
	}
	usable := s.count - fresh
	if usable*scanAdvantage < int(v.size) {
		return nil, nil
	}
	ids := v.graph.nearest(g, query, max(minBeam, 2*k), usable/scanAdvantage, func(at slot, n *node) bool {
		if !v.holds(at, n) {
			return false
		}
		_, stale := slices.BinarySearch(changed, n.entity)
		return !stale
	})
	if len(ids) < k {
		return nil, g.Err()
	}
	similarity := scorer{euclidean: ix.config.Euclidean, query: query}
	hits := make([]rank.Hit, 0, len(ids)+fresh)
	for _, id := range append(ids, changed...) {
		if err := g.Err(); err != nil {
			return nil, err
		}
		if vector := s.vectors.Get(id); vector != nil {
			hits = append(hits, rank.New(id, similarity.score(vector)))
		}
	}
	return hits, nil
}
