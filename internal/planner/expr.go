package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func variable(sym *Symbol) *ast.Variable { return &ast.Variable{Name: nameOf(sym), Sym: sym} }

func equals(left, right ast.Expr) ast.Expr {
	return &ast.Binary{Op: ast.OpEq, Left: left, Right: right}
}

// symbolOf returns the symbol of an expression that is a plain variable, or nil.
func symbolOf(e ast.Expr) *Symbol {
	if v, ok := e.(*ast.Variable); ok {
		return v.Sym
	}
	return nil
}

// propertyOf returns the key if e is a property of sym.
func propertyOf(e ast.Expr, sym *Symbol) (string, bool) {
	if p, ok := e.(*ast.Property); ok && symbolOf(p.Subject) == sym {
		return p.Key, true
	}
	return "", false
}

// callOf returns the arguments if e calls the named function.
func callOf(e ast.Expr, name string) ([]ast.Expr, bool) {
	if call, ok := e.(*ast.FunctionCall); ok && call.Signature != nil && call.Signature.Name == name {
		return call.Args, true
	}
	return nil, false
}

// conjuncts splits a predicate into parts that must all be true.
func conjuncts(e ast.Expr) []ast.Expr {
	switch e := e.(type) {
	case nil:
		return nil
	case *ast.Logical:
		if e.Op == ast.OpAnd {
			var parts []ast.Expr
			for _, operand := range e.Operands {
				parts = append(parts, conjuncts(operand)...)
			}
			return parts
		}
	case *ast.Chain:
		// Splitting evaluates the inner operands twice.
		if !isVolatile(e) {
			parts := make([]ast.Expr, len(e.Ops))
			for i, op := range e.Ops {
				parts[i] = &ast.Binary{Span: e.Span, Op: op, Left: e.Operands[i], Right: e.Operands[i+1]}
			}
			return parts
		}
	}
	return []ast.Expr{e}
}

// conjunction joins predicates with AND; it is nil if there are none.
func conjunction(parts []ast.Expr) ast.Expr {
	switch len(parts) {
	case 0:
		return nil
	case 1:
		return parts[0]
	}
	return &ast.Logical{Op: ast.OpAnd, Operands: parts}
}

// anyNode reports whether test holds for some node under root, root included.
func anyNode(root ast.Node, test func(ast.Node) bool) bool {
	found := false
	ast.Walk(root, func(n ast.Node) bool {
		found = found || test(n)
		return !found
	})
	return found
}

// isVolatile reports whether e may differ between two evaluations on one row.
func isVolatile(e ast.Expr) bool { return e != nil && hasVolatile(e) }

func hasVolatile(root ast.Node) bool {
	return anyNode(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FunctionCall:
			return n.Signature != nil && n.Signature.Volatile
		case *ast.CallProcedure, *ast.LoadCSV:
			return true
		}
		return false
	})
}

func hasSubquery(e ast.Expr) bool {
	return anyNode(e, func(n ast.Node) bool {
		_, ok := n.(*ast.Subquery)
		return ok
	})
}

func isEntity(e ast.Expr) bool {
	sym := symbolOf(e)
	return sym != nil && (sym.Type.Is(types.KindNode) || sym.Type.Is(types.KindRel))
}

var comparisons = []ast.Op{ast.OpEq, ast.OpNe, ast.OpLt, ast.OpLe, ast.OpGt, ast.OpGe}

// isTotalPredicate reports whether e, as a predicate, can raise no error.
func isTotalPredicate(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Logical:
		return !slices.ContainsFunc(e.Operands, func(o ast.Expr) bool { return !isTotalPredicate(o) })
	case *ast.Unary:
		if e.Op == ast.OpNot {
			return isTotalPredicate(e.Operand)
		}
		return (e.Op == ast.OpIsNull || e.Op == ast.OpIsNotNull) && isTotal(e.Operand)
	case *ast.Binary:
		return neverFails(e) && isTotal(e.Left) && isTotal(e.Right)
	case *ast.HasLabels:
		return isEntity(e.Subject) && !isDynamic(e.Labels)
	}
	return false
}

func neverFails(e *ast.Binary) bool {
	switch e.Op {
	case ast.OpStartsWith, ast.OpEndsWith, ast.OpContains:
		return true
	case ast.OpIn:
		list, ok := e.Right.(*ast.Parameter)
		return ok && list.Type.Is(types.KindList)
	}
	return slices.Contains(comparisons, e.Op)
}

// isTotal reports whether evaluating e can raise no error.
func isTotal(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Literal, *ast.Parameter, *ast.Variable:
		return true
	case *ast.Property:
		return isEntity(e.Subject)
	}
	return MeasuredBy(e) != nil || isTotalPredicate(e)
}

func isDynamic(e *ast.LabelExpr) bool {
	return e != nil && (e.Dynamic != nil || slices.ContainsFunc(e.Operands, isDynamic))
}

// labelParts splits a label expression into parts that must all hold.
func labelParts(e *ast.LabelExpr) []*ast.LabelExpr {
	if e == nil {
		return nil
	}
	if e.Op != ast.LabelAnd {
		return []*ast.LabelExpr{e}
	}
	var parts []*ast.LabelExpr
	for _, operand := range e.Operands {
		parts = append(parts, labelParts(operand)...)
	}
	return parts
}

// alternatives returns, once each, the names in a label expression of the form
// A|B|C, and nil for any other form.
func alternatives(e *ast.LabelExpr) []string {
	if e == nil {
		return nil
	}
	switch e.Op {
	case ast.LabelName:
		return []string{e.Name}
	case ast.LabelOr:
		var names []string
		for _, operand := range e.Operands {
			more := alternatives(operand)
			if more == nil {
				return nil
			}
			names = append(names, more...)
		}
		slices.Sort(names)
		return slices.Compact(names)
	}
	return nil
}

func hasLabel(sym *Symbol, label string) ast.Expr {
	return &ast.HasLabels{Subject: variable(sym), Labels: &ast.LabelExpr{Op: ast.LabelName, Name: label}}
}

// FixedNames returns the names in the labels or the type of a writing clause,
// unless some are computed.
func FixedNames(e *ast.LabelExpr) ([]string, bool) {
	var names []string
	for _, part := range labelParts(e) {
		if part.Op != ast.LabelName {
			return nil, false
		}
		names = append(names, part.Name)
	}
	return names, true
}

// MeasuredBy returns the variable if e is the length of a path or the size of a list of relationships.
func MeasuredBy(e ast.Expr) *Symbol {
	if args, ok := callOf(e, "size"); ok {
		if sym := symbolOf(args[0]); sym != nil && sym.Type.Is(types.KindList) && sym.Type.Elem().Is(types.KindRel) {
			return sym
		}
		if args, ok = callOf(args[0], "relationships"); ok && isPath(args[0]) {
			return symbolOf(args[0])
		}
	} else if args, ok := callOf(e, "length"); ok && isPath(args[0]) {
		return symbolOf(args[0])
	}
	return nil
}

func isPath(e ast.Expr) bool { return symbolOf(e) != nil && symbolOf(e).Type.Is(types.KindPath) }
