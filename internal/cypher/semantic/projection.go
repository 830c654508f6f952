package semantic

import (
	"maps"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// projection checks WITH or RETURN, replaces the scope by its items, and returns the clauses that
// do its work. Each item of a RETURN needs a name of its own if aliased says where it stands.
func (c *checker) projection(p *ast.Projection, aliased string) []ast.Clause {
	unnamed, extends := nameItems(p), p.Keyword != ""
	for _, item := range p.Items {
		if extends && c.scope.vars[item.Name] != nil {
			failRedeclared(item.Alias)
		}
	}
	c.expandStar(p)
	g := &grouping{projection: p, input: c.scope, groups: p.GroupBy != nil}
	for _, item := range p.Items {
		item.Aggregating = !extends && c.containsAggregate(item.Expr)
		g.groups = g.groups || item.Aggregating
	}
	reduces := g.groups || p.Distinct
	derived := c.groupBy(g)
	c.findRepeats(p, g.hidden, reduces)
	for _, item := range derived {
		item.Aggregating = true
	}
	c.items(g)

	output := c.outputScope(p)
	c.modifiers(g, output, reduces)
	c.scope = output

	if !p.Return {
		aliased = "WITH"
	}
	if unnamed != nil && aliased != "" {
		fail(unnamed, noExpressionAlias, "Expression in %s must be aliased (use AS)", aliased)
	}
	return c.split(g)
}

// modifiers checks ORDER BY, SKIP, LIMIT and WHERE.
func (c *checker) modifiers(g *grouping, output *scope, reduces bool) {
	p, visible := g.projection, &scope{vars: output.vars, parent: c.scope}
	defer c.enter(visible)()
	if reduces {
		visible.parent, visible.hidden = g.input.parent, g.input
		visible.whyHidden = reason{text: "In a WITH/RETURN with DISTINCT or an aggregation, " +
			"it is not possible to access variables declared before the WITH/RETURN", status: "42N44"}
		c.place.grouping = &grouping{projection: p, input: g.input, late: true}
	}
	for _, key := range p.OrderBy {
		c.place.sorting = true
		c.expr(&key.Expr)
	}
	c.place.sorting = false
	c.rowCount(&p.Skip, "SKIP", 0)
	c.rowCount(&p.Limit, "LIMIT", 0)
	c.predicate(&p.Filter)
}

// nameItems names a variable after itself, however it is written.
// It returns the first item that is named only by its text.
func nameItems(p *ast.Projection) (unnamed *ast.Item) {
	for _, item := range p.Items {
		if item.Alias != nil {
			continue
		}
		if v, ok := item.Expr.(*ast.Variable); ok {
			item.Name = v.Name
		} else if unnamed == nil {
			unnamed = item
		}
	}
	return unnamed
}

// expandStar puts an item for each variable that no item replaces before the others.
func (c *checker) expandStar(p *ast.Projection) {
	if !p.Star {
		return
	}
	if p.Return && len(c.scope.vars) == 0 {
		fail(p, noVariablesInScope, "RETURN * is not allowed when there are no variables in scope")
	}
	c.chargeStar(p, len(c.scope.vars))
	expandStarTo(p, slices.Sorted(maps.Keys(c.scope.vars)))
}

func expandStarTo(p *ast.Projection, names []string) {
	replaced := make(map[string]bool, len(p.Items))
	for _, item := range p.Items {
		replaced[item.Name] = true
	}
	items := make([]*ast.Item, 0, len(names)+len(p.Items))
	for _, name := range names {
		if !replaced[name] {
			items = append(items, &ast.Item{Span: p.Span, Name: name, Expr: &ast.Variable{Span: p.Span, Name: name}})
		}
	}
	p.Items, p.Star = append(items, p.Items...), false
}

// mostStarred bounds the variables that the stars of one statement stand for, as
// they can grow with the square of its length.
const mostStarred = 1_000_000

func (c *checker) chargeStar(at ast.Node, variables int) {
	if c.starred += variables; c.starred > mostStarred {
		raise(fault(types.SyntaxError, at, noDetail, "The query passes on more than %d variables with *", mostStarred),
			"List only the variables that later clauses need, or split the query")
	}
}

// items checks the grouping keys first, since the aggregating items may use them.
func (c *checker) items(g *grouping) {
	keys := &scope{parent: c.scope, grouped: true}
	check := func(item *ast.Item) {
		written := item.Expr
		if c.item(item); g.groups {
			keys.bindKey(written, item.Sym)
		}
	}
	for _, item := range g.projection.Items {
		if !item.Aggregating {
			check(item)
		}
	}
	if !g.groups {
		return
	}
	if len(g.hidden) > 0 {
		leave := c.enter(c.withoutAliases(g))
		for _, item := range g.hidden {
			check(item)
		}
		leave()
	}
	defer c.enter(keys)()
	c.place.grouping = g
	for _, item := range g.projection.Items {
		if aggregates := len(g.projection.Aggregates); item.Aggregating {
			keys.readsOuter = false
			if c.item(item); keys.readsOuter && len(g.projection.Aggregates) > aggregates {
				c.groupByConstant(g) // Neo4j takes the outer variable for a key, so that no rows make no group
			}
		}
	}
}

func (c *checker) item(item *ast.Item) {
	before, _ := item.Expr.(*ast.Variable)
	t := c.expr(&item.Expr)
	after, _ := item.Expr.(*ast.Variable)
	switch {
	case before != nil && before.Name == item.Name:
		item.Sym = after.Sym
	case item.Aggregating && after != nil && after.Name == "":
		// The item is one aggregate, whose result needs no copying.
		item.Sym = after.Sym
		item.Sym.Name, after.Name = item.Name, item.Name
	default:
		item.Sym = c.newSymbol(item.Name, t)
		if item.Alias != nil {
			c.notifyIfNotImported(item.Alias)
		}
	}
	if item.Alias != nil {
		item.Alias.Sym = item.Sym
	}
}

func (c *checker) outputScope(p *ast.Projection) *scope {
	// Only the latest hidden scope is kept, so that no chain of them builds up.
	dropped := &scope{vars: c.scope.vars}
	output := &scope{
		vars: make(map[string]*ast.Symbol, len(p.Items)), parent: c.scope.parent,
		hidden: dropped, whyHidden: reason{text: "WITH passes on only the variables that it lists"},
	}
	protected := output.parent
	for p.Return && protected != nil && protected.incoming {
		protected = protected.parent
	}
	for _, item := range p.Items {
		if output.vars[item.Name] != nil {
			fail(item, columnNameConflict, "Multiple result columns with the same name are not supported")
		}
		if outer, _ := protected.lookup(item.Name); outer != nil && outer != item.Sym {
			c.forbidShadowing(item.Name, item)
		}
		output.vars[item.Name] = item.Sym
	}
	return output
}

// rowCount checks a number, if there is one, that is evaluated once for all rows.
func (c *checker) rowCount(slot *ast.Expr, clause string, least int64) {
	if *slot == nil {
		return
	}
	if literal, ok := (*slot).(*ast.Literal); ok {
		checkCount(literal, least)
	}
	defer c.enter(&scope{})()
	c.place.constant, c.place.grouping = clause, nil
	c.expect(slot, types.IntType)
}

func checkCount(literal *ast.Literal, least int64) {
	detail := invalidArgumentType
	if literal.Value.Kind() == types.KindInt {
		if literal.Value.Int() >= least {
			return
		}
		detail = negativeIntegerArgument
	}
	sign := "non-negative"
	if least > 0 {
		sign = "positive"
	}
	fail(literal, detail.As("42N31"), "Invalid input. '%s' is not a valid value. Must be a %s integer.", ast.Format(literal), sign)
}
