package apoc

import (
	"slices"

	"graphd/internal/storage"
	"graphd/internal/types"
)

func metaProcedures() []procedure {
	options := params{optionalMap("config")}
	return append([]procedure{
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
			name: "meta.graph", args: options, columns: subgraphColumns, call: surveying(metaGraph),
			doc: "The labels and types as a virtual graph, with their counts. It has the options of `apoc.meta.data`.",
		},
		{
			name: "meta.subGraph", args: params{mapArg("config")}, columns: subgraphColumns, call: surveying(metaGraph),
			doc: "Another name for `apoc.meta.graph`.",
		},
		{
			name: "meta.graphSample", args: options, columns: subgraphColumns,
			call: func(p *proc, args []value) {
				p.yield(p.sampling(args[0]).graphOfNames(func(_, _, _ string) bool { return true })...)
			},
			doc: "`apoc.meta.graph` from the counts alone: a type joins each label that it starts at to each that it ends at.",
		},
	}, statsProcedure(), nodeTypesProcedure(), relTypesProcedure())
}

func surveying(report func(*proc, *survey)) body {
	return func(p *proc, args []value) { report(p, p.takeSurvey(args[0])) }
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
		types.StringList(r.link.others), types.StringList(r.otherLabels), types.String(element),
	}
}

func isListKind(k types.Kind) bool { return k == types.KindList || k == types.KindBytes }

func metaData(p *proc, s *survey) {
	labels := s.labelOrder
	for _, name := range s.typeOrder {
		for _, label := range labels {
			if link := s.labels[label].links[storage.Out][name]; link != nil {
				p.yield(metaRow{label: name, property: label, onRels: true, kind: types.KindRel, link: *link}.values()...)
			}
		}
		for _, key := range sortedKeys(s.types[name]) {
			p.yield(metaRow{label: name, property: key, onRels: true, kind: s.types[name][key], rules: s.rules(true, name, key)}.values()...)
		}
	}
	for _, label := range labels {
		shape := s.labels[label]
		for _, name := range s.typeOrder {
			if link := shape.links[storage.Out][name]; link != nil {
				p.yield(metaRow{label: label, property: name, kind: types.KindRel, link: *link}.values()...)
			}
		}
		for _, key := range sortedKeys(shape.props) {
			row := metaRow{label: label, property: key, kind: shape.props[key], rules: s.rules(false, label, key)}
			if row.rules.unique {
				row.otherLabels = sortedKeys(shape.alongside)
			}
			p.yield(row.values()...)
		}
	}
}

func metaSchema(p *proc, s *survey) {
	g, all := s.Graph, fields{}
	relProps := fields{}
	for name, props := range s.types {
		relProps[name] = s.describeProps(true, name, props)
		key := name
		if s.labels[name] != nil {
			key += " (RELATIONSHIP)"
		}
		all[key] = types.MapOf(fields{
			"type": types.String("relationship"), "count": integer(g.TypeCount(g.Names().Type(name))), "properties": relProps[name],
		})
	}
	for label, shape := range s.labels {
		id, links := g.Names().Label(label), fields{}
		for _, dir := range slices.Backward(directions) { // a type has one entry, and outgoing wins it
			for name, link := range shape.links[dir] {
				links[name] = types.MapOf(fields{
					"direction": types.String([]string{storage.Out: "out", storage.In: "in"}[dir]),
					"count":     integer(reportedCount(g, id, hop{g.Names().Type(name), dir}, link)),
					"labels":    types.StringList(link.others), "properties": relProps[name],
				})
			}
		}
		all[label] = types.MapOf(fields{
			"type": types.String("node"), "count": integer(g.LabelCount(id)), "labels": emptyList,
			"properties": s.describeProps(false, label, shape.props), "relationships": types.MapOf(links),
		})
	}
	p.yield(types.MapOf(all))
}

func (s *survey) describeProps(onRels bool, token string, props propertyKinds) value {
	all := fields{}
	for key, kind := range props {
		rules := s.rules(onRels, token, key)
		about := fields{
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

// reportedCount is what APOC gives as the count of a label's relationships of a type: for outgoing ones,
// how many come in at their starts; for incoming ones, how many leave the first label at their starts.
func reportedCount(g *storage.Graph, label types.LabelID, h hop, link *linkShape) int {
	switch {
	case h.dir == storage.Out:
		return link.reverse
	case len(link.others) > 0:
		return g.EndCount(g.Names().Label(link.others[0]), h.relType, storage.Out)
	}
	return g.EndCount(label, h.relType, h.dir)
}
