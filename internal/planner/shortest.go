package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// pathSearch is a path pattern with a selector, written from left to right.
type pathSearch struct {
	selector       ast.SelectorKind
	count          int64
	countParameter ast.Expr
	parts          []*repetition
	// inner holds the nodes between the parts, with what is asked of each alone.
	inner  []Junction
	paths  []*BuildPath
	checks []ast.Expr // decide, for a whole path, whether it may be selected
}

func (s *pathSearch) isFunction() bool {
	return s.selector == ast.ShortestPathFunc || s.selector == ast.AllShortestPathsFunc
}

// outputs lists what the search binds, apart from its far end and its paths.
func (s *pathSearch) outputs() []*Symbol {
	var symbols []*Symbol
	for _, part := range s.parts {
		symbols = append(symbols, part.outputs()...)
	}
	for _, junction := range s.inner {
		symbols = append(symbols, junction.Node)
	}
	return symbols
}

func (s *pathSearch) outputsAndPaths() symbolSet {
	symbols := setOf(s.outputs())
	for _, path := range s.paths {
		symbols[path.Path] = true
	}
	return symbols
}

// searchPath adds a path with a selector as one edge. Its end nodes stay nodes of
// the pattern: paths are selected for each pair of ends, so what is asked of the
// ends alone may be tested before the search or after it.
func (p *pattern) searchPath(path *ast.PathPattern) {
	last := len(path.Elements) - 1
	mark := len(p.predicates)
	search := &pathSearch{selector: path.Selector, count: max(path.Count, 1), countParameter: path.CountParameter}
	edge := &patternEdge{search: search, clause: p.clauses}
	edge.left, edge.right = p.node(path.Elements[0].(*ast.NodePattern)), p.node(path.Elements[last].(*ast.NodePattern))
	p.claimed.add(edge.left.sym, edge.right.sym)
	preds := slices.Concat(p.predicates[mark:], conjuncts(path.Filter))
	p.predicates = p.predicates[:mark]

	nodes, parts := []*Symbol{edge.left.sym}, []*Symbol(nil)
	for i := 1; i < last; i += 2 {
		part, after := p.repetitionOf(path.Elements[i])
		part.acyclic = path.Mode == ast.AcyclicMode
		search.parts, parts = append(search.parts, part), append(parts, part.rels)
		preds = append(preds, after...)
		if i+1 < last {
			element := path.Elements[i+1].(*ast.NodePattern)
			sym, ties := p.claim(element.Var.Sym)
			search.inner, nodes = append(search.inner, Junction{Node: sym}), append(nodes, sym)
			preds = slices.Concat(preds, ties, nodePredicates(element, sym))
		}
	}
	nodes = append(nodes, edge.right.sym)
	search.paths = namedPaths(path, parts, func(i int) *Symbol { return nodes[i/2] })
	p.paths = append(p.paths, search.paths...)
	p.edges = append(p.edges, edge)
	for _, pred := range preds {
		if !p.constrain(search, pred) {
			p.addPredicate(pred)
		}
	}
}

// giveToSearch hands a predicate of WHERE to the shortestPath() that it is about,
// which then finds the shortest path that satisfies it.
func (p *pattern) giveToSearch(pred ast.Expr, edges []*patternEdge) bool {
	for _, edge := range slices.Backward(edges) {
		if edge.search != nil && edge.search.isFunction() && p.constrain(edge.search, pred) {
			return true
		}
	}
	return false
}

// constrain applies a predicate during a search, as early as it can, and reports
// whether it concerns the search at all.
func (p *pattern) constrain(search *pathSearch, pred ast.Expr) bool {
	outputs := search.outputsAndPaths()
	reads := slices.DeleteFunc(p.reads(pred), func(sym *Symbol) bool { return p.bound[sym] })
	if !outputs.hasAny(reads) {
		return false
	}
	for i := range search.inner {
		if junction := &search.inner[i]; setOf([]*Symbol{junction.Node}).hasAll(reads) {
			junction.Filter = conjunction(append(conjuncts(junction.Filter), pred))
			return true
		}
	}
	every, ok := p.everyElementOf(pred, func(*Symbol) bool { return false })
	for _, part := range search.parts {
		p.pruneByFold(pred, part, search.paths, func(sym *Symbol) bool { return p.nodeOf[sym] != nil })
		steps := every.steps(part, search.paths)
		if !ok || steps == nil || !p.rules.fire(PrunePaths) {
			continue
		}
		part.preds = append(part.preds, steps...)
		if len(search.parts) == 1 && (part.min > 0 || !every.ofNodes) {
			return true
		}
	}
	search.checks = append(search.checks, pred)
	return true
}

// searchInputs lists the symbols, other than its ends, that a search needs.
func (p *pattern) searchInputs(edge *patternEdge) []*Symbol {
	search := edge.search
	reads := p.reads(conjunction(search.checks))
	for _, part := range search.parts {
		reads = append(reads, p.inputs(part)...)
	}
	own := search.outputsAndPaths()
	return slices.DeleteFunc(reads, func(sym *Symbol) bool { return own[sym] })
}

// shortest makes the operator for a search from one of its ends.
func (p *pattern) shortest(edge *patternEdge, reversed bool) *Shortest {
	search := edge.search
	from, to := edge.ends(reversed)
	op := &Shortest{
		From: from.sym, To: to.sym, Into: p.bound[to.sym], Count: search.count, Function: search.isFunction(),
		Groups:    search.selector == ast.SelectShortestGroups || search.selector == ast.AllShortestPathsFunc,
		Junctions: slices.Clone(search.inner), CountParameter: search.countParameter,
	}
	for _, part := range search.parts {
		op.Segments = append(op.Segments, p.segment(part, reversed))
	}
	if reversed {
		slices.Reverse(op.Segments)
		slices.Reverse(op.Junctions)
	}
	op.Junctions = append(op.Junctions, Junction{Node: to.sym})
	if check := conjunction(search.checks); check != nil {
		for _, path := range search.paths {
			if slices.Contains(p.reads(check), path.Path) {
				op.Check = append(op.Check, &BuildPath{Path: path.Path, Start: path.Start, Parts: path.Parts})
			}
		}
		op.Check = append(op.Check, &Filter{Pred: check})
	}
	first := op.Segments[0]
	op.Bidirectional = op.Into && len(op.Segments) == 1 && len(first.Hops) == 1 && first.Filter == nil && p.rules.fire(SearchBidirectionally)
	return op
}

// ends returns an edge's nodes in the order of travel.
func (e *patternEdge) ends(reversed bool) (from, to *patternNode) {
	if reversed {
		return e.right, e.left
	}
	return e.left, e.right
}

func errCircularPattern(pos types.Pos) error {
	return &types.Error{
		Class: types.SyntaxError, Pos: pos,
		Msg:  "A predicate inside a repeated pattern depends on what that pattern matches",
		Hint: "Move the predicate to WHERE",
	}
}
