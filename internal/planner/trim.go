package planner

import (
	"maps"
	"slices"
)

// demand is what the operators after some point want of the rows there.
type demand struct {
	live symbolSet
	// set says that duplicates of a row, as seen through live, make no difference.
	set bool
}

// trim walks a pipeline backwards. It drops what nothing reads, tells each
// operator that holds rows which slots to hold, and applies the rules that depend
// on what comes later. carried lists the symbols of an enclosing pipeline that
// change from row to row while this one runs.
func (b *builder) trim(p Pipeline, d demand, carried []*Symbol) Pipeline {
	binder := map[*Symbol]int{}
	for _, sym := range carried {
		binder[sym] = -1
	}
	for i, op := range p {
		for _, sym := range b.flowOf(op).binds {
			binder[sym] = i
		}
	}
	var kept Pipeline
	for i, op := range slices.Backward(p) {
		if path, ok := op.(*BuildPath); ok && !d.live[path.Path] {
			continue
		}
		boundBefore := func(sym *Symbol) bool {
			at, ok := binder[sym]
			return ok && at < i
		}
		b.trimOp(op, d, boundBefore)
		f := b.flowOf(op)
		for _, sym := range f.binds {
			delete(d.live, sym)
		}
		d.live.add(f.reads...)
		b.noteUses(op, f, boundBefore)
		d.set = ignoresDuplicates(op) || d.set && IsPure(op)
		kept = append(kept, op)
	}
	slices.Reverse(kept)
	return kept
}

func ignoresDuplicates(op Op) bool {
	switch op := op.(type) {
	case *Distinct:
		return true
	case *Aggregate:
		return !slices.ContainsFunc(op.Aggregations, func(a Aggregation) bool {
			return a.Call == nil || isVolatile(a.Call) ||
				!a.Call.Distinct && a.Call.Signature.Name != "min" && a.Call.Signature.Name != "max"
		})
	}
	return false
}

func (b *builder) trimOp(op Op, d demand, boundBefore func(*Symbol) bool) {
	wants := func(results ...*Symbol) demand { return demand{live: setOf(results)} }
	switch op := op.(type) {
	case *Eager:
		op.Keep = d.live.sorted(boundBefore)
	case *Sort:
		ties := setOf(b.flowOf(op).binds)
		op.Keep = d.live.sorted(func(sym *Symbol) bool { return boundBefore(sym) || ties[sym] })
	case *RelScan:
		op.BindsEnds = d.live[op.Start] || d.live[op.End]
	case *Expand:
		b.expandOnce(op, d, boundBefore)
	case *Traverse:
		op.trim(d.live)
		op.Distinct = d.set && op.Rels == nil && len(op.Lists) == 0 && b.rules.fire(VisitOnce)
	case *Shortest:
		op.Check = b.trim(op.Check, wants(), nil)
		live := maps.Clone(d.live)
		live.add(b.free(op.Check)...)
		for i := range op.Segments {
			op.Segments[i].trim(live)
		}
	case *Apply:
		op.Binds = slices.DeleteFunc(slices.Clone(op.Binds), func(sym *Symbol) bool { return !d.live[sym] })
		op.Body = b.trim(op.Body, demand{live: setOf(op.Binds), set: d.set && IsPure(op)}, nil)
	case *Union:
		for i := range op.Parts {
			op.Parts[i] = b.trim(op.Parts[i], wants(op.Results[i]...), nil)
		}
	case *Count:
		for i, term := range op.Terms {
			outside := b.uses[term.Key]
			op.Terms[i].Body = b.trim(term.Body, wants(term.Weights...), nil)
			b.uses[term.Key] = outside // most of its counts will be remembered ones
		}
	case *Batch:
		op.Body = b.trim(op.Body, wants(op.Binds...), nil)
		live := maps.Clone(d.live)
		live.add(b.free(op.Body)...)
		op.Keep = live.sorted(boundBefore)
	case *LastBatch:
		op.Keep = setOf(b.flowOf(op).reads).sorted(boundBefore)
		op.Body = b.trim(op.Body, wants(op.Results...), op.Keep)
	}
}

func (s *Segment) trim(live symbolSet) {
	if !live[s.Rels] {
		s.Rels = nil
	}
	s.Lists = slices.DeleteFunc(s.Lists, func(list GroupList) bool { return !live[list.Sym] })
}

// expandOnce lets an Expand skip nodes that it has already reached. In
// (a)-->(b)-->(c) RETURN DISTINCT a, c, a second way from a to c adds nothing,
// because neither b nor the relationships are read again.
func (b *builder) expandOnce(op *Expand, d demand, boundBefore func(*Symbol) bool) {
	if !d.set || op.Into || op.Near != nil || d.live[op.Rel] || d.live[op.From] || !boundBefore(op.From) {
		return
	}
	if op.Once = b.rules.fire(VisitOnce); op.Once {
		op.Scope = d.live.sorted(boundBefore)
	}
}

// intersectAdjacency tells an Expand of a later step that closes a cycle on the
// node that it binds. In (a)--(b)--(c)--(a), only b's neighbours that are also a's
// can match. The later step still decides; this only saves reaching it.
func (b *builder) intersectAdjacency(p Pipeline) Pipeline {
	for i, op := range p {
		e, ok := op.(*Expand)
		if !ok || e.Into || e.Near != nil || e.walked < worthIntersecting {
			continue
		}
		boundSince := setOf([]*Symbol{e.To})
		for _, later := range p[i+1:] {
			if leg := closingLeg(later, e.To); leg != nil && !boundSince[leg.From] {
				if b.rules.fire(IntersectAdjacency) {
					closing := later.estimate()
					e.Near, e.growth, closing.growth = leg, e.growth*closing.growth, 1
				}
				break
			}
			if !IsPure(later) || len(boundSince) > lookAhead {
				break
			}
			boundSince.add(b.flowOf(later).binds...)
		}
	}
	return p
}

// worthIntersecting is the expected degree from which a set of neighbours pays.
const worthIntersecting = 3

// lookAhead bounds the symbols bound between an Expand and a step that closes its
// cycle, so that planning a long pattern stays linear.
const lookAhead = 16

// closingLeg returns the step to node that an operator requires, if any.
func closingLeg(op Op, node *Symbol) *Leg {
	var leg Leg
	var to *Symbol
	if e, ok := op.(*Expand); ok && e.Into {
		leg, to = e.Leg, e.To
	} else if c, ok := op.(*Connected); ok && !c.Negated {
		leg, to = c.Leg, c.To
	}
	switch node {
	case to:
		return &leg
	case leg.From:
		return &Leg{From: to, Route: leg.reversed()}
	}
	return nil
}
