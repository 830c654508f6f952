package planner

import (
	"cmp"
	"math"
	"slices"

	"graphd/internal/types"
)

// What things cost, in nanoseconds on no machine in particular.
const (
	rowCost      = 6  // passing a row on
	edgeCost     = 2  // looking at one relationship in a run
	runCost      = 15 // finding a node's run, or its length
	propertyCost = 20
	searchCost   = 40 // of one run for one neighbour, or of a hash table
	seekCost     = 300
	// missCost is the first touch of a node, out of order, among cachedNodes or more.
	missCost    = 100
	cachedNodes = 200_000
	// overlapped is how many of the misses of one run cost as much as one alone.
	overlapped = 3
)

// cost estimates the time that the finished plan takes.
func (b *builder) cost() float64 {
	cost, _ := b.costOf(b.plan.Pipeline, 1)
	return cost
}

// costOf estimates the time and the rows of a pipeline that is run so many times.
func (b *builder) costOf(p Pipeline, runs float64) (cost, rows float64) {
	rows, settled, paces := runs, 0.0, map[*Symbol]pace{}
	for _, op := range p {
		own, out, f := b.opCost(op, rows), min(rows*op.estimate().growth, maxRows), b.flowOf(op)
		b.notePaces(paces, op, f, out)
		for _, body := range f.bodies {
			inner, _ := b.costOf(*body, rows)
			own += inner
		}
		cost += own + out*rowCost
		switch op := op.(type) {
		case *Aggregate:
			keys := paceOf(paces, op.Keys)
			if cost += groupingCost(keys, rows); slices.ContainsFunc(op.Aggregations, isDistinct) {
				cost += distinctCost(keys, rows)
			}
			if out = max(runs, math.Sqrt(rows)); op.Run != nil {
				out = max(runs, min(keys.values, rows))
			}
		case *Distinct:
			if len(op.Keys) > 1 {
				slowest := slices.MinFunc(op.Keys, func(a, b *Symbol) int { return cmp.Compare(paces[a].changes, paces[b].changes) })
				cost += distinctCost(paces[slowest], rows)
			}
		case *Slice:
			// What streams into a LIMIT is stopped by it.
			if wanted := runs * listLength; op.Limit != nil && !op.Exhaust && rows > wanted {
				cost, out = settled+(cost-settled)*wanted/rows, wanted
			}
		}
		if rows = out; holdsAll(op) {
			settled = cost
		}
	}
	return cost, rows
}

// pace is how often a symbol changes in a pipeline, and among about how many values.
type pace struct{ changes, values float64 }

func paceOf(paces map[*Symbol]pace, symbols []*Symbol) (all pace) {
	for _, sym := range symbols {
		all = pace{max(all.changes, paces[sym].changes), max(all.values, paces[sym].values)}
	}
	return all
}

func (b *builder) notePaces(paces map[*Symbol]pace, op Op, f *flow, rows float64) {
	for _, sym := range f.binds {
		if isProject(op) {
			paces[sym] = paceOf(paces, f.reads)
		} else if sym.Type.Is(types.KindNode) {
			paces[sym] = pace{rows, b.stats.nodes(b.labels[sym])}
		}
	}
}

// groupingCost is for finding the groups of rows that do not come group by group. In
// (a)-->(b) RETURN b.id, sum(a.n), it is better to start from b.
func groupingCost(keys pace, rows float64) float64 {
	const misses, cachedGroups = 3, 10_000
	return max(min(keys.changes, rows)-keys.values, 0) * (searchCost + misses*missCost*min(keys.values/cachedGroups, 1))
}

func isDistinct(a Aggregation) bool { return a.Call != nil && a.Call.Distinct }

// distinctCost is for telling rows apart in a hash table, as those must be that do not come
// group by group.
func distinctCost(group pace, rows float64) float64 {
	const cachedRows = 50_000
	if group.changes <= 2*group.values {
		return 0
	}
	return rows * missCost * min(rows/cachedRows, 1)
}

func (b *builder) opCost(op Op, rows float64) float64 {
	out := rows * op.estimate().growth
	switch op := op.(type) {
	case *Expand:
		if op.Into {
			return rows * searchCost
		}
		cost := rows * (runCost + op.walked*edgeCost)
		if op.OfTo.Any() || op.OfRel.Any() {
			cost += out * missCost * min(b.stats.nodes(b.labels[op.To])/cachedNodes, 1) / min(max(op.walked, 1), overlapped)
		}
		return cost
	case *RelScan:
		return rows * b.relScanCost(op.Type)
	case *Count:
		return b.countCost(op, rows)
	case *IndexSeek, *UnionSeek, *LabelChoice, *IDSeek, *RelEnds, *HashJoin:
		return rows*seekCost + out*missCost
	case *Traverse, *Shortest:
		return out * missCost
	case *Connected, *Aggregate, *Distinct, *Sort:
		return rows * searchCost
	case *Filter, *Project:
		return rows * propertyCost * float64(len(b.flowOf(op).inspected))
	}
	total := 0.0
	for _, inner := range nestedIn(op) {
		cost, _ := b.costOf(*inner, rows)
		total += cost
	}
	return total
}

func (b *builder) countCost(op *Count, rows float64) (total float64) {
	for _, term := range op.Terms {
		if isDegree(term.Body) {
			total += rows * runCost
			continue
		}
		runs := rows
		if term.Key != nil {
			total += rows * runCost
		}
		if term.Key != nil && len(term.Scope) == 0 {
			runs = min(rows, b.stats.nodes(b.labels[term.Key]))
		}
		cost, _ := b.costOf(term.Body, runs)
		total += cost
	}
	return total
}

// isDegree reports whether a pipeline is one step, all of whose ends are expected to
// have the labels that it asks for.
func isDegree(p Pipeline) bool {
	if len(p) != 1 {
		return false
	}
	e, ok := p[0].(*Expand)
	return ok && !e.Into && e.growth >= 0.99*e.walked
}
