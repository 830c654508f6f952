package apoc

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

func jsonFunctions() []function {
	toJSON := function{
		name: "convert.toJson", args: params{anyArg("value")}, returns: types.StringType, takesNulls: true,
		doc:     "Any value, null too, as JSON. Keys are sorted.",
		example: "({b: [1.0, null], a: date('2024-03-09')})", want: `'{"a":"2024-03-09","b":[1.0,null]}'`, eval: writeJSON,
	}
	sortedJSON := toJSON
	sortedJSON.name, sortedJSON.doc = "convert.toSortedJsonMap", "Another name for `apoc.convert.toJson`."
	sortedJSON.example, sortedJSON.want = "({b: 1, a: 2})", `'{"a":2,"b":1}'`
	return []function{
		toJSON, sortedJSON,
		{
			name: "convert.fromJsonMap", args: params{textArg("map")}, returns: types.MapType,
			doc: "Reads a JSON object.", example: `('{"a": [1, 2.5]}')`, want: "{a: [1, 2.5]}", eval: readingJSON(types.MapType),
		},
		{
			name: "convert.fromJsonList", args: params{textArg("list")}, returns: types.ListType,
			doc: "Reads a JSON array.", example: `('[true, null, "a"]')`, want: "[true, null, 'a']", eval: readingJSON(types.ListType),
		},
	}
}

func readingJSON(want types.Type) functions.Eval {
	return func(ctx *functions.Context, args []value) (value, error) {
		if err := ctx.ReserveItems(len(args[0].Str())); err != nil {
			return types.Null, err
		}
		var parsed any
		decoder := json.NewDecoder(strings.NewReader(args[0].Str())) // it bounds the depth, and so that of fromJSON
		decoder.UseNumber()
		if err := decoder.Decode(&parsed); err != nil {
			return types.Null, refuse("the text is not JSON: %v", err)
		}
		if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
			return types.Null, refuse("the text is not JSON: more follows the first value")
		}
		v, err := types.Checked(fromJSON(parsed))
		if err == nil && !want.Contains(v) {
			err = refuse("expected JSON for a %s, but got %s", want, v.Brief())
		}
		return v, err
	}
}

func fromJSON(parsed any) value {
	switch parsed := parsed.(type) {
	case bool:
		return types.Bool(parsed)
	case string:
		return types.String(parsed)
	case json.Number:
		if n, err := parsed.Int64(); err == nil {
			return types.Int(n)
		}
		f, _ := parsed.Float64() // infinite if it is out of range
		return types.Float(f)
	case []any:
		return types.List(transform(parsed, fromJSON))
	case map[string]any:
		m := make(map[string]value, len(parsed))
		for key, item := range parsed {
			m[key] = fromJSON(item)
		}
		return types.MapOf(m)
	}
	return types.Null
}

// jsonWriter writes values until its first error.
type jsonWriter struct {
	ctx     *functions.Context
	out     bytes.Buffer
	strings *json.Encoder // writes to out
	err     error
}

func writeJSON(ctx *functions.Context, args []value) (value, error) {
	w := &jsonWriter{ctx: ctx}
	w.strings = json.NewEncoder(&w.out)
	w.strings.SetEscapeHTML(false)
	w.value(args[0])
	return types.String(w.out.String()), w.err
}

func (w *jsonWriter) value(v value) {
	if w.err == nil {
		w.err = w.ctx.Reserve(int64(w.out.Len()) + v.Footprint())
	}
	if w.err != nil {
		return
	}
	switch kind := v.Kind(); {
	case kind == types.KindFloat && (math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0)):
		w.text(types.FormatFloat(v.Float()))
	case v.IsNull() || v.IsNumber() || kind == types.KindBool:
		w.out.WriteString(v.String())
	case v.IsList() || kind == types.KindPath:
		w.list(asList(v))
	case kind == types.KindMap:
		w.object(v.Map())
	case kind == types.KindNode || kind == types.KindRel:
		w.object(w.entity(v).Map())
	case kind == types.KindPoint:
		w.object(pointFields(v))
	default:
		w.text(display(v))
	}
}

func (w *jsonWriter) text(s string) {
	_ = w.strings.Encode(s) // a string always encodes, and a buffer always takes it
	w.out.Truncate(w.out.Len() - len("\n"))
}

func (w *jsonWriter) list(list value) {
	w.out.WriteByte('[')
	for i := 0; i < list.Len() && w.err == nil; i++ {
		if i > 0 {
			w.out.WriteByte(',')
		}
		w.value(list.At(i))
	}
	w.out.WriteByte(']')
}

func (w *jsonWriter) object(m *types.Map) {
	w.out.WriteByte('{')
	for i := 0; i < len(m.Keys) && w.err == nil; i++ {
		if i > 0 {
			w.out.WriteByte(',')
		}
		w.text(m.Keys[i])
		w.out.WriteByte(':')
		w.value(m.Values[i])
	}
	w.out.WriteByte('}')
}

func (w *jsonWriter) entity(v value) value {
	fields := map[string]value{"id": types.String(strconv.FormatInt(v.EntityID(), 10))}
	if v.Kind() == types.KindNode {
		fields["type"], fields["labels"] = types.String("node"), types.StringList(labelsOf(w.ctx.Graph, v))
	} else {
		fields["type"], fields["label"] = types.String("relationship"), types.String(typeOf(w.ctx.Graph, v))
		fields["start"], fields["end"] = w.ctx.Ends(v)
	}
	var props value
	if props, w.err = w.ctx.Properties(v); len(entries(props).Keys) > 0 {
		fields["properties"] = props
	}
	return types.MapOf(fields)
}

func pointFields(point value) *types.Map {
	keys := []string{"crs", "x", "y", "z"}
	if _, err := types.Field(point, "latitude"); err == nil {
		keys = []string{"crs", "height", "latitude", "longitude"}
	}
	return &types.Map{Keys: keys, Values: transform(keys, func(key string) value {
		v, _ := types.Field(point, key) // null for the third coordinate of a flat point
		return v
	})}
}
