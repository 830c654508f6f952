package gds

import (
	"iter"
	"math"
	"slices"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/types"
)

func pathAlgorithms() []*algorithm {
	target := nodeOption("targetNode", "Where to end.")
	delta := shortest("allShortestPaths.delta", "The same as `gds.allShortestPaths.dijkstra`.", toAll,
		floatOption("delta", noEffect, 2, "a number above 0", func(x float64) bool { return x > 0 }))
	delta.modes = allModes
	return []*algorithm{
		shortest("shortestPath.dijkstra", "The shortest path from a node to each target, by Dijkstra's algorithm.", toTargets,
			target, nodesOption("targetNodes", "Several ends, in place of `targetNode`.")),
		shortest("shortestPath.astar", "The shortest path between two nodes, by A*. No weight may be less than the distance in nautical miles.", aStar,
			target.required(),
			nameOption("latitudeProperty", "A node property, in degrees.").required(),
			nameOption("longitudeProperty", "A node property, in degrees.").required()),
		shortest("shortestPath.yens", "The k shortest paths between two nodes that repeat no node, by Yen's algorithm.", yens,
			target.required(), intOption("k", "How many paths.", 1).required()),
		shortest("allShortestPaths.dijkstra", "The shortest path from a node to each that it reaches.", toAll),
		delta,
		{
			name: "allShortestPaths", doc: "The distance between each two nodes that a path joins. With weights, a node is 0 from itself.",
			modes: []mode{stream}, options: []option{weightOption}, streams: "sourceNodeId targetNodeId distance", run: allPairs,
		},
		traversal("bfs", "The nodes that a node reaches, breadth first. A target at `maxDepth` does not stop it.", false, stream, stats, mutate),
		traversal("dfs", "The nodes that a node reaches, depth first. With `targetNodes`, `maxDepth` is ignored.", true, stream, mutate),
		{
			name: "spanningTree", doc: "The lightest or heaviest tree over a node's component. Without weights, each relationship weighs 0.",
			modes: allModes, product: namedLinks, undirected: true, memory: linear(29, 0, 0), run: spanningTree,
			options: []option{sourceNodeOption, weightOption, choice("objective", "Which tree.", "minimum", "maximum")},
			streams: "nodeId parentId weight",
			summary: "$millis $written effectiveNodeCount totalWeight preProcessingMillis computeMillis configuration",
		},
		{
			name: "dag.topologicalSort", doc: "The nodes, each before those that it points to. Cycles, and what they reach, are left out.",
			modes: []mode{stream}, streams: "nodeId maxDistanceFromSource", run: topologicalSort,
			options: []option{flag("computeMaxDistanceFromSource", "Give the length of the longest path to each node.")},
		},
	}
}

func toAll(j *job, g *kernel.Graph, source uint32) iter.Seq[kernel.Path] {
	return func(yield func(kernel.Path) bool) {
		search := kernel.NewSearch(j.Work, g)
		for u := range search.From(j.Work, source) {
			if !yield(search.PathTo(j.Work, u)) {
				return
			}
		}
	}
}

func toTargets(j *job, g *kernel.Graph, source uint32) iter.Seq[kernel.Path] {
	targets := j.nodes("targetNodes")
	if j.has("targetNode") == (len(targets) > 0) {
		j.Fail("Exactly one of `targetNode` and `targetNodes` must be given.")
	}
	if j.has("targetNode") {
		targets = []uint32{j.node("targetNode")}
	}
	slices.Sort(targets)
	return func(yield func(kernel.Path) bool) {
		search, left := kernel.NewSearch(j.Work, g), len(targets)
		for u := range search.From(j.Work, source) {
			if _, wanted := slices.BinarySearch(targets, u); wanted {
				if left--; !yield(search.PathTo(j.Work, u)) || left == 0 {
					return
				}
			}
		}
	}
}

func aStar(j *job, g *kernel.Graph, source uint32) iter.Seq[kernel.Path] {
	const radians, earthRadius = math.Pi / 180, 6371 * 0.539957 // in nautical miles
	latitudes, longitudes := j.numbers(j.text("latitudeProperty")), j.numbers(j.text("longitudeProperty"))
	search, target := kernel.NewSearch(j.Work, g), j.node("targetNode")
	haversine := func(degrees float64) float64 { return math.Pow(math.Sin(degrees*radians/2), 2) }
	search.Estimate = func(u uint32) float64 {
		h := haversine(latitudes[u]-latitudes[target]) +
			math.Cos(latitudes[u]*radians)*math.Cos(latitudes[target]*radians)*haversine(longitudes[u]-longitudes[target])
		if math.IsNaN(h) {
			j.Fail("The node with id %d, or the target, lacks a latitude or longitude.", j.view.IDs[u])
		}
		return 2 * earthRadius * math.Asin(math.Sqrt(min(max(h, 0), 1)))
	}
	return func(yield func(kernel.Path) bool) {
		if p, found := search.Between(j.Work, source, target); found {
			yield(p)
		}
	}
}

func yens(j *job, g *kernel.Graph, source uint32) iter.Seq[kernel.Path] {
	target := j.node("targetNode")
	return func(yield func(kernel.Path) bool) {
		left := j.int("k")
		for p := range kernel.ShortestPaths(j.Work, g, source, target) {
			if left--; !yield(p) || left == 0 {
				return
			}
		}
	}
}

func allPairs(j *job) result {
	g := j.graph()
	return result{stream: func() {
		search := kernel.NewSearch(j.Work, g)
		for source := range uint32(g.Nodes()) {
			for u := range search.From(j.Work, source) {
				if u != source || j.has(weightOption.name) {
					j.emit(j.id(source), j.id(u), types.Float(search.Cost(u)))
				}
			}
		}
	}}
}

func spanningTree(j *job) result {
	g, root := j.graph(), j.node(sourceNodeOption.name)
	if !j.has(weightOption.name) {
		g.Weights = kernel.Make[float64](j.Work, g.Edges())
	}
	parents, weights := kernel.SpanningTree(j.Work, g, root, j.text("objective") == "maximum")
	r := result{omit: func(u uint32) bool { return parents[u] == kernel.None }}
	r.stream = func() {
		for u := range j.shown(r) {
			j.emit(j.id(u), j.id(parents[u]), types.Float(weights[u]))
		}
	}
	r.links = func(add func(from, to uint32, values ...value)) {
		for u := range j.shown(r) {
			if u != root {
				add(parents[u], u, types.Float(weights[u]))
			}
		}
	}
	r.summary = func() fields {
		count, total := 0, 0.0
		for u := range j.shown(r) {
			count, total = count+1, total+weights[u]
		}
		return fields{"effectiveNodeCount": integer(count), "totalWeight": types.Float(total)}
	}
	return r
}

func topologicalSort(j *job) result {
	order, depths := kernel.TopologicalOrder(j.Work, j.graph())
	return result{stream: func() {
		for _, u := range order {
			distance := types.Null
			if j.is("computeMaxDistanceFromSource") {
				distance = types.Float(float64(depths[u]))
			}
			j.emit(j.id(u), distance)
		}
	}}
}
