package planner

import (
	"math"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func (s *sequence) projection(c *ast.Projection) {
	if s.pending != nil && onlyFilters(c) && !s.writing && !isVolatile(c.Filter) && s.rules.fire(MergeMatches) {
		s.pending.where(c.Filter)
		return
	}
	s.flushMatch()
	s.order(s.effectsOf(c))
	if len(c.Aggregates) > 0 {
		s.aggregate(c)
	}
	s.items(c, len(c.Aggregates) > 0)
	if c.Distinct && len(c.Aggregates) == 0 {
		keys := itemSymbols(c, false)
		slices.SortStableFunc(keys, func(a, b *Symbol) int { return s.depth[b] - s.depth[a] })
		s.add(&Distinct{Keys: keys}, defaultSelectivity)
	}
	if len(c.OrderBy) > 0 {
		s.sort(c)
	}
	if c.Skip != nil || c.Limit != nil {
		s.slice(c)
	}
	s.filter(c.Filter)
}

// onlyFilters reports whether a WITH does nothing but hide variables and test
// its WHERE.
func onlyFilters(c *ast.Projection) bool {
	plain := !c.Return && !c.Distinct && len(c.Aggregates)+len(c.OrderBy) == 0 && c.Skip == nil && c.Limit == nil
	return plain && !slices.ContainsFunc(c.Items, func(item *ast.Item) bool { return symbolOf(item.Expr) != item.Sym })
}

func itemSymbols(c *ast.Projection, aggregating bool) []*Symbol {
	var symbols []*Symbol
	for _, item := range c.Items {
		if item.Aggregating == aggregating {
			symbols = append(symbols, item.Sym)
		}
	}
	return symbols
}

// items binds either the aggregating items or the others.
func (s *sequence) items(c *ast.Projection, aggregating bool) {
	for _, item := range c.Items {
		if item.Aggregating == aggregating && symbolOf(item.Expr) != item.Sym {
			s.project(item.Sym, item.Expr)
		}
	}
}

func (s *sequence) project(sym *Symbol, e ast.Expr) {
	s.subqueriesIn(e)
	if source := symbolOf(e); source != nil {
		s.labels[sym] = s.labels[source]
	}
	s.add(&Project{Sym: sym, Expr: e}, 1)
}

func (s *sequence) aggregate(c *ast.Projection) {
	s.items(c, false)
	op := &Aggregate{Keys: itemSymbols(c, false)}
	for _, a := range c.Aggregates {
		s.subqueriesIn(a.Call)
		switch {
		case a.Call.Star:
			op.Aggregations = append(op.Aggregations, Aggregation{Sym: a.Sym})
		case a.Call.Signature.Name == "count" && !a.Call.Distinct:
			op.Aggregations = append(op.Aggregations, Aggregation{Sym: a.Sym, Counted: a.Call.Args[0]})
		default:
			op.Aggregations = append(op.Aggregations, Aggregation{Sym: a.Sym, Call: a.Call})
		}
	}
	groups := math.Sqrt(s.rows)
	if len(op.Keys) == 0 {
		groups, s.single = 1, true
	}
	s.rows = groups
	s.add(op, 1)
	s.drained()
}

func (s *sequence) sort(c *ast.Projection) {
	op := &Sort{}
	for _, key := range c.OrderBy {
		sym := sortSymbol(c, key.Expr)
		if sym == nil {
			sym = s.temporary(types.AnyType)
			s.project(sym, key.Expr)
		}
		op.Keys = append(op.Keys, SortKey{Sym: sym, Descending: key.Descending})
	}
	s.add(op, 1)
	s.drained()
	s.sorted = op
}

// sortSymbol returns a symbol that already holds a sort key, if there is one.
func sortSymbol(c *ast.Projection, key ast.Expr) *Symbol {
	if sym := symbolOf(key); sym != nil {
		return sym
	}
	for _, item := range c.Items {
		if ast.SameExpr(item.Expr, key) && !isVolatile(key) {
			return item.Sym
		}
	}
	return nil
}

func (s *sequence) slice(c *ast.Projection) {
	s.subqueriesIn(c.Skip)
	s.subqueriesIn(c.Limit)
	if c.Limit != nil {
		s.rows = min(s.rows, listLength)
	}
	s.add(&Slice{Skip: c.Skip, Limit: c.Limit, Exhaust: s.written.writes()}, 1)
}
