package semantic

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// mention is a label, type or key that a MATCH tests on a variable.
type mention struct {
	sym  *ast.Symbol
	name string
}

// mentions holds what a checked MATCH says of its variables, which a hint must build on.
type mentions struct{ labels, keys map[mention]bool }

func (c *checker) hints(match *ast.Match) {
	if len(match.Hints) == 0 {
		return
	}
	m := mentions{labels: map[mention]bool{}, keys: map[mention]bool{}}
	ast.Walk(match, m.visit)
	for _, hint := range match.Hints {
		want := ofKinds(entityKinds)
		if hint.Kind == ast.JoinHint {
			want = types.NodeType
		}
		for _, v := range hint.Vars {
			require(v, c.resolve(v).Type, want)
		}
		if hint.Kind != ast.JoinHint {
			m.check(hint)
		} else if !slices.ContainsFunc(match.Paths, func(p *ast.PathPattern) bool { return len(p.Elements) > 1 }) {
			fail(hint, types.Status("42N76"), "Cannot use join hint for single node pattern.")
		}
	}
}

func (m mentions) visit(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.NodePattern:
		m.add(n.Var, n.Labels, n.Props)
	case *ast.RelPattern:
		m.add(n.Var, n.Types, n.Props)
	case *ast.HasLabels:
		m.add(n.Subject, n.Labels, nil)
	case *ast.Property:
		if v, ok := n.Subject.(*ast.Variable); ok {
			m.keys[mention{v.Sym, n.Key}] = true
		}
	}
	return true
}

func (m mentions) add(subject ast.Expr, labels *ast.LabelExpr, props ast.Expr) {
	v, ok := subject.(*ast.Variable)
	if !ok {
		return
	}
	eachLabel(labels, func(e *ast.LabelExpr) { m.labels[mention{v.Sym, e.Name}] = true })
	if literal, ok := props.(*ast.MapLiteral); ok {
		for _, key := range literal.Keys {
			m.keys[mention{v.Sym, key}] = true
		}
	}
}

func (m mentions) check(hint *ast.Hint) {
	v := hint.Vars[0]
	refuse := func(what, name string) {
		fail(hint, types.Status("42N76 42N77"), "Cannot use hint `%s` in this context: Must use the %s `%s`, that the hint is referring to, "+
			"on `%s` either in the pattern or in `WHERE`", ast.Format(hint), what, name, v.Name)
	}
	if !m.labels[mention{v.Sym, hint.Label}] {
		refuse(either(only(v.Sym.Type, relKind), "relationship type", "label"), hint.Label)
	}
	for _, key := range hint.Keys {
		if !m.keys[mention{v.Sym, key}] {
			refuse("property", key)
		}
	}
}
