package semantic

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// groupBy matches the keys of GROUP BY, if there are any, with the unchecked items, and puts the
// rest in g.hidden. It returns the items that are neither keys nor aggregating.
func (c *checker) groupBy(g *grouping) (derived []*ast.Item) {
	p := g.projection
	if p.GroupBy == nil || p.GroupBy.All {
		return nil
	}
	named := map[string]*ast.Item{}
	for _, item := range p.Items {
		named[item.Name] = item
	}
	items, keys := c.finderOf(p.Items), c.finderOf(nil)
	for _, key := range p.GroupBy.Keys {
		item, name := items.itemLike(key), ""
		if v, ok := key.(*ast.Variable); ok {
			if name = v.Name; named[name] != nil {
				item = named[name]
			}
		}
		switch {
		case item != nil && item.Aggregating:
			fail(key, invalidAggregation, "An aggregate cannot be a grouping key")
		case item == nil:
			item = &ast.Item{Span: key.Where(), Expr: key, Name: name}
			g.hidden = append(g.hidden, item)
		}
		keys.add(item)
	}
	return slices.DeleteFunc(slices.Clone(p.Items), func(item *ast.Item) bool { return item.Aggregating || keys.itemLike(item.Expr) != nil })
}

// withoutAliases returns the input of a grouping for what stands after its items. There an alias
// hides the variable of its name, and cannot be read itself.
func (c *checker) withoutAliases(g *grouping) *scope {
	s := &scope{parent: g.input}
	c.chargeStar(g.projection, len(g.projection.Items))
	for _, item := range g.projection.Items {
		if sym, _ := g.input.lookup(item.Name); item.Alias != nil && (sym == nil || sym != item.Sym) {
			alias := &ast.Variable{Name: item.Name, Sym: &ast.Symbol{}}
			s.bind(alias.Name, alias.Sym)
			c.withhold(alias, "42I80", "is an alias here, which cannot be part of a grouping key or of an aggregate")
		}
	}
	return s
}

// groupByConstant adds a key that all rows agree on, if there is no other.
func (c *checker) groupByConstant(g *grouping) {
	p := g.projection
	if len(g.hidden) == 0 && !slices.ContainsFunc(p.Items, func(item *ast.Item) bool { return !item.Aggregating }) {
		key := &ast.Literal{Span: p.Span, Value: types.True}
		g.hidden = append(g.hidden, &ast.Item{Span: p.Span, Expr: key, Sym: c.newSymbol("", types.BoolType)})
	}
}

// split rewrites a checked projection with GROUP BY or hidden keys as two plain ones. The first
// groups, and the second has the items and the modifiers.
func (c *checker) split(g *grouping) []ast.Clause {
	p := g.projection
	if p.GroupBy == nil && len(g.hidden) == 0 {
		return []ast.Clause{p}
	}
	if len(p.Aggregates) == 0 {
		c.groupByConstant(g)
	}
	first := &ast.Projection{Span: p.Span, Aggregates: p.Aggregates, Distinct: len(p.Aggregates) == 0}
	for _, item := range p.Items {
		if !item.Aggregating {
			first.Items = append(first.Items, &ast.Item{Span: item.Span, Expr: item.Expr, Name: item.Name, Sym: item.Sym})
			item.Expr = reference(item.Sym, item)
		}
		item.Aggregating = false
	}
	first.Items = slices.Concat(first.Items, g.hidden, aggregateItems(first))
	p.GroupBy, p.Aggregates = nil, nil
	return []ast.Clause{first, p}
}

// aggregateItems returns an item for each aggregate of a checked projection.
func aggregateItems(p *ast.Projection) (items []*ast.Item) {
	for _, a := range p.Aggregates {
		items = append(items, &ast.Item{Span: p.Span, Expr: reference(a.Sym, p), Name: a.Sym.Name, Sym: a.Sym, Aggregating: true})
	}
	return items
}
