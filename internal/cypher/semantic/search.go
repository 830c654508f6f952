package semantic

import (
	"cmp"
	"math"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

var (
	queryVectorType = types.ListOf(types.NumberType).Union(types.VectorType)
	// filterValueType holds what the filter of a SEARCH may compare a property with.
	filterValueType = ofKinds(boolKind | numberKinds | stringKind | instantKinds | durationKind)
)

// checkSearchPattern checks, as it was written, the pattern of a MATCH that has a SEARCH. It is
// a node or one relationship, in which only one element says anything.
func checkSearchPattern(match *ast.Match) {
	if match.Search == nil {
		return
	}
	path, searched := match.Paths[0], match.Search.Var.Name
	simple := len(match.Paths) == 1 && path.Selector == ast.SelectAll && len(path.Elements) <= 3
	names, constrained := map[string]bool{}, false
	element := func(v *ast.Variable, isConstrained bool) {
		if v != nil {
			names[v.Name] = true
		}
		constrained = constrained || isConstrained && (v == nil || v.Name != searched)
	}
	for _, e := range path.Elements {
		switch e := e.(type) {
		case *ast.NodePattern:
			element(e.Var, e.Labels != nil || e.Props != nil || e.Filter != nil)
		case *ast.RelPattern:
			element(e.Var, e.Types != nil || e.Props != nil || e.Filter != nil)
			simple = simple && e.Length == nil
		default:
			simple = false
		}
	}
	const preamble = "In order to have a search clause, a MATCH statement can only have "
	switch {
	case !simple:
		fail(path, types.Status("42I72"), preamble+"a single node or relationship pattern and no selectors.")
	case len(names) > 1:
		fail(path, types.Status("42I70"), preamble+"one bound variable.")
	case constrained && names[searched]:
		fail(path, types.Status("42I71"), preamble+"predicates on the bound variable.")
	}
}

// search checks the SEARCH of a MATCH, if it has one, after the pattern and before the WHERE.
func (m *matcher) search(match *ast.Match) {
	s := match.Search
	if s == nil {
		return
	}
	sym, path := m.resolve(s.Var), match.Paths[0]
	require(s.Var, sym.Type, ofKinds(entityKinds))
	isSearched := func(e ast.Element) bool {
		node, isNode := e.(*ast.NodePattern)
		return isNode && node.Var.Sym == sym || !isNode && e.(*ast.RelPattern).Var.Sym == sym
	}
	if !slices.ContainsFunc(path.Elements, isSearched) {
		fail(s.Var, types.Status("42I69"), "The variable `%s` in SEARCH must reference a variable from the same MATCH statement.", s.Var.Name)
	}
	m.withhold(path.Var, "", "is not known until SEARCH has run.")
	m.expect(&s.Query, queryVectorType)
	forbidSearched(s.Query, sym, "query vector")
	if s.Filter != nil {
		filter := s.Filter
		s.Filter = nil
		m.searchFilter(s, filter)
		checkOneRangeEach(s, filter)
	}
	m.release(path.Var)
	if limit, ok := s.Limit.(*ast.Literal); ok && limit.Value.Kind() == types.KindInt && limit.Value.Int() > math.MaxInt32 {
		fail(limit, numberOutOfRange, "Invalid input. '%s' is not a valid value. Must be a non-negative integer smaller than or equal to %d.",
			ast.Format(limit), math.MaxInt32)
	}
	m.rowCount(&s.Limit, "LIMIT", 0)
	if s.Score != nil {
		m.declare(s.Score, m.bound(types.FloatType))
	}
}

func forbidSearched(e ast.Expr, searched *ast.Symbol, part string) {
	ast.Walk(e, func(node ast.Node) bool {
		if v, ok := node.(*ast.Variable); ok && v.Sym == searched {
			fail(v, types.Status("42I75"), "Vector search %s referencing the search binding variable `%s` is not supported.", part, v.Name)
		}
		return true
	})
}

// searchFilter turns a filter into tests.
func (c *checker) searchFilter(s *ast.Search, filter ast.Expr) {
	c.meter.Step(0)
	switch e := filter.(type) {
	case *ast.Logical:
		if e.Op != ast.OpAnd {
			failFilter(e)
		}
		for _, operand := range e.Operands {
			c.searchFilter(s, operand)
		}
	case *ast.Chain:
		for i, op := range e.Ops {
			switch left, right := e.Operands[i], e.Operands[i+1]; {
			case i == 0 || isPropertyOf(left, s.Var):
				c.searchFilter(s, &ast.Binary{Span: e.Span, Op: op, Left: left, Right: right})
			case ast.Mirrored[op] == "":
				failFilter(e)
			default: // left is the value of the test before
				c.searchTest(s, e, right, ast.Mirrored[op], nil)
				s.Tests[len(s.Tests)-1].Chained = true
			}
		}
	case *ast.Binary:
		switch {
		case e.Op != ast.OpIn && ast.Mirrored[e.Op] == "":
			failFilter(e)
		case e.Op != ast.OpIn && !isPropertyOf(e.Left, s.Var) && isPropertyOf(e.Right, s.Var):
			c.searchTest(s, e, e.Right, ast.Mirrored[e.Op], e.Left)
		default:
			c.searchTest(s, e, e.Left, e.Op, e.Right)
		}
	default:
		if test, ok := filter.(*ast.Unary); ok && (test.Op == ast.OpIsNull || test.Op == ast.OpIsNotNull) {
			c.searchTest(s, filter, test.Operand, test.Op, nil)
			return
		}
		flag, wanted := withoutNots(filter)
		c.searchTest(s, filter, flag, ast.OpEq, &ast.Literal{Span: filter.Where(), Value: types.Bool(wanted)})
	}
}

func withoutNots(e ast.Expr) (_ ast.Expr, even bool) {
	for even = true; ; even = !even {
		not, ok := e.(*ast.Unary)
		if !ok || not.Op != ast.OpNot {
			return e, even
		}
		e = not.Operand
	}
}

func isPropertyOf(e ast.Expr, v *ast.Variable) bool {
	name, ok := propertyNameOf(e)
	return ok && name.variable == v.Name
}

func (c *checker) searchTest(s *ast.Search, whole, subject ast.Expr, op ast.Op, value ast.Expr) {
	property, ok := subject.(*ast.Property)
	name, isOfVariable := propertyNameOf(subject)
	switch {
	case !ok || !isOfVariable:
		failFilter(whole)
	case name.variable != s.Var.Name:
		c.expr(&property.Subject) // it may be undefined
		fail(subject, types.Status("42I74"), "The variable `%s` in a vector search filter property predicate must be the same as "+
			"the search clause binding variable `%s`.", name.variable, s.Var.Name)
	case op == ast.OpIn:
		c.expect(&value, types.ListOf(filterValueType))
	default:
		c.expect(&value, filterValueType)
	}
	forbidSearched(value, s.Var.Sym, "filter predicate")
	s.Tests = append(s.Tests, ast.SearchTest{Key: property.Key, Op: op, Value: value})
}

// checkOneRangeEach allows a property one test, or a lower and an upper bound, or several IN.
func checkOneRangeEach(s *ast.Search, filter ast.Expr) {
	const lower, upper, list, exact = 1, 2, 4, 8
	roles := map[ast.Op]int{ast.OpGt: lower, ast.OpGe: lower, ast.OpLt: upper, ast.OpLe: upper, ast.OpIn: list}
	seen := map[string]int{}
	for _, test := range s.Tests {
		role, earlier := cmp.Or(roles[test.Op], exact), seen[test.Key]
		if seen[test.Key] |= role; earlier != 0 && earlier|role != list && earlier^role != lower|upper {
			failFilter(filter)
		}
	}
}

func failFilter(e ast.Expr) {
	fail(e, types.Status("42I73"), "The vector search filter predicate must consist of one or more property predicates joined by AND, "+
		"and those for each property must give an exact value, a range, a list after IN, or IS [NOT] NULL.")
}
