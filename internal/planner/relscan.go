package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
)

// scanRelationships replaces a scan of nodes and one step from them by a scan of the
// relationships, if that is cheaper. It is for a rare type, and for properties of
// relationships, which then are read in the order in which they lie. A step in both
// directions stays, as it gives each relationship twice.
func (b *builder) scanRelationships(p Pipeline) Pipeline {
	if len(p) < 2 || b.plan.Writes || !b.rules.on(ScanRelationships) {
		return p
	}
	nodes, scans := p[0].(*NodeScan)
	step, steps := p[1].(*Expand)
	if !scans || !steps || step.From != nodes.Node || step.Into || step.Near != nil || len(step.Unique) > 0 ||
		step.Direction == ast.Either || len(step.Types) != 1 || !b.prefersRelScan(nodes, step, p[2:]) {
		return p
	}
	b.rules.fire(ScanRelationships)
	op := &RelScan{Rel: step.Rel, Type: step.Types[0], Start: step.From, End: step.To, EndLabels: step.Labels, BindsEnds: true}
	op.rows, op.growth = step.rows, nodes.growth*step.growth
	if nodes.Label != "" {
		op.StartLabels = []string{nodes.Label}
	}
	if step.Direction == ast.Incoming {
		op.Start, op.End, op.StartLabels, op.EndLabels = op.End, op.Start, op.EndLabels, op.StartLabels
	}
	return slices.Concat(Pipeline{op}, p[2:])
}

func (b *builder) prefersRelScan(nodes *NodeScan, step *Expand, later Pipeline) bool {
	var readsRel, readsFrom, onlyCounts bool
	for _, op := range later[:min(len(later), mostVectorized)] {
		f := b.flowOf(op)
		readsRel = readsRel || slices.ContainsFunc(f.inspected, func(p *ast.Property) bool { return symbolOf(p.Subject) == step.Rel })
		if _, isSort := op.(*Sort); !isSort {
			readsFrom = readsFrom || slices.Contains(f.reads, step.From)
		}
		if _, onlyCounts = op.(*Aggregate); !IsPure(op) {
			break
		}
	}
	if onlyCounts && !readsRel {
		return false // degrees may count them without a look at any
	}
	matches := nodes.growth * step.growth
	walking, scanning := nodes.growth*runCost, b.relScanCost(step.Types[0])
	if readsRel {
		walking += matches * missCost / 2
	}
	if readsFrom {
		scanning += matches * missCost
	}
	return scanning < walking
}

func (b *builder) relScanCost(typeName string) float64 {
	g := b.stats.graph
	return min(float64(g.TypeSpread(g.Names().Type(typeName))), b.stats.observe("", true))*edgeCost + b.stats.observe(typeName, true)*rowCost
}

// typeScans offers to start at the relationships of a rare type, wherever they stand in a pattern
// and whichever way they point.
func (p *pattern) typeScans(e *entity, edge *patternEdge) []*access {
	const rare, recordsPerRow = 20, 16 // against the nodes at either end
	if len(edge.Types) == 0 || !p.rules.on(ScanRelationships) {
		return nil
	}
	union, a := &UnionSeek{Var: e.sym}, &access{scans: true}
	for _, name := range edge.Types {
		g := p.stats.graph
		a.found += p.stats.observe(name, true) + float64(g.TypeSpread(g.Names().Type(name)))/recordsPerRow
		union.Parts = append(union.Parts, &RelScan{Rel: e.sym, Type: name})
	}
	hinted := slices.ContainsFunc(p.hints, func(h *ast.Hint) bool { return follows(union.Parts[0], h) })
	if !hinted && e.count*rare > min(p.stats.nodes(p.labelsOf(edge.left)), p.stats.nodes(p.labelsOf(edge.right))) {
		return nil
	}
	if a.op = union; len(union.Parts) == 1 {
		a.op = union.Parts[0]
	}
	return []*access{a}
}
