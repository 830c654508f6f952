package apoc

import (
	"iter"
	"slices"

	"graphd/internal/builtin/schema"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// census counts the properties of the entities that are alike in their labels, or in their type and their ends.
type census struct {
	sampling
	onRels   bool
	kinds    *tally // of the first columns of each row
	profiles []map[string]*observations
}

type observations struct {
	count   int
	classes []string
}

var censusColumns = params{
	textArg("propertyName"), textsArg("propertyTypes"), boolArg("mandatory"), intArg("propertyObservations"), intArg("totalObservations"),
}

func nodeTypesProcedure() procedure {
	return procedure{
		name: "meta.nodeTypeProperties", args: params{optionalMap("config")}, columns: slices.Concat(params{textArg("nodeType"), textsArg("nodeLabels")}, censusColumns),
		doc: "A row for each property of each set of labels. A node is observed once for each of its labels. It has the options of `apoc.meta.data`.",
		call: func(p *proc, args []value) {
			c := census{sampling: p.sampling(args[0]), kinds: p.tallyOf(nil)}
			for node := range c.sampledNodes() {
				if len(c.typeFilter.include) == 0 || len(c.outgoingTypes(node)) > 0 {
					c.observe(node, tuple(types.StringList(p.sortedLabels(node))))
				}
			}
			c.report(p, func(kind value) []value { return []value{tokenName(p.texts(kind.At(0))), kind.At(0)} })
		},
	}
}

func relTypesProcedure() procedure {
	return procedure{
		name: "meta.relTypeProperties", args: params{optionalMap("config")},
		columns: slices.Concat(params{textArg("relType"), textsArg("sourceNodeLabels"), textsArg("targetNodeLabels")}, censusColumns),
		doc:     "`apoc.meta.nodeTypeProperties` for each type and the labels at its ends.",
		call: func(p *proc, args []value) {
			c := census{sampling: p.sampling(args[0]), kinds: p.tallyOf(nil), onRels: true}
			for node := range c.sampledNodes() {
				for _, t := range c.outgoingTypes(node) {
					name := tuple(types.String(p.Graph.Names().TypeName(t)))
					for _, edge := range c.sampledEdges(node.NodeID(), hop{t, storage.Out}) {
						c.observe(types.Rel(edge.Rel, t), tuple(name, types.StringList(p.sortedLabels(node)), types.StringList(p.sortedLabels(types.Node(edge.Node)))))
					}
				}
			}
			c.report(p, func(kind value) []value { return []value{tokenName(p.texts(kind.At(0))), kind.At(1), kind.At(2)} })
		},
	}
}

func tokenName(tokens []string) value {
	name := ""
	for _, token := range tokens {
		name += ":" + schema.Backticked(token)
	}
	return types.String(name)
}

func (s sampling) sampledNodes() iter.Seq[value] {
	return func(yield func(value) bool) {
		for _, name := range s.labelsInUse() {
			label := s.Graph.Names().Label(name)
			stride, seen := s.stride(label), 0
			for node := range s.labelled(label) {
				if seen++; (seen-1)%stride == 0 && !yield(types.Node(node)) {
					return
				}
			}
		}
	}
}

func (s sampling) outgoingTypes(node value) []types.TypeID {
	return filter(s.call, s.Graph.EdgeTypes(node.NodeID(), storage.Out, nil), func(t types.TypeID) bool {
		return s.typeFilter.allows(s.Graph.Names().TypeName(t))
	})
}

// observe takes the entity's kind as a list whose first item holds its labels or its type.
func (c *census) observe(entity, kind value) {
	if c.kinds.add(kind) == 1 {
		c.keep(kind)
		c.profiles = append(c.profiles, map[string]*observations{})
	}
	profile := c.profiles[c.kinds.find(kind)]
	for key, v := range c.packedProps(entity).All() {
		name := c.Graph.Names().KeyName(key)
		if profile[name] == nil {
			c.hold(2 * entrySize)
			profile[name] = &observations{}
		}
		seen := profile[name]
		if seen.count++; !slices.Contains(seen.classes, className(v)) {
			seen.classes = append(seen.classes, className(v))
		}
	}
}

func (c *census) report(p *proc, heading func(kind value) []value) {
	for i, kind := range c.kinds.values {
		profile, total := c.profiles[i], integer(c.kinds.counts[i])
		if len(profile) == 0 {
			p.yield(append(heading(kind), types.Null, types.Null, types.False, types.Int(0), total)...)
		}
		for _, key := range sortedKeys(profile) {
			required := slices.ContainsFunc(c.texts(kind.At(0)), func(token string) bool { return c.rules(c.onRels, token, key).required })
			classes := types.StringList(c.keysInOrder(profile[key].classes))
			p.yield(append(heading(kind), types.String(key), classes, types.Bool(required), integer(profile[key].count), total)...)
		}
	}
}
