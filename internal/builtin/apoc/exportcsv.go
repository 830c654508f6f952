package apoc

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"graphd/internal/types"
)

var csvFormat = exportFormat{
	name: "csv", columns: progressColumns, graph: graphAsCSV, rows: rowsAsCSV, batchSize: 20000,
	options: "`delim`, `quotes` (`always`, `ifNeeded`, `none`), `differentiateNulls`, `escapeFormulas`, `useTypes`, `batchSize` (20000)",
}

type csvWriter struct {
	*export
	out               *builder
	delimiter, quotes string
	marksNulls        bool
	escapesFormulas   bool
}

func newCSVWriter(e *export) csvWriter {
	e.options.unsupported("bulkImport")
	w := csvWriter{export: e, delimiter: e.options.text("delim", ","), marksNulls: e.options.flag("differentiateNulls", false)}
	w.escapesFormulas = e.options.flag("escapeFormulas", !e.file.IsNull())
	switch quotes := entry(e.options.given, "quotes"); {
	case quotes.Kind() != types.KindBool:
		w.quotes = e.options.choice("quotes", "always", "ifNeeded", "none")
	case quotes.Bool():
		w.quotes = "always"
	}
	w.delimiter, w.out = w.delimiter[:byteOffset(w.delimiter, 1)], e.data()
	return w
}

// line writes cells, with so many empty ones before and after.
func (w csvWriter) line(before int, cells []value, after int) {
	w.out.add(strings.Repeat(w.delimiter, before))
	for i, v := range cells {
		w.out.separate(i, w.delimiter)
		w.cell(v)
	}
	w.out.add(strings.Repeat(w.delimiter, after), "\n")
}

// A spreadsheet runs a cell that starts as a formula, in quotes or not, unless it is just a number.
var (
	formulaStart = regexp.MustCompile(`^(\s*[-+=@]|[\t\r])`)
	signedNumber = regexp.MustCompile(`^[-+]\d{1,400}(\.\d{1,400})?(E-?\d{1,3})?$`)
)

func (w csvWriter) cell(v value) {
	if v.IsNull() && w.marksNulls {
		return
	}
	text := w.flatText(v)
	if w.escapesFormulas && formulaStart.MatchString(text) && !signedNumber.MatchString(text) {
		w.reserve(len(text))
		text = "'" + text
	}
	if w.quotes == "always" || w.quotes == "ifNeeded" && (strings.ContainsAny(text, w.delimiter+"\"\r\n") || text == "" && w.marksNulls) {
		w.reserve(2 * len(text))
		w.out.add(`"`, strings.ReplaceAll(text, `"`, `""`), `"`)
	} else {
		w.out.add(text)
	}
}

// flatText is a value in a format that has only text: JSON, unless it is a scalar.
func (c *call) flatText(v value) string {
	if text, ok := scalarText(v); v.IsNull() || ok && v.Kind() != types.KindPoint && v.Kind() != types.KindVector {
		return text
	}
	return c.json(v, c.keysInOrder, flatEntity)
}

func flatEntity(w *jsonWriter, v value) {
	if v.Kind() == types.KindPath {
		w.value(w.c.asList(v))
		return
	}
	members := []member{{key: "id", value: types.Int(v.EntityID())}}
	if v.Kind() == types.KindNode {
		members = append(members, member{key: "labels", value: types.StringList(w.c.sortedLabels(v))})
	} else {
		start, end := w.c.Ends(v)
		members = append(members, textMember("type", w.c.typeOf(v)),
			member{key: "start", value: types.Int(start.EntityID())}, member{key: "end", value: types.Int(end.EntityID())})
	}
	w.object(append(append(members, w.propertiesMember(v)...), member{key: "properties", value: emptyMap})[:len(members)+1]...)
}

func rowsAsCSV(e *export, columns []string, each rowSource) {
	w := newCSVWriter(e)
	w.line(0, types.StringList(columns).Items(), 0)
	each(func(row []value) {
		w.line(0, row, 0)
		for _, v := range row {
			if isEntity(v) {
				e.count(v, 0)
			} else {
				e.props++
			}
		}
		e.results++
		e.advance()
	})
}

// header returns the keys of some entities, and the headings of the own columns and of theirs.
func (w csvWriter) header(entities iter.Seq[value], own ...string) (keys, headings []string) {
	keys, samples := w.keyKinds(entities)
	slices.Sort(keys)
	typed := w.options.flag("useTypes", false)
	for _, heading := range own {
		if !typed {
			heading, _, _ = strings.Cut(heading, ":")
		}
		headings = append(headings, heading)
	}
	for _, key := range keys {
		if v := samples[key]; typed && (v.IsNumber() || v.Kind() == types.KindBool) {
			key += ":" + strings.ToLower(className(v))
		}
		headings = append(headings, key)
	}
	return keys, headings
}

func graphAsCSV(e *export, g exportedGraph) {
	w := newCSVWriter(e)
	nodeKeys, nodeHeadings := w.header(g.nodes, "_id:id", "_labels:label")
	relKeys, relHeadings := w.header(g.rels, "_start:id", "_end:id", "_type:label")
	w.line(0, types.StringList(slices.Concat(nodeHeadings, relHeadings)).Items(), 0)
	write := func(entity value, before, after int, keys []string, cells ...value) {
		props := e.properties(entity)
		for _, key := range keys {
			cells = append(cells, entry(props, key))
		}
		w.line(before, cells, after)
		e.count(entity, len(props.Map().Keys))
		e.advance()
	}
	for node := range g.nodes {
		write(node, 0, len(relHeadings), nodeKeys, types.String(idText(node)), types.String(e.labelText(node)))
	}
	for rel := range g.rels {
		start, end := e.Ends(rel)
		write(rel, len(nodeHeadings), 0, relKeys, types.String(idText(start)), types.String(idText(end)), types.String(e.typeOf(rel)))
	}
}

// labelText has a colon before each label.
func (c *call) labelText(node value) string {
	return strings.Join(append([]string{""}, c.sortedLabels(node)...), ":")
}
