package gds

import (
	"maps"
	"slices"
	"time"

	"graphd/internal/builtin/gds/projection"
	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

func nodeProcedures() []*procedures.Procedure {
	args := func(properties types.Type) []types.Arg {
		return []types.Arg{graphNameArg, required("nodeProperties", properties), optional("nodeLabels", types.AnyType, starList), configurationArg}
	}
	return []*procedures.Procedure{
		procedure("graph.nodeProperty.stream", types.ModeRead, args(types.StringType), "nodeId propertyValue nodeLabels",
			"A property of a projection's nodes. The option `listNodeLabels` fills the last column.", streamNodeProperties),
		procedure("graph.nodeProperties.stream", types.ModeRead, args(types.AnyType), "nodeId nodeProperty propertyValue nodeLabels",
			"The same for several properties.", streamNodeProperties),
		procedure("graph.nodeProperties.write", types.ModeWrite, args(types.AnyType), "writeMillis graphName nodeProperties propertiesWritten configuration",
			"Writes properties of a projection's nodes to the database. A map gives them other names.", writeNodeProperties),
		procedure("graph.nodeProperties.drop", types.ModeRead,
			[]types.Arg{graphNameArg, required("nodeProperties", types.AnyType), configurationArg}, "graphName nodeProperties propertiesRemoved",
			"Removes node properties from a projection. With `failIfMissing: false`, they need not be there.", dropNodeProperties),
	}
}

// holders returns the nodes of the given labels, which must all have the properties. For Star,
// it is those of the labels that do.
func (c *call) holders(e *projection.Entry, properties []string, given value) *projection.View {
	labels := c.namesIn("nodeLabels", given)
	var fitting []string
	for _, label := range projection.Select(c.Work, e.Labels, "node label", labels) {
		lacking := slices.IndexFunc(properties, func(name string) bool {
			return !slices.Contains(projection.Get(c.Work, e.Properties, "node property", name).Labels, label.Name)
		})
		if lacking < 0 {
			fitting = append(fitting, label.Name)
		} else if !slices.Contains(labels, projection.Star) {
			c.Fail("Expecting all specified node projections to have all given properties defined. Could not find `%s` for the label `%s`.",
				properties[lacking], label.Name)
		}
	}
	if fitting == nil {
		c.Fail("Expecting at least one node projection to contain the property keys %v.", properties)
	}
	return e.View(c.Work, fitting, nil)
}

func streamNodeProperties(c *call, args []value) {
	values, names := c.configureRun(args[3], flag("listNodeLabels", "")), c.namesIn("nodeProperties", args[1])
	e := c.entryOf(args[0], values.text("username"))
	view, columns := c.holders(e, names, args[2]), make([]projection.Column, len(names))
	for i, name := range names {
		columns[i] = view.Column(c.Work, name)
	}
	for u, id := range view.IDs {
		var labels []string
		for _, label := range e.Labels {
			if values.is("listNodeLabels") && label.Has(view.InWhole(uint32(u))) {
				labels = append(labels, label.Name)
			}
		}
		for i, column := range columns {
			if v := column.At(uint32(u)); len(c.columns) == 3 {
				c.emit(integer(id), v, types.StringList(labels))
			} else {
				c.emit(integer(id), types.String(names[i]), v, types.StringList(labels))
			}
		}
	}
}

func writeNodeProperties(c *call, args []value) {
	began, values, sources := time.Now(), c.configureRun(args[3], writeOptions...), map[string]string{}
	e := c.entryOf(args[0], values.text("username"))
	for name, target := range c.keyed("nodeProperties", args[1], types.String) {
		sources[c.nameIn("nodeProperties", target)] = name
	}
	view, targets, written := c.holders(e, slices.Collect(maps.Values(sources)), args[2]), slices.Sorted(maps.Keys(sources)), 0
	for _, target := range targets {
		column, key := view.Column(c.Work, sources[target]), c.key(target)
		for u, id := range view.IDs {
			written += c.setProperty(id, key, column.At(uint32(u)))
		}
	}
	c.emit(millisSince(began), args[0], types.StringList(targets), integer(written), values.value())
}

func dropNodeProperties(c *call, args []value) {
	values := c.configureRun(args[2], flag("failIfMissing", "").or(types.True))
	e, names := c.entryOf(args[0], values.text("username")), c.namesIn("nodeProperties", args[1])
	slices.Sort(names)
	names = slices.DeleteFunc(slices.Compact(names), func(name string) bool {
		return !values.is("failIfMissing") && projection.Index(e.Properties, name) < 0
	})
	removed := 0
	for _, name := range names {
		removed += len(e.View(c.Work, projection.Get(c.Work, e.Properties, "node property", name).Labels, nil).IDs)
	}
	c.change(e, func(g *projection.Graph) {
		for _, name := range names {
			g.Properties = projection.Without(g.Properties, name)
		}
	})
	c.emit(args[0], types.StringList(names), integer(removed))
}
