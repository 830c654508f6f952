package cypher

import (
	"graphd/internal/cypher/ast"
)

type createClause struct {
	extent
	Insert bool           `parser:"('CREATE' | @'INSERT')"`
	Paths  []*pathPattern `parser:"@@ (',' @@)*"`
}

func (g *createClause) build(p *parser) ast.Clause {
	create := &ast.Create{Span: g.span(p), Insert: g.Insert, Paths: buildAll(p, g.Paths)}
	if g.Insert {
		for _, path := range create.Paths {
			p.checkInsert(path)
		}
	}
	return create
}

// checkInsert rejects the forms of pattern that CREATE has and INSERT lacks.
func (p *parser) checkInsert(path *ast.PathPattern) {
	if path.Var != nil {
		p.rejectNodeAs("42I54", path, "Named patterns are not allowed in `INSERT`. Use `CREATE` instead or remove the name.")
	}
	ast.Walk(path, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.LabelExpr:
			if n.Colon {
				p.rejectNodeAs("42I54", n, "Colon `:` conjunction is not allowed in INSERT. Use `CREATE` or conjunction with ampersand `&` instead.")
			}
			if n.Dynamic != nil {
				p.rejectNode(n, "Dynamic labels and types are not allowed in `INSERT`. Use `CREATE` instead.")
			}
		case *ast.Parameter:
			p.rejectNode(n, "A parameter cannot stand for the properties in `INSERT`. Use `CREATE` or a map instead.")
		case ast.Expr:
			return false
		}
		return true
	})
}

type mergeClause struct {
	extent
	Path     *pathPattern `parser:"'MERGE' @@"`
	OnCreate []*setClause `parser:"( 'ON' ( 'CREATE' @@"`
	OnMatch  []*setClause `parser:"       | 'MATCH' @@ ) )*"`
}

func (g *mergeClause) build(p *parser) ast.Clause {
	actions := func(clauses []*setClause) (sets []*ast.Set) {
		for _, clause := range clauses {
			sets = append(sets, clause.build(p).(*ast.Set))
		}
		return sets
	}
	return &ast.Merge{Span: g.span(p), Path: g.Path.build(p), OnCreate: actions(g.OnCreate), OnMatch: actions(g.OnMatch)}
}

type setClause struct {
	extent
	Items []*setItem `parser:"'SET' @@ (',' @@)*"`
}

func (g *setClause) build(p *parser) ast.Clause {
	return &ast.Set{Span: g.span(p), Updates: buildAll(p, g.Items)}
}

type setItem struct {
	extent
	Target   target   `parser:"@@"`
	Operator string   `parser:"( @('=' | '+=')"`
	Value    ast.Expr `parser:"  @@ )?"`
}

func (g *setItem) build(p *parser) *ast.Update {
	u := &ast.Update{Span: g.span(p), Target: g.Target.node, Value: g.Value}
	_, whole := u.Target.(*ast.Variable)
	switch {
	case g.Operator == "" && p.splitLabels(u):
		u.Kind = ast.AddLabels
	case g.Operator == "":
		p.at = g.EndPos.Offset
		p.unexpected("'='", "'+='", "':'")
	case g.Operator == "=" && whole:
		u.Kind = ast.ReplaceProps
	case g.Operator == "+=" && whole:
		u.Kind = ast.MergeProps
	case g.Operator == "=" && splitProperty(u):
		u.Kind = ast.SetProperty
	default:
		p.rejectNode(u, "Invalid SET item: expected x.key = value, x[key] = value, x = map, x += map or x:Label")
	}
	return u
}

// splitProperty moves the key out of u's target, if that is a property.
func splitProperty(u *ast.Update) bool {
	switch e := u.Target.(type) {
	case *ast.Property:
		u.Target, u.Key = e.Subject, e.Key
	case *ast.Index:
		u.Target, u.DynamicKey = e.Subject, e.Index
	default:
		return false
	}
	return true
}

// splitLabels moves the labels out of u's target, if that is a variable with labels.
func (p *parser) splitLabels(u *ast.Update) bool {
	e, ok := u.Target.(*ast.HasLabels)
	if !ok {
		return false
	}
	if _, ok := e.Subject.(*ast.Variable); !ok {
		p.rejectNode(e, "Labels can only be set on or removed from a variable")
	}
	labels := []*ast.LabelExpr{e.Labels}
	if e.Labels.Op == ast.LabelAnd && e.Labels.Colon {
		labels = e.Labels.Operands
	}
	for _, label := range labels {
		if label.Op != ast.LabelName && label.Op != ast.LabelDynamicAll {
			p.rejectNode(label, "Invalid label expression: expected labels joined by ':'")
		}
	}
	u.Target, u.Labels = e.Subject, e.Labels
	return true
}

type removeClause struct {
	extent
	Items []*removeItem `parser:"'REMOVE' @@ (',' @@)*"`
}

func (g *removeClause) build(p *parser) ast.Clause {
	return &ast.Set{Span: g.span(p), Updates: buildAll(p, g.Items)}
}

type removeItem struct {
	extent
	Target target `parser:"@@"`
}

func (g *removeItem) build(p *parser) *ast.Update {
	u := &ast.Update{Span: g.span(p), Target: g.Target.node}
	switch {
	case p.splitLabels(u):
		u.Kind = ast.RemoveLabels
	case splitProperty(u):
		u.Kind = ast.RemoveProperty
	default:
		p.at = g.EndPos.Offset
		p.unexpected("'.'", "'['", "':'")
	}
	return u
}

type deleteClause struct {
	extent
	Detach  bool       `parser:"(@'DETACH' | 'NODETACH')? 'DELETE'"`
	Targets []ast.Expr `parser:"@@ (',' @@)*"`
}

func (g *deleteClause) build(p *parser) ast.Clause {
	return &ast.Delete{Span: g.span(p), Detach: g.Detach, Targets: g.Targets}
}

type foreachClause struct {
	extent
	Var  variable   `parser:"'FOREACH' '(' @@"`
	List ast.Expr   `parser:"'IN' @@"`
	Body clauseList `parser:"'|' @@ ')'"`
}

func (g *foreachClause) build(p *parser) ast.Clause {
	return &ast.Foreach{Span: g.span(p), Var: g.Var.node, List: g.List, Body: g.Body.nodes}
}
