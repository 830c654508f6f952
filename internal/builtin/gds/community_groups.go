package gds

import (
	"cmp"
	"slices"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/types"
)

// grouped is the result of an algorithm that puts each node in a group, whose number is below
// that of the nodes. ids, unless nil, has what users see for each group.
func (j *job) grouped(groups []uint32, ids []int64, summary fields) result {
	if j.is(consecutiveOption.name) {
		kernel.Renumber(j.Work, groups)
		ids = nil
	}
	sizes := kernel.Make[float64](j.Work, len(groups))
	for _, group := range groups {
		sizes[group]++
	}
	r := result{values: groupColumn(groups, ids), summary: func() fields {
		found := slices.DeleteFunc(kernel.Append(j.Work, nil, sizes...), func(size float64) bool { return size == 0 })
		count, described := integer(len(found)), types.MapOf(distribution(j.call, found, sizePercentiles, wholeNumber))
		summary["componentCount"], summary["componentDistribution"] = count, described
		summary["communityCount"], summary["communityDistribution"] = count, described
		return summary
	}}
	least, known := 0.0, func(uint32) bool { return false }
	for _, name := range []string{"minComponentSize", "minCommunitySize"} {
		if j.has(name) {
			least = j.float(name)
		}
	}
	if seed := j.text(seedOption.name); seed != "" && seed == j.text("writeProperty") && !j.is("includeIntermediateCommunities") {
		key := j.Graph.Names().Key(seed)
		known = func(u uint32) bool { // an incremental run writes only what changed
			node, exists := storedNode(j.Graph, j.view.IDs[u])
			return exists && types.Equivalent(j.Graph.NodeProp(node, key), r.values.At(u))
		}
	}
	r.omit = func(u uint32) bool { return sizes[groups[u]] < least || known(u) }
	return r
}

func groupColumn(groups []uint32, ids []int64) projection.Column {
	column := projection.Integers(groups)
	if ids != nil {
		column.At, column.Bytes = func(u uint32) value { return types.Int(ids[groups[u]]) }, 12*int64(len(groups))
	}
	return column
}

// seeds returns each node's seed, or nil if there is no such option. A node without one gets
// the greatest seed, plus 1, plus what offset gives for it.
func (j *job) seeds(offset func(u int) int64) []int64 {
	if !j.has(seedOption.name) {
		return nil
	}
	if j.is(consecutiveOption.name) {
		j.Fail("Seeding and the `consecutiveIds` option cannot be used at the same time.")
	}
	column := j.view.Column(j.Work, j.text(seedOption.name))
	if column.Kind != projection.Integer {
		j.Fail("The seed property `%s` must hold integers, but its type is %s.", j.text(seedOption.name), column.Kind)
	}
	seeds, greatest := kernel.Make[int64](j.Work, len(j.view.IDs)), int64(-1)
	for u := range seeds {
		if seeds[u] = column.At(uint32(u)).Int(); seeds[u] < 0 && seeds[u] != projection.MissingInteger {
			j.Fail("Seeds must not be negative, but the node with id %d has %d.", j.view.IDs[u], seeds[u])
		}
		greatest = max(greatest, seeds[u])
	}
	for u, seed := range seeds {
		if seed == projection.MissingInteger {
			if seeds[u] = greatest + 1 + offset(u); seeds[u] < 0 {
				j.Fail("The seeds leave no greater ids for the nodes without one.")
			}
		}
	}
	return seeds
}

// rank returns the different seeds in order, and the place of each node's among them.
func (j *job) rank(seeds []int64) (ids []int64, places []uint32) {
	ids, places = kernel.Append(j.Work, nil, seeds...), kernel.Make[uint32](j.Work, len(seeds))
	if !slices.IsSorted(ids) {
		kernel.Sort(j.Work, ids, cmp.Compare)
	}
	distinct := &projection.Graph{IDs: slices.Compact(ids)}
	for u, seed := range seeds {
		j.Step(0)
		places[u], _ = distinct.Find(seed)
	}
	return distinct.IDs, places
}

func weakComponents(j *job) result {
	if j.float("threshold") != 0 && !j.has(weightOption.name) {
		j.Fail("Specifying a threshold requires `relationshipWeightProperty` to be set.")
	}
	unseeded := int64(-1)
	seeds := j.seeds(func(int) int64 { unseeded++; return unseeded })
	g := j.graph()
	if j.float("threshold") == 0 { // which is no threshold
		g.Weights = nil
	}
	groups := kernel.WeakComponents(j.Work, g, j.float("threshold"))
	if seeds == nil {
		return j.grouped(groups, nil, fields{})
	}
	ids, least := j.rank(seeds)
	for u, first := range groups {
		least[first] = min(least[first], least[u])
	}
	for u, first := range groups {
		groups[u] = least[first]
	}
	return j.grouped(groups, ids, fields{})
}

func propagateLabels(j *job) result {
	seeds := j.seeds(func(u int) int64 { return j.view.IDs[u] })
	if seeds == nil {
		seeds = j.view.IDs
	}
	var nodeWeights []float64
	if j.has("nodeWeightProperty") {
		nodeWeights = j.numbers(j.text("nodeWeightProperty"))
	}
	ids, labels := j.rank(seeds)
	iterations, converged := kernel.PropagateLabels(j.Work, j.graph(), labels, nodeWeights, j.int("maxIterations"))
	return j.grouped(labels, ids, fields{"ranIterations": integer(iterations), "didConverge": types.Bool(converged)})
}

func louvain(j *job) result {
	return j.hierarchy(kernel.Louvain, kernel.CommunityOptions{MaxSweeps: j.int("maxIterations"), Resolution: 1})
}

func leiden(j *job) result {
	const maxSweeps = 20
	return j.hierarchy(kernel.Leiden, kernel.CommunityOptions{
		MaxSweeps: maxSweeps, Resolution: j.float("gamma"), Randomness: j.float("theta"), Seed: j.seed(randomSeedOption.name),
	})
}

func (j *job) hierarchy(search func(*kernel.Work, *kernel.Graph, kernel.CommunityOptions) *kernel.Hierarchy, o kernel.CommunityOptions) result {
	intermediate := j.is("includeIntermediateCommunities")
	if intermediate && j.is(consecutiveOption.name) {
		j.Fail("`includeIntermediateCommunities` and the `consecutiveIds` option cannot be used at the same time.")
	}
	var seedIDs []int64
	if seeds := j.seeds(func(u int) int64 { return int64(u) }); len(seeds) > 0 {
		seedIDs, o.Initial = j.rank(seeds)
	}
	o.MaxLevels, o.Tolerance = j.int("maxLevels"), j.float("tolerance")
	h := search(j.Work, j.graph(), o)
	levels, ids := make([]projection.Column, len(h.Levels)), []int64(nil)
	for i, groups := range h.Levels {
		ids = j.inheritSeeds(groups, o.Initial, seedIDs)
		levels[i] = groupColumn(groups, ids)
	}
	r := j.grouped(h.Levels[len(levels)-1], ids, fields{
		"modularity": types.Float(h.Modularity()), "modularities": types.FloatList(h.Modularities),
		"ranLevels": integer(len(levels)), "didConverge": types.Bool(h.Converged),
	})
	last, all := r.values, func(uint32) value { return types.Null }
	if intermediate {
		r.values = stacked(levels)
		all = r.values.At
	}
	r.stream = func() {
		for u := range j.shown(r) {
			j.emit(j.id(u), last.At(u), all(u))
		}
	}
	return r
}

// inheritSeeds gives each seed's id to the group with its first node, unless that has a lesser
// one. The other groups get new ids.
func (j *job) inheritSeeds(groups, seeds []uint32, seedIDs []int64) []int64 {
	if seeds == nil {
		return nil
	}
	ids, given := kernel.Make[int64](j.Work, len(groups)), kernel.Make[bool](j.Work, len(seedIDs))
	for group := range ids {
		ids[group] = seedIDs[len(seedIDs)-1] + 1 + int64(group)
	}
	for u, seed := range seeds {
		if !given[seed] {
			ids[groups[u]], given[seed] = min(ids[groups[u]], seedIDs[seed]), true
		}
	}
	return ids
}

// stacked returns the column of the lists of each node's values in some columns of integers.
func stacked(columns []projection.Column) projection.Column {
	return projection.Column{Kind: projection.IntegerList, Bytes: int64(len(columns)) * columns[0].Bytes, At: func(u uint32) value {
		items := make([]value, len(columns))
		for i, column := range columns {
			items[i] = column.At(u)
		}
		return types.List(items)
	}}
}
