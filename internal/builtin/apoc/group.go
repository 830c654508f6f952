package apoc

import (
	"slices"

	"graphd/internal/storage"
	"graphd/internal/types"
)

func groupProcedures() []procedure {
	counting := types.MapOf(fields{"*": types.String("count")})
	return []procedure{
		{
			name: "nodes.group", call: groupNodes,
			args: params{
				textsArg("labels"), textsArg("groupByProperties"), optional(param("aggregations", mapsType), tuple(counting, counting)), optionalMap("config"),
			},
			columns: slices.Concat(subgraphColumns, params{nodeArg("node"), relArg("relationship")}),
			doc: "A virtual node for each label, or with `*` all, and values of some keys, and a row for each virtual relationship between those. " +
				"The aggregations are a map for nodes and one for relationships, from a key or `*` to `count`, `sum`, `min`, `max`, `avg`, `collect` or a list of those. " +
				"Options: `selfRels`, `orphans`, `includeRels`, `excludeRels`.",
		},
		{
			name: "nodes.collapse", args: params{param("nodes", nodesType), optionalMap("config")}, call: collapseVirtually,
			columns: params{nodeArg("from"), relColumn[0], nodeArg("to")},
			doc: "The virtual node and relationships that `apoc.refactor.mergeNodes` with `mergeRels` would leave. " +
				"Options: `properties`, `selfRel`, `countMerge`, `collapsedLabel`.",
		},
	}
}

// groups holds entities under keys, in the order in which those came.
type groups struct {
	keys    *tally
	members [][]value
}

// add returns the place of the key.
func (g *groups) add(key, member value) int {
	if g.keys.add(key) == 1 {
		g.members = append(g.members, nil)
	}
	at := g.keys.find(key)
	g.members[at] = append(g.members[at], g.keys.c.keep(member))
	return at
}

// summarize returns the properties that a map of aggregations asks for, named as count_* and sum_km are.
func (c *call) summarize(members []value, aggregations value) value {
	props := fields{}
	for key, names := range allEntries(entries(aggregations)) {
		values := members
		if key != "*" {
			values = c.withoutNulls(listOf(c, members, func(entity value) value { return got(c.Property(entity, key)) }))
		}
		for _, name := range c.texts(c.asList(names)) {
			if name = oneOf("an aggregation", name, "count", "sum", "min", "max", "avg", "collect"); len(values) > 0 {
				c.put(props, name+"_"+key, c.aggregate(name, values))
			}
		}
	}
	return c.mapOf(props)
}

func (c *call) aggregate(name string, values []value) value {
	switch name {
	case "count":
		return integer(len(values))
	case "collect":
		return types.List(values)
	case "min":
		return slices.MinFunc(values, types.Order)
	case "max":
		return slices.MaxFunc(values, types.Order)
	}
	if !numbersType.Contains(types.List(values)) {
		refuse("only numbers have a %s", name)
	} else if name == "avg" {
		return types.Float(mean(values))
	}
	return lastOf(runningTotal(c, []value{types.List(values)}).Items())
}

func groupNodes(p *proc, args []value) {
	options, labels, keys := p.config(args[3]), p.textSet(args[0]), p.texts(args[1])
	nodes, homes := groups{keys: p.tallyOf(nil)}, map[types.NodeID][]int{}
	for _, label := range p.sampling(types.Null).labelsInUse() {
		if !labels[label] && !labels["*"] {
			continue
		}
		for id := range p.labelled(p.Graph.Names().Label(label)) {
			values := listOf(p.call, keys, func(key string) value { return got(p.Property(types.Node(id), key)) })
			p.hold(entrySize)
			homes[id] = append(homes[id], nodes.add(tuple(types.String(label), values), types.Node(id)))
		}
	}
	virtual := p.generate(int64(len(nodes.members)), func(i int) value {
		key := nodes.keys.values[i]
		props := p.overlay(p.zipMap(p.withoutNulls(args[1]), key.At(1).Items()), p.summarize(nodes.members[i], got(types.Index(args[2], types.Int(0)))))
		return p.virtualNode([]string{key.At(0).Str()}, props)
	})
	for i, members := range nodes.members {
		links, node := p.groupRels(members, homes, i, options), virtual.At(i)
		rels := p.generate(int64(len(links.members)), func(j int) value {
			key, props := links.keys.values[j], p.summarize(links.members[j], got(types.Index(args[2], types.Int(1))))
			return p.virtualRel(node, key.At(0).Str(), props, virtual.At(int(key.At(1).Int())))
		})
		if rels.Len() == 0 && options.flag("orphans", true) {
			p.yield(tuple(node), emptyList, node, types.Null)
		}
		for j, rel := range rels.Items() {
			if j > 0 { // as in APOC, only a node's first row lists them all
				rels = tuple(rel)
			}
			p.yield(tuple(node), rels, node, rel)
		}
	}
}

// groupRels groups the relationships that leave the members of one group by their type and the group at their end.
func (c *call) groupRels(members []value, homes map[types.NodeID][]int, own int, options config) groups {
	links, outgoing := groups{keys: c.tallyOf(nil)}, relFilter{anyType: [2]bool{storage.Out: true}}
	wanted, keepsLoops := nameFilter{options.set("includeRels"), options.set("excludeRels")}, options.flag("selfRels", true)
	for _, member := range members {
		for edge, t := range c.steps(&outgoing, member.NodeID()) {
			for _, home := range homes[edge.Node] {
				if name := c.Graph.Names().TypeName(t); wanted.allows(name) && (keepsLoops || home != own) {
					links.add(tuple(types.String(name), integer(home)), types.Rel(edge.Rel, t))
				}
			}
		}
	}
	return links
}

// merged returns the properties of several entities as one map.
func (p propertyPolicy) merged(entities []value, fallback string) value {
	props := emptyMap
	for _, entity := range entities {
		mark := p.held
		props = p.overlay(props, p.changes(props, p.properties(entity), fallback))
		p.releaseTo(mark)
	}
	return props
}

func collapseVirtually(p *proc, args []value) {
	options, nodes := p.config(args[1]), p.tallyOf(p.resolve(types.KindNode, args[0]))
	if len(nodes.values) == 0 {
		return
	}
	policy, labels, links := p.propertyPolicy(options), p.tallyOf(nil), groups{keys: p.tallyOf(nil)}
	counted := func(props value, count int) value {
		if count == 0 || !options.flag("countMerge", true) {
			return props
		}
		return p.overlay(props, types.MapOf(fields{"count": integer(count)}))
	}
	outside := func(node value) value {
		if nodes.has(node) {
			return types.Null
		}
		return node
	}
	for _, node := range nodes.values {
		for _, label := range p.labelsOf(node) {
			labels.add(types.String(label))
		}
		for _, rel := range p.incident(node) {
			start, end := p.Ends(rel)
			if !nodes.has(start) || !nodes.has(end) || options.flag("selfRel", false) {
				links.add(tuple(outside(start), types.String(p.typeOf(rel)), outside(end)), rel)
			}
		}
	}
	if options.flag("collapsedLabel", false) {
		labels.add(types.String("Collapsed"))
	}
	whole := p.virtualNode(p.texts(types.List(labels.values)), counted(policy.merged(nodes.values, overwrite), len(nodes.values)))
	if len(links.members) == 0 {
		p.yield(whole, types.Null, types.Null)
	}
	for i, key := range links.keys.values {
		from, to, rels := coalesce(key.At(0), whole), coalesce(key.At(2), whole), links.members[i]
		p.yield(from, p.virtualRel(from, key.At(1).Str(), counted(policy.merged(rels, combine), len(rels)-1), to), to)
	}
}
