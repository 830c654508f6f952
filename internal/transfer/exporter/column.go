package exporter

import (
	"cmp"
	"math"
	"strings"

	"graphd/internal/transfer/importer"
	"graphd/internal/transfer/literal"
	"graphd/internal/types"
)

const arrayDelimiter = ";"

// column is one key in one file. It has one of neo4j-admin's types if that spells all its
// values exactly and harmlessly, and otherwise holds Cypher literals.
type column struct {
	name  string
	kind  string      // "" until a value is admitted
	value types.Value // in the row being written
}

// anyArray is the kind of an empty list, which an array of any type but byte can hold.
const anyArray = "[]"

var typeNames = map[types.Kind]string{
	types.KindString: "string", types.KindBool: "boolean", types.KindInt: "long", types.KindFloat: "double",
	types.KindDate: "date", types.KindTime: "time", types.KindLocalTime: "localtime", types.KindDateTime: "datetime",
	types.KindLocalDateTime: "localdatetime", types.KindDuration: "duration", types.KindPoint: "point", types.KindBytes: "byte[]",
}

func (c *column) admit(v types.Value) {
	if c.kind == importer.LiteralType {
		return
	}
	holdsEmptyList := func(kind string) bool { return strings.HasSuffix(kind, "[]") && kind != "byte[]" }
	switch kind := kindOf(v); {
	case c.kind == "" || c.kind == anyArray && holdsEmptyList(kind):
		c.kind = kind
	case kind != c.kind && (kind != anyArray || !holdsEmptyList(c.kind)):
		c.kind = importer.LiteralType
	}
}

func (c *column) typeName() string {
	if c.kind == anyArray {
		return "string[]"
	}
	return c.kind
}

func kindOf(v types.Value) string {
	if v.Kind() == types.KindVector { // a spreadsheet would compute with a leading minus
		if x := v.Vector(); !looksLikeFormula(x.Text(0)) {
			return importer.VectorType(x.Shape())
		}
		return importer.LiteralType
	}
	if v.Kind() != types.KindList {
		if !isPlainNumber(v) && looksLikeFormula(plainText(v)) {
			return importer.LiteralType
		}
		return cmp.Or(typeNames[v.Kind()], importer.LiteralType)
	}
	if v.Len() == 0 {
		return anyArray
	}
	for i := range v.Len() {
		// The importer reads "" as the empty list, and neo4j-admin trims the items.
		item := v.At(i)
		if item.IsList() || item.Kind() == types.KindUUID || item.Kind() == types.KindString && !isPlainItem(item.Str()) {
			return importer.LiteralType
		}
	}
	if looksLikeFormula(plainText(v.At(0))) {
		return importer.LiteralType
	}
	return typeNames[v.At(0).Kind()] + "[]"
}

func isPlainItem(s string) bool {
	return s != "" && s == strings.TrimSpace(s) && !strings.Contains(s, arrayDelimiter)
}

// isPlainNumber reports whether a minus in front of v is harmless.
func isPlainNumber(v types.Value) bool { return v.IsNumber() && !math.IsInf(v.Number(), 0) }

func looksLikeFormula(cell string) bool {
	trimmed := strings.TrimSpace(cell)
	return cell != "" && (cell[0] == '\t' || cell[0] == '\r') || trimmed != "" && strings.ContainsAny(trimmed[:1], "=+-@")
}

// plainText spells a value as neo4j-admin reads it.
func plainText(v types.Value) string {
	switch {
	case v.IsList():
		items := make([]string, v.Len())
		for i := range items {
			items[i] = plainText(v.At(i))
		}
		return strings.Join(items, arrayDelimiter)
	case v.Kind() == types.KindVector:
		items := make([]string, v.Vector().Len())
		for i := range items {
			items[i] = v.Vector().Text(i)
		}
		return strings.Join(items, arrayDelimiter)
	case v.Kind() == types.KindPoint:
		return strings.TrimSuffix(strings.TrimPrefix(v.Point().String(), "point("), ")")
	}
	text, _ := v.Text()
	return text
}

// appendCells ends a row with the columns' values, and forgets them.
func appendCells(row []byte, columns []*column) []byte {
	for _, c := range columns {
		switch row = append(row, ','); {
		case c.value.IsNull():
		case c.kind != importer.LiteralType:
			row = appendCell(row, plainText(c.value), true)
		default:
			text := literal.Format(c.value)
			if !isPlainNumber(c.value) && looksLikeFormula(text) {
				text = "(" + text + ")"
			}
			row = appendCell(row, text, true)
		}
		c.value = types.Null
	}
	return append(row, '\n')
}

// appendCell quotes a text that holds any common delimiter, so that a spreadsheet which
// splits on another finds no formula inside. An empty value is quoted, to tell it from none.
func appendCell(row []byte, text string, isValue bool) []byte {
	if (text != "" || !isValue) && text == strings.TrimSpace(text) && !strings.ContainsAny(text, ",;|\t\"\r\n") {
		return append(row, text...)
	}
	return append(append(append(row, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}
