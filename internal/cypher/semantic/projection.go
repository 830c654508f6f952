package semantic

import (
	"maps"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// projection checks WITH or RETURN and replaces the scope by its items. Each item
// needs a name of its own unless the items are only shown or counted.
func (c *checker) projection(p *ast.Projection, needsNames bool) {
	unnamed := nameItems(p)
	c.expandStar(p)
	aggregates := false
	for _, item := range p.Items {
		item.Aggregating = c.containsAggregate(item.Expr)
		aggregates = aggregates || item.Aggregating
	}
	reduces := aggregates || p.Distinct
	c.findRepeats(p, reduces)
	c.items(p, aggregates)

	output := c.outputScope(p)
	visible := &scope{vars: output.vars, parent: c.scope}
	if reduces {
		visible.parent, visible.hidden = c.scope.parent, c.scope
		visible.whyHidden = "In a WITH/RETURN with DISTINCT or an aggregation, " +
			"it is not possible to access variables declared before the WITH/RETURN"
	}
	c.scope = visible
	for _, key := range p.OrderBy {
		c.expr(&key.Expr)
	}
	c.rowCount(&p.Skip, "SKIP", 0)
	c.rowCount(&p.Limit, "LIMIT", 0)
	c.predicate(&p.Filter)
	c.scope = output

	if unnamed != nil && needsNames {
		clause := "WITH"
		if p.Return {
			clause = "CALL { RETURN ... }"
		}
		fail(unnamed, noExpressionAlias, "Expression in %s must be aliased (use AS)", clause)
	}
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
	passed := maps.Clone(c.scope.vars)
	for _, item := range p.Items {
		delete(passed, item.Name)
	}
	items := make([]*ast.Item, 0, len(passed)+len(p.Items))
	for _, name := range slices.Sorted(maps.Keys(passed)) {
		items = append(items, &ast.Item{Span: p.Span, Name: name, Expr: &ast.Variable{Span: p.Span, Name: name}})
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
func (c *checker) items(p *ast.Projection, aggregates bool) {
	written := make([]ast.Expr, len(p.Items))
	for i, item := range p.Items {
		if !item.Aggregating {
			written[i] = item.Expr
			c.item(item)
		}
	}
	if !aggregates {
		return
	}
	g := &grouping{projection: p, input: c.scope}
	defer c.enter(c.groupedScope(p, written))()
	c.place.grouping = g
	for _, item := range p.Items {
		if item.Aggregating {
			c.item(item)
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
		hidden: dropped, whyHidden: "WITH passes on only the variables that it lists",
	}
	for _, item := range p.Items {
		if output.vars[item.Name] != nil {
			fail(item, columnNameConflict, "Multiple result columns with the same name are not supported")
		}
		if outer, _ := output.parent.lookup(item.Name); outer != item.Sym {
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
	c.place.constant = clause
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
	fail(literal, detail, "Invalid input. '%s' is not a valid value. Must be a %s integer.", ast.Format(literal), sign)
}
