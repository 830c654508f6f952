package semantic_test

import (
	"fmt"

	"graphd/internal/cypher/ast"
	"graphd/internal/cypher/semantic"
)

// verifier checks the promises that package ast makes of a checked tree.
type verifier struct {
	info     *semantic.Info
	seen     map[ast.Node]bool
	problems []string
}

func brokenInvariants(q *ast.Query, info *semantic.Info) []string {
	v := verifier{info: info, seen: map[ast.Node]bool{}}
	for id, sym := range info.Symbols {
		v.require(sym.ID == id && sym.Type.Kinds != 0, q, "symbol %d is misplaced or has no type", id)
	}
	v.require(len(q.Columns) == len(info.Columns), q, "the columns and their names differ in number")
	ast.Walk(q, v.visit)
	return v.problems
}

func (v *verifier) require(ok bool, at ast.Node, format string, args ...any) {
	if !ok {
		v.problems = append(v.problems, fmt.Sprintf("at offset %d: ", at.Where().Pos.Offset)+fmt.Sprintf(format, args...))
	}
}

func (v *verifier) visit(node ast.Node) bool {
	v.require(!v.seen[node], node, "a %T is shared", node)
	v.seen[node] = true
	switch n := node.(type) {
	case *ast.Variable:
		v.require(n.Sym != nil && v.info.Symbols[n.Sym.ID] == n.Sym, n, "%s has no symbol", n.Name)
	case *ast.Parameter:
		v.require(v.info.Parameters[n.Index] == n.Name, n, "$%s has the wrong index", n.Name)
	case *ast.PatternExpr:
		v.require(false, n, "a pattern expression is left")
	case *ast.CaseSubject:
		v.require(n.Sym != nil, n, "the subject of CASE has no symbol")
	case *ast.FunctionCall:
		v.require(n.Signature != nil && n.Signature.Name == n.Name, n, "%s has no signature", n.Name)
	case *ast.CallProcedure:
		v.require(n.Signature != nil && len(n.Args) == len(n.Signature.Args), n, "%s lacks arguments", n.Name)
	case *ast.Projection:
		v.projection(n)
	case *ast.PathPattern:
		v.path(n)
	}
	return true
}

func (v *verifier) projection(p *ast.Projection) {
	v.require(!p.Star, p, "* is not expanded")
	for _, item := range p.Items {
		v.require(item.Sym != nil, item, "%s has no symbol", item.Name)
		ast.Walk(item.Expr, func(n ast.Node) bool {
			call, isCall := n.(*ast.FunctionCall)
			v.require(!isCall || !call.Signature.Aggregate, n, "an aggregate is left in %s", item.Name)
			_, isSubquery := n.(*ast.Subquery)
			return !isSubquery
		})
	}
}

func (v *verifier) path(p *ast.PathPattern) {
	v.require(len(p.Elements)%2 == 1, p, "the path does not end in a node")
	for i, element := range p.Elements {
		switch e := element.(type) {
		case *ast.NodePattern:
			v.require(i%2 == 0 && e.Var != nil, e, "a node is misplaced or has no variable")
		case *ast.RelPattern:
			v.require(i%2 == 1 && e.Var != nil, e, "a relationship is misplaced or has no variable")
		case *ast.Group:
			v.require(i%2 == 1 && e.Quantifier != nil, e, "a group is misplaced or not dissolved")
		}
	}
}
