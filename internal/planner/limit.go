package planner

// limitAfter returns the LIMIT that directly follows the Sort at p[i], if any.
func limitAfter(p Pipeline, i int) (*Sort, *Slice) {
	sort, _ := p[i].(*Sort)
	if sort == nil || i+1 == len(p) {
		return sort, nil
	}
	if slice, ok := p[i+1].(*Slice); ok && slice.Limit != nil {
		return sort, slice
	}
	return sort, nil
}

// limitEarly moves a LIMIT up past projections to the Sort before them, as in
// WITH n ORDER BY n.x RETURN n.y LIMIT 3. A projection gives one row for each.
func (b *builder) limitEarly(p Pipeline) Pipeline {
	for i, op := range p {
		slice, ok := op.(*Slice)
		if !ok || slice.Limit == nil || slice.Exhaust {
			continue
		}
		at := i
		for at > 0 && isProject(p[at-1]) {
			at--
		}
		if at == 0 || at == i {
			continue
		}
		if _, sorts := p[at-1].(*Sort); sorts && b.rules.fire(TopK) {
			copy(p[at+1:i+1], p[at:i])
			p[at] = slice
		}
	}
	return p
}

// topK lets a Sort drop the rows that a later LIMIT cannot want: those beyond it, provided that
// every row gives at least one on the way there. Both evaluate the bounds, so those must give the
// same value twice.
func (b *builder) topK(p Pipeline) Pipeline {
	for i, op := range p {
		sort, ok := op.(*Sort)
		if !ok {
			continue
		}
		later := p[i+1:]
		for len(later) > 0 && (isProject(later[0]) || isOptional(later[0])) {
			later = later[1:]
		}
		if len(later) == 0 {
			continue
		}
		slice, ok := later[0].(*Slice)
		if ok && slice.Limit != nil && !slice.Exhaust && !isVolatile(slice.Limit) && !isVolatile(slice.Skip) && b.rules.fire(TopK) {
			sort.Skip, sort.Limit = slice.Skip, slice.Limit
		}
	}
	return p
}

// endsEarly reports whether a LIMIT stops the operators before a pipeline: none before it holds all rows.
func endsEarly(p Pipeline) bool {
	for _, op := range p {
		if slice, ok := op.(*Slice); ok && slice.Limit != nil {
			return !slice.Exhaust
		}
		if holdsAll(op) {
			return false
		}
	}
	return false
}

// holdsAll reports whether an operator passes on no row before it has had the last.
func holdsAll(op Op) bool {
	switch op := op.(type) {
	case *Sort:
		return op.Presorted == 0
	case *Aggregate:
		return op.Run == nil
	case *Eager, *LastBatch:
		return true
	}
	return false
}
