package planner

import (
	"cmp"
	"maps"
	"slices"

	"graphd/internal/types"
)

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
	for i := len(p) - 1; i >= 0; i-- {
		op := p[i]
		if b.isUnused(op, &d) {
			continue
		}
		if start := b.unreadFrom(p[:i+1], &d); start <= i && (len(kept) > 0 || len(d.live) > 0) && b.rules.fire(StopAtFirstMatch) {
			op, i = semiJoin(p[start:i+1]), start
		}
		boundBefore := func(sym *Symbol) bool {
			at, ok := binder[sym]
			return ok && at < i
		}
		b.trimOp(op, d, boundBefore)
		if path, ok := op.(*BuildPath); ok {
			if b.trimPath(path, &d, p[:i]); path.Nodes != nil {
				binder[path.Nodes] = binder[path.Parts[0]] // so that a Sort between the two keeps it
			}
		}
		f := b.flowOf(op)
		d.pass(op, f)
		b.noteUses(op, f, boundBefore)
		kept = append(kept, op)
	}
	slices.Reverse(kept)
	return kept
}

// isUnused reports whether the rows are as good without an operator.
func (b *builder) isUnused(op Op, d *demand) bool {
	switch op := op.(type) {
	case *BuildPath:
		return !d.live[op.Path]
	case *Project:
		return !d.live[op.Sym] && isTotal(op.Expr) && !b.plan.Writes // where an entity may have been deleted
	case *Apply:
		return op.Optional && d.set && IsPure(op) && !d.live.hasAny(op.Binds) && b.rules.fire(StopAtFirstMatch)
	}
	return false
}

// unreadFrom returns where the last operators of p begin that multiply rows, but bind nothing that
// is read later. Where duplicates do not matter, their first row is as good as all.
func (b *builder) unreadFrom(p Pipeline, d *demand) int {
	start := len(p)
	for i := len(p) - 1; d.set && i >= max(len(p)-lookAhead, 0) && IsPure(p[i]) && !d.live.hasAny(b.flowOf(p[i]).binds); i-- {
		if fansOut(p[i]) && !isOptional(p[i]) {
			start = i
		}
	}
	return start
}

func semiJoin(body Pipeline) *Apply {
	op := &Apply{Body: slices.Clone(body), Semi: true}
	op.growth = chanceOfRow(body)
	op.rows = body[0].estimate().rows / max(body[0].estimate().growth, minRows) * op.growth
	return op
}

// trimPath has a path only measured if it can, or else made of the lists that its one segment has at hand.
func (b *builder) trimPath(op *BuildPath, d *demand, before Pipeline) {
	if d.of(op.Path) < needWhole && b.rules.fire(MeasurePaths) {
		op.Measures, b.plan.Measured[op.Path] = true, true
		return
	}
	for _, earlier := range before[max(len(before)-lookAhead, 0):] {
		if t, ok := earlier.(*Traverse); ok && len(op.Parts) == 1 && t.Rels == op.Parts[0] {
			t.Nodes = cmp.Or(t.Nodes, b.temporary(types.ListOf(types.NodeType)))
			op.Nodes = t.Nodes
		}
	}
}

func (b *builder) trimOp(op Op, d demand, boundBefore func(*Symbol) bool) {
	wants := func(results ...*Symbol) demand { return wanting(false, results...) }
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
		b.trimTraverse(op, d)
	case *Shortest:
		op.Check = b.trim(op.Check, wants(), nil)
		live := maps.Clone(d.live)
		live.add(b.free(op.Check)...)
		for i := range op.Segments {
			op.Segments[i].trim(live)
		}
	case *Apply:
		op.Binds = slices.DeleteFunc(slices.Clone(op.Binds), func(sym *Symbol) bool { return !d.live[sym] })
		op.Body = b.trim(op.Body, wanting(op.Semi || d.set && !op.Unit, op.Binds...), nil)
	case *Union:
		for i := range op.Parts {
			op.Parts[i] = b.trim(op.Parts[i], wanting(d.set, op.Results[i]...), nil)
		}
	case *NodeJoin:
		op.Binds = slices.DeleteFunc(op.Binds, func(sym *Symbol) bool {
			return !d.live[sym] && !slices.ContainsFunc(op.Own, func(u Used) bool { return u.Rel == sym })
		})
		op.Build = b.trim(op.Build, wants(slices.Concat(op.Keys, op.Binds)...), nil)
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

func (b *builder) trimTraverse(op *Traverse, d demand) {
	op.trim(d.live)
	if op.Measures = op.Rels != nil && d.of(op.Rels) < needWhole && b.rules.fire(MeasurePaths); op.Measures {
		b.plan.Measured[op.Rels] = true
	}
	onlyEnds := op.Rels == nil || op.Measures && d.of(op.Rels) == needLeast && op.IsBreadthFirst()
	op.Distinct = d.set && onlyEnds && len(op.Lists) == 0 && op.Interior == nil && b.rules.fire(VisitOnce)
}

func (s *Segment) trim(live symbolSet) {
	if !live[s.Nodes] {
		s.Nodes = nil
	}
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
