package planner

import "slices"

// projectLate moves the projections that a Sort does not read to after its LIMIT,
// so that they run for only the rows that are kept, and those that only break ties
// into the Sort. No write may come between the two places, which holds in a
// statement without any.
func (b *builder) projectLate(p Pipeline) Pipeline {
	if b.plan.Writes {
		return p
	}
	for i := 0; i < len(p); i++ {
		sort, slice := limitAfter(p, i)
		if slice == nil {
			continue
		}
		first := i
		for first > 0 && isProject(p[first-1]) {
			first--
		}
		before, late := b.postpone(p[first:i], setOf(b.flowOf(sort).reads))
		for _, op := range late {
			op.estimate().rows = slice.rows
		}
		// A projection that has gone after the LIMIT may read one that breaks ties.
		if sort.Presorted == 0 {
			before, sort.Ties = b.postpone(before, setOf([]*Symbol{sort.Keys[0].Sym}))
		}
		p = slices.Concat(p[:first], before, p[i:i+2], late, p[i+2:])
		i = first + len(before) + 1
	}
	return p
}

func isProject(op Op) bool {
	_, ok := op.(*Project)
	return ok
}

// postpone divides projections into those that the needed symbols depend on, and
// those that can wait.
func (b *builder) postpone(projections Pipeline, needed symbolSet) (now, later Pipeline) {
	for _, op := range slices.Backward(projections) {
		if project := op.(*Project); needed[project.Sym] || !IsPure(op) || !b.rules.fire(ProjectLate) {
			needed.add(b.reads(project.Expr)...)
			now = append(now, op)
		} else {
			later = append(later, op)
		}
	}
	slices.Reverse(now)
	slices.Reverse(later)
	return now, later
}

// projectEarly moves a projection up past the steps that multiply its rows: in
// (a)-->(b) RETURN a.name, sum(b.n), the name is read once for each a. It must not
// be able to fail, as it now also sees nodes that have no relationships.
func (b *builder) projectEarly(p Pipeline) Pipeline {
	if b.plan.Writes {
		return p
	}
	for i, op := range p {
		project, ok := op.(*Project)
		if !ok || !isTotal(project.Expr) {
			continue
		}
		reads, best := setOf(b.reads(project.Expr)), i
		for j, growth, most := i-1, 1.0, 2.0; j >= max(i-lookAhead, 0) && IsPure(p[j]) && !reads.hasAny(b.flowOf(p[j]).binds); j-- {
			if expand, ok := p[j].(*Expand); ok && expand.Near != nil {
				break
			}
			if growth *= p[j].estimate().growth; growth > most {
				best, most = j, growth
			}
		}
		if best < i && len(reads) > 0 && b.rules.fire(ProjectEarly) {
			project.rows = p[best].estimate().rows / p[best].estimate().growth
			copy(p[best+1:i+1], p[best:i])
			p[best] = project
		}
	}
	return p
}
