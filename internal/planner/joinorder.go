package planner

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// partial is some of a pattern's moves, in order.
type partial struct {
	previous   *partial
	move       *move
	bound      bits
	size       int // of bound
	hints      int // that it follows
	rows, cost float64
	growth     float64 // of the move, before its conditions
}

// rank weighs what has been spent together with the rows that later moves must carry.
func (p *partial) rank() float64 { return p.cost + 2*p.rows }

// compare puts the better plan first. One that follows more hints is better at any cost.
func compare(a, b *partial) int {
	return cmp.Or(cmp.Compare(b.hints, a.hints), cmp.Compare(a.rank(), b.rank()))
}

const anchorPreference = 10

// These bound the search, so that a huge pattern is still planned quickly.
const (
	beamWork   = 6000 // about how many moves are tried in all, if the beam is wider than 1
	widestBeam = 32
	mostTried  = 32 // steps, and starts, after one partial plan
)

// chooseOrder finds a cheap order of moves. It is a beam search: of the partial
// plans that have bound the same number of variables, it extends only the best few.
// It returns nil if no order can satisfy the moves' needs.
func (pr *problem) chooseOrder() *partial {
	width := min(max(beamWork/(1+(len(pr.steps)+len(pr.starts))*len(pr.nodes)), 1), widestBeam)
	if len(pr.starts) > mostTried {
		slices.SortStableFunc(pr.starts, func(a, b *move) int { return cmp.Compare(a.work, b.work) })
	}
	levels := make([]map[string]*partial, pr.variables+1)
	levels[0] = map[string]*partial{"": {bound: new(big.Int), rows: max(pr.rows, 1)}}
	if pr.repeated {
		levels[0][""].rows = max(pr.rows, listLength)
	}
	for _, level := range levels[:pr.variables] {
		for _, p := range best(level, width) {
			for _, next := range pr.extensions(p, width) {
				pr.meter.Step(stepSize + pr.variables/8)
				n, key := next.size, string(next.bound.Bytes())
				if levels[n] == nil {
					levels[n] = map[string]*partial{}
				}
				if old := levels[n][key]; old == nil || compare(next, old) < 0 {
					levels[n][key] = next
				}
			}
		}
	}
	if done := best(levels[pr.variables], 1); len(done) > 0 {
		return done[0]
	}
	return nil
}

func best(level map[string]*partial, width int) []*partial {
	plans := make([]*partial, 0, len(level))
	for _, p := range level {
		plans = append(plans, p)
	}
	slices.SortFunc(plans, func(a, b *partial) int { return cmp.Or(compare(a, b), a.bound.Cmp(b.bound)) })
	return plans[:min(width, len(plans))]
}

// extensions tries the moves that can follow p. A scan is tried only when there
// is no edge to follow; with ReorderPatterns off, only the first move is.
func (pr *problem) extensions(p *partial, width int) []*partial {
	var next []*partial
	try := func(moves []*move, scans bool) {
		limit := len(next) + mostTried
		for _, m := range moves {
			if len(next) == limit {
				break
			}
			if p.move == nil && pr.first != nil && m.node != pr.first {
				continue
			}
			if p.bound.Bit(m.fresh) == 0 && within(m.needs, p.bound) && (scans || m.access == nil || !m.access.scans || m.hinted) {
				next = append(next, pr.extend(p, m))
			}
		}
	}
	try(pr.steps, true)
	try(pr.starts, len(next) == 0)
	if len(next) > 0 && !pr.rules.on(ReorderPatterns) {
		return next[:1]
	}
	if width == 1 && len(next) > 0 {
		return []*partial{slices.MinFunc(next, compare)}
	}
	return next
}

func (pr *problem) isBound(p *partial, node *patternNode) bool {
	return pr.bound[node.sym] || p.bound.Bit(pr.number[node.sym]) == 1
}

// extend estimates the rows and the cost after one more move.
func (pr *problem) extend(p *partial, m *move) *partial {
	next := &partial{previous: p, move: m, bound: new(big.Int).Set(p.bound), size: p.size, hints: p.hints}
	growth, work := m.growth, m.work
	if m.edge != nil {
		growth, work = pr.alongEdge(p, m)
	}
	next.growth = growth
	for _, v := range m.binds {
		if next.bound.Bit(v) == 1 {
			continue
		}
		next.bound.SetBit(next.bound, v, 1)
		next.size++
		for _, c := range pr.conditionsOn[v] {
			if within(c.needs, next.bound) {
				growth *= c.share
			}
		}
	}
	next.rows = min(max(p.rows*growth, minRows), maxRows)
	next.cost = p.cost + p.rows*(1+work)
	if m.access != nil {
		next.cost += m.access.setup
	}
	if m.hinted {
		next.hints++
	}
	// A scan's size is known, and what follows an anchor is a guess. So the scan must win by far.
	if m.access != nil && m.access.scans && p.move == nil && pr.anchored {
		next.cost += p.rows * work * anchorPreference
	}
	return next
}

// alongEdge corrects a move's sizes for those of its ends that are already bound.
func (pr *problem) alongEdge(p *partial, m *move) (growth, work float64) {
	growth, work = m.growth, m.work
	from, to := m.edge.ends(m.reversed)
	isStart := m.access != nil || m.edge.rel != nil && pr.bound[m.edge.rel]
	if isStart && pr.isBound(p, from) {
		growth /= pr.stats.nodes(pr.labelsOf(from))
	}
	if !pr.isBound(p, to) && from != to {
		skew := pr.skewAt(p, m, from)
		return growth * skew, work * skew
	}
	growth /= pr.stats.nodes(pr.labelsOf(to))
	switch {
	case m.edge.search != nil:
		work = math.Sqrt(work)
	case m.edge.repeat != nil && len(m.edge.repeat.links) == 1:
		work = min(work, 2*math.Sqrt(work)+growth) // it is searched from both ends
	case m.edge.rel != nil && !isStart:
		work = math.Log2(2 + work)
		// Real graphs close their cycles far more often than random ones.
		growth = max(growth, min(m.growth, 1)*equalSelectivity/2)
	}
	return growth, work
}

// skewAt corrects a step's size for how its node was reached. A step along relationships lands on
// hubs far more often than a scan does: most products share their category with many others,
// though most categories are small.
func (pr *problem) skewAt(p *partial, m *move, from *patternNode) float64 {
	const lookBack = 8
	if m.edge.rel == nil || m.access != nil {
		return 1
	}
	for i := 0; i < lookBack && p.move != nil; i, p = i+1, p.previous {
		if arrival := p.move; arrival.edge != nil && arrival.edge.rel != nil && !pr.isBound(p.previous, from) && pr.isBound(p, from) {
			route := arrival.edge.route(arrival.edge.left == from)
			return max(pr.stats.degreeAfter(route, m.edge.route(m.reversed))/max(m.work, 1)/2, 1)
		}
	}
	return 1
}
