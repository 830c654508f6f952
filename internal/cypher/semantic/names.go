package semantic

import "graphd/internal/cypher/ast"

type nameKey struct {
	kind NameKind
	text string
}

// nameUse is what a query does with a name.
type nameUse uint8

const (
	nameRead nameUse = 1 << iota
	nameCreated
)

// useName records a use and reports whether it is the first of its sort.
func (c *checker) useName(key nameKey, use nameUse) bool {
	if c.names == nil {
		c.names = map[nameKey]nameUse{}
	}
	before := c.names[key]
	c.names[key] = before | use
	return before&use == 0
}

func (c *checker) readName(kind NameKind, text string, at ast.Node) {
	if c.useName(nameKey{kind, text}, nameRead) {
		c.info.Names = append(c.info.Names, Name{Kind: kind, Text: text, Pos: at.Where().Pos})
	}
}

func (c *checker) createName(kind NameKind, text string) {
	c.useName(nameKey{kind, text}, nameCreated)
	if kind != KeyName {
		c.useName(nameKey{LabelOrTypeName, text}, nameCreated)
	}
}

// createKeys records the keys of props, if it is a literal map.
func (c *checker) createKeys(props ast.Expr) {
	if literal, ok := props.(*ast.MapLiteral); ok {
		for _, key := range literal.Keys {
			requireTokenName(key, literal)
			c.createName(KeyName, key)
		}
	}
}

func (c *checker) markCreatedNames() {
	for i, name := range c.info.Names {
		c.info.Names[i].Created = c.names[nameKey{name.Kind, name.Text}]&nameCreated != 0
	}
}
