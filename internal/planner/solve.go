package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// solver turns a chosen order of moves into operators.
type solver struct {
	*pattern
	waiting []*waitingPredicate
	// lastTests holds the tests that must see only whole matches.
	lastTests []Op
	rechecks  int // which come first among them
	done      []*patternEdge
	// tested holds the nodes whose labels have been checked.
	tested symbolSet
	// sought holds the predicates whose operands a seek has already evaluated.
	sought []ast.Expr
	last   bool // the move being planned is the last
}

type waitingPredicate struct {
	pred  ast.Expr
	reads []*Symbol
	late  bool // it must see each whole match
}

// solve appends the operators that find the pattern.
func (p *pattern) solve() {
	p.prunePaths()
	p.drawOnce()
	if p.solveAsJoin() {
		return
	}
	p.inferLabels()
	p.requireOuterEntities()
	pr := newProblem(p)
	isFirst := p.top && len(p.ops) == 0 && len(p.nodes)+len(p.edges) > 1 && len(p.hints) == 0 && !p.isPart && len(p.nodes) <= mostMerged
	if isFirst && p.forcedStart != anyStart {
		pr.first = p.nodes[p.forcedStart]
	}
	end := pr.chooseOrder()
	if end == nil {
		p.fail(errCircularPattern(p.pos))
		return
	}
	var moves []*partial
	for step := end; step.move != nil; step = step.previous {
		moves = append(moves, step)
	}
	slices.Reverse(moves)
	if isFirst && !pr.anchored && p.rules.on(ReorderPatterns) {
		p.weighOtherStarts(moves[0])
	}
	if len(moves) > 0 && len(pr.starts) > 0 && moves[0].move.node != pr.starts[0].node {
		p.rules.fire(ReorderPatterns)
	}

	s := &solver{pattern: p, tested: symbolSet{}, last: len(moves) == 0}
	for _, pred := range p.predicates {
		late := isVolatile(pred) || !p.rules.on(PushFilters)
		s.waiting = append(s.waiting, &waitingPredicate{pred, p.reads(pred), late})
	}
	s.testWhatIsBound(p.nodes...)
	for i, step := range moves {
		s.last = i == len(moves)-1
		s.apply(step)
	}
	s.finishMatch()
	p.adviseOn(moves)
}

// weighOtherStarts has Build try the pattern from each of its nodes. A start that finds few nodes
// by a predicate is kept, since it may well lead to far less than is estimated.
func (p *pattern) weighOtherStarts(first *partial) {
	switch access := first.move.access; {
	case access.found > leastCount:
		p.scanStarts, p.startPreference = len(p.nodes), 1
	case access.scans && first.rows >= access.found || len(p.edges) == 0:
		p.scanStarts, p.startPreference = len(p.nodes), anchorPreference
	}
}

// requireOuterEntities checks the variables that come from earlier clauses. An
// edge finds nothing from null, so a node with one needs no check of its own if its
// type is known.
func (p *pattern) requireOuterEntities() {
	hasEdge := symbolSet{}
	for _, edge := range p.edges {
		hasEdge.add(edge.left.sym, edge.right.sym)
		if edge.rel != nil && p.bound[edge.rel] {
			p.add(&Require{Var: edge.rel, Kind: types.KindRel}, 1)
		}
	}
	for _, node := range p.nodes {
		if p.bound[node.sym] && (!hasEdge[node.sym] || !node.sym.Type.Is(types.KindNode)) {
			p.add(&Require{Var: node.sym, Kind: types.KindNode}, 1)
		}
	}
}

func (s *solver) apply(step *partial) {
	m, rows := step.move, s.rows*step.rows/step.previous.rows
	if m.edge == nil {
		s.start(m)
		s.testWhatIsBound(m.node)
	} else {
		s.follow(m, step.growth)
		s.done = append(s.done, m.edge)
		s.testWhatIsBound(m.edge.left, m.edge.right)
	}
	s.rows = min(max(rows, minRows), maxRows)
}

func (s *solver) start(m *move) {
	s.buildPathsFor(m.access.needs)
	op := m.access.op
	s.rules.note(op)
	s.relyOnLabels(m.node)
	switch op.(type) {
	case *IDSeek, *IndexSeek:
		s.sought = append(s.sought, m.access.served...)
	}
	if seek, ok := op.(*IndexSeek); ok && seek.findsOne() {
		s.add(op, 1)
		return
	}
	s.addMany(op, m.access.found)
}

func (s *solver) follow(m *move, growth float64) {
	edge := m.edge
	from, to := edge.ends(m.reversed)
	into := s.bound[to.sym]
	var unique []Used
	for _, other := range s.done {
		if edge.mayShare(other) {
			unique = append(unique, other.used())
		}
	}
	switch {
	case edge.search != nil:
		s.buildPathsFor(s.searchInputs(edge))
		op := s.shortest(edge, m.reversed)
		s.adviseOnSearch(op)
		if !into {
			op.Junctions[len(op.Junctions)-1].Filter = s.testsOn(to)
		}
		if op.Function && op.Segments[0].Min > 0 {
			s.lastTests = append(s.lastTests, &DistinctEnds{From: from.sym, To: to.sym})
		}
		s.addMany(op, 1)
	case edge.repeat != nil:
		s.buildPathsFor(s.inputs(edge.repeat))
		s.addMany(&Traverse{
			Segment: s.segment(edge.repeat, m.reversed), From: from.sym, To: to.sym, Into: into, Unique: unique, Avoid: s.avoided(edge),
			Bidirectional: into && len(edge.repeat.links) == 1 && (edge.repeat.max > 2 || edge.repeat.max == ast.Unbounded) && s.rules.fire(SearchBidirectionally),
		}, growth)
	case m.access != nil || s.bound[edge.rel]:
		if m.access != nil {
			s.start(m)
		}
		s.addMany(&RelEnds{
			Route: edge.Route, Rel: edge.rel, From: from.sym, To: to.sym,
			FromBound: s.bound[from.sym], ToBound: into, Unique: unique,
		}, 1)
	default:
		s.addMany(s.expand(m, unique), growth)
	}
}

func (s *solver) expand(m *move, unique []Used) *Expand {
	from, to := m.edge.ends(m.reversed)
	route := m.edge.route(m.reversed)
	op := &Expand{Leg: Leg{from.sym, route}, Rel: m.edge.rel, To: to.sym, Into: s.bound[to.sym], Unique: unique}
	if op.Into {
		return s.fromOuterEnd(op)
	}
	op.Labels, s.tested[to.sym] = to.labels, true
	op.walked = m.work
	s.labels[to.sym] = slices.Concat(to.labels, labelsIn(to.implied))
	op.fanIn = s.stats.fanOut(s.labels[to.sym], route.reversed(), nil)
	return op
}

// fromOuterEnd turns a step between two bound nodes so that it searches the
// relationships of the one that changes less often, which stay in the cache.
func (b *builder) fromOuterEnd(op *Expand) *Expand {
	if b.depth[op.To] < b.depth[op.From] {
		op.Leg, op.To = Leg{op.To, op.reversed()}, op.From
	}
	return op
}

// testsOn returns the tests that concern one node alone and cannot fail.
func (s *solver) testsOn(node *patternNode) ast.Expr {
	var tests []ast.Expr
	for _, label := range node.labels {
		tests = append(tests, hasLabel(node.sym, label))
	}
	for _, w := range s.waiting {
		if isTotalPredicate(w.pred) && s.isLocal(w.pred, node.sym) {
			tests = append(tests, w.pred)
		}
	}
	return conjunction(tests)
}

// testWhatIsBound checks the labels of the given nodes, and then applies each
// predicate that has become ready: first those that are cheap and cannot fail.
func (s *solver) testWhatIsBound(nodes ...*patternNode) {
	for _, node := range nodes {
		if s.bound[node.sym] && !s.tested[node.sym] {
			s.testLabels(node)
		}
	}
	var ready []*waitingPredicate
	s.waiting = slices.DeleteFunc(s.waiting, func(w *waitingPredicate) bool {
		if w.late || slices.ContainsFunc(w.reads, func(sym *Symbol) bool { return !s.isAvailable(sym) }) {
			return false
		}
		ready = append(ready, w)
		return true
	})
	slices.SortStableFunc(ready, func(a, b *waitingPredicate) int { return expense(a.pred) - expense(b.pred) })
	for i, w := range ready {
		s.test(w, s.last && i == len(ready)-1 && len(s.waiting) == 0)
	}
}

func expense(pred ast.Expr) int {
	switch {
	case isTotalPredicate(pred):
		return 0
	case isVolatile(pred):
		return 3 // it cannot be tried again, so its error cannot wait
	case hasSubquery(pred):
		return 2
	}
	return 1
}

func (s *solver) testLabels(node *patternNode) {
	s.tested[node.sym] = true
	implied := ""
	for _, op := range slices.Backward(s.ops[max(len(s.ops)-1, 0):]) {
		if scan, ok := op.(*NodeScan); ok && scan.Node == node.sym {
			implied = scan.Label
		} else if seek, ok := op.(*IndexSeek); ok && seek.Var == node.sym {
			implied = seek.token
		}
	}
	for _, label := range node.labels {
		if label != implied {
			s.add(&Filter{Pred: hasLabel(node.sym, label)}, 1)
		}
	}
	s.labels[node.sym] = s.labelsOf(node)
}

// isAvailable reports whether a symbol is bound or is a path that can be built.
func (s *solver) isAvailable(sym *Symbol) bool {
	return s.bound[sym] || slices.ContainsFunc(s.paths, func(path *BuildPath) bool {
		return path.Path == sym && s.bound[path.Start] && symbolSet(s.bound).hasAll(path.Parts)
	})
}

func (s *solver) buildPathsFor(reads []*Symbol) {
	for _, path := range s.paths {
		if !s.bound[path.Path] && slices.Contains(reads, path.Path) {
			s.add(path, 1)
		}
	}
}

// test applies a predicate. Unless it is the final step it sees rows that may never
// become matches, and an error on one of those must not fail the query: in
// MATCH (a)-[:PAID]->(b) WHERE 100 / a.n > 1, a node with n = 0 that paid nobody,
// or one that another predicate rejects.
func (s *solver) test(w *waitingPredicate, final bool) {
	s.buildPathsFor(w.reads)
	if op := s.connected(w.pred); op != nil {
		share := equalSelectivity
		if op.Negated {
			share = 1 - share
		}
		s.add(op, share)
		return
	}
	op, share := &Filter{Pred: w.pred}, selectivity(w.pred)
	isSought := slices.Contains(s.sought, w.pred)
	if isSought {
		share = 1
	}
	if !s.last {
		s.rules.fire(PushFilters)
	}
	if !final && !s.cannotFail(w.pred) && !isVolatile(w.pred) && !isSought {
		op.Failed = s.temporary(types.BoolType)
		s.lastTests = slices.Insert(s.lastTests, s.rechecks, Op(&Recheck{Pred: w.pred, Failed: op.Failed}))
		s.rechecks++
	}
	s.add(op, share)
}

// connected recognises [NOT] (a)-[:T]-(b) between two bound nodes.
func (s *solver) connected(pred ast.Expr) *Connected {
	sub, negated := existenceTest(pred)
	if sub == nil {
		return nil
	}
	body := s.plan.Subqueries[sub].Body
	if len(body) != 1 {
		return nil
	}
	if e, ok := body[0].(*Expand); ok && e.Into && s.rules.fire(TestAdjacency) {
		return &Connected{Leg: e.Leg, To: e.To, Negated: negated}
	}
	return nil
}

func existenceTest(pred ast.Expr) (sub *ast.Subquery, negated bool) {
	if not, ok := pred.(*ast.Unary); ok && not.Op == ast.OpNot {
		pred, negated = not.Operand, true
	}
	if sub, ok := pred.(*ast.Subquery); ok && sub.Kind == ast.Exists {
		return sub, negated
	}
	return nil, false
}

// cannotFail is isTotalPredicate, extended to plain patterns.
func (s *solver) cannotFail(pred ast.Expr) bool {
	sub, _ := existenceTest(pred)
	if sub == nil {
		return isTotalPredicate(pred)
	}
	return !slices.ContainsFunc(s.plan.Subqueries[sub].Body, func(op Op) bool {
		filter, isFilter := op.(*Filter)
		_, isExpand := op.(*Expand)
		return !isExpand && (!isFilter || !isTotalPredicate(filter.Pred))
	})
}

func (s *solver) finishMatch() {
	for _, path := range s.paths {
		s.buildPathsFor([]*Symbol{path.Path})
	}
	slices.SortStableFunc(s.waiting, func(a, b *waitingPredicate) int { return expense(a.pred) - expense(b.pred) })
	for i, w := range s.waiting {
		s.test(w, i == len(s.waiting)-1)
	}
	for _, op := range s.lastTests {
		s.add(op, 1)
	}
}
