package apoc

import (
	"iter"
	"slices"
	"strings"

	"graphd/internal/types"
)

var graphMLFormat = exportFormat{
	name: "graphml", columns: progressColumns, graph: graphAsGraphML, batchSize: -1,
	options: "`useTypes`, `format` (`gephi`, `tinkerpop`), `caption`",
}

const graphMLHead = `<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" ` +
	`xsi:schemaLocation="http://graphml.graphdrawing.org/xmlns http://graphml.graphdrawing.org/xmlns/1.0/graphml.xsd">
`

var (
	xmlText      = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#xd;")
	xmlAttribute = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\r", "&#xd;", "\n", "&#xa;", "\t", "&#x9;")
)

type graphMLWriter struct {
	*export
	out     *builder
	dialect string
}

// escaped replaces the characters that XML cannot hold in any form.
func (w graphMLWriter) escaped(escapes *strings.Replacer, text string) string {
	w.reserve(8 * len(text))
	return escapes.Replace(strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' && r != '\r' && r != '\t' || r == 0xFFFE || r == 0xFFFF {
			return '\uFFFD'
		}
		return r
	}, text))
}

// open begins a tag, with names and values in turn. It leaves out an attribute that is empty.
func (w graphMLWriter) open(tag string, attributes ...string) {
	w.out.add("<", tag)
	for pair := range slices.Chunk(attributes, 2) {
		if pair[1] != "" {
			w.out.add(" ", pair[0], `="`, w.escaped(xmlAttribute, pair[1]), `"`)
		}
	}
}

func (w graphMLWriter) datum(key, text string) {
	w.open("data", "key", key)
	w.out.add(">", w.escaped(xmlText, text), "</data>")
}

// keys declares the keys of some entities, and those under which their labels or types are written.
func (w graphMLWriter) keys(element string, entities iter.Seq[value], own []string) {
	keys, samples := w.keyKinds(entities)
	for entity := range entities {
		if entity.Kind() == types.KindRel || len(w.labelsOf(entity)) > 0 {
			keys = slices.Concat(slices.DeleteFunc(own, func(key string) bool { return slices.Contains(keys, key) }), keys)
			break
		}
	}
	for _, key := range w.keysInOrder(keys) {
		kind, items := "", ""
		if v := samples[key]; w.options.flag("useTypes", false) {
			if kind = "string"; v.IsList() && v.Len() > 0 {
				v, items = v.At(0), kind
			}
			if v.IsNumber() || v.Kind() == types.KindBool {
				kind = strings.ToLower(className(v))
			}
			if items != "" || v.IsList() {
				items = kind
			}
		}
		w.open("key", "id", key, "for", element, "attr.name", key, "attr.type", kind, "attr.list", items)
		w.out.add("/>\n")
	}
}

func (w graphMLWriter) close(tag string, entity value) {
	props := w.properties(entity)
	for _, key := range w.storedKeys(entity) {
		w.datum(key, w.flatText(entry(props, key)))
	}
	w.out.add("</", tag, ">\n")
	w.count(entity, len(props.Map().Keys))
	w.advance()
}

func graphAsGraphML(e *export, g exportedGraph) {
	w := graphMLWriter{e, e.data(), strings.ToLower(e.options.text("format", ""))}
	nodeKeys, relKeys := []string{"labels"}, []string{"label"}
	switch w.dialect {
	case "gephi":
		nodeKeys, relKeys = []string{"labels", "TYPE"}, []string{"label", "TYPE"}
	case "tinkerpop":
		nodeKeys, relKeys = []string{"labelV"}, []string{"labelE"}
	}
	w.out.add(graphMLHead)
	w.keys("node", g.nodes, slices.Clone(nodeKeys))
	w.keys("edge", g.rels, slices.Clone(relKeys))
	w.out.add(`<graph id="G" edgedefault="directed">` + "\n")
	for node := range g.nodes {
		w.node(node, nodeKeys[len(nodeKeys)-1])
	}
	for rel := range g.rels {
		start, end := e.Ends(rel)
		w.open("edge", "id", "e"+idText(rel), "source", "n"+idText(start), "target", "n"+idText(end), "label", w.attribute(e.typeOf(rel)))
		w.out.add(">")
		for _, key := range relKeys {
			w.datum(key, e.typeOf(rel))
		}
		w.close("edge", rel)
	}
	w.out.add("</graph>\n</graphml>\n")
}

// attribute returns labels or a type, unless the dialect has them only as data.
func (w graphMLWriter) attribute(tokens string) string {
	if w.dialect == "tinkerpop" {
		return ""
	}
	return tokens
}

func (w graphMLWriter) node(node value, labelKey string) {
	labels := w.labelText(node)
	w.open("node", "id", "n"+idText(node), "labels", w.attribute(labels))
	if w.out.add(">"); w.dialect == "tinkerpop" {
		labels = strings.TrimPrefix(labels, ":")
	}
	if labels != "" {
		w.datum(labelKey, labels)
	}
	if w.dialect == "gephi" {
		for _, key := range slices.Concat(w.call.texts(w.options.get(stringsType, "caption")), []string{"name", "title", "label", "id"}, w.storedKeys(node)) {
			if caption := got(w.Property(node, key)); !caption.IsNull() {
				w.datum("label", w.flatText(caption))
				break
			}
		}
	}
	w.close("node", node)
}
