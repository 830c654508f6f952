package planner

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
