package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// repetition is a variable-length relationship or a quantified group, written
// from left to right. It becomes a Segment once the direction of travel is known.
type repetition struct {
	nodes    []*Symbol // one more than links; all distinct
	links    []link
	min, max int64
	preds    []ast.Expr // must hold for each repetition
	rels     *Symbol
	lists    []GroupList
	// plain is set for one unrepeated relationship inside a shortest-path pattern.
	plain            bool
	repeats, acyclic bool
	interior         *Symbol // may be nil
	folds            []Fold
}

type link struct {
	Route
	rel *Symbol
}

var relList = types.ListOf(types.RelType)

// repetitionOf reads a group or a relationship. It also returns the predicates
// that must hold once the whole of it is bound.
func (p *pattern) repetitionOf(element ast.Element) (*repetition, []ast.Expr) {
	if group, ok := element.(*ast.Group); ok {
		return p.groupRepetition(group), nil
	}
	rel := element.(*ast.RelPattern)
	r := &repetition{nodes: []*Symbol{p.temporary(types.NodeType), p.temporary(types.NodeType)}, min: 1, max: 1, repeats: p.repeatable}
	each := p.temporary(types.RelType)
	whole, after := p.claim(rel.Var.Sym)
	r.rels = whole
	if r.plain = rel.Length == nil; !r.plain {
		r.min, r.max = rel.Length.Min, rel.Length.Max
	}
	bare := *rel
	bare.Filter = nil
	route, preds := relPredicates(&bare, each)
	r.links, r.preds = []link{{route, each}}, preds
	return r, append(after, conjuncts(rel.Filter)...)
}

// claim returns a symbol that an operator may bind in place of sym. If sym has
// its value from elsewhere, that is a new one, with a predicate that ties the two.
func (p *pattern) claim(sym *Symbol) (*Symbol, []ast.Expr) {
	if !p.bound[sym] && !p.claimed[sym] {
		p.claimed[sym] = true
		return sym, nil
	}
	own := p.temporary(types.AnyType)
	p.declared[own] = true
	return own, []ast.Expr{equals(variable(own), variable(sym))}
}

func (p *pattern) groupRepetition(group *ast.Group) *repetition {
	r := &repetition{min: group.Quantifier.Min, max: group.Quantifier.Max, rels: p.temporary(relList), repeats: p.repeatable}
	p.declared[r.rels] = true
	own := func(inner *Symbol, place GroupList) *Symbol {
		sym, ties := p.claim(inner)
		r.preds = append(r.preds, ties...)
		for _, list := range group.Lists {
			if list.Inner == sym {
				place.Sym = list.Outer
				r.lists = append(r.lists, place)
			}
		}
		return sym
	}
	for i, element := range group.Path.Elements {
		switch element := element.(type) {
		case *ast.NodePattern:
			sym := own(element.Var.Sym, GroupList{Offset: i / 2})
			r.nodes = append(r.nodes, sym)
			r.preds = append(r.preds, nodePredicates(element, sym)...)
		case *ast.RelPattern:
			sym := own(element.Var.Sym, GroupList{Offset: i / 2, OfRels: true})
			route, preds := relPredicates(element, sym)
			r.links = append(r.links, link{route, sym})
			r.preds = append(r.preds, preds...)
		}
	}
	r.preds = slices.Concat(r.preds, conjuncts(group.Path.Filter), conjuncts(group.Filter))
	return r
}

// types lists every type that the repetition may follow; nil means all.
func (r *repetition) types() []string {
	var all []string
	for _, l := range r.links {
		if l.Types == nil {
			return nil
		}
		all = append(all, l.Types...)
	}
	return all
}

func (r *repetition) inner() symbolSet {
	inner := setOf(r.nodes)
	for _, l := range r.links {
		inner[l.rel] = true
	}
	return inner
}

// outputs lists the symbols that the repetition binds for the rest of the query.
func (r *repetition) outputs() []*Symbol {
	symbols := appendSymbols(nil, []*Symbol{r.rels, r.interior})
	for _, list := range r.lists {
		symbols = append(symbols, list.Sym)
	}
	return symbols
}

// inputs lists the symbols that must be bound before the repetition is searched.
func (b *builder) inputs(r *repetition) []*Symbol {
	inner := r.inner()
	reads := b.reads(conjunction(r.preds))
	for _, fold := range r.folds {
		reads = append(reads, b.reads(fold.Reduce)...)
	}
	return slices.DeleteFunc(reads, func(sym *Symbol) bool { return inner[sym] })
}

// segment orients a repetition, and tests each predicate at the first hop that
// binds all that it reads.
func (b *builder) segment(r *repetition, reversed bool) Segment {
	seg := Segment{Min: r.min, Max: r.max, Reversed: reversed, Rels: r.rels, Lists: slices.Clone(r.lists)}
	seg.Repeats, seg.Acyclic, seg.Interior = r.repeats, r.acyclic, r.interior
	if !reversed {
		seg.Folds = r.folds
	}
	if r.plain {
		seg.Rels, seg.Rel = nil, r.rels
	}
	for i, l := range r.links {
		hop := Hop{Route: l.Route, From: r.nodes[i], Rel: l.rel, To: r.nodes[i+1]}
		if reversed {
			hop.Route, hop.From, hop.To = l.reversed(), hop.To, hop.From
		}
		seg.Hops = append(seg.Hops, hop)
	}
	if reversed {
		slices.Reverse(seg.Hops)
	}
	inner := r.inner()
	for _, pred := range r.preds {
		reads := slices.DeleteFunc(b.reads(pred), func(sym *Symbol) bool { return !inner[sym] })
		filter := &seg.Filter
		for i := range seg.Hops {
			if hop := &seg.Hops[i]; setOf([]*Symbol{hop.From, hop.Rel, hop.To}).hasAll(reads) {
				filter = &hop.Filter
				break
			}
		}
		*filter = conjunction(append(conjuncts(*filter), pred))
	}
	return seg
}
