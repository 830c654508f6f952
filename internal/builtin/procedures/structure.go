package procedures

import (
	"encoding/binary"
	"maps"
	"slices"
	"strings"

	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func structureProcedures() []*Procedure {
	type row = propertyUse
	owner := func(r row) string { return r.shape.title() }
	property := []column[row]{
		optionalText("propertyName", func(r row) string { return r.key }),
		texts("propertyTypes", func(r row) []string { return r.typeNames(storedTypeName) }).in(ast.Cypher5),
		texts("propertyTypes", func(r row) []string { return r.typeNames(cypherTypeName) }).in(ast.Cypher25),
		boolean("mandatory", func(r row) bool { return r.count == r.shape.count }),
	}
	return []*Procedure{
		warnOfTypeNames(tabulate(Procedure{
			ProcedureSignature: signature("db.schema.nodeTypeProperties", types.ModeRead), OnSystem: true,
			Doc: "Reads every node, and lists the properties and their types for each combination of labels.",
		}, nodeTypeProperties, append([]column[row]{
			text("nodeType", owner), texts("nodeLabels", func(r row) []string { return r.shape.names }),
		}, property...)...)),
		warnOfTypeNames(tabulate(Procedure{
			ProcedureSignature: signature("db.schema.relTypeProperties", types.ModeRead), OnSystem: true,
			Doc: "Reads every relationship, and lists the properties and their types for each relationship type.",
		}, relTypeProperties, append([]column[row]{text("relType", owner)}, property...)...)),
		tabulate(Procedure{
			ProcedureSignature: signature("db.schema.visualization", types.ModeRead), OnSystem: true,
			Doc: "Gives a virtual node for each label, joined by the types that start and end at them. " +
				"It works from counts, so it may join two labels that no single relationship joins.",
		}, visualize,
			computed("nodes", types.ListOf(types.NodeType), func(d diagram) types.Value { return types.List(d.nodes) }),
			computed("relationships", types.ListOf(types.RelType), func(d diagram) types.Value { return types.List(d.rels) })),
	}
}

// warnOfTypeNames marks the Cypher 5 form of a procedure with the column propertyTypes.
func warnOfTypeNames(p *Procedure) *Procedure {
	p.Warning = "Under Cypher 25, `propertyTypes` has other names, such as 'INTEGER NOT NULL' for 'Long'."
	return p
}

// shape is a tally of the entities that have one set of labels, or one type.
type shape struct {
	names      []string
	count      int
	properties map[storage.KeyID]*propertyUse
}

// propertyUse is how the entities of a shape use one key. A shape without
// properties has one with no key.
type propertyUse struct {
	shape   *shape
	key     string
	samples []types.Value // one of each type
	count   int
}

func (u propertyUse) typeNames(nameOf func(types.Value) string) (names []string) {
	for _, v := range u.samples {
		if name := nameOf(v); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// sameType compares stored values, whose lists hold items of one kind.
func sameType(a, b types.Value) bool {
	switch {
	case a.Kind() != b.Kind():
		return false
	case a.Kind() == types.KindVector:
		return cypherTypeName(a) == cypherTypeName(b)
	case a.Kind() != types.KindList:
		return true
	case a.Len() == 0 || b.Len() == 0:
		return a.Len() == b.Len()
	}
	return a.At(0).Kind() == b.At(0).Kind()
}

func cypherTypeName(v types.Value) string { return types.ValueType(v).String() }

func (s *shape) title() string {
	var title strings.Builder
	for _, name := range s.names {
		title.WriteString(":" + schema.Backticked(name))
	}
	return title.String()
}

func (s *shape) add(names *storage.Names, props storage.Props) {
	s.count++
	for key, value := range props.All() {
		use := s.properties[key]
		if use == nil {
			use = &propertyUse{shape: s, key: names.KeyName(key)}
			s.properties[key] = use
		}
		use.count++
		if !slices.ContainsFunc(use.samples, func(sample types.Value) bool { return sameType(sample, value) }) {
			use.samples = append(use.samples, value)
		}
	}
}

// storedTypeNames are the names that Neo4j takes from Java.
var storedTypeNames = [...]string{
	types.KindBool: "Boolean", types.KindInt: "Long", types.KindFloat: "Double", types.KindString: "String",
	types.KindBytes: "ByteArray", types.KindDate: "Date", types.KindLocalTime: "LocalTime", types.KindTime: "Time",
	types.KindLocalDateTime: "LocalDateTime", types.KindDateTime: "DateTime", types.KindDuration: "Duration",
	types.KindPoint: "Point", types.KindVector: "Vector", types.KindUUID: "UUID",
}

func storedTypeName(v types.Value) string {
	switch {
	case v.Kind() != types.KindList:
		return storedTypeNames[v.Kind()]
	case v.Len() == 0:
		return "StringArray"
	}
	return storedTypeNames[v.At(0).Kind()] + "Array"
}

func propertyUses[K comparable](shapes map[K]*shape) []propertyUse {
	var uses []propertyUse
	byNames := func(a, b *shape) int { return slices.Compare(a.names, b.names) }
	for _, s := range slices.SortedFunc(maps.Values(shapes), byNames) {
		if len(s.properties) == 0 {
			uses = append(uses, propertyUse{shape: s})
		}
		for _, key := range slices.Sorted(maps.Keys(s.properties)) {
			uses = append(uses, *s.properties[key])
		}
	}
	return uses
}

func nodeTypeProperties(ctx *Context, _ []types.Value) ([]propertyUse, error) {
	g, shapes := ctx.Graph, map[string]*shape{}
	var key []byte
	for id := range g.Nodes() {
		if err := ctx.Guard.Err(); err != nil {
			return nil, err
		}
		key = key[:0]
		for _, label := range g.NodeLabels(id) {
			key = binary.AppendUvarint(key, uint64(label))
		}
		s := shapes[string(key)]
		if s == nil {
			s = &shape{names: []string{}, properties: map[storage.KeyID]*propertyUse{}}
			for _, label := range g.NodeLabels(id) {
				s.names = append(s.names, g.Names().LabelName(label))
			}
			slices.Sort(s.names)
			shapes[string(key)] = s
		}
		s.add(g.Names(), g.NodeProps(id))
	}
	return propertyUses(shapes), nil
}

func relTypeProperties(ctx *Context, _ []types.Value) ([]propertyUse, error) {
	g, shapes := ctx.Graph, map[storage.TypeID]*shape{}
	for id := range g.Rels() {
		if err := ctx.Guard.Err(); err != nil {
			return nil, err
		}
		_, _, t := g.RelEnds(id)
		if shapes[t] == nil {
			shapes[t] = &shape{names: []string{g.Names().TypeName(t)}, properties: map[storage.KeyID]*propertyUse{}}
		}
		shapes[t].add(g.Names(), g.RelProps(id))
	}
	return propertyUses(shapes), nil
}
