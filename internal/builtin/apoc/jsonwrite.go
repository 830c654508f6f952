package apoc

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"graphd/internal/types"
)

// member is an entry of a JSON object, whose order matters: a value, or what writes one.
type member struct {
	key   string
	value value
	write func()
}

// jsonWriter writes values as APOC does. Its conversions and its exports differ in how
// they show the parts of a graph, and in the order of keys.
type jsonWriter struct {
	*builder
	order func(keys []string) []string
	// graphValue writes a node, a relationship or a path.
	graphValue func(w *jsonWriter, v value)
	leaves     int // the values written that hold no others
}

func (c *call) json(v value, order func([]string) []string, graphValue func(*jsonWriter, value)) string {
	w := jsonWriter{builder: &builder{c: c}, order: order, graphValue: graphValue}
	w.value(v)
	return w.String()
}

func (c *call) toJSON(v value) value { return types.String(c.json(v, c.keysInOrder, convertedEntity)) }

func (w *jsonWriter) value(v value) {
	switch kind := v.Kind(); {
	case kind == types.KindVector:
		w.array(v.Vector().Len(), func(i int) { w.add(v.Vector().Text(i)) })
	case v.IsList():
		w.array(v.Len(), func(i int) { w.value(v.At(i)) })
		return
	case kind == types.KindMap:
		w.object(w.members(v, w.order(v.Map().Keys))...)
		return
	case kind == types.KindNode || kind == types.KindRel || kind == types.KindPath:
		w.graphValue(w, v)
		return
	case kind == types.KindPoint:
		before := w.leaves
		w.object(pointMembers(v)...)
		w.leaves = before
	case v.IsNull() || kind == types.KindBool || v.IsNumber() && !math.IsNaN(v.Number()) && !math.IsInf(v.Number(), 0):
		w.add(v.String())
	default:
		w.text(w.c.display(v))
	}
	w.leaves++
}

func (w *jsonWriter) members(m value, keys []string) []member {
	w.c.reserve(len(keys) * entrySize)
	all := make([]member, len(keys))
	for i, key := range keys {
		all[i] = member{key: key, value: entry(m, key)}
	}
	return all
}

func (w *jsonWriter) text(s string) {
	w.add(`"`)
	for {
		at := strings.IndexFunc(s, func(r rune) bool { return r < ' ' || r == '"' || r == '\\' })
		if at < 0 {
			w.add(s, `"`)
			return
		}
		if short := strings.IndexByte("\"\\\b\f\n\r\t", s[at]); short >= 0 {
			w.add(s[:at], `\`, `"\bfnrt`[short:short+1])
		} else {
			w.add(s[:at], fmt.Sprintf(`\u%04X`, s[at]))
		}
		s = s[at+1:]
	}
}

func (w *jsonWriter) array(length int, item func(i int)) {
	w.add("[")
	for i := range length {
		w.separate(i, ",")
		item(i)
	}
	w.add("]")
}

func (w *jsonWriter) object(members ...member) {
	w.add("{")
	for i, m := range members {
		w.separate(i, ",")
		w.text(m.key)
		if w.add(":"); m.write != nil {
			m.write()
		} else {
			w.value(m.value)
		}
	}
	w.add("}")
}

func textMember(key, text string) member { return member{key: key, value: types.String(text)} }
func idText(entity value) string         { return strconv.FormatInt(entity.EntityID(), 10) }

// labelsMember and propertiesMember give nothing for an entity that has none.
func (w *jsonWriter) labelsMember(node value) []member {
	if labels := w.c.sortedLabels(node); len(labels) > 0 {
		return []member{{key: "labels", value: types.StringList(labels)}}
	}
	return nil
}

func (w *jsonWriter) propertiesMember(entity value) []member {
	props := w.c.properties(entity)
	if len(props.Map().Keys) == 0 {
		return nil
	}
	return []member{{key: "properties", write: func() { w.object(w.members(props, w.c.keysInOrder(w.c.storedKeys(entity)))...) }}}
}

// convertedEntity is the form of apoc.convert.toJson.
func convertedEntity(w *jsonWriter, v value) {
	if v.Kind() != types.KindPath {
		w.object(convertedMembers(w, v, w.value)...)
		return
	}
	// The parts of a path have their keys in the order of a map's.
	var part func(v value)
	part = func(v value) {
		members := convertedMembers(w, v, part)
		w.object(inBuckets(w.c, members, len(members), func(m member) uint32 { return keyHash(m.key) })...)
	}
	parts := w.c.asList(v)
	w.array(parts.Len(), func(i int) { part(parts.At(i)) })
}

func convertedMembers(w *jsonWriter, v value, node func(value)) []member {
	members := []member{textMember("id", idText(v)), textMember("type", strings.ToLower(v.Kind().String()))}
	if v.Kind() == types.KindNode {
		members = append(members, w.labelsMember(v)...)
	} else {
		start, end := w.c.Ends(v)
		members = append(members, textMember("label", w.c.typeOf(v)),
			member{key: "start", write: func() { node(start) }}, member{key: "end", write: func() { node(end) }})
	}
	return append(members, w.propertiesMember(v)...)
}

func pointMembers(point value) (all []member) {
	keys := []string{"crs", "x", "y", "z"}
	if _, err := types.Field(point, "latitude"); err == nil {
		keys = []string{"crs", "latitude", "longitude", "height"}
	}
	for _, key := range keys {
		v, _ := types.Field(point, key) // null for the third coordinate of a flat point
		all = append(all, member{key: key, value: v})
	}
	return all
}
