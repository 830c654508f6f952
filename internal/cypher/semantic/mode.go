package semantic

import (
	"cmp"

	"graphd/internal/cypher/ast"
)

// checkModes checks the match mode and the path modes of a MATCH as it was parsed.
func checkModes(clause *ast.Match) {
	explicit, repeatable := clause.Mode != "", clause.Mode == ast.RepeatableElements
	first := cmp.Or(clause.Paths[0].Mode, ast.WalkMode)
	for _, path := range clause.Paths {
		explicit = explicit || path.Mode != ""
		if mode := cmp.Or(path.Mode, ast.WalkMode); mode != first {
			fail(path, unexpectedSyntax.As("42N61"), "Mixing path modes %s, %s in the same graph pattern is not supported.", first, mode)
		}
	}
	if repeatable && first != ast.WalkMode {
		fail(clause, unexpectedSyntax.As("42N60"), "REPEATABLE ELEMENTS with %s path mode is not supported.", first)
	}
	if !explicit {
		return
	}
	ast.Walk(clause, func(node ast.Node) bool {
		if path, ok := node.(*ast.PathPattern); ok && isShortestFunc(path) {
			fail(path, unexpectedSyntax.As("42I39"), "Mixing %s with an explicit match mode or path mode is not allowed.", shortestFuncName(path))
		}
		_, isSubquery := node.(*ast.Subquery)
		return !isSubquery
	})
	for _, path := range clause.Paths {
		ast.Walk(path, func(node ast.Node) bool {
			var bounds *ast.Repetition
			switch n := node.(type) {
			case *ast.RelPattern:
				if bounds = n.Length; bounds != nil && path.Mode != "" {
					fail(n, unexpectedSyntax.As("42001 51N26"), "Using a variable-length relationship together with explicit path mode `%s` is not available. "+
						"Use a quantifier, as in -->{1,3}, instead.", path.Mode)
				}
			case *ast.Group:
				bounds = n.Quantifier
			case ast.Expr:
				return false
			}
			if repeatable && bounds != nil && bounds.Max == ast.Unbounded {
				fail(node, unexpectedSyntax.As("42N53"), "The quantified path pattern may yield an infinite number of rows under match mode "+
					"'REPEATABLE ELEMENTS'. Add an upper bound to the quantified path pattern.")
			}
			return true
		})
	}
}

// checkSelectorsApart checks that a selector, which chooses among the paths of its own pattern,
// shares nothing but its ends with the other patterns of its MATCH.
func (m *matcher) checkSelectorsApart(paths []*ast.PathPattern) {
	if !m.repeatable || len(paths) == 1 {
		return
	}
	declaredIn := map[*ast.Symbol]int{} // the number of patterns
	declared := make([]map[*ast.Symbol]bool, len(paths))
	for i, path := range paths {
		declared[i] = m.declaredBy(path)
		for sym := range declared[i] {
			declaredIn[sym]++
		}
	}
	for i, path := range paths {
		if path.Selector == ast.SelectAll {
			continue
		}
		first, last := path.Elements[0].(*ast.NodePattern), path.Elements[len(path.Elements)-1].(*ast.NodePattern)
		ast.Walk(path, func(node ast.Node) bool {
			switch v, ok := node.(*ast.Variable); {
			case !ok || v.Sym == first.Var.Sym || v.Sym == last.Var.Sym:
			case declared[i][v.Sym] && declaredIn[v.Sym] > 1:
				failRedeclared(v)
			case !declared[i][v.Sym] && declaredIn[v.Sym] > 0:
				fail(v, undefinedVariable, "From within a selective path pattern, one may only reference variables that are "+
					"already bound in a previous `MATCH` clause, and `%s` is not.", v.Name)
			}
			return true
		})
	}
}

// declaredBy returns the variables of a checked pattern that are new in its MATCH.
func (m *matcher) declaredBy(path *ast.PathPattern) map[*ast.Symbol]bool {
	symbols := map[*ast.Symbol]bool{}
	ast.Walk(path, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Variable:
			if n.Sym.ID >= m.firstSymbol {
				symbols[n.Sym] = true
			}
		case *ast.Group:
			for _, list := range n.Lists {
				symbols[list.Outer] = true
			}
		case ast.Expr:
			return false
		}
		return true
	})
	return symbols
}
