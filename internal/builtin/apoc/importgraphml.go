package apoc

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"graphd/internal/builtin/apoc/jsondoc"
	"graphd/internal/types"
)

// graphMLKey declares a property.
type graphMLKey struct {
	ID      string  `xml:"id,attr"`
	For     string  `xml:"for,attr"`
	Name    string  `xml:"attr.name,attr"`
	Type    string  `xml:"attr.type,attr"`
	List    string  `xml:"attr.list,attr"`
	Default *string `xml:"default"`
}

// graphMLEntity is a node or an edge.
type graphMLEntity struct {
	ID     string         `xml:"id,attr"`
	Source string         `xml:"source,attr"`
	Target string         `xml:"target,attr"`
	Labels string         `xml:"labels,attr"`
	Label  string         `xml:"label,attr"`
	Data   []graphMLDatum `xml:"data"`
	Nested []struct{}     `xml:"graph"`
}

type graphMLDatum struct {
	Key  string `xml:"key,attr"`
	Text string `xml:",chardata"`
}

type graphMLReader struct {
	*importer
	keys     map[[2]string]graphMLKey // by element and id
	defaults map[string]fields        // by element
}

// importGraphML relies on encoding/xml, which fetches no external entity and expands none of a document's own.
func importGraphML(im *importer, source value) {
	in, file, err := im.input.open(source, im.options, jsondoc.MemoryPerByte)
	must(err)
	defer file.Close()
	r := graphMLReader{im, map[[2]string]graphMLKey{}, map[string]fields{"node": {}, "edge": {}}}
	decoder, isGraphML := xml.NewDecoder(in), false
	decoder.CharsetReader = func(name string, in io.Reader) (io.Reader, error) { return charset(name).NewDecoder().Reader(in), nil }
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		im.checkRead(err)
		switch start, _ := token.(xml.StartElement); start.Name.Local {
		case "graphml":
			isGraphML = true
		case "key":
			var key graphMLKey
			im.checkRead(decoder.DecodeElement(&key, &start))
			r.declare(key)
		case "node", "edge":
			var entity graphMLEntity
			im.checkRead(decoder.DecodeElement(&entity, &start))
			r.create(start.Name.Local, entity)
		case "hyperedge":
			refuse("hyperedges are not supported")
		}
	}
	if !isGraphML {
		refuse("the document is not GraphML")
	}
}

func (r graphMLReader) declare(key graphMLKey) {
	key.Name = cmp.Or(key.Name, key.ID)
	for element, defaults := range r.defaults {
		if key.For == element || key.For == "all" || key.For == "" {
			r.hold(4*entrySize + len(key.ID) + len(key.Name))
			if r.keys[[2]string{element, key.ID}] = key; key.Default != nil {
				defaults[key.Name] = r.keep(r.parse(key, *key.Default))
			}
		}
	}
}

func (r graphMLReader) parse(key graphMLKey, text string) value {
	if key.List == "" {
		return graphMLScalar(key.Type, text)
	}
	c := r.input.call
	return listOf(c, c.items(c.fromJSON(types.String(text), types.Null, types.Null, types.ListType)), func(item value) value {
		return graphMLScalar(key.List, c.display(item))
	})
}

func graphMLScalar(kind, text string) value {
	switch trimmed := strings.TrimSpace(text); strings.ToLower(kind) {
	case "int", "long":
		return types.Int(valid(strconv.ParseInt(trimmed, 10, 64)))
	case "float", "double":
		return types.Float(valid(strconv.ParseFloat(trimmed, 64)))
	case "boolean":
		return types.Bool(strings.EqualFold(trimmed, "true") || trimmed == "1")
	}
	return types.String(text)
}

func (r graphMLReader) create(element string, e graphMLEntity) {
	if len(e.Nested) > 0 {
		refuse("graphs within nodes and edges are not supported")
	}
	props, tokenKey, tokens := fields{}, "labels", e.Labels
	if element == "edge" {
		tokenKey, tokens = "label", e.Label
	}
	readsTokens := element == "edge" && tokens == "" || r.options.flag("readLabels", false)
	for _, datum := range e.Data {
		key := r.keys[[2]string{element, datum.Key}]
		switch name := cmp.Or(key.Name, datum.Key); {
		case name == tokenKey && readsTokens && cmp.Or(tokens, datum.Text) == datum.Text:
			tokens, tokenKey = datum.Text, "" // another of that name is a property
		case datum.Text != "" || key.Default == nil && key.List == "" && cmp.Or(key.Type, "string") == "string":
			r.input.put(props, name, r.parse(key, datum.Text))
		}
	}
	if element == "node" && r.options.flag("storeNodeIds", false) {
		props["id"] = types.String(e.ID)
	}
	all := r.input.overlay(r.input.mapOf(r.defaults[element]), r.input.mapOf(props))
	switch {
	case element == "edge":
		r.counted(r.createRel(r.node(e.Source), cmp.Or(tokens, r.options.text("defaultRelationshipType", "RELATED")), all, r.node(e.Target)))
	case readsTokens:
		r.addNode(e.ID, slices.Collect(strings.FieldsFuncSeq(tokens, func(c rune) bool { return c == ':' })), all)
	default:
		r.addNode(e.ID, nil, all)
	}
}

func (r graphMLReader) node(id string) value {
	if r.byID[id].IsNull() {
		refuse("an edge names the node %s, which has not come yet", types.String(id).Brief())
	}
	return r.byID[id]
}
