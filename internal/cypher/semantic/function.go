package semantic

import (
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func (c *checker) function(slot *ast.Expr, call *ast.FunctionCall) types.Type {
	if isExistenceTest(call) {
		*slot = c.existenceTest(call)
		return types.BoolType
	}
	if test := c.propertyExists(call); test != nil {
		*slot = test
		return types.BoolType
	}
	sig := c.catalog.Function(call.Name)
	if sig == nil {
		err := fault(types.SyntaxError, call, unknownFunction, "Unknown function '%s'", call.Name)
		c.failIfOtherHas("That function", "42N48 42I78", err, func(other Catalog) bool { return other.Function(call.Name) != nil })
		raise(err, didYouMean(call.Name, c.catalog.FunctionNames()))
	}
	if sig.Means != "" {
		sig = c.catalog.Function(sig.Means)
	}
	if n := len(call.Args); n > len(sig.Args) && !sig.Variadic {
		err := fault(types.SyntaxError, call, invalidNumberOfArguments, "Too many parameters for function '%s'", sig.Name)
		c.failIfOtherHas("That form", "", err, func(other Catalog) bool {
			longer := other.Function(call.Name)
			return longer != nil && n <= len(longer.Args)
		})
	}
	if sig.Name == "uuid" && len(call.Args) > 0 { // only a new one is volatile
		steady := *sig
		steady.Volatile, sig = false, &steady
	}
	call.Name, call.Signature = sig.Name, sig
	if call.Distinct && !sig.Aggregate {
		fail(call, invalidAggregation.As("42I27"), "Invalid use of DISTINCT with function '%s'", sig.Name)
	}
	if sig.Aggregate {
		sym := c.aggregate(call)
		*slot = reference(sym, call)
		return sym.Type
	}
	if c.place.inAggregate && isRandom(sig) {
		fail(call, nonConstantExpression.As("22000 22N34"), "Can't use non-deterministic (random) functions inside of aggregate functions.")
	}
	if sig.Name == "id" {
		c.deprecated(call, "The query used a deprecated function: `id`. Use `elementId` or an id of your own instead.")
	}
	return c.arguments(call)
}

// isRandom leaves out the clocks, which are volatile but may be aggregated.
func isRandom(sig *types.FunctionSignature) bool {
	return sig.Name == "rand" || sig.Name == "randomUUID"
}

func isExistenceTest(call *ast.FunctionCall) bool {
	return strings.EqualFold(call.Name, "exists") || strings.EqualFold(call.Name, "has")
}

// existenceTest rewrites exists(pattern), exists(n.key) and has(n.key).
func (c *checker) existenceTest(call *ast.FunctionCall) ast.Expr {
	checkArity(call, 1, 1)
	switch arg := call.Args[0].(type) {
	case *ast.PatternExpr:
		if isPatternPredicate(arg) {
			return c.patternPredicate(arg)
		}
	case *ast.Property, *ast.Index:
		test := &ast.Unary{Span: call.Span, Op: ast.OpIsNotNull, Operand: arg}
		c.expr(&test.Operand)
		return test
	}
	fail(call.Args[0], invalidArgumentType, "Argument to %s(...) is not a pattern or a property", call.Name)
	return nil
}

// propertyExists rewrites property_exists(n, key), and returns nil for any other call.
func (c *checker) propertyExists(call *ast.FunctionCall) ast.Expr {
	if !strings.EqualFold(call.Name, "property_exists") {
		return nil
	}
	c.requireFeature(ast.PropertyExists, call)
	checkArity(call, 2, 2)
	_, isVariable := call.Args[0].(*ast.Variable)
	key, isName := call.Args[1].(*ast.Variable)
	if !isVariable || !isName || call.Distinct {
		fail(call, invalidArgumentType, "property_exists takes a variable and a name, as in property_exists(n, key)")
	}
	subject := c.expect(&call.Args[0], ofKinds(entityKinds))
	sym := call.Args[0].(*ast.Variable).Sym
	var test ast.Expr = &ast.Unary{Span: call.Span, Op: ast.OpIsNotNull, Operand: &ast.Property{Span: call.Span, Subject: reference(sym, call), Key: key.Name}}
	if c.expr(&test); !may(subject, nullKind) {
		return test
	}
	present := &ast.Unary{Span: call.Span, Op: ast.OpIsNotNull, Operand: call.Args[0]}
	return &ast.Case{Span: call.Span, Whens: []ast.Expr{present}, Thens: []ast.Expr{test}}
}

func checkArity(call *ast.FunctionCall, least, most int) {
	if len(call.Args) < least {
		fail(call, invalidNumberOfArguments, "Insufficient parameters for function '%s'", call.Name)
	}
	if len(call.Args) > most {
		fail(call, invalidNumberOfArguments, "Too many parameters for function '%s'", call.Name)
	}
}

func countRequired(params []types.Arg) int {
	for i, p := range params {
		if p.Optional {
			return i
		}
	}
	return len(params)
}

// arguments checks a call against its signature and returns the type of its result.
func (c *checker) arguments(call *ast.FunctionCall) types.Type {
	sig := call.Signature
	if call.Star {
		return types.IntType
	}
	most := len(sig.Args)
	if sig.Variadic {
		most = max(most, len(call.Args))
	}
	checkArity(call, countRequired(sig.Args), most)
	if sig.Name == "size" {
		refuseSizeOfPattern(call)
	}
	var first, all types.Type
	for i := range call.Args {
		have := c.expectAt(argument{call.Args[i].Where()}, &call.Args[i], argumentType(call, i))
		if all = merge(all, have); i == 0 {
			first = nullable(have)
		}
	}
	checkLiteralArguments(call)
	return resultType(sig, first, all)
}

// resultType narrows the declared result of the functions that return what they
// are given, from the type of the first argument and the merger of all.
func resultType(sig *types.FunctionSignature, first, all types.Type) types.Type {
	switch sig.Name {
	case "head", "last":
		return itemOf(first)
	case "collect":
		return listOf(first)
	case "min", "max", "nullIf":
		return first
	case "coalesce":
		return all
	case "tail", "reverse":
		if only(first, listKind) {
			return first
		}
	}
	return nullable(sig.Returns)
}

// checkLiteralArguments raises the errors that Neo4j finds in literal arguments
// before it runs a query.
func checkLiteralArguments(call *ast.FunctionCall) {
	switch call.Name {
	case "percentileCont", "percentileDisc":
		if p, ok := call.Args[1].(*ast.Literal); ok && (!p.Value.IsNumber() || p.Value.Number() < 0 || p.Value.Number() > 1) {
			fail(p, numberOutOfRange, "Invalid input '%s' is not a valid argument, must be a number in the range 0.0 to 1.0",
				ast.Format(p))
		}
	case "replace":
		if limit, ok := call.Args[len(call.Args)-1].(*ast.Literal); ok && limit.Value.Kind() == types.KindInt && limit.Value.Int() < 0 {
			fail(limit, numberOutOfRange, "The limit needs to be greater than or equal to 0.")
		}
	case "vector":
		checkDimensions(call.Args[1])
	case "point":
		if m, ok := call.Args[0].(*ast.MapLiteral); ok && !hasKeys(m, "x", "y") && !hasKeys(m, "longitude", "latitude") {
			fail(m, types.Status("42I16"), "A map with keys '%s' is not describing a valid point, which needs either x and y, "+
				"or longitude and latitude", strings.Join(m.Keys, "', '"))
		}
	}
}

func hasKeys(m *ast.MapLiteral, a, b string) bool {
	return slices.Contains(m.Keys, a) && slices.Contains(m.Keys, b)
}
