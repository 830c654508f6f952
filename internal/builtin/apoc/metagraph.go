package apoc

import (
	"maps"
	"slices"
	"strings"

	"graphd/internal/storage"
	"graphd/internal/types"
)

func metaGraph(p *proc, s *survey) {
	reaches := func(label string, dir storage.Direction, relType, other string) bool {
		link := s.labels[label].links[dir][relType]
		return link != nil && slices.Contains(link.others, other)
	}
	p.yield(s.graphOfNames(func(start, relType, end string) bool {
		return reaches(start, storage.Out, relType, end) || reaches(end, storage.In, relType, start)
	})...)
}

// graphOfNames returns a node for each label, and a relationship wherever the counts allow one and joins agrees.
func (s sampling) graphOfNames(joins func(start, relType, end string) bool) []value {
	g, labels := s.Graph, slices.Sorted(slices.Values(s.labelsInUse()))
	nodes := listOf(s.call, labels, func(label string) value {
		return s.virtualNode([]string{label}, types.MapOf(fields{"name": types.String(label), "count": integer(g.LabelCount(g.Names().Label(label)))}))
	})
	var rels []value
	for _, name := range slices.Sorted(slices.Values(s.typesInUse())) {
		t := g.Names().Type(name)
		for i, start := range labels {
			out := g.EndCount(g.Names().Label(start), t, storage.Out)
			for j := 0; j < len(labels) && out > 0; j++ {
				if in := g.EndCount(g.Names().Label(labels[j]), t, storage.In); in > 0 && joins(start, name, labels[j]) {
					props := fields{"type": types.String(name), "count": integer(g.TypeCount(t)), "out": integer(out), "in": integer(in)}
					rels = append(rels, s.virtualRel(nodes.At(i), name, types.MapOf(props), nodes.At(j)))
				}
			}
			s.step()
		}
	}
	return []value{nodes, types.List(rels)}
}

func statsProcedure() procedure {
	columns := params{
		intArg("labelCount"), intArg("relTypeCount"), intArg("propertyKeyCount"), intArg("nodeCount"), intArg("relCount"),
		mapArg("labels"), mapArg("relTypes"), mapArg("relTypesCount"), mapArg("stats"),
	}
	return procedure{
		name: "meta.stats", columns: columns, doc: "The counts of nodes and relationships: in all, by label, by type, and by the label at either end of a type.",
		call: func(p *proc, _ []value) {
			row, stats := p.sampling(types.Null).counts(), fields{}
			for i, v := range row[:len(row)-1] {
				stats[columns[i].Name] = v
			}
			p.yield(append(row, types.MapOf(stats))...)
		},
	}
}

func (s sampling) counts() []value {
	g, labels := s.Graph, s.labelsInUse()
	byLabel, byType, byPattern := fields{}, fields{}, fields{}
	for _, label := range labels {
		s.put(byLabel, label, integer(g.LabelCount(g.Names().Label(label))))
	}
	for _, name := range s.typesInUse() {
		t, arrow := g.Names().Type(name), "-[:"+name+"]->"
		s.put(byType, name, integer(g.TypeCount(t)))
		s.put(byPattern, "()"+arrow+"()", byType[name])
		for _, label := range labels {
			for dir, pattern := range []string{storage.Out: "(:" + label + ")" + arrow + "()", storage.In: "()" + arrow + "(:" + label + ")"} {
				if n := g.EndCount(g.Names().Label(label), t, storage.Direction(dir)); n > 0 {
					s.put(byPattern, pattern, integer(n))
				}
			}
			s.step()
		}
	}
	return []value{
		integer(len(byLabel)), integer(len(byType)), integer(len(g.Names().Keys())), integer(g.NodeCount()), integer(g.RelCount()),
		s.mapOf(byLabel), s.mapOf(byPattern), s.mapOf(byType),
	}
}

func metaFunctions() []function {
	return []function{{
		name: "meta.nodes.count", args: params{optional(textsArg("nodes"), emptyList), optionalMap("config")}, returns: types.IntType, volatile: true,
		doc:   "The sum of the counts of some labels, or of all. With the option `rels`, a list of relationship filters, the nodes that pass one.",
		given: exampleGraph, example: "(['Port'], {rels: ['FERRY>']}) > 0", want: "true", eval: countNodes,
	}}
}

func countNodes(c *call, args []value) value {
	c.host()
	s, total := c.sampling(args[1]), 0
	s.labelFilter.include = c.textSet(args[0])
	wanted, seen := types.String(strings.Join(slices.Collect(maps.Keys(s.typeFilter.include)), "|")), c.tallyOf(nil)
	for _, name := range s.labelsInUse() {
		label := c.Graph.Names().Label(name)
		if wanted.Str() == "" {
			total += c.Graph.LabelCount(label)
			continue
		}
		for node := range c.labelled(label) {
			if degree(c, []value{types.Node(node), wanted}).Int() > 0 && seen.add(types.Node(node)) == 1 {
				total++
			}
		}
	}
	return integer(total)
}
