package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// subqueriesIn plans the subquery expressions under a node. The symbols that
// they take from outside must be marked as bound.
func (s *sequence) subqueriesIn(root ast.Node) {
	s.scoped(func() {
		ast.Walk(root, func(n ast.Node) bool {
			e, use := subqueryUse(n)
			if e != nil && s.plan.Subqueries[e] == nil {
				if (use.Sized || use.Enough != nil) && !s.rules.fire(ShortenSubqueries) {
					use = Subquery{}
				}
				s.subquery(e, &use)
			}
			s.bind(declaredBy(n)...)
			_, isSubquery := n.(*ast.Subquery)
			return !isSubquery
		})
	})
}

// subqueryUse returns the subquery that an expression is, or that it takes only a part of: its
// size, its first items, or whether it exceeds a number.
func subqueryUse(n ast.Node) (*ast.Subquery, Subquery) {
	zero := &ast.Literal{Value: types.Int(0)}
	switch n := n.(type) {
	case *ast.Subquery:
		return n, Subquery{}
	case *ast.Index:
		if isFixed(n.Index) {
			return collected(n.Subject), Subquery{Enough: n.Index}
		}
	case *ast.Slice:
		if isFixed(n.To) && n.From == nil {
			return collected(n.Subject), Subquery{Enough: n.To}
		}
		if isFixed(n.To) && isFixed(n.From) { // a negative start counts from the end
			nonNegative := &ast.Binary{Op: ast.OpGe, Left: n.From, Right: zero}
			return collected(n.Subject), Subquery{Enough: &ast.Case{Whens: []ast.Expr{nonNegative}, Thens: []ast.Expr{n.To}}}
		}
	case *ast.Binary:
		for _, e := range readings(n) {
			compares := slices.Contains([]ast.Op{ast.OpEq, ast.OpNe, ast.OpLt, ast.OpLe, ast.OpGt, ast.OpGe}, e.Op)
			if count, sized := counted(e.Left); compares && count != nil && isFixed(e.Right) {
				return count, Subquery{Sized: sized, Enough: e.Right}
			}
		}
	case *ast.FunctionCall:
		if args, ok := callOf(n, "head"); ok {
			return collected(args[0]), Subquery{Enough: zero}
		}
		if args, ok := callOf(n, "isEmpty"); ok {
			return collected(args[0]), Subquery{Sized: true, Enough: zero}
		}
		count, _ := counted(n)
		return count, Subquery{Sized: true}
	}
	return nil, Subquery{}
}

func isFixed(e ast.Expr) bool {
	switch e.(type) {
	case *ast.Literal, *ast.Parameter:
		return true
	}
	return false
}

func collected(e ast.Expr) *ast.Subquery {
	if sub, ok := e.(*ast.Subquery); ok && sub.Kind == ast.Collect {
		return sub
	}
	return nil
}

// counted returns the subquery if e is a COUNT, or the size of a COLLECT.
func counted(e ast.Expr) (_ *ast.Subquery, sized bool) {
	if sub, ok := e.(*ast.Subquery); ok && sub.Kind == ast.Count {
		return sub, false
	}
	if args, ok := callOf(e, "size"); ok {
		return collected(args[0]), true
	}
	return nil, false
}

func (s *sequence) subquery(e *ast.Subquery, sub *Subquery) {
	sub.Body = s.nested(func(inner *sequence) {
		inner.rows, inner.repeated = 1, true
		inner.query(e.Body)
	}).ops
	switch {
	case e.Kind == ast.Count || sub.Sized:
		for last := len(sub.Body) - 1; last >= 0 && isProject(sub.Body[last]) && !mayRaise(sub.Body[last]); last-- {
			sub.Body = sub.Body[:last]
		}
		sub.Body, sub.Weights = s.countRows(sub.Body)
		sub.Body = s.finish(sub.Body, sub.Weights, false)
	case e.Kind == ast.Exists:
		sub.Body = s.finish(sub.Body, nil, true)
	default:
		sub.Result = e.Body.Columns[0]
		sub.Body = s.finish(sub.Body, e.Body.Columns, false)
	}
	sub.free = (&flow{subqueries: s.plan.Subqueries}).free(sub.Body, appendSymbols(nil, []*Symbol{sub.Result})...)
	if s.isRepeatable(e) && s.rules.on(MemoizeSubqueries) {
		sub.Memo = &Memo{sub.free}
	}
	s.plan.Subqueries[e] = sub
}
