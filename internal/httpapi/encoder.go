package httpapi

import (
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"graphd/internal/engine"
	"graphd/internal/types"
)

const (
	// flushSize is how much of a reply may gather before it is sent.
	flushSize = 64 << 10
	// longRow is the number of flushes after which a row may be broken off, as one
	// value can be long enough to outlast its transaction.
	longRow = 4
)

// encoder streams JSON. It puts in the commas itself.
type encoder struct {
	out   io.Writer
	buf   []byte
	err   error // once set, nothing more is sent
	comma bool  // a value has ended, so the next one needs a comma

	format
	refused error // why the format cannot hold a value that was written

	graph   engine.Entities // of the row being written
	flushes int             // since that row began
	stopped func() error    // says why the statement must end; nil outside rows
}

func (e *encoder) flush() {
	if e.err == nil {
		_, e.err = e.out.Write(e.buf)
	}
	e.buf = e.buf[:0]
}

// proceed sends a full buffer, and reports whether the client is still there.
func (e *encoder) proceed() bool {
	if len(e.buf) >= flushSize {
		e.flush()
		if e.flushes++; e.flushes > longRow && e.err == nil && e.stopped != nil {
			e.err = e.stopped()
		}
	}
	return e.err == nil
}

// raw writes text, which is JSON, as the next value.
func (e *encoder) raw(text string) {
	if e.comma {
		e.buf = append(e.buf, ',')
	}
	e.buf, e.comma = append(e.buf, text...), true
}

func (e *encoder) open(bracket string) {
	e.raw(bracket)
	e.comma = false
}

func (e *encoder) close(bracket string) { e.buf, e.comma = append(e.buf, bracket...), true }

func (e *encoder) key(name string) *encoder {
	e.string(name)
	e.buf, e.comma = append(e.buf, ':'), false
	return e
}

func (e *encoder) int(i int64) {
	e.raw("")
	e.buf = strconv.AppendInt(e.buf, i, 10)
}

func (e *encoder) bool(b bool) { e.raw(strconv.FormatBool(b)) }

// string writes s in pieces, as escapes can make it six times as long.
func (e *encoder) string(s string) {
	e.raw(`"`)
	for s != "" && e.proceed() {
		n := min(len(s), flushSize)
		for n < len(s) && n < flushSize+utf8.UTFMax && !utf8.RuneStart(s[n]) {
			n++
		}
		if piece := s[:n]; strings.ContainsFunc(piece, needsEscape) {
			quoted, _ := json.Marshal(piece) // cannot fail for a string
			e.buf = append(e.buf, quoted[1:len(quoted)-1]...)
		} else {
			e.buf = append(e.buf, piece...)
		}
		s = s[n:]
	}
	e.close(`"`)
}

func needsEscape(r rune) bool { return r < ' ' || r == '"' || r == '\\' || r == utf8.RuneError }

func (e *encoder) strings(items ...string) {
	e.open("[")
	for _, s := range items {
		e.string(s)
	}
	e.close("]")
}

func (e *encoder) value(v types.Value) {
	if !e.typed {
		e.content(v)
		return
	}
	if !e.has(v.Kind()) {
		e.unsupported(v.Kind())
		return
	}
	name := typeNames[v.Kind()]
	if v.Kind() == types.KindDateTime && v.DateTime().Zone.Name() != "" {
		name = zonedDateTime
	}
	e.open("{")
	e.key("$type").string(name)
	e.key("_value").content(v)
	e.close("}")
}

func (e *encoder) content(v types.Value) {
	switch kind := v.Kind(); {
	case kind == types.KindNull:
		e.raw("null")
	case kind == types.KindBool:
		e.bool(v.Bool())
	case kind == types.KindInt && !e.typed:
		e.int(v.Int())
	case kind == types.KindFloat && !e.typed && !math.IsNaN(v.Float()) && !math.IsInf(v.Float(), 0):
		e.raw(types.FormatFloat(v.Float()))
	case kind == types.KindString:
		e.string(v.Str())
	case kind == types.KindList:
		e.list(v.Len(), v.At)
	case kind == types.KindMap:
		e.object(v)
	case kind == types.KindNode:
		e.node(v)
	case kind == types.KindRel:
		e.relationship(v)
	case kind == types.KindPath:
		e.path(v.Path())
	case kind == types.KindVector:
		e.vector(v.Vector())
	default:
		e.string(textOf(v, e.typed))
	}
}

func (e *encoder) list(n int, item func(int) types.Value) {
	e.open("[")
	for i := 0; i < n && e.proceed(); i++ {
		e.value(item(i))
	}
	e.close("]")
}

func (e *encoder) object(v types.Value) {
	m := v.Map()
	e.open("{")
	for i := 0; i < len(m.Keys) && e.proceed(); i++ {
		at := v.KeyOrder().Place(i)
		e.key(m.Keys[at]).value(m.Values[at])
	}
	e.close("}")
}

// field starts a field of an entity, which the two formats name differently.
func (e *encoder) field(plain, typed string) *encoder {
	if e.typed {
		return e.key(typed)
	}
	return e.key(plain)
}

func (e *encoder) elementID(entity types.Value) {
	e.raw(`"`)
	e.buf = e.graph.AppendElementID(e.buf, entity) // digits, colons and a UUID
	e.close(`"`)
}

func (e *encoder) node(node types.Value) {
	e.open("{")
	e.field("elementId", "_element_id").elementID(node)
	e.field("labels", "_labels").open("[")
	for i := range e.graph.LabelCount(node) {
		e.string(e.graph.Label(node, i))
	}
	e.close("]")
	e.properties(node)
	e.close("}")
}

func (e *encoder) relationship(rel types.Value) {
	start, end := e.graph.Ends(rel)
	e.open("{")
	e.field("elementId", "_element_id").elementID(rel)
	e.field("startNodeElementId", "_start_node_element_id").elementID(start)
	e.field("endNodeElementId", "_end_node_element_id").elementID(end)
	e.field("type", "_type").string(e.graph.Type(rel))
	e.properties(rel)
	e.close("}")
}

func (e *encoder) properties(entity types.Value) {
	e.field("properties", "_properties").open("{")
	_ = e.graph.EachProperty(entity, func(key string, v types.Value) error {
		e.key(key).value(v)
		return e.err // the only error there can be
	})
	e.close("}")
}

// path writes nodes and relationships in turn.
func (e *encoder) path(p *types.Path) {
	e.list(len(p.Nodes)+len(p.Rels), func(i int) types.Value {
		if i%2 == 0 {
			return p.Nodes[i/2]
		}
		return p.Rels[i/2]
	})
}
