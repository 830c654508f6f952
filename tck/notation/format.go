// Package notation reads and writes values in the notation of the openCypher
// TCK's result tables. Values are those of Neo4j's Go driver, the package's
// only dependency, so it shares no code with the server that it is used to
// test. It has no state.
//
// Format is canonical: two values have the same text exactly when the TCK
// takes them for the same.
package notation

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"
)

// Style chooses among the ways in which the TCK compares values.
type Style struct {
	// SortLists makes the order of a list's elements count for nothing.
	SortLists bool
	// TemporalAsString writes a temporal value as the string of its ISO 8601
	// text, as the TCK does. Otherwise it is a call such as date('2020-01-31').
	TemporalAsString bool
	// UnsignedZero writes -0.0 as 0.0.
	UnsignedZero bool
}

// Format writes v so that values of different types never look alike.
func Format(v any) string { return Style{}.Format(v) }

// Format writes v in the style s. Labels and keys are sorted, and the ids of
// nodes and relationships are left out.
func (s Style) Format(v any) string {
	switch v := v.(type) {
	case nil:
		return "null"
	case bool, int64:
		return fmt.Sprint(v)
	case float64:
		return s.float(v)
	case string:
		return quote(v)
	case []byte:
		return fmt.Sprintf("bytes('%x')", v)
	case []any:
		return s.list(v)
	case map[string]any:
		return s.entries(v)
	case dbtype.Node:
		return "(" + s.entity(v.Labels, v.Props) + ")"
	case dbtype.Relationship:
		return "[" + s.entity([]string{v.Type}, v.Props) + "]"
	case dbtype.Path:
		return s.path(v)
	case dbtype.Point2D:
		return "point(" + s.entries(map[string]any{"srid": int64(v.SpatialRefId), "x": v.X, "y": v.Y}) + ")"
	case dbtype.Point3D:
		return "point(" + s.entries(map[string]any{"srid": int64(v.SpatialRefId), "x": v.X, "y": v.Y, "z": v.Z}) + ")"
	}
	constructor, text, ok := temporal(v)
	switch {
	case !ok:
		return fmt.Sprintf("%T(%v)", v, v)
	case s.TemporalAsString:
		return quote(text)
	}
	return constructor + "(" + quote(text) + ")"
}

func (s Style) float(f float64) string {
	switch {
	case math.IsInf(f, 1):
		return "Inf"
	case f == 0 && s.UnsignedZero:
		return "0.0"
	}
	format := byte('g')
	if a := math.Abs(f); a >= 1e-4 && a < 1e16 {
		format = 'f'
	}
	text := strconv.FormatFloat(f, format, -1, 64)
	if !strings.ContainsAny(text, ".eNI") {
		text += ".0"
	}
	return text
}

var escaper = strings.NewReplacer(`\`, `\\`, `'`, `\'`, "\n", `\n`, "\r", `\r`, "\t", `\t`)

func quote(s string) string { return "'" + escaper.Replace(s) + "'" }

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func name(s string) string {
	if s != "" && !strings.ContainsFunc(s, func(r rune) bool { return !isNameRune(r) }) {
		return s
	}
	return "`" + strings.ReplaceAll(s, "`", "``") + "`"
}

func (s Style) list(items []any) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = s.Format(item)
	}
	if s.SortLists {
		slices.Sort(texts)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

func (s Style) entries(m map[string]any) string {
	texts := make([]string, 0, len(m))
	for _, key := range slices.Sorted(maps.Keys(m)) {
		texts = append(texts, name(key)+": "+s.Format(m[key]))
	}
	return "{" + strings.Join(texts, ", ") + "}"
}

func (s Style) entity(labels []string, props map[string]any) string {
	var b strings.Builder
	for _, label := range slices.Sorted(slices.Values(labels)) {
		b.WriteString(":" + name(label))
	}
	if len(props) > 0 {
		b.WriteString(" " + s.entries(props))
	}
	return strings.TrimPrefix(b.String(), " ")
}

// path follows the relationships from the first node, because the driver
// lists a node only once however often the path visits it.
func (s Style) path(p dbtype.Path) string {
	nodes := make(map[string]dbtype.Node, len(p.Nodes))
	for _, n := range p.Nodes {
		nodes[n.ElementId] = n
	}
	var b strings.Builder
	at := p.Nodes[0].ElementId
	b.WriteString("<" + s.Format(nodes[at]))
	for _, r := range p.Relationships {
		if r.StartElementId == at {
			b.WriteString("-" + s.Format(r) + "->")
			at = r.EndElementId
		} else {
			b.WriteString("<-" + s.Format(r) + "-")
			at = r.StartElementId
		}
		b.WriteString(s.Format(nodes[at]))
	}
	return b.String() + ">"
}
