package gds

import (
	"cmp"
	"slices"

	"graphd/internal/builtin/gds/projection"
	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

// loadQueries projects the rows of a query for nodes and one for relationships.
func (c *call) loadQueries(values config) *projection.Graph {
	var b projection.Builder
	c.eachRow(values, "nodeQuery", []string{"id"}, "labels", func(ids []int64, labels value, properties *types.Map) {
		if _, known := b.Find(ids[0]); !known {
			b.AddNode(c.Work, ids[0], c.labelsIn("labels", labels), properties)
		}
	})
	c.eachRow(values, "relationshipQuery", []string{"source", "target"}, "type", func(ids []int64, name value, properties *types.Map) {
		from, hasSource := b.Find(ids[0])
		to, hasTarget := b.Find(ids[1])
		if hasSource && hasTarget {
			b.AddRelationship(c.Work, from, to, c.typeIn("type", name), properties)
		} else if values.is(validateOption.name) {
			c.Fail("Failed to load a relationship from %d to %d because one of its nodes is not part of the node query. "+
				"To ignore the relationship, set `validateRelationships` to false.", ids[0], ids[1])
		}
	})
	g := b.Finish(c.Work, nil)
	if len(g.IDs) == 0 {
		c.Fail("Node-Query returned no nodes")
	}
	return g
}

// eachRow runs the query in an option. Each row has some ids, perhaps a column of names, and properties.
func (c *call) eachRow(values config, option string, idColumns []string, nameColumn string, visit func([]int64, value, *types.Map)) {
	query := procedures.Nested{Text: values.text(option), Params: values["parameters"].Map()}
	columns, err := c.host.Columns(query.Text)
	c.Must(err)
	for _, column := range idColumns {
		if !slices.Contains(columns, column) {
			c.Fail("Invalid %s, required column not found: '%s'", option, column)
		}
	}
	keys := slices.DeleteFunc(slices.Sorted(slices.Values(columns)), func(key string) bool { return key == nameColumn || slices.Contains(idColumns, key) })
	ids, properties := make([]int64, len(idColumns)), &types.Map{Keys: keys, Values: make([]value, len(keys))}
	c.Must(c.host.RunNested(&procedures.Context{Context: c.Context, Tx: c.tx, Host: c.host}, query, func(_ []string, row []value) error {
		return c.Run(func() {
			name := types.Null
			for i, column := range columns {
				if at := slices.Index(idColumns, column); at >= 0 {
					ids[at] = c.idIn(column, row[i])
				} else if column == nameColumn {
					name = row[i]
				} else {
					properties.Values[slices.Index(keys, column)] = row[i]
				}
			}
			visit(ids, name, properties)
		})
	}))
}

func (c *call) idIn(what string, v value) int64 {
	id, ok := asNode(c, v)
	if !ok {
		c.Fail("`%s` must be a node or an integer, but it was %s.", what, v.Brief())
	}
	return id.Int()
}

func (c *call) labelsIn(what string, v value) []string {
	if v.IsNull() {
		return nil
	}
	return c.namesIn(what, v)
}

func (c *call) typeIn(what string, v value) string {
	if !v.IsNull() && v.Kind() != types.KindString {
		c.Fail("`%s` must be a string, but it was %s.", what, v.Brief())
	}
	return cmp.Or(textOf(v), projection.All)
}
