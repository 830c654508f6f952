package apoc

import (
	"iter"
	"slices"
	"strings"

	"graphd/internal/types"
)

var jsonFormat = exportFormat{
	name: "json", columns: progressColumns, graph: graphAsJSON, rows: rowsAsJSON, batchSize: -1,
	options: "`jsonFormat` (`JSON_LINES`, `ARRAY_JSON`, `JSON`, `JSON_ID_AS_KEYS`), `writeNodeProperties`, `writeRelationshipProperties`",
}

type jsonExport struct {
	*export
	out                 *jsonWriter
	layout              string
	nodeProps, relProps bool
}

func newJSONExport(e *export) *jsonExport {
	j := &jsonExport{export: e, layout: e.options.choice("jsonFormat", "JSON_LINES", "ARRAY_JSON", "JSON", "JSON_ID_AS_KEYS")}
	j.nodeProps = e.options.flag("writeNodeProperties", true)
	j.relProps = e.options.flag("writeRelationshipProperties", j.nodeProps)
	j.out = &jsonWriter{builder: e.data(), order: e.keysInOrder, graphValue: j.graphValue}
	return j
}

func (j *jsonExport) graphValue(w *jsonWriter, v value) {
	if v.Kind() == types.KindPath {
		p := v.Path()
		w.object(member{key: "length", write: func() { w.add(integer(len(p.Rels)).String()) }},
			member{key: "rels", value: types.List(p.Rels)}, member{key: "nodes", value: types.List(p.Nodes)})
		return
	}
	before := w.leaves
	w.object(slices.Insert(j.members(v), 0, textMember("type", strings.ToLower(v.Kind().String())))...)
	w.leaves = before
	j.count(v, len(j.storedKeys(v)))
}

func (j *jsonExport) members(v value) []member {
	members := []member{textMember("id", idText(v))}
	if v.Kind() == types.KindNode {
		if members = append(members, j.out.labelsMember(v)...); j.nodeProps {
			members = append(members, j.out.propertiesMember(v)...)
		}
		return members
	}
	if members = append(members, textMember("label", j.typeOf(v))); j.relProps {
		members = append(members, j.out.propertiesMember(v)...)
	}
	start, end := j.Ends(v)
	return append(members, member{key: "start", write: func() { j.out.object(j.members(start)...) }},
		member{key: "end", write: func() { j.out.object(j.members(end)...) }})
}

// sequence writes what each gives, between brackets unless there are none.
func (j *jsonExport) sequence(brackets string, each func(write func(item func()))) {
	delimiter, written := ",", 0
	if brackets == "" {
		delimiter = "\n"
	}
	j.out.add(brackets[:len(brackets)/2])
	each(func(item func()) {
		j.out.separate(written, delimiter)
		item()
		written++
		j.advance()
	})
	j.out.add(brackets[len(brackets)/2:])
}

func (j *jsonExport) entities(brackets string, sources ...iter.Seq[value]) {
	j.sequence(brackets, func(write func(func())) {
		for _, source := range sources {
			for entity := range source {
				write(func() {
					if brackets == "{}" {
						j.out.add(`"`, idText(entity), `":`)
					}
					j.out.value(entity)
				})
			}
		}
	})
}

func graphAsJSON(e *export, g exportedGraph) {
	j := newJSONExport(e)
	brackets := map[string]string{"ARRAY_JSON": "[]", "JSON": "[]", "JSON_ID_AS_KEYS": "{}"}[j.layout]
	if j.layout == "JSON_LINES" || j.layout == "ARRAY_JSON" {
		j.entities(brackets, g.nodes, g.rels)
		return
	}
	j.out.object(member{key: "nodes", write: func() { j.entities(brackets, g.nodes) }}, member{key: "rels", write: func() { j.entities(brackets, g.rels) }})
}

func rowsAsJSON(e *export, columns []string, each rowSource) {
	j, members := newJSONExport(e), make([]member, len(columns))
	j.sequence(map[string]string{"ARRAY_JSON": "[]"}[j.layout], func(write func(func())) {
		each(func(row []value) {
			for i, column := range columns {
				members[i] = member{key: column, value: row[i]}
			}
			e.results++
			write(func() { j.out.object(members...) })
		})
	})
	e.props += int64(j.out.leaves)
}
