package planner

import (
	"math/big"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// bits is a set of a problem's variables, by number.
type bits = *big.Int

func within(variables []int, set bits) bool {
	return !slices.ContainsFunc(variables, func(v int) bool { return set.Bit(v) == 0 })
}

// problem is a pattern prepared for choosing an order. Its variables are the
// symbols that the pattern has yet to bind, and one for each edge to say that
// the edge is done.
type problem struct {
	*pattern
	number    map[*Symbol]int
	variables int
	// conditionsOn lists, by variable, the conditions that need it.
	conditionsOn map[int][]*condition
	starts       []*move
	steps        []*move
	// anchored is set if the pattern has a node that is bound, or that an id or a unique key finds.
	anchored bool
	first    *patternNode // where to start, if that is not open
}

// condition is a predicate with what it needs.
type condition struct {
	pred  ast.Expr
	needs []int
	share float64
}

// move binds part of a pattern: it starts at a node or a relationship, or it
// steps along an edge from a bound node.
type move struct {
	node     *patternNode // where a start is
	edge     *patternEdge
	reversed bool
	access   *access
	// needs must be bound already, and fresh must not be; binds is bound afterwards.
	needs, binds []int
	fresh        int
	// growth is the rows for each input row before conditions, if no node that the
	// move reaches is bound yet; work is the entities that it looks at.
	growth, work float64
	hinted       bool
}

func newProblem(p *pattern) *problem {
	pr := &problem{pattern: p, number: map[*Symbol]int{}, conditionsOn: map[int][]*condition{}}
	byEntity := map[*Symbol][]ast.Expr{}
	for _, pred := range p.predicates {
		c := &condition{pred: pred, needs: pr.variablesOf(p.reads(pred)...), share: selectivity(pred)}
		for _, sym := range setOf(p.reads(pred)).sorted(func(sym *Symbol) bool { return !p.bound[sym] }) {
			byEntity[sym] = append(byEntity[sym], pred)
		}
		for _, v := range c.needs {
			pr.conditionsOn[v] = append(pr.conditionsOn[v], c)
		}
	}
	for _, node := range p.nodes {
		if !p.bound[node.sym] {
			pr.nodeStarts(node, byEntity[node.sym])
		} else {
			pr.anchored = true
		}
	}
	for _, edge := range p.edges {
		pr.edgeMoves(edge, byEntity[edge.rel])
	}
	return pr
}

// variablesOf returns, once each, the variables for the unbound symbols among those
// given. A path stands for its parts.
func (pr *problem) variablesOf(symbols ...*Symbol) []int {
	var variables []int
	for _, sym := range symbols {
		if i := slices.IndexFunc(pr.paths, func(path *BuildPath) bool { return path.Path == sym }); i >= 0 {
			variables = append(variables, pr.variablesOf(append([]*Symbol{pr.paths[i].Start}, pr.paths[i].Parts...)...)...)
		} else if !pr.bound[sym] {
			variables = append(variables, pr.variable(sym))
		}
	}
	slices.Sort(variables)
	return slices.Compact(variables)
}

func (pr *problem) variable(sym *Symbol) int {
	v, ok := pr.number[sym]
	if !ok {
		v = pr.newVariable()
		pr.number[sym] = v
	}
	return v
}

func (pr *problem) newVariable() int {
	pr.variables++
	return pr.variables - 1
}

// labelsOf returns a node's labels for the purpose of estimates.
func (p *pattern) labelsOf(node *patternNode) []string {
	return slices.Concat(node.labels, p.labels[node.sym], labelsIn(node.implied))
}

func (pr *problem) nodeStarts(node *patternNode, preds []ast.Expr) {
	tokens := pr.startLabels(node)
	label, count := pr.stats.rarest(tokens)
	for _, h := range pr.hints {
		if h.Kind == ast.ScanHint && h.Vars[0].Sym == node.sym && slices.Contains(tokens, h.Label) {
			label, count = pr.stats.rarest([]string{h.Label})
		}
	}
	e := &entity{sym: node.sym, tokens: tokens, count: count, preds: preds}
	candidates := min(count, pr.stats.nodes(labelsIn(node.implied)))
	scan := func() Pipeline { return Pipeline{&NodeScan{Node: node.sym, Label: label}} }
	accesses := slices.Concat(pr.seeks(e), pr.joins(e, scan), []*access{{op: scan()[0], found: count, scans: true}})
	for _, a := range accesses {
		pr.addStart(e, &move{node: node, access: a, binds: pr.variablesOf(node.sym), fresh: pr.variable(node.sym), growth: candidates})
	}
}

func (pr *problem) addStart(e *entity, m *move) {
	a := m.access
	m.needs, m.work, m.hinted = pr.variablesOf(a.needs...), a.found, pr.isHinted(a.op)
	pr.starts, pr.anchored = append(pr.starts, m), pr.anchored || len(m.needs) == 0 && isAnchoring(a.op)
	// What an access finds is a better guess at its predicates than their form gives.
	for _, c := range pr.conditionsOn[pr.variable(e.sym)] {
		if len(a.served) == 1 && a.served[0] == c.pred {
			c.share = min(c.share, a.found/e.count)
		}
	}
}

func isAnchoring(op Op) bool {
	seek, isIndex := op.(*IndexSeek)
	_, isID := op.(*IDSeek)
	return isID || isIndex && seek.Index.Unique && len(seek.Equal) == len(seek.keys)
}

func (pr *problem) edgeMoves(edge *patternEdge, preds []ast.Expr) {
	done := pr.newVariable()
	binds := append(pr.variablesOf(edge.left.sym, edge.right.sym), done)
	var needs []*Symbol
	switch {
	case edge.repeat != nil:
		binds = append(binds, pr.variablesOf(edge.repeat.outputs()...)...)
		needs = pr.inputs(edge.repeat)
	case edge.search != nil:
		binds = append(binds, pr.variablesOf(edge.search.outputs()...)...)
		needs = pr.searchInputs(edge)
		if edge.search.isFunction() {
			needs = append(needs, edge.left.sym, edge.right.sym)
		}
	case pr.bound[edge.rel]:
		pr.starts = append(pr.starts, &move{edge: edge, binds: binds, fresh: done, growth: 1, work: 1})
		return
	default:
		binds = append(binds, pr.variablesOf(edge.rel)...)
		pr.relStarts(edge, preds, move{edge: edge, binds: binds, fresh: done})
	}
	for _, reversed := range []bool{false, true} {
		if reversed && edge.repeat != nil && edge.repeat.needsFolds() {
			break
		}
		from, _ := edge.ends(reversed)
		m := &move{edge: edge, reversed: reversed, needs: pr.variablesOf(append(needs, from.sym)...), binds: binds, fresh: done}
		m.growth, m.work = pr.stepSize(edge, reversed)
		pr.steps = append(pr.steps, m)
	}
}

func (pr *problem) relStarts(edge *patternEdge, preds []ast.Expr, start move) {
	all := Route{Direction: ast.Outgoing, Types: edge.Types}
	e := &entity{sym: edge.rel, onRels: true, count: pr.stats.rels(nil, all, nil), preds: preds}
	if len(edge.Types) == 1 {
		e.tokens = edge.Types
	}
	scan := func() Pipeline {
		from := pr.temporary(types.NodeType)
		return Pipeline{&NodeScan{Node: from}, &Expand{Leg: Leg{from, all}, Rel: edge.rel, To: pr.temporary(types.NodeType)}}
	}
	start.growth = pr.stats.rels(pr.labelsOf(edge.left), edge.Route, pr.labelsOf(edge.right))
	for _, a := range slices.Concat(pr.seeks(e), pr.joins(e, scan), pr.typeScans(e, edge)) {
		m := start
		m.access = a
		pr.addStart(e, &m)
	}
}

func (pr *problem) stepSize(edge *patternEdge, reversed bool) (growth, work float64) {
	fromNode, toNode := edge.ends(reversed)
	from, to := pr.labelsOf(fromNode), pr.labelsOf(toNode)
	switch {
	case edge.search != nil:
		return pr.stats.nodes(to), pr.stats.rels(nil, Route{}, nil) * foldedShare(reversed, edge.search.parts...)
	case edge.repeat != nil:
		trails := pr.stats.trails(from, edge.repeat, reversed)
		return trails, trails * foldedShare(reversed, edge.repeat)
	}
	route := edge.route(reversed)
	return pr.stats.fanOut(from, route, to), pr.stats.fanOut(from, route, nil)
}

func (e *patternEdge) route(reversed bool) Route {
	if reversed {
		return e.reversed()
	}
	return e.Route
}
