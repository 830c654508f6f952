package apoc

import (
	"slices"

	"graphd/internal/builtin/procedures"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func metaProcedures() []procedure {
	options := params{optionalMap("config")}
	return []procedure{
		{
			name: "meta.data", args: options, call: surveying(metaData),
			columns: params{
				textArg("label"), textArg("property"), intArg("count"), boolArg("unique"), boolArg("index"), boolArg("existence"),
				textArg("type"), boolArg("array"), listArg("sample"), intArg("left"), intArg("right"),
				textsArg("other"), textsArg("otherLabels"), textArg("elementType"),
			},
			doc: "A row for each property and outgoing type of each label, and for each property and start label of each type. " +
				"Labels and types come in the order of their creation. " +
				"Options: `sample` (about how many nodes of a label to read: 1000, or -1 for all), `maxRels` (relationships of a type " +
				"to read at a node: 100, or -1), `includeLabels`, `excludeLabels`, `includeRels`, `excludeRels`.",
		},
		{
			name: "meta.schema", args: options, columns: params{mapArg("value")}, call: surveying(metaSchema),
			doc: "The labels and types as one map. It has the options of `apoc.meta.data`.",
		},
		{
			name: "meta.subGraph", args: params{mapArg("config")}, columns: subgraphColumns, call: surveying(metaGraph),
			doc: "`apoc.meta.graph` for the labels and types that the options pick.",
		},
		{
			name: "meta.graph", args: options, columns: subgraphColumns, call: surveying(metaGraph),
			doc: "The labels and types as a virtual graph, with their counts. It has the options of `apoc.meta.data`.",
		},
	}
}

var subgraphColumns = params{param("nodes", nodesType), param("relationships", relsType)}

func surveying(report func(*survey, procedures.Yield) error) procedureCall {
	return func(ctx *procedures.Context, args []value, yield procedures.Yield) error {
		s, err := takeSurvey(ctx.Context, args[0])
		if err != nil {
			return err
		}
		return report(s, yield)
	}
}

// metaRow is a row of apoc.meta.data.
type metaRow struct {
	label, property string
	onRels          bool
	kind            types.Kind
	rules           keyRules
	link            linkShape
	otherLabels     []string
}

func (r metaRow) values() []value {
	element, nodes := "node", max(r.link.nodes, 1)
	if r.onRels {
		element = "relationship"
	}
	return []value{
		types.String(r.label), types.String(r.property), integer(r.link.nodes),
		types.Bool(r.rules.unique), types.Bool(r.rules.indexed), types.Bool(r.rules.required),
		types.String(kindNames[r.kind]), types.Bool(r.link.several || isListKind(r.kind)), types.Null,
		integer(r.link.rels / nodes), integer(r.link.reverse / nodes),
		types.StringList(sortedKeys(r.link.others)), types.StringList(r.otherLabels), types.String(element),
	}
}

func isListKind(k types.Kind) bool { return k == types.KindList || k == types.KindBytes }

func metaData(s *survey, yield procedures.Yield) error {
	var rows []metaRow
	labels := s.labelOrder
	for _, name := range s.typeOrder {
		for _, label := range labels {
			if link := s.labels[label].links[storage.Out][name]; link != nil {
				rows = append(rows, metaRow{label: name, property: label, onRels: true, kind: types.KindRel, link: *link})
			}
		}
		for _, key := range sortedKeys(s.types[name]) {
			rows = append(rows, metaRow{label: name, property: key, onRels: true, kind: s.types[name][key], rules: s.rules(true, name, key)})
		}
	}
	for _, label := range labels {
		shape := s.labels[label]
		for _, name := range s.typeOrder {
			if link := shape.links[storage.Out][name]; link != nil {
				rows = append(rows, metaRow{label: label, property: name, kind: types.KindRel, link: *link})
			}
		}
		for _, key := range sortedKeys(shape.props) {
			row := metaRow{label: label, property: key, kind: shape.props[key], rules: s.rules(false, label, key)}
			if row.rules.unique {
				row.otherLabels = sortedKeys(shape.alongside)
			}
			rows = append(rows, row)
		}
	}
	for _, row := range rows {
		if err := yield(row.values()); err != nil {
			return err
		}
	}
	return nil
}

func metaSchema(s *survey, yield procedures.Yield) error {
	g, all := s.ctx.Graph, map[string]value{}
	relProps := map[string]value{}
	for name, props := range s.types {
		relProps[name] = s.describeProps(true, name, props)
		key := name
		if s.labels[name] != nil {
			key += " (RELATIONSHIP)"
		}
		all[key] = types.MapOf(map[string]value{
			"type": types.String("relationship"), "count": integer(g.TypeCount(g.Names().Type(name))), "properties": relProps[name],
		})
	}
	for label, shape := range s.labels {
		id, links := g.Names().Label(label), map[string]value{}
		for _, dir := range slices.Backward(directions) { // a type has one entry, and outgoing wins it
			for name, link := range shape.links[dir] {
				links[name] = types.MapOf(map[string]value{
					"direction": types.String([]string{storage.Out: "out", storage.In: "in"}[dir]),
					"count":     integer(g.EndCount(id, g.Names().Type(name), dir)),
					"labels":    types.StringList(sortedKeys(link.others)), "properties": relProps[name],
				})
			}
		}
		all[label] = types.MapOf(map[string]value{
			"type": types.String("node"), "count": integer(g.LabelCount(id)), "labels": types.StringList(sortedKeys(shape.alongside)),
			"properties": s.describeProps(false, label, shape.props), "relationships": types.MapOf(links),
		})
	}
	return yield([]value{types.MapOf(all)})
}

func (s *survey) describeProps(onRels bool, token string, props propertyKinds) value {
	all := map[string]value{}
	for key, kind := range props {
		rules := s.rules(onRels, token, key)
		about := map[string]value{
			"type": types.String(kindNames[kind]), "indexed": types.Bool(rules.indexed), "existence": types.Bool(rules.required),
		}
		if onRels {
			about["array"] = types.Bool(isListKind(kind))
		} else {
			about["unique"] = types.Bool(rules.unique)
		}
		all[key] = types.MapOf(about)
	}
	return types.MapOf(all)
}

func metaGraph(s *survey, yield procedures.Yield) error {
	g, labels := s.ctx.Graph, sortedKeys(s.labels)
	var nodes, rels []value
	byLabel := map[string]value{}
	for _, label := range labels {
		props := types.MapOf(map[string]value{"name": types.String(label), "count": integer(g.LabelCount(g.Names().Label(label)))})
		byLabel[label] = types.VirtualNode(&types.Virtual{ID: nextVirtualID(), Labels: []string{label}, Props: props.Map()})
		nodes = append(nodes, byLabel[label])
	}
	for _, name := range sortedKeys(s.types) {
		props := types.MapOf(map[string]value{"type": types.String(name), "count": integer(g.TypeCount(g.Names().Type(name)))})
		for _, start := range labels {
			for _, end := range labels {
				if s.labels[start].reaches(storage.Out, name, end) || s.labels[end].reaches(storage.In, name, start) {
					rels = append(rels, types.VirtualRel(&types.Virtual{
						ID: nextVirtualID(), Type: name, Start: byLabel[start], End: byLabel[end], Props: props.Map(),
					}))
				}
			}
			if err := s.ctx.ReserveItems(len(rels)); err != nil {
				return err
			}
		}
	}
	return yield([]value{types.List(nodes), types.List(rels)})
}

func (l *labelShape) reaches(dir storage.Direction, relType, other string) bool {
	link := l.links[dir][relType]
	return link != nil && link.others[other]
}
