package ast

import "maps"

func (f *formatter) projection(p *Projection) {
	if p.Keyword != "" && p.Star {
		f.text(p.Keyword)
		for i, item := range p.Items {
			f.when(i > 0, ",")
			f.optional(" "+QuoteName(item.Name)+" = ", item.Expr)
		}
		f.optional(" WHERE ", p.Filter)
		return
	}
	f.when(p.Return, "RETURN ")
	f.when(!p.Return, "WITH ")
	f.when(p.Distinct, "DISTINCT ")
	f.when(p.Star || len(p.Items) == 0, "*")
	outer := f.inline
	withKeys := outer
	if len(p.Aggregates) > 0 {
		f.inline, withKeys = inlined(p, outer)
	}
	withCalls := f.inline
	for i, item := range p.Items {
		f.when(i > 0 || p.Star, ", ")
		if item.Aggregating {
			f.inline = withKeys
		}
		f.item(item, p.Return && f.nested == 0)
		f.inline = withCalls
	}
	f.modifiers(p)
	f.inline = outer
}

// inlined extends outer with p's aggregates, and then with its grouping keys too.
func inlined(p *Projection, outer map[*Symbol]Expr) (withCalls, withKeys map[*Symbol]Expr) {
	withCalls = map[*Symbol]Expr{}
	maps.Copy(withCalls, outer)
	for _, a := range p.Aggregates {
		withCalls[a.Sym] = a.Call
	}
	withKeys = maps.Clone(withCalls)
	for _, item := range p.Items {
		if v, ok := item.Expr.(*Variable); !item.Aggregating && (!ok || v.Sym != item.Sym) {
			withKeys[item.Sym] = item.Expr
		}
	}
	return withCalls, withKeys
}

func (f *formatter) modifiers(p *Projection) {
	if g := p.GroupBy; g != nil {
		f.text(" GROUP BY ")
		f.when(g.All, "ALL")
		f.when(!g.All && len(g.Keys) == 0, "()")
		join(f, ", ", g.Keys)
	}
	f.when(len(p.OrderBy) > 0, " ORDER BY ")
	join(f, ", ", p.OrderBy)
	f.optional(" SKIP ", p.Skip)
	f.optional(" LIMIT ", p.Limit)
	f.optional(" WHERE ", p.Filter)
}

// item gives a column of the result an alias if formatting would change its name.
func (f *formatter) item(item *Item, isColumn bool) {
	start := f.Len()
	f.node(item.Expr)
	v, isVariable := item.Expr.(*Variable)
	switch {
	case item.Alias != nil:
		f.text(" AS ", QuoteName(item.Alias.Name))
	case isColumn && item.Name != "" && f.String()[start:] != item.Name && (!isVariable || v.Name != item.Name):
		f.text(" AS ", QuoteName(item.Name))
	}
}
