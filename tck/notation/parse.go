package notation

import (
	"fmt"
	"strconv"
	"strings"
	"text/scanner"
	"unicode"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"
)

// Parse reads one value. Temporal values have no form of their own in the TCK
// and stay strings; a point is written as Format writes it. Nodes get made-up
// ids, which serve only to connect a path.
func Parse(text string) (any, error) {
	p := &parser{rest: text}
	v := p.value()
	if p.peek() != scanner.EOF {
		p.fail("the end")
	}
	if p.err != nil {
		return nil, fmt.Errorf("cannot read the value %s: %w", text, p.err)
	}
	return v, nil
}

// parser drops the rest of its input at the first error, which ends every loop.
type parser struct {
	rest  string
	nodes int
	err   error
}

func (p *parser) fail(want string) {
	if p.err == nil {
		p.err = fmt.Errorf("expected %s at %q", want, p.rest)
	}
	p.rest = ""
}

func (p *parser) peek() rune {
	p.rest = strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	for _, r := range p.rest {
		return r
	}
	return scanner.EOF
}

func (p *parser) accept(token string) (found bool) {
	p.peek()
	p.rest, found = strings.CutPrefix(p.rest, token)
	return found
}

func (p *parser) expect(token string) {
	if !p.accept(token) {
		p.fail(token)
	}
}

func (p *parser) takeWhile(keep func(rune) bool) string {
	p.peek()
	rest := strings.TrimLeftFunc(p.rest, keep)
	taken := p.rest[:len(p.rest)-len(rest)]
	p.rest = rest
	return taken
}

func (p *parser) value() any {
	switch p.peek() {
	case '\'':
		return p.string()
	case '{':
		return p.entries()
	case '(':
		return p.node()
	case '<':
		return p.path()
	case '[':
		if strings.HasPrefix(p.rest, "[:") {
			return p.relationship()
		}
		list := []any{}
		p.separated("[", "]", func() { list = append(list, p.value()) })
		return list
	}
	return p.word()
}

func (p *parser) word() any {
	word := p.takeWhile(func(r rune) bool { return isNameRune(r) || strings.ContainsRune("+-.", r) })
	switch word {
	case "null":
		return nil
	case "true", "false":
		return word == "true"
	case "point":
		return p.point()
	}
	if i, err := strconv.ParseInt(word, 10, 64); err == nil {
		return i
	}
	f, err := strconv.ParseFloat(word, 64)
	if err != nil || !strings.ContainsAny(word, ".eEIN") { // an integer out of range is no float
		p.rest = word + p.rest
		p.fail("a value")
	}
	return f
}

func (p *parser) separated(open, end string, item func()) {
	p.expect(open)
	if p.accept(end) {
		return
	}
	for item(); p.accept(","); {
		item()
	}
	p.expect(end)
}

var unescapes = map[byte]byte{'\\': '\\', '\'': '\'', 'n': '\n', 'r': '\r', 't': '\t'}

func (p *parser) string() string {
	var b strings.Builder
	for i := 1; i < len(p.rest); i++ {
		c := p.rest[i]
		if c == '\'' {
			p.rest = p.rest[i+1:]
			return b.String()
		}
		if c == '\\' && i+1 < len(p.rest) && unescapes[p.rest[i+1]] != 0 {
			i++
			c = unescapes[p.rest[i]]
		}
		b.WriteByte(c)
	}
	p.fail("a closing quote")
	return ""
}

func (p *parser) name() string {
	if p.peek() != '`' {
		word := p.takeWhile(isNameRune)
		if word == "" {
			p.fail("a name")
		}
		return word
	}
	var parts []string // a doubled backtick looks like two quoted names side by side
	for strings.HasPrefix(p.rest, "`") {
		part, rest, closed := strings.Cut(p.rest[1:], "`")
		if !closed {
			p.fail("a closing backtick")
		}
		parts, p.rest = append(parts, part), rest
	}
	return strings.Join(parts, "`")
}

func (p *parser) entries() map[string]any {
	m := map[string]any{}
	p.separated("{", "}", func() {
		key := p.name()
		p.expect(":")
		m[key] = p.value()
	})
	return m
}

func (p *parser) point() any {
	p.expect("(")
	m := p.entries()
	p.expect(")")
	srid, hasSRID := m["srid"].(int64)
	x, hasX := m["x"].(float64)
	y, hasY := m["y"].(float64)
	if !hasSRID || !hasX || !hasY {
		p.fail("an integer srid and float coordinates")
	}
	if z, ok := m["z"].(float64); ok {
		return dbtype.Point3D{SpatialRefId: uint32(srid), X: x, Y: y, Z: z}
	}
	return dbtype.Point2D{SpatialRefId: uint32(srid), X: x, Y: y}
}

func (p *parser) properties() map[string]any {
	if p.peek() != '{' {
		return nil
	}
	return p.entries()
}

func (p *parser) node() dbtype.Node {
	p.nodes++
	n := dbtype.Node{ElementId: strconv.Itoa(p.nodes)}
	for p.expect("("); p.accept(":"); {
		n.Labels = append(n.Labels, p.name())
	}
	n.Props = p.properties()
	p.expect(")")
	return n
}

func (p *parser) relationship() dbtype.Relationship {
	p.expect("[:")
	r := dbtype.Relationship{Type: p.name(), Props: p.properties()}
	p.expect("]")
	return r
}

func (p *parser) path() dbtype.Path {
	p.expect("<")
	from := p.node()
	path := dbtype.Path{Nodes: []dbtype.Node{from}}
	for p.err == nil && !p.accept(">") {
		backward := p.accept("<")
		p.expect("-")
		r := p.relationship()
		if p.expect("-"); !backward {
			p.expect(">")
		}
		to := p.node()
		r.StartElementId, r.EndElementId = from.ElementId, to.ElementId
		if backward {
			r.StartElementId, r.EndElementId = to.ElementId, from.ElementId
		}
		path.Nodes, path.Relationships = append(path.Nodes, to), append(path.Relationships, r)
		from = to
	}
	return path
}
