package planner

import (
	"cmp"
	"slices"

	"graphd/internal/types"
)

// maxCounted bounds the operators that factorizeCounts looks at, as its work is
// quadratic in them.
const maxCounted = 64

// factorizeCounts replaces the parts of a pattern that only multiply rows by their
// counts. In (a)-->(b)-->(c) RETURN a, count(*), each b adds its degree to a's
// count, and no c is visited. Two steps that must use different relationships read
// each other's symbols, so they are never counted apart.
func (b *builder) factorizeCounts(p Pipeline) Pipeline {
	if !b.rules.on(FactorizeCounts) {
		return p
	}
	for i := 0; i < len(p); i++ {
		aggregate, ok := p[i].(*Aggregate)
		if !ok || slices.ContainsFunc(aggregate.Aggregations, needsEveryRow) {
			continue
		}
		start := pureTail(p[:i])
		region := b.weigh(p[start:i], aggregate)
		p = slices.Concat(p[:start], region, p[i:])
		i = start + len(region)
	}
	return p
}

// countRows rewrites a pipeline of which only the number of rows matters.
func (b *builder) countRows(p Pipeline) (Pipeline, []*Symbol) {
	if !b.rules.on(FactorizeCounts) {
		return p, nil
	}
	start := pureTail(p)
	total := &Aggregate{Aggregations: []Aggregation{{}}}
	region := b.weigh(p[start:], total)
	return slices.Concat(p[:start], region), total.Aggregations[0].Weights
}

func needsEveryRow(a Aggregation) bool {
	if a.Call == nil {
		return isVolatile(a.Counted)
	}
	return !ignoresDuplicates(&Aggregate{Aggregations: []Aggregation{a}})
}

// pureTail returns where the last run of pure operators starts.
func pureTail(p Pipeline) int {
	start := len(p)
	for start > 0 && len(p)-start < maxCounted && IsPure(p[start-1]) {
		start--
	}
	return start
}

// weigh rewrites the operators before an aggregate, and gives its counts their weights.
func (b *builder) weigh(region Pipeline, aggregate *Aggregate) Pipeline {
	if !slices.ContainsFunc(aggregate.Aggregations, func(a Aggregation) bool { return a.Call == nil }) {
		return region
	}
	// count(x) needs no value for an x that is matched whenever its branch is.
	matched := b.matchedEntities(region)
	counted := make([]*Symbol, len(aggregate.Aggregations))
	for i := range aggregate.Aggregations {
		if a := &aggregate.Aggregations[i]; matched[symbolOf(a.Counted)] {
			counted[i], a.Counted = symbolOf(a.Counted), nil
		}
	}
	kept, branches := b.split(b.withoutUnusedPaths(region, aggregate), setOf(b.flowOf(aggregate).reads))
	if slices.ContainsFunc(kept, func(op Op) bool { return isOptional(op) && setOf(op.(*Apply).Binds).hasAny(counted) }) ||
		slices.ContainsFunc(branches, func(branch Pipeline) bool { return len(branch) > 1 && countsOptional(branch, counted) }) {
		// The optional part is not a branch by itself, so its variable must be read.
		for i, sym := range counted {
			if sym != nil {
				aggregate.Aggregations[i].Counted, counted[i] = variable(sym), nil
			}
		}
		kept, branches = b.split(region, setOf(b.flowOf(aggregate).reads))
	}
	for _, branch := range branches {
		count := b.countOf(branch, region)
		kept = append(kept, count)
		for i := range aggregate.Aggregations {
			weight := count.weight()
			if countsOptional(branch, counted[i:i+1]) {
				weight = count.Sym
			}
			aggregate.Aggregations[i].Weights = append(aggregate.Aggregations[i].Weights, weight)
		}
	}
	return kept
}

func (c *Count) weight() *Symbol {
	if c.Padded != nil {
		return c.Padded
	}
	return c.Sym
}

func isOptional(op Op) bool {
	apply, ok := op.(*Apply)
	return ok && apply.Optional
}

func countsOptional(branch Pipeline, counted []*Symbol) bool {
	return slices.ContainsFunc(branch, func(op Op) bool { return isOptional(op) && setOf(op.(*Apply).Binds).hasAny(counted) })
}

// matchedEntities returns the symbols that a region's patterns bind, those of an
// OPTIONAL MATCH included. None is null unless its whole OPTIONAL MATCH is.
func (b *builder) matchedEntities(region Pipeline) symbolSet {
	matched := symbolSet{}
	var collect func(p Pipeline, inOptional bool)
	collect = func(p Pipeline, inOptional bool) {
		for _, op := range p {
			switch op.(type) {
			case Scan, *IDSeek, *IndexSeek, *UnionSeek, *LabelChoice, *HashJoin, *Expand, *RelEnds, *Traverse, *BuildPath:
				matched.add(b.flowOf(op).binds...)
			}
			if isOptional(op) && !inOptional {
				collect(op.(*Apply).Body, true)
			}
		}
	}
	collect(region, false)
	return matched
}

// withoutUnusedPaths drops the paths that nothing reads, which would otherwise
// tie all the steps of their pattern together.
func (b *builder) withoutUnusedPaths(region Pipeline, aggregate *Aggregate) Pipeline {
	read := setOf(b.flowOf(aggregate).reads)
	for _, op := range region {
		read.add(b.flowOf(op).reads...)
	}
	return slices.DeleteFunc(slices.Clone(region), func(op Op) bool {
		path, ok := op.(*BuildPath)
		return ok && !read[path.Path]
	})
}

// multiplies reports whether an operator may give several rows for one.
func multiplies(op Op) bool {
	switch op.(type) {
	case *Filter, *Recheck, *Project, *Require, *DistinctEnds, *Connected, *BuildPath, *Count:
		return false
	}
	return true
}

// split keeps the operators that bind the needed symbols, with those that they
// depend on and those that merely test them. It divides the rest into branches
// that share no symbol of their own.
func (b *builder) split(ops Pipeline, needed symbolSet) (kept Pipeline, branches []Pipeline) {
	flows, keep := make([]*flow, len(ops)), make([]bool, len(ops))
	for i, op := range slices.Backward(ops) {
		flows[i] = b.flowOf(op)
		if keep[i] = needed.hasAny(flows[i].binds); keep[i] {
			needed.add(flows[i].reads...)
		}
	}
	parts, unkept := partition{}, symbolSet{}
	own := make([]*Symbol, len(ops))
	for i, op := range ops {
		if keep[i] = keep[i] || !multiplies(op) && !unkept.hasAny(flows[i].reads); keep[i] {
			kept = append(kept, op)
			continue
		}
		own[i] = &Symbol{}
		unkept.add(flows[i].binds...)
		for _, sym := range slices.Concat(flows[i].reads, flows[i].binds) {
			if unkept[sym] {
				parts.join(own[i], sym)
			}
		}
	}
	place := map[*Symbol]int{}
	for i, op := range ops {
		if keep[i] {
			continue
		}
		root := parts.root(own[i])
		if _, ok := place[root]; !ok {
			place[root], branches = len(branches), append(branches, nil)
		}
		branches[place[root]] = append(branches[place[root]], op)
	}
	// The branch most likely to be empty is counted first, and spares the others.
	slices.SortStableFunc(branches, func(a, b Pipeline) int { return cmp.Compare(chanceOfRow(a), chanceOfRow(b)) })
	return kept, branches
}

func chanceOfRow(branch Pipeline) float64 {
	rows := 1.0
	for _, op := range branch {
		rows *= op.estimate().growth
	}
	return min(rows, 1)
}

// countOf makes the operator that counts a branch of region.
func (b *builder) countOf(branch, region Pipeline) *Count {
	b.rules.fire(FactorizeCounts)
	count := &Count{Sym: b.temporary(types.IntType)}
	count.rows = branch[0].estimate().rows / max(branch[0].estimate().growth, 1)
	count.growth = chanceOfRow(branch)
	if len(branch) == 1 && isOptional(branch[0]) {
		count.Padded = b.temporary(types.IntType)
		branch = branch[0].(*Apply).Body
	}
	count.Terms = b.termsOf(b.withoutUnusedPaths(branch, &Aggregate{}), region, false)
	return count
}

func (b *builder) termsOf(branch, region Pipeline, subtract bool) []Term {
	if all, excluded := b.difference(branch); all != nil {
		return append(b.termsOf(all, region, subtract), b.termsOf(excluded, region, !subtract)...)
	}
	term := Term{Subtract: subtract}
	if !isDegree(branch) {
		term.Key, term.Scope = b.recurringInput(branch, region)
	}
	// The first step that multiplies is taken one by one; what hangs from it is counted.
	head := slices.IndexFunc(branch, multiplies) + 1
	if head == 0 {
		head = len(branch)
	}
	rest, branches := b.split(branch[head:], symbolSet{})
	term.Body = slices.Concat(branch[:head], rest)
	for _, inner := range branches {
		count := b.countOf(inner, branch)
		term.Body = append(term.Body, count)
		term.Weights = append(term.Weights, count.weight())
	}
	return []Term{term}
}

// recurringInput returns the input of a branch that changes most often, and the
// others, if that one is a node that is likely to come up again.
func (b *builder) recurringInput(branch, region Pipeline) (key *Symbol, scope []*Symbol) {
	inputs := b.free(branch)
	slices.SortStableFunc(inputs, func(x, y *Symbol) int { return b.depth[y] - b.depth[x] })
	if len(inputs) == 0 || !inputs[0].Type.Is(types.KindNode) || !recurs(inputs[0], region) {
		return nil, nil
	}
	// One step from a fixed node seldom reaches the same node twice.
	if len(inputs) > 1 && (b.depth[inputs[1]] == b.depth[inputs[0]] || isStep(inputs[1], inputs[0], region)) {
		return nil, nil
	}
	return inputs[0], inputs[1:]
}

func isStep(from, to *Symbol, region Pipeline) bool {
	return slices.ContainsFunc(region, func(op Op) bool {
		e, ok := op.(*Expand)
		return ok && e.From == from && e.To == to
	})
}

// recurs reports whether a node is likely to come up in many rows of a region.
func recurs(node *Symbol, region Pipeline) bool {
	for _, op := range region {
		switch op := op.(type) {
		case *Expand:
			if op.To == node && !op.Into {
				return op.fanIn > 1.5
			}
		case *NodeScan:
			if op.Node == node {
				return false
			}
		}
	}
	return true
}
