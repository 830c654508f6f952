package engine

import (
	"slices"

	"graphd/internal/builtin/procedures"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func isAdminListing(l *ast.Listing) bool {
	return slices.Contains([]ast.ShowKind{
		ast.ShowDatabases, ast.ShowDefaultDatabase, ast.ShowHomeDatabase, ast.ShowUsers, ast.ShowCurrentUser, ast.ShowRoles, ast.ShowServers,
	}, l.Steps[0].Kind)
}

// listingQuery rewrites SHOW and TERMINATE as calls of the procedures behind
// them, so that YIELD, WHERE and RETURN work as in any query.
func (s signatures) listingQuery(l *ast.Listing) (*ast.Query, error) {
	var clauses []ast.Clause
	var yields []*ast.Yield
	for _, step := range l.Steps {
		call, err := s.ListingCall(step)
		if err != nil {
			return nil, err
		}
		yields = append(yields, call.Yields...)
		if clauses = append(clauses, call); step.Then != nil {
			call.Yields = slices.Concat(call.Yields, formerNames(step.Yields, yields))
			step.Then.Star, step.Then.Items = false, yieldedItems(yields)
			clauses = append(clauses, step.Then)
		}
	}
	items := yieldedItems(yields)
	result := l.Return
	if result == nil {
		result = &ast.Projection{Span: l.Span, Return: true, Star: true}
	}
	if result.Star { // in the order of YIELD, not of the alphabet
		items = slices.DeleteFunc(items, func(yielded *ast.Item) bool {
			return slices.ContainsFunc(result.Items, func(item *ast.Item) bool { return item.Name == yielded.Name })
		})
		result.Star, result.Items = false, append(items, result.Items...)
	}
	return singleQuery(l.Span, append(clauses, result)...), nil
}

func yieldedItems(yields []*ast.Yield) (items []*ast.Item) {
	for _, y := range yields {
		items = append(items, &ast.Item{Span: y.Span, Expr: &ast.Variable{Span: y.Span, Name: y.Var.Name}, Name: y.Var.Name})
	}
	return items
}

// formerNames yields each renamed column once more under its own name, where that is
// free: a step's WHERE and ORDER BY see it, as those of a WITH see what came before.
func formerNames(renamed, visible []*ast.Yield) (former []*ast.Yield) {
	for _, y := range renamed {
		taken := func(other *ast.Yield) bool { return other.Var.Name == y.Column }
		if !slices.ContainsFunc(visible, taken) && !slices.ContainsFunc(former, taken) {
			former = append(former, &ast.Yield{Span: y.Span, Column: y.Column, Var: &ast.Variable{Span: y.Span, Name: y.Column}})
		}
	}
	return former
}

func singleQuery(span ast.Span, clauses ...ast.Clause) *ast.Query {
	return &ast.Query{Span: span, Parts: []*ast.SingleQuery{{Span: span, Clauses: clauses}}}
}

// ListingCall implements semantic.Lister.
func (s signatures) ListingCall(step *ast.Show) (*ast.CallProcedure, error) {
	name := string(step.Kind)
	if step.WithUsers {
		name += " WITH USERS"
	} else if step.WithAuth {
		name += " WITH AUTH"
	}
	p := s.procedures.Lookup(name)
	for _, y := range step.Yields {
		if !slices.ContainsFunc(p.Columns, func(column types.Arg) bool { return column.Name == y.Column }) {
			return nil, &types.Error{Class: types.SyntaxError, Detail: types.Status("42001 22N04"), Pos: y.Pos, Msg: "Trying to YIELD non-existing column: `" + y.Column + "`"}
		}
	}
	call := &ast.CallProcedure{Span: step.Span, Name: name, Args: []ast.Expr{selection(step)}, Yields: step.Yields, Signature: &p.ProcedureSignature}
	if len(step.Yields) == 0 {
		for _, column := range p.Columns {
			if step.YieldAll || slices.Contains(p.Brief, column.Name) {
				variable := &ast.Variable{Span: step.Span, Name: column.Name}
				call.Yields = append(call.Yields, &ast.Yield{Span: step.Span, Column: column.Name, Var: variable})
			}
		}
	}
	return call, nil
}

// selection returns the argument of a listing's procedure.
func selection(step *ast.Show) *ast.MapLiteral {
	m := &ast.MapLiteral{Span: step.Span}
	add := func(key string, value ast.Expr) { m.Keys, m.Values = append(m.Keys, key), append(m.Values, value) }
	word := func(text string) ast.Expr { return &ast.Literal{Span: step.Span, Value: types.String(text)} }
	if step.Entity != "" {
		add(procedures.SelectEntity, word(step.Entity))
	}
	if step.Executable {
		add(procedures.SelectExecutable, word(step.User))
	}
	if step.Names != nil {
		add(procedures.SelectNames, step.Names)
	}
	if step.Only != "" {
		add(procedures.SelectOnly, word(step.Only))
	}
	return m
}
