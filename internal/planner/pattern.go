package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// pattern is one or more MATCH clauses as a graph to be searched for: nodes,
// edges between them and predicates on both, in no order.
type pattern struct {
	*sequence
	nodes      []*patternNode
	edges      []*patternEdge
	paths      []*BuildPath
	predicates []ast.Expr
	hints      []*ast.Hint
	nodeOf     map[*Symbol]*patternNode
	declared   symbolSet // what the pattern will bind
	claimed    symbolSet // what a repetition or a path search will bind
	clauses    int
	repeatable bool // the latest clause may use a relationship twice
	isPart     bool // it is one side of a join
	manyInputs bool // several rows may reach the pattern
	pos        types.Pos
}

type patternNode struct {
	sym     *Symbol
	labels  []string
	implied []implication // only if it has no labels
}

// patternEdge joins two nodes: by one relationship, by a repeated segment, or by
// a search for shortest paths.
type patternEdge struct {
	left, right *patternNode
	Route               // from left to right; Types covers all its relationships
	rel         *Symbol // a single relationship
	repeat      *repetition
	search      *pathSearch
	// clause tells which MATCH the edge is from; edges of one share no relationship.
	clause     int
	repeatable bool // unless this is set
	// acyclic lists, for an edge of an ACYCLIC path, the symbols that hold the nodes of that path.
	acyclic []*Symbol
}

func newPattern(s *sequence) *pattern {
	return &pattern{sequence: s, nodeOf: map[*Symbol]*patternNode{}, declared: symbolSet{}, claimed: symbolSet{}, manyInputs: !s.single}
}

// mostMerged is the number of nodes from which a pattern takes no further clause.
const mostMerged = 32

func (s *sequence) match(c *ast.Match) {
	alone := c.Optional || c.Search != nil || s.writing || hasSelector(c) || anyNode(c, func(n ast.Node) bool {
		call, ok := n.(*ast.FunctionCall)
		return ok && isVolatile(call)
	})
	if s.pending != nil && (alone || len(s.pending.nodes) >= mostMerged || s.pending.declaresRelOf(c) || !s.rules.fire(MergeMatches)) {
		s.flushMatch()
	}
	s.order(s.effectsOf(c))
	start := func(s *sequence) {
		if s.vectorSearch(c); s.pending == nil {
			s.pending = newPattern(s)
		}
		s.pending.clause(c)
	}
	if c.Optional {
		s.optional(start)
		return
	}
	start(s)
	if alone {
		s.flushMatch()
	}
}

// flushMatch plans the MATCH clauses gathered so far.
func (s *sequence) flushMatch() {
	if p := s.pending; p != nil {
		s.pending = nil
		p.solve()
	}
}

func hasSelector(c *ast.Match) bool {
	return slices.ContainsFunc(c.Paths, func(p *ast.PathPattern) bool { return p.Selector != ast.SelectAll })
}

// declaresRelOf reports whether a later clause names one of the pattern's
// relationships, which it must then find already bound.
func (p *pattern) declaresRelOf(c *ast.Match) bool {
	return anyNode(c, func(n ast.Node) bool {
		rel, ok := n.(*ast.RelPattern)
		return ok && p.declared[rel.Var.Sym]
	})
}

func (p *pattern) clause(c *ast.Match) {
	p.clauses++
	p.pos, p.repeatable = c.Pos, c.Mode == ast.RepeatableElements
	p.hints = append(p.hints, c.Hints...)
	firstEdge := len(p.edges)
	p.declare(c)
	for _, path := range c.Paths {
		p.path(path)
	}
	for _, pred := range conjuncts(c.Filter) {
		if !p.giveToSearch(pred, p.edges[firstEdge:]) {
			p.addPredicate(pred)
		}
	}
}

// declare notes what a clause binds, and plans its subqueries.
func (p *pattern) declare(c *ast.Match) {
	for _, path := range c.Paths {
		ast.Walk(path, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.Variable:
				if !p.bound[n.Sym] {
					p.declared[n.Sym] = true
				}
			case *ast.Group:
				for _, list := range n.Lists {
					p.declared[list.Outer] = true
				}
			case *ast.PathPattern:
				for _, sub := range n.SubPaths {
					p.declared[sub.Var.Sym] = true
				}
			case ast.Expr:
				return false
			}
			return true
		})
	}
	p.planSubqueries(c)
}

func (p *pattern) planSubqueries(root ast.Node) {
	if !anyNode(root, func(n ast.Node) bool { _, ok := n.(*ast.Subquery); return ok }) {
		return
	}
	p.scoped(func() {
		p.bind(p.declared.sorted(func(*Symbol) bool { return true })...)
		p.subqueriesIn(root)
	})
}

// where adds the predicate of a WITH that follows the pattern.
func (p *pattern) where(filter ast.Expr) {
	p.planSubqueries(filter)
	for _, pred := range conjuncts(filter) {
		p.addPredicate(pred)
	}
}

// addPredicate keeps a predicate, taking the labels out of one that tests them.
func (p *pattern) addPredicate(pred ast.Expr) {
	pred = p.asLabelTest(pred)
	test, ok := pred.(*ast.HasLabels)
	if ok && p.narrowRoute(test) {
		return
	}
	if !ok || p.nodeOf[symbolOf(test.Subject)] == nil {
		p.predicates = append(p.predicates, pred)
		return
	}
	node := p.nodeOf[symbolOf(test.Subject)]
	for _, part := range labelParts(test.Labels) {
		p.meter.Step(stepSize)
		if part.Op != ast.LabelName {
			p.predicates = append(p.predicates, &ast.HasLabels{Subject: test.Subject, Labels: part})
		} else if !slices.Contains(node.labels, part.Name) {
			node.labels = append(node.labels, part.Name)
		}
	}
}

func (p *pattern) addPredicates(preds []ast.Expr) {
	for _, pred := range preds {
		p.addPredicate(pred)
	}
}

func (p *pattern) path(path *ast.PathPattern) {
	if path.Selector != ast.SelectAll && len(path.Elements) > 1 {
		p.searchPath(path)
		return
	}
	left := p.node(path.Elements[0].(*ast.NodePattern))
	parts := make([]*Symbol, 0, len(path.Elements)/2)
	for i := 1; i < len(path.Elements); i += 2 {
		edge := &patternEdge{left: left, right: p.node(path.Elements[i+1].(*ast.NodePattern)), clause: p.clauses, repeatable: p.repeatable}
		if rel, ok := path.Elements[i].(*ast.RelPattern); ok && rel.Length == nil {
			p.singleRel(edge, rel)
			parts = append(parts, edge.rel)
		} else {
			var after []ast.Expr
			edge.repeat, after = p.repetitionOf(path.Elements[i])
			edge.Types = edge.repeat.types()
			p.addPredicates(after)
			parts = append(parts, edge.repeat.rels)
		}
		p.edges = append(p.edges, edge)
		left = edge.right
	}
	if path.Mode == ast.AcyclicMode {
		p.keepAcyclic(p.edges[len(p.edges)-len(parts):])
	}
	p.paths = append(p.paths, namedPaths(path, parts, func(i int) *Symbol { return nodeAt(path, i) })...)
	p.addPredicates(conjuncts(path.Filter))
}

// namedPaths builds a pattern's path variables; parts has one entry for each of
// its relationships and groups.
func namedPaths(path *ast.PathPattern, parts []*Symbol, node func(element int) *Symbol) []*BuildPath {
	var paths []*BuildPath
	if path.Var != nil {
		paths = append(paths, &BuildPath{Path: path.Var.Sym, Start: node(0), Parts: parts})
	}
	for _, sub := range path.SubPaths {
		paths = append(paths, &BuildPath{Path: sub.Var.Sym, Start: node(sub.From), Parts: parts[sub.From/2 : sub.To/2]})
	}
	return paths
}

func (p *pattern) node(element *ast.NodePattern) *patternNode {
	sym := element.Var.Sym
	node := p.nodeOf[sym]
	if node == nil {
		node = &patternNode{sym: sym}
		p.nodeOf[sym] = node
		p.nodes = append(p.nodes, node)
	}
	p.addPredicates(nodePredicates(element, sym))
	return node
}

func (p *pattern) singleRel(edge *patternEdge, element *ast.RelPattern) {
	edge.rel = element.Var.Sym
	p.meter.Step(stepSize)
	if slices.ContainsFunc(p.edges, func(e *patternEdge) bool { return e.rel == edge.rel }) {
		edge.rel = p.temporary(types.RelType)
		p.declared[edge.rel] = true
		p.addPredicate(equals(variable(edge.rel), element.Var))
	}
	var preds []ast.Expr
	edge.Route, preds = relPredicates(element, edge.rel)
	p.addPredicates(preds)
}

// nodePredicates lists what a node pattern asks of the node in sym.
func nodePredicates(element *ast.NodePattern, sym *Symbol) []ast.Expr {
	var preds []ast.Expr
	if element.Labels != nil {
		preds = append(preds, &ast.HasLabels{Subject: variable(sym), Labels: element.Labels})
	}
	return slices.Concat(preds, propertyPredicates(element.Props, sym), conjuncts(element.Filter))
}

// relPredicates splits what a pattern asks of the relationship in sym into a
// route and the rest.
func relPredicates(element *ast.RelPattern, sym *Symbol) (Route, []ast.Expr) {
	route := Route{Direction: element.Direction, Types: alternatives(element.Types)}
	var preds []ast.Expr
	if element.Types != nil && route.Types == nil {
		preds = append(preds, &ast.HasLabels{Subject: variable(sym), Labels: element.Types})
	}
	return route, slices.Concat(preds, propertyPredicates(element.Props, sym), conjuncts(element.Filter))
}

func propertyPredicates(props ast.Expr, sym *Symbol) []ast.Expr {
	m, ok := props.(*ast.MapLiteral)
	if !ok {
		return nil
	}
	var preds []ast.Expr
	last := make(map[string]int, len(m.Keys))
	for i, key := range m.Keys {
		last[key] = i
	}
	for i, key := range m.Keys {
		if last[key] == i {
			preds = append(preds, equals(&ast.Property{Subject: variable(sym), Key: key}, m.Values[i]))
		}
	}
	return preds
}

// mayShare reports whether one relationship could match both edges.
func (e *patternEdge) mayShare(other *patternEdge) bool {
	if e.clause != other.clause || e.repeatable || e.search != nil || other.search != nil {
		return false
	}
	if e.Types == nil || other.Types == nil {
		return true
	}
	return slices.ContainsFunc(e.Types, func(t string) bool { return slices.Contains(other.Types, t) })
}

func (e *patternEdge) used() Used {
	if e.rel == nil {
		return Used{Rel: e.repeat.rels}
	}
	u := Used{Rel: e.rel, Start: e.left.sym, End: e.right.sym, Directed: e.Direction != ast.Either}
	if e.Direction == ast.Incoming {
		u.Start, u.End = u.End, u.Start
	}
	return u
}
