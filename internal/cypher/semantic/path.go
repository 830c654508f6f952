package semantic

import "graphd/internal/cypher/ast"

// flattener brings a path pattern into the alternating form that ast.PathPattern
// describes, and checks the rules on its shape.
type flattener struct {
	path     *ast.PathPattern
	elements []ast.Element
	filters  []ast.Expr
	// repeated is set inside a quantified group.
	repeated bool
	// quantified and varLength are an element of each sort, if there is one.
	quantified, varLength ast.Element
}

// flatten normalises the patterns of one MATCH.
func flatten(clause *ast.Match) {
	var quantified, varLength ast.Element
	for _, path := range clause.Paths {
		checkSelector(path, clause)
		if matchesNothing(path) {
			fail(path, unexpectedSyntax.As("42N64"), "A top-level path pattern in a `MATCH` clause must be written such that it "+
				"always evaluates to at least one node pattern.")
		}
		f := flattener{path: path, quantified: quantified, varLength: varLength}
		f.run()
		quantified, varLength = f.quantified, f.varLength
	}
	if quantified != nil && varLength != nil {
		fail(varLength, unexpectedSyntax.As("42I41"), "Mixing variable-length relationships ('-[*]-') with quantified relationships "+
			"('()-->*()') or quantified path patterns ('(()-->())*') is not allowed.")
	}
}

func (f *flattener) run() {
	f.add(f.path.Elements)
	f.endWithNode(f.path)
	f.path.Elements, f.path.Filter = f.elements, conjunction(f.filters...)
}

func (f *flattener) endWithNode(at ast.Node) {
	if n := len(f.elements); n == 0 || isQuantified(f.elements[n-1]) {
		f.elements = append(f.elements, &ast.NodePattern{Span: at.Where()})
	}
}

func (f *flattener) add(elements []ast.Element) {
	checkJuxtaposition(elements)
	for _, element := range elements {
		switch e := element.(type) {
		case *ast.NodePattern:
			f.elements = append(f.elements, e)
		case *ast.RelPattern:
			f.addRel(e)
		case *ast.Group:
			if e.Path.Selector != ast.SelectAll {
				fail(e, unexpectedSyntax.As("42N35"), "%s cannot be used inside a parenthesized or quantified path pattern.",
					either(isShortestFunc(e.Path), shortestFuncName(e.Path), "A path selector"))
			}
			if e.Path.Mode != "" {
				fail(e, unexpectedSyntax, "A path mode cannot be used inside a parenthesized or quantified path pattern.")
			}
			if e.Quantifier == nil {
				f.dissolve(e)
			} else {
				f.addQuantified(e)
			}
		}
	}
}

func (f *flattener) addRel(rel *ast.RelPattern) {
	if rel.Length != nil {
		if f.repeated {
			fail(rel, unexpectedSyntax.As("42I41"), "Variable length relationships cannot be part of a quantified path pattern.")
		}
		if rel.Filter != nil {
			fail(rel.Filter, unexpectedSyntax.As("42N37"), "Relationship pattern predicates are not supported for variable-length relationships.")
		}
		f.varLength = rel
	}
	f.elements = append(f.elements, rel)
}

func (f *flattener) dissolve(g *ast.Group) {
	from := len(f.elements)
	f.add(g.Path.Elements)
	f.filters = append(f.filters, g.Filter)
	if g.Path.Var == nil {
		return
	}
	if f.repeated || f.path.Selector == ast.SelectAll {
		fail(g.Path.Var, unexpectedSyntax.As("42N42"), "Sub-path assignment is supported only under a path selector, outside quantifiers.")
	}
	// A quantified group at either end shares its outer node with its neighbour.
	to := len(f.elements)
	if isQuantified(f.elements[from]) {
		from--
	}
	if isQuantified(f.elements[to-1]) {
		to++
	}
	f.path.SubPaths = append(f.path.SubPaths, &ast.SubPath{Var: g.Path.Var, From: from, To: to})
}

func (f *flattener) addQuantified(g *ast.Group) {
	switch q := g.Quantifier; {
	case f.repeated:
		fail(g, unexpectedSyntax.As("42I12"), "Quantified path patterns are not allowed to be nested.")
	case g.Path.Var != nil:
		fail(g.Path.Var, unexpectedSyntax.As("42N34"), "Assigning a path in a quantified path pattern is not supported.")
	case q.Max == 0:
		fail(g, unexpectedSyntax.As("42N31"), "A quantifier for a path pattern must not be limited by 0.")
	case q.Max != ast.Unbounded && q.Min > q.Max:
		fail(g, unexpectedSyntax.As("42I17"), "A quantifier for a path pattern must not have a lower bound which exceeds its upper bound.")
	}
	inner := flattener{path: g.Path, repeated: true}
	inner.run()
	if len(g.Path.Elements) == 1 {
		fail(g, unexpectedSyntax.As("42N64"), "A quantified path pattern needs to have at least one relationship.")
	}
	g.Filter, g.Path.Filter = conjunction(g.Path.Filter, g.Filter), nil
	f.endWithNode(g)
	f.elements, f.quantified = append(f.elements, g), g
}

func isQuantified(e ast.Element) bool {
	g, ok := e.(*ast.Group)
	return ok && g.Quantifier != nil
}

// checkJuxtaposition allows neighbours with no relationship between them only if
// one of them is quantified.
func checkJuxtaposition(elements []ast.Element) {
	joins := func(e ast.Element) bool {
		_, isRel := e.(*ast.RelPattern)
		return isRel || isQuantified(e)
	}
	for i := 1; i < len(elements); i++ {
		if !joins(elements[i-1]) && !joins(elements[i]) {
			fail(elements[i], unexpectedSyntax.As("42I46"), "Juxtaposition is only supported for quantified path patterns.")
		}
	}
}

// matchesNothing reports whether a pattern is empty when each quantifier is at its least.
func matchesNothing(path *ast.PathPattern) bool {
	for _, e := range path.Elements {
		g, ok := e.(*ast.Group)
		if !ok || g.Quantifier == nil && !matchesNothing(g.Path) || g.Quantifier != nil && g.Quantifier.Min > 0 {
			return false
		}
	}
	return true
}

func isShortestFunc(path *ast.PathPattern) bool {
	return path.Selector == ast.ShortestPathFunc || path.Selector == ast.AllShortestPathsFunc
}

func shortestFuncName(path *ast.PathPattern) string {
	return either(path.Selector == ast.ShortestPathFunc, "shortestPath(...)", "allShortestPaths(...)")
}

func checkSelector(path *ast.PathPattern, clause *ast.Match) {
	switch {
	case path.Selector == ast.SelectAll:
	case isShortestFunc(path):
		checkShortestFunc(path)
	case len(clause.Paths) > 1 && clause.Mode != ast.RepeatableElements:
		fail(path, unexpectedSyntax.As("42I45"),
			"Multiple path patterns cannot be used in the same clause in combination with a selective path selector.")
	}
}

// checkShortestFunc also gives the relationship a Length if it has none.
func checkShortestFunc(path *ast.PathPattern) {
	name := shortestFuncName(path)
	var rel *ast.RelPattern
	if len(path.Elements) == 3 {
		rel, _ = path.Elements[1].(*ast.RelPattern)
	}
	switch {
	case rel == nil:
		fail(path, unexpectedSyntax.As("42N40"), "%s requires a pattern containing a single relationship", name)
	case rel.Props != nil:
		fail(rel.Props, unexpectedSyntax.As("42N56"), "%s contains properties %s. This is not supported.", name, ast.Format(rel.Props))
	case rel.Length == nil:
		rel.Length = &ast.Repetition{Min: 1, Max: 1, Implied: true}
	case rel.Length.Min > 1:
		fail(rel, unexpectedSyntax.As("42I08"), "%s does not support a minimal length different from 0 or 1", name)
	}
}

// conjunction joins the terms that are not nil by AND.
func conjunction(terms ...ast.Expr) ast.Expr {
	var operands []ast.Expr
	for _, term := range terms {
		if term != nil {
			operands = append(operands, term)
		}
	}
	switch len(operands) {
	case 0:
		return nil
	case 1:
		return operands[0]
	}
	return &ast.Logical{Span: operands[0].Where(), Op: ast.OpAnd, Operands: operands}
}
