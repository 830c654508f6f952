package apoc

import (
	"cmp"
	"maps"
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// survey is what a sample of the graph shows of its labels and types.
type survey struct {
	ctx             *functions.Context
	labelFilter     nameFilter
	typeFilter      nameFilter
	sample, maxRels int64 // negative for all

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
	others        map[string]bool // the labels at the far end
}

func takeSurvey(ctx *functions.Context, options value) (*survey, error) {
	c := newConfig(options)
	s := &survey{
		ctx: ctx, sample: c.number("sample", 1000, -1), maxRels: c.number("maxRels", 100, -1),
		labelFilter: nameFilter{c.texts("includeLabels", "labels"), c.texts("excludeLabels", "excludesLabels", "excludes")},
		typeFilter:  nameFilter{c.texts("includeRels", "rels"), c.texts("excludeRels")},
		labels:      map[string]*labelShape{}, types: map[string]propertyKinds{},
	}
	if err := c.check(); err != nil {
		return nil, err
	}
	g := ctx.Graph
	for id, name := range g.Names().Types() {
		if g.TypeCount(types.TypeID(id)) > 0 && s.typeFilter.allows(name) {
			s.types[name], s.typeOrder = propertyKinds{}, append(s.typeOrder, name)
		}
	}
	for id, name := range g.Names().Labels() {
		if g.LabelCount(types.LabelID(id)) > 0 && s.labelFilter.allows(name) {
			s.labelOrder = append(s.labelOrder, name)
			s.labels[name] = &labelShape{props: propertyKinds{}, alongside: map[string]bool{}, links: [2]map[string]*linkShape{{}, {}}}
			if err := s.sampleLabel(types.LabelID(id), s.labels[name]); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

// sampleLabel looks at evenly spaced nodes. The counts tell which types the label
// has, so it also looks at the first node with a type that it has not met.
func (s *survey) sampleLabel(label types.LabelID, shape *labelShape) error {
	g := s.ctx.Graph
	var unmet []hop
	for name := range s.types {
		for _, dir := range directions {
			if t := g.Names().Type(name); g.EndCount(label, t, dir) > 0 {
				unmet = append(unmet, hop{t, dir})
			}
		}
	}
	stride, seen := 1, 0
	if s.sample > 0 {
		stride = max(1, int(int64(g.LabelCount(label))/s.sample))
	}
	return eachNode(s.ctx, label, func(node types.NodeID) error {
		before := len(unmet)
		unmet = slices.DeleteFunc(unmet, func(h hop) bool { return g.Degree(node, h.dir, h.relType) > 0 })
		if seen++; (seen-1)%stride != 0 && len(unmet) == before {
			return nil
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
		return s.ctx.Guard.Err()
	})
}

// hop is a type of relationship and a direction to follow it in.
type hop struct {
	relType types.TypeID
	dir     storage.Direction
}

func (s *survey) noteLinks(node types.NodeID, h hop, links map[string]*linkShape) {
	g := s.ctx.Graph
	name := g.Names().TypeName(h.relType)
	if s.types[name] == nil {
		return
	}
	shape := links[name]
	if shape == nil {
		shape = &linkShape{others: map[string]bool{}}
		links[name] = shape
	}
	degree := g.Degree(node, h.dir, h.relType)
	shape.nodes++
	shape.rels += degree
	shape.reverse += g.Degree(node, h.dir.Reverse(), h.relType)
	shape.several = shape.several || degree > 1
	left := s.maxRels
	for edge := range edges(g, node, h.dir, h.relType) {
		s.notePropsOf(types.Rel(edge.Rel, h.relType), s.types[name])
		for _, label := range g.NodeLabels(edge.Node) {
			if other := g.Names().LabelName(label); s.labelFilter.allows(other) {
				shape.others[other] = true
			}
		}
		if left--; left == 0 {
			return
		}
	}
}

func (s *survey) notePropsOf(entity value, kinds propertyKinds) {
	g := s.ctx.Graph
	for key, v := range propsOf(g, entity).All() {
		name := g.Names().KeyName(key)
		kinds[name] = cmp.Or(kinds[name], v.Kind())
	}
}

// keyRules is what the schema says of one key of a label or type.
type keyRules struct {
	indexed, unique, required bool
}

func (s *survey) rules(onRels bool, token, key string) (rules keyRules) {
	g := s.ctx.Graph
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

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
