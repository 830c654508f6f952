package semantic

import (
	"slices"

	"graphd/internal/cypher/ast"
)

// advise adds the notifications that can be read off the checked query.
func (c *checker) advise(q *ast.Query) {
	seen := map[*ast.Symbol]bool{}
	ast.Walk(q, func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Variable:
			seen[n.Sym] = true
		case *ast.Item:
			seen[n.Sym] = true
		case *ast.Create:
			c.adviseOnOwnReads(n.Paths, seen, "CREATE")
		case *ast.Merge:
			c.adviseOnOwnReads([]*ast.PathPattern{n.Path}, seen, "MERGE")
		case *ast.Update:
			if source, ok := n.Value.(*ast.Variable); ok && (n.Kind == ast.ReplaceProps || n.Kind == ast.MergeProps) && only(source.Sym.Type, entityKinds) {
				c.deprecated(source, "Setting properties from a node or relationship is deprecated. Use properties("+ast.Format(source)+").")
			}
		case *ast.PathPattern:
			c.adviseOnFixedShortest(n)
		case *ast.RelPattern:
			if !isSatisfiable(n.Types) {
				c.notify(n.Types, "01N61", "A relationship has exactly one type, so none matches `%s`.", ast.Format(n.Types))
			}
		case *ast.CallProcedure:
			c.adviseOnProcedure(n)
		case *ast.CallSubquery:
			if n.Optional && len(n.Body.Columns) == 0 {
				c.notify(n, "03N62", "A subquery that returns nothing keeps every row anyway.")
			}
		}
		return true
	})
}

// adviseOnOwnReads finds the properties that read an entity which their own clause makes.
func (c *checker) adviseOnOwnReads(paths []*ast.PathPattern, earlier map[*ast.Symbol]bool, clause string) {
	made := map[*ast.Symbol]bool{}
	var maps []ast.Expr
	for _, path := range paths {
		for _, element := range path.Elements {
			switch e := element.(type) {
			case *ast.NodePattern:
				made[e.Var.Sym], maps = !earlier[e.Var.Sym], append(maps, e.Props)
			case *ast.RelPattern:
				made[e.Var.Sym], maps = !earlier[e.Var.Sym], append(maps, e.Props)
			}
		}
	}
	for _, props := range slices.DeleteFunc(maps, func(e ast.Expr) bool { return e == nil }) {
		ast.Walk(props, func(node ast.Node) bool {
			if v, ok := node.(*ast.Variable); ok && made[v.Sym] {
				c.notify(v, "01N00", "Reading `%s` in the %s that makes it is deprecated. Split the clause.", v.Name, clause)
			}
			return true
		})
	}
}

func (c *checker) adviseOnFixedShortest(path *ast.PathPattern) {
	if !isShortestFunc(path) || len(path.Elements) != 3 {
		return
	}
	if rel, ok := path.Elements[1].(*ast.RelPattern); ok && rel.Length != nil && rel.Length.Implied {
		c.deprecated(rel, "A shortest path over a relationship without a length is deprecated. Write [*1..1].")
	}
}

func (c *checker) adviseOnProcedure(call *ast.CallProcedure) {
	sig := call.Signature
	if sig.ReplacedBy != "" {
		c.deprecated(call, "The procedure "+sig.Name+" is deprecated. Use "+sig.ReplacedBy+".")
	}
	if sig.Warning != "" {
		c.notify(call, "01N62", "%s: %s", sig.Name, sig.Warning)
	}
	if call.Optional && len(sig.Columns) == 0 {
		c.notify(call, "03N61", "%s returns nothing, so it keeps every row anyway.", sig.Name)
	}
}

// isSatisfiable reports whether some one type may match: one that e names, or any other.
func isSatisfiable(e *ast.LabelExpr) bool {
	const mostTried = 64
	names, dynamic := []string{""}, false
	eachLabel(e, func(part *ast.LabelExpr) {
		if dynamic = dynamic || part.Dynamic != nil; part.Op == ast.LabelName {
			names = append(names, part.Name)
		}
	})
	return e == nil || dynamic || len(names) > mostTried || slices.ContainsFunc(names, func(name string) bool { return admitsType(e, name) })
}

func admitsType(e *ast.LabelExpr, name string) bool {
	switch e.Op {
	case ast.LabelName:
		return e.Name == name
	case ast.LabelNot:
		return !admitsType(e.Operands[0], name)
	case ast.LabelAnd:
		return !slices.ContainsFunc(e.Operands, func(part *ast.LabelExpr) bool { return !admitsType(part, name) })
	case ast.LabelOr:
		return slices.ContainsFunc(e.Operands, func(part *ast.LabelExpr) bool { return admitsType(part, name) })
	}
	return true
}
