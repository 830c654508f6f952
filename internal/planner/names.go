package planner

import (
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// Labels and types that a pattern does not spell out: in its WHERE, or computed at run time.

// asLabelTest turns type(r) = 'T', type(r) IN ['S', 'T'] and 'L' IN labels(n) into r:T, r:S|T and
// n:L, if the pattern itself finds the entity.
func (p *pattern) asLabelTest(pred ast.Expr) ast.Expr {
	subject, names := ast.NameTest(pred)
	if subject == nil || !p.declared[subject.Sym] || !isEntity(subject) {
		return pred
	}
	either := &ast.LabelExpr{Op: ast.LabelOr}
	for _, name := range names {
		if name == "" || strings.Contains(name, "\x00") {
			return pred
		}
		either.Operands = append(either.Operands, &ast.LabelExpr{Op: ast.LabelName, Name: name})
	}
	if len(names) == 1 {
		either = either.Operands[0]
	}
	if !p.rules.fire(ReadNames) {
		return pred
	}
	return &ast.HasLabels{Subject: subject, Labels: either}
}

// narrowRoute gives a test of a relationship's type to its edge, if that has no types yet.
func (p *pattern) narrowRoute(test *ast.HasLabels) bool {
	sym, names := symbolOf(test.Subject), alternatives(test.Labels)
	at := slices.IndexFunc(p.edges, func(e *patternEdge) bool { return sym != nil && e.rel == sym })
	if at < 0 || names == nil || p.edges[at].Types != nil || !p.declared[sym] || !p.rules.fire(ReadNames) {
		return false
	}
	p.edges[at].Types = names
	return true
}

// LabelChoice binds the nodes that have all of the labels that Names evaluates to or, with Any, one
// of them. A label that has one of Seeks is sought, and another is scanned. As with every seek, the
// predicate follows.
type LabelChoice struct {
	estimated
	Node  *Symbol
	Names ast.Expr
	Any   bool
	Seeks []*IndexSeek // at most one for a label
}

func (o *LabelChoice) flow(f *flow) {
	f.expr(o.Names)
	for _, seek := range o.Seeks {
		seek.flow(f)
	}
	f.bind(o.Node)
}

func (o *LabelChoice) describe() (string, string) {
	return "DynamicLabelNodeLookup", nameOf(o.Node) + ":$" + when(o.Any, "any") + "(" + format(o.Names) + ")" +
		joined(o.Seeks, "", func(seek *IndexSeek) string { _, details := seek.describe(); return "; " + details })
}

// labelChoice serves n:$(e) for a node that has no other label.
func (p *pattern) labelChoice(e *entity, pred ast.Expr) *access {
	const leastLabels = 4 // that the nodes are taken to be spread over
	test, ok := pred.(*ast.HasLabels)
	if !ok || e.onRels || len(e.tokens) > 0 || symbolOf(test.Subject) != e.sym || test.Labels.Dynamic == nil ||
		!p.independent(e.sym, test.Labels.Dynamic) || !p.rules.on(ChooseLabels) {
		return nil
	}
	op := &LabelChoice{Node: e.sym, Names: test.Labels.Dynamic, Any: test.Labels.Op == ast.LabelDynamicAny}
	a := &access{op: op, found: e.count / leastLabels, scans: true}
	seen := map[types.LabelID]bool{}
	for _, index := range p.stats.graph.Schema().Indexes {
		if index.OnRels || len(index.Tokens) == 0 || seen[types.LabelID(index.Tokens[0])] {
			continue
		}
		seen[types.LabelID(index.Tokens[0])] = true
		if best := p.bestSeekUnder(*e, p.tokenOf(index)); best != nil {
			op.Seeks = append(op.Seeks, best.op.(*IndexSeek))
			a.found, a.scans = min(a.found, best.found), false
		}
	}
	return a
}

// bestSeekUnder returns the best index seek that a node would have with a label, if any.
func (p *pattern) bestSeekUnder(e entity, label string) (best *access) {
	e.tokens, e.count = []string{label}, p.stats.nodes([]string{label})
	for _, a := range p.directSeeks(&e, e.preds) {
		_, isIndex := a.op.(*IndexSeek)
		if isIndex && !a.scans && !p.declared.hasAny(p.flowOf(a.op).reads) && (best == nil || a.found < best.found) {
			best = a
		}
	}
	return best
}
