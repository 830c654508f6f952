package types

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Text returns what toString() gives for v. There is none for null, nor for lists,
// maps and the parts of a graph.
func (v Value) Text() (text string, ok bool) {
	switch v.kind {
	case KindString:
		return v.Str(), true
	case KindInt:
		return strconv.FormatInt(v.Int(), 10), true
	case KindFloat:
		return FormatFloat(v.Float()), true
	case KindBool:
		return strconv.FormatBool(v.Bool()), true
	case KindDuration:
		return v.Duration().String(), true
	case KindPoint:
		return v.Point().String(), true
	case KindVector:
		return v.Vector().String(), true
	case KindUUID:
		return formatUUID(v.Bytes()), true
	default:
		if v.IsInstant() {
			return v.Instant().Text(), true
		}
		return "", false
	}
}

// FormatFloat writes f as Java does: the fewest digits that identify it but at
// least one after the point, with an exponent outside 0.001 to 10^7.
func FormatFloat(f float64) string { return formatFloat(f, 64) }

func formatFloat(f float64, bits int) string {
	switch size := math.Abs(f); {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 1):
		return "Infinity"
	case math.IsInf(f, -1):
		return "-Infinity"
	case size == 0 || 1e-3 <= size && size < 1e7:
		if f == math.Trunc(f) {
			return strconv.FormatFloat(f, 'f', 1, bits)
		}
		return strconv.FormatFloat(f, 'f', -1, bits)
	}
	text := strconv.FormatFloat(f, 'e', -1, bits)
	if !strings.Contains(text, ".") {
		text = strconv.FormatFloat(f, 'e', 1, bits)
	}
	digits, exponent, _ := strings.Cut(text, "e")
	power, _ := strconv.Atoi(exponent)
	return digits + "E" + strconv.Itoa(power)
}

// String returns v in Cypher's notation. It reads back as v, unless v holds
// a byte array or a part of a graph.
func (v Value) String() string {
	p := printer{limit: MaxSize}
	p.value(v)
	return p.String()
}

// Brief returns the start of String, for an error message.
func (v Value) Brief() string {
	p := printer{limit: 100}
	p.value(v)
	if p.full() {
		return strings.ToValidUTF8(p.String()[:p.limit], "") + "..."
	}
	return p.String()
}

// printer stops soon after it has written limit bytes.
type printer struct {
	strings.Builder
	limit int64
}

var constructorNames = map[Kind]string{
	KindDate: "date", KindLocalTime: "localtime", KindTime: "time",
	KindLocalDateTime: "localdatetime", KindDateTime: "datetime", KindDuration: "duration", KindUUID: "uuid",
}

func (p *printer) full() bool { return int64(p.Len()) > p.limit }

func (p *printer) value(v Value) {
	switch v.kind {
	case KindNull:
		p.WriteString("null")
	case KindString:
		p.quoted(v.Str())
	case KindList, KindBytes:
		p.sequence('[', ']', v.Len(), func(i int) { p.value(v.At(i)) })
	case KindMap:
		m := v.Map()
		p.sequence('{', '}', len(m.Keys), func(i int) {
			p.WriteString(QuoteName(m.Keys[i]) + ": ")
			p.value(m.Values[i])
		})
	case KindNode:
		fmt.Fprintf(p, "(%d)", v.EntityID())
	case KindRel:
		fmt.Fprintf(p, "-[%d]-", v.EntityID())
	case KindPath:
		p.value(v.Path().Nodes[0])
		for i, rel := range v.Path().Rels {
			p.value(rel)
			p.value(v.Path().Nodes[i+1])
		}
	default:
		text, _ := v.Text()
		if v.IsInstant() {
			text = v.Instant().String()
		}
		if name, ok := constructorNames[v.kind]; ok {
			text = name + "('" + text + "')"
		}
		p.WriteString(text)
	}
}

func (p *printer) sequence(opening, closing byte, n int, item func(i int)) {
	p.WriteByte(opening)
	for i := 0; i < n && !p.full(); i++ {
		if i > 0 {
			p.WriteString(", ")
		}
		item(i)
	}
	p.WriteByte(closing)
}

func (p *printer) quoted(s string) {
	const special, escapes = "'\\\n\r\t\b\f", `'\nrtbf`
	p.WriteByte('\'')
	for _, r := range s {
		switch i := strings.IndexRune(special, r); {
		case p.full():
			return
		case i >= 0:
			p.WriteByte('\\')
			p.WriteByte(escapes[i])
		case unicode.IsControl(r):
			fmt.Fprintf(p, `\u%04X`, r)
		default:
			p.WriteRune(r)
		}
	}
	p.WriteByte('\'')
}

// QuoteName returns a name as a query must spell it: in backticks, unless it is
// a plain identifier.
func QuoteName(name string) string {
	plain := name != ""
	for i, r := range name {
		plain = plain && (r == '_' || unicode.IsLetter(r) || i > 0 && unicode.IsDigit(r))
	}
	if plain {
		return name
	}
	if strings.Contains(name, `\u`) { // Unicode escapes are read even between backticks
		name = strings.ReplaceAll(name, `\`, `\u005C`)
	}
	return "`" + strings.ReplaceAll(name, "`", "``") + "`"
}
