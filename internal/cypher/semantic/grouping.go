package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// grouping collects the aggregates of a projection.
type grouping struct {
	projection *ast.Projection
	// input is the scope of the rows that are grouped.
	input *scope
}

// containsAggregate reports whether an unchecked expression calls an aggregating
// function, leaving subqueries to themselves.
func (c *checker) containsAggregate(e ast.Expr) bool {
	found := false
	ast.Walk(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Subquery, *ast.PatternExpr:
			return false
		case *ast.FunctionCall:
			sig := c.catalog.Function(n.Name)
			found = found || sig != nil && sig.Aggregate
		}
		return !found
	})
	return found
}

// groupedScope returns the scope of p's aggregating items. Outside an aggregate
// they may read only grouping keys that are a variable or a variable's property.
// The keys are checked already, and written holds their expressions as parsed.
func (c *checker) groupedScope(p *ast.Projection, written []ast.Expr) *scope {
	s := &scope{parent: c.scope, grouped: true, properties: map[propertyName]*ast.Symbol{}}
	for i, item := range p.Items {
		if v, ok := written[i].(*ast.Variable); ok {
			s.bind(v.Name, item.Sym)
		} else if name, ok := propertyNameOf(written[i]); ok {
			s.properties[name] = item.Sym
		}
	}
	return s
}

func failImplicitKey(at ast.Node, key string) {
	raise(fault(types.SyntaxError, at, ambiguousAggregation,
		"Aggregation column contains implicit grouping expressions. Illegal expression(s): %s", key),
		"Compute the grouping keys and the aggregates in a WITH, and combine them after it")
}

// aggregate lifts a call out of its item and returns the symbol of its result.
func (c *checker) aggregate(call *ast.FunctionCall) *ast.Symbol {
	g := c.place.grouping
	switch {
	case c.place.inAggregate:
		fail(call, nestedAggregation, "Can't use aggregate functions inside of aggregate functions.")
	case c.place.inLoop:
		fail(call, invalidAggregation, "Can't use aggregating expressions inside of expressions executing over lists")
	case g == nil:
		c.arguments(call) // The TCK reports an undefined variable first.
		raise(fault(types.SyntaxError, call, invalidAggregation, "Invalid use of aggregating function %s(...) in this context", call.Name),
			"An aggregate must be an item of WITH or RETURN, which ORDER BY and WHERE may then use")
		return nil
	}
	defer c.enter(g.input)()
	c.place.inAggregate = true
	sym := c.newSymbol("", c.arguments(call))
	g.projection.Aggregates = append(g.projection.Aggregates, &ast.Aggregate{Call: call, Sym: sym})
	return sym
}
