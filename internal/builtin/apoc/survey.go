package apoc

import (
	"cmp"
	"slices"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// sampling holds the options that say which part of the graph to look at.
type sampling struct {
	*call
	labelFilter, typeFilter nameFilter
	sample, maxRels         int64 // negative for all
}

func (c *call) sampling(options value) sampling {
	o := c.config(options)
	return sampling{
		call: c, sample: o.number("sample", 1000, -1), maxRels: o.number("maxRels", 100, -1),
		labelFilter: nameFilter{o.set("includeLabels", "labels"), o.set("excludeLabels", "excludesLabels", "excludes")},
		typeFilter:  nameFilter{o.set("includeRels", "rels"), o.set("excludeRels", "excludes")},
	}
}

// stride returns how many nodes of a label there are for each that is looked at.
func (s sampling) stride(label types.LabelID) int {
	if s.sample <= 0 {
		return 1
	}
	return max(1, int(int64(s.Graph.LabelCount(label))/s.sample))
}

// labelsInUse and typesInUse return the names that the options allow, oldest first.
func (s sampling) labelsInUse() []string {
	return filter(s.call, s.Graph.Names().Labels(), func(name string) bool {
		return s.Graph.LabelCount(s.Graph.Names().Label(name)) > 0 && s.labelFilter.allows(name)
	})
}

func (s sampling) typesInUse() []string {
	return filter(s.call, s.Graph.Names().Types(), func(name string) bool {
		return s.Graph.TypeCount(s.Graph.Names().Type(name)) > 0 && s.typeFilter.allows(name)
	})
}

// survey is what a sample of the graph shows of its labels and types.
type survey struct {
	sampling

	labels map[string]*labelShape
	types  map[string]propertyKinds
	// The keys of labels and types, oldest name first.
	labelOrder, typeOrder []string
}

// propertyKinds holds, for each key, the kind of the first value that was seen.
type propertyKinds map[string]types.Kind

type labelShape struct {
	props propertyKinds
	// alongside holds the other labels of the label's nodes.
	alongside map[string]bool
	links     [2]map[string]*linkShape // by direction, then type
}

// linkShape describes the relationships of one type and direction at a label.
type linkShape struct {
	nodes         int // that have any
	rels, reverse int // at those nodes: in this direction, and in the other
	several       bool
	others        []string // the labels at the far end, as they were met
}

func (c *call) takeSurvey(options value) *survey {
	s := &survey{sampling: c.sampling(options), labels: map[string]*labelShape{}, types: map[string]propertyKinds{}}
	s.labelOrder, s.typeOrder = s.labelsInUse(), s.typesInUse()
	for _, name := range s.typeOrder {
		s.types[name] = propertyKinds{}
	}
	for _, name := range s.labelOrder {
		c.hold(4 * entrySize)
		s.labels[name] = &labelShape{props: propertyKinds{}, alongside: map[string]bool{}, links: [2]map[string]*linkShape{{}, {}}}
		s.sampleLabel(c.Graph.Names().Label(name), s.labels[name])
	}
	return s
}

// sampleLabel looks at evenly spaced nodes. The counts tell which types the label
// has, so it also looks at the first node with a type that it has not met.
func (s *survey) sampleLabel(label types.LabelID, shape *labelShape) {
	g := s.Graph
	var unmet []hop
	for name := range s.types {
		for _, dir := range directions {
			if t := g.Names().Type(name); g.EndCount(label, t, dir) > 0 {
				unmet = append(unmet, hop{t, dir})
			}
		}
	}
	stride, seen := s.stride(label), 0
	for node := range s.labelled(label) {
		before := len(unmet)
		unmet = slices.DeleteFunc(unmet, func(h hop) bool { return g.Degree(node, h.dir, h.relType) > 0 })
		if seen++; (seen-1)%stride != 0 && len(unmet) == before {
			continue
		}
		s.notePropsOf(types.Node(node), shape.props)
		for _, other := range g.NodeLabels(node) {
			if other != label {
				shape.alongside[g.Names().LabelName(other)] = true
			}
		}
		for _, dir := range directions {
			for _, t := range g.EdgeTypes(node, dir, nil) {
				s.noteLinks(node, hop{t, dir}, shape.links[dir])
			}
		}
	}
}

func (s *survey) noteLinks(node types.NodeID, h hop, links map[string]*linkShape) {
	g := s.Graph
	name := g.Names().TypeName(h.relType)
	if s.types[name] == nil {
		return
	}
	shape := links[name]
	if shape == nil {
		shape = &linkShape{}
		links[name] = shape
		s.hold(4 * entrySize)
	}
	degree := g.Degree(node, h.dir, h.relType)
	shape.nodes++
	shape.rels += degree
	shape.reverse += g.Degree(node, h.dir.Reverse(), h.relType)
	shape.several = shape.several || degree > 1
	for _, edge := range s.sampledEdges(node, h) {
		s.step()
		s.notePropsOf(types.Rel(edge.Rel, h.relType), s.types[name])
		for _, label := range g.NodeLabels(edge.Node) {
			if other := g.Names().LabelName(label); s.labelFilter.allows(other) && !slices.Contains(shape.others, other) {
				shape.others = append(shape.others, other)
			}
		}
	}
}

// sampledEdges returns at most maxRels relationships, the newest of them first, as APOC meets them.
func (s sampling) sampledEdges(node types.NodeID, h hop) (edges []storage.Edge) {
	for edge := range s.edges(node, h.dir, h.relType) {
		if edges = append(edges, edge); int64(len(edges)) == s.maxRels {
			break
		}
	}
	return sortStable(s.call, edges, func(a, b storage.Edge) int { return cmp.Compare(b.Rel, a.Rel) })
}

func (s *survey) notePropsOf(entity value, kinds propertyKinds) {
	g := s.Graph
	for key, v := range s.packedProps(entity).All() {
		name := g.Names().KeyName(key)
		kinds[name] = cmp.Or(kinds[name], v.Kind())
	}
}

// keyRules is what the schema says of one key of a label or type.
type keyRules struct {
	indexed, unique, required bool
}

func (s sampling) rules(onRels bool, token, key string) (rules keyRules) {
	g := s.Graph
	tokenID, keyID := uint32(g.Names().Label(token)), g.Names().Key(key)
	if onRels {
		tokenID = uint32(g.Names().Type(token))
	}
	for _, ix := range g.Schema().Indexes {
		if ix.OnRels == onRels && slices.Contains(ix.Tokens, tokenID) && slices.Contains(ix.Keys, keyID) {
			rules.indexed, rules.unique = true, rules.unique || ix.Unique
		}
	}
	rules.required = slices.ContainsFunc(g.Schema().Constraints, func(c *storage.Constraint) bool {
		return c.OnRels == onRels && c.Token == tokenID && slices.Contains(c.Keys, keyID) &&
			(c.Kind == storage.ExistenceConstraint || c.Kind == storage.KeyConstraint)
	})
	return rules
}
