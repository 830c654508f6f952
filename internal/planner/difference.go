package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
)

// difference writes a branch that starts (b)--(y), and tests y against an outer x
// by x <> y or NOT (x)--(y), as the branch without that test less the rows that
// fail it. The first then depends on b alone and is counted once for each b; the
// second has few rows.
func (b *builder) difference(branch Pipeline) (all, excluded Pipeline) {
	if len(branch) == 0 || !b.rules.on(CountByDifference) {
		return nil, nil
	}
	first, ok := branch[0].(*Expand)
	if !ok || first.Into {
		return nil, nil
	}
	other, unequal, apart := b.exclusions(branch, first.To)
	if other == nil {
		return nil, nil
	}
	// Relationships from b to two different nodes differ.
	head := *first
	if unequal >= 0 {
		head.Unique = slices.DeleteFunc(slices.Clone(first.Unique), func(u Used) bool { return impliedBy(u, first, other) })
	}
	rest := Pipeline{&head}
	for i, op := range branch[1:] {
		if i+1 != unequal && i+1 != apart {
			rest = append(rest, op)
		}
	}
	// Anything else might raise an error for a row that the test would have dropped.
	if len(b.free(rest)) > 1 || slices.ContainsFunc(rest, mayFail) {
		return nil, nil
	}
	b.rules.fire(CountByDifference)
	if apart >= 0 {
		all, excluded = clonePipeline(branch), clonePipeline(branch)
		excluded[apart].(*Connected).Negated = false
		excluded[apart].estimate().growth = equalSelectivity
		return slices.Delete(all, apart, apart+1), b.intersectAdjacency(excluded)
	}
	excluded = clonePipeline(rest)
	back := excluded[0].(*Expand)
	back.To, back.Into, back.Labels, back.growth = other, true, nil, 1
	b.fromOuterEnd(back)
	same := Pipeline{&Project{estimated: estimated{growth: 1}, Sym: first.To, Expr: variable(other)}}
	for _, label := range first.Labels {
		same = append(same, &Filter{estimated: estimated{growth: 1}, Pred: hasLabel(first.To, label)})
	}
	return clonePipeline(rest), append(same, excluded...)
}

// exclusions finds the places of x <> y and NOT (x)--(y) in a branch, or -1.
func (b *builder) exclusions(branch Pipeline, y *Symbol) (x *Symbol, unequal, apart int) {
	outer := setOf(b.free(branch))
	opposite := func(left, right *Symbol) bool {
		if right == y {
			left, right = right, left
		}
		// x must be a node, never null; being an end of a used relationship shows it.
		matches := left == y && outer[right] && (x == nil || x == right) &&
			slices.ContainsFunc(branch[0].(*Expand).Unique, func(u Used) bool { return u.Start == right || u.End == right })
		if matches {
			x = right
		}
		return matches
	}
	unequal = slices.IndexFunc(branch, func(op Op) bool {
		filter, ok := op.(*Filter)
		if !ok {
			return false
		}
		e, ok := filter.Pred.(*ast.Binary)
		return ok && e.Op == ast.OpNe && opposite(symbolOf(e.Left), symbolOf(e.Right))
	})
	apart = slices.IndexFunc(branch, func(op Op) bool {
		c, ok := op.(*Connected)
		return ok && c.Negated && opposite(c.From, c.To)
	})
	return x, unequal, apart
}

// impliedBy reports whether e.To <> other already keeps e's relationship apart
// from a used one: it does if that one joins other to e.From.
func impliedBy(u Used, e *Expand, other *Symbol) bool {
	return u.Start == other && u.End == e.From || u.Start == e.From && u.End == other
}

func mayFail(op Op) bool {
	switch op := op.(type) {
	case *Expand, *Connected:
		return false
	case *Filter:
		return !isTotalPredicate(op.Pred)
	}
	return true
}

// clonePipeline copies the operators of a pipeline that later rules may change.
func clonePipeline(p Pipeline) Pipeline {
	clone := slices.Clone(p)
	for i, op := range clone {
		switch op := op.(type) {
		case *Expand:
			own := *op
			clone[i] = &own
		case *Connected:
			own := *op
			clone[i] = &own
		}
	}
	return clone
}
