package apoc

import (
	"slices"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// The functions here read the store's counts, so their cost does not depend on a node's degree.

func degreeFunctions() []function {
	filtered, many := params{nodeArg("node"), optionalText("relTypes", "")}, params{anyArg("nodes"), optionalText("types", "")}
	oneWay := func(dir storage.Direction) eval {
		return func(c *call, args []value) value {
			part := relPart{name: textOf(args[1])}
			part.dirs[dir] = true
			return integer(c.degree(c.nodeID(args[0]), part))
		}
	}
	forEach := func(key string, f eval) eval {
		return func(c *call, args []value) value {
			c.host() // an id may name any node
			return listOf(c, c.resolve(types.KindNode, args[0]), func(node value) value {
				return c.keep(types.MapOf(fields{"node": node, key: f(c, []value{node, args[1]})}))
			})
		}
	}
	all := []function{
		onGraph("node.degree", filtered, types.IntType,
			"The number of a node's relationships that pass each part of a [relationship filter](#path-options), summed.", "(a, 'FERRY>')", "1", degree),
		onGraph("node.degree.in", filtered, types.IntType, "The number of incoming relationships: of one type, or all.", "(b)", "1", oneWay(storage.In)),
		onGraph("node.degree.out", filtered, types.IntType, "The same for outgoing ones.", "(b)", "0", oneWay(storage.Out)),
		onGraph("node.relationship.exists", filtered, types.BoolType, "Whether a relationship passes a filter.", "(a, '<FERRY')", "false",
			test(func(c *call, args []value) bool { return degree(c, args).Int() > 0 })),
		onGraph("node.relationships.exist", filtered, types.MapType, "The same for each part of a filter; null without one.",
			"(a, 'FERRY>|BRIDGE')", "{`FERRY>`: true, BRIDGE: false}", relsExist),
		onGraph("node.relationship.types", filtered, types.ListType, "The types of the relationships that pass a filter.", "(a)", "['FERRY']", relTypes),
		onGraph("nodes.relationships.exist", many, types.ListType, "`apoc.node.relationships.exist` for several nodes.",
			"([a], 'FERRY')", "[{node: a, exists: {FERRY: true}}]", forEach("exists", relsExist)),
		onGraph("nodes.relationship.types", many, types.ListType, "`apoc.node.relationship.types` for several nodes.",
			"([a])", "[{node: a, types: ['FERRY']}]", forEach("types", relTypes)),
		onGraph("nodes.isDense", params{nodeArg("node")}, types.BoolType, "Whether a node has 50 relationships or more.", "(a)", "false",
			test(func(c *call, args []value) bool { return degree(c, []value{args[0], types.Null}).Int() >= 50 })),
		onGraph("nodes.connected", params{nodeArg("startNode"), nodeArg("endNode"), many[1]}, types.BoolType,
			"Whether two nodes are one, or a relationship that passes a filter joins them.", "(a, b, 'FERRY>')", "true", test(connected)),
	}
	all[len(all)-1].ifNull = types.False
	for i := range all {
		all[i].nullable, all[i].volatile = "relTypes types", all[i].args[0].Name == "nodes"
	}
	return all
}

// hopsAt returns the types and directions that a node has, and that a part of a filter allows.
func (c *call) hopsAt(node types.NodeID, part relPart) (hops []hop) {
	c.step()
	for _, dir := range directions {
		named := hop{c.Graph.Names().Type(part.name), dir}
		switch {
		case !part.dirs[dir]:
		case part.name == "":
			for _, t := range c.Graph.EdgeTypes(node, dir, nil) {
				hops = append(hops, hop{t, dir})
			}
		case named.relType != storage.NoType && c.Graph.Degree(node, dir, named.relType) > 0:
			hops = append(hops, named)
		}
	}
	return hops
}

// degree counts a loop once.
func (c *call) degree(node types.NodeID, part relPart) (n int) {
	for _, h := range c.hopsAt(node, part) {
		if n += c.Graph.Degree(node, h.dir, h.relType); h.dir == storage.In && part.dirs[storage.Out] && c.Graph.LoopCount(h.relType) > 0 {
			n -= c.between(node, h, node)
		}
	}
	return n
}

func degree(c *call, args []value) value {
	node, n := c.nodeID(args[0]), 0
	for part := range relParts(textOf(args[1])) {
		n += c.degree(node, part)
	}
	return integer(n)
}

func relsExist(c *call, args []value) value {
	if textOf(args[1]) == "" {
		return types.Null
	}
	node, found := c.nodeID(args[0]), fields{}
	for part := range relParts(args[1].Str()) {
		c.put(found, part.String(), types.Bool(len(c.hopsAt(node, part)) > 0))
	}
	return c.mapOf(found)
}

func relTypes(c *call, args []value) value {
	var names []value
	for part := range relParts(textOf(args[1])) {
		var ids []types.TypeID
		for _, h := range c.hopsAt(c.nodeID(args[0]), part) {
			ids = append(ids, h.relType)
		}
		slices.Sort(ids)
		for _, t := range slices.Compact(ids) {
			names = append(names, c.keep(types.String(c.Graph.Names().TypeName(t))))
		}
	}
	return types.List(names)
}

func connected(c *call, args []value) bool {
	from, to := c.nodeID(args[0]), c.nodeID(args[1])
	for part := range relParts(textOf(args[2])) {
		if slices.ContainsFunc(c.hopsAt(from, part), func(h hop) bool { return c.between(from, h, to) > 0 }) {
			return true
		}
	}
	return from == to
}
