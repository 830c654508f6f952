package apoc

import (
	"fmt"
	"regexp"
	"strings"

	"graphd/internal/types"
)

// display returns a value as Java prints it: strings have no quotes, at any depth.
func (c *call) display(v value) string {
	if text, ok := scalarText(v); ok {
		return text
	}
	out := builder{c: c}
	out.display(v)
	return out.String()
}

var clockText = regexp.MustCompile(`(\d\d:\d\d)(:\d\d)?(\.\d+)?`)

// scalarText is toString(), but that a time has no zero seconds, and a fraction of 3, 6 or 9 digits.
func scalarText(v value) (string, bool) {
	text, ok := v.Text()
	if !v.IsInstant() || v.Kind() == types.KindDate {
		return text, ok
	}
	m := clockText.FindStringSubmatch(text)
	seconds, fraction := m[2], m[3]
	if fraction != "" {
		fraction += "00"[:(3-(len(fraction)-1)%3)%3]
	} else if seconds == ":00" {
		seconds = ""
	}
	return strings.Replace(text, m[0], m[1]+seconds+fraction, 1), true
}

func (b *builder) display(v value) {
	switch text, isScalar := scalarText(v); {
	case isScalar:
		b.add(text)
	case v.IsList():
		b.add("[")
		for i := range v.Len() {
			b.separate(i, ", ")
			b.display(v.At(i))
		}
		b.add("]")
	case v.Kind() == types.KindMap:
		b.add("{")
		keys := v.Map().Keys
		if !b.sortsKeys {
			keys = b.c.keysInOrder(keys)
		}
		for i, key := range keys {
			b.separate(i, ", ")
			b.add(key, "=")
			b.display(entry(v, key))
		}
		b.add("}")
	case v.Kind() == types.KindNode:
		b.add(fmt.Sprintf("Node[%d]", v.EntityID()))
	case v.Kind() == types.KindRel:
		start, end := b.c.Ends(v)
		b.displayPath(&types.Path{Nodes: []value{start, end}, Rels: []value{v}})
	case v.Kind() == types.KindPath:
		b.displayPath(v.Path())
	default:
		b.add(v.String())
	}
}

func (b *builder) displayPath(p *types.Path) {
	b.add(fmt.Sprintf("(%d)", p.Nodes[0].EntityID()))
	for i, rel := range p.Rels {
		format := "<-[%s,%d]-(%d)"
		if start, _ := b.c.Ends(rel); start.EntityID() == p.Nodes[i].EntityID() {
			format = "-[%s,%d]->(%d)"
		}
		b.add(fmt.Sprintf(format, b.c.typeOf(rel), rel.EntityID(), p.Nodes[i+1].EntityID()))
	}
}
