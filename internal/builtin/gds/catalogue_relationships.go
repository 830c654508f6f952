package gds

import (
	"slices"
	"time"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

func relationshipProcedures() []*procedures.Procedure {
	const ends = "sourceNodeId targetNodeId relationshipType"
	typesArg, typeArg := optional("relationshipTypes", types.AnyType, starList), required("relationshipType", types.StringType)
	propertiesArg := required("relationshipProperties", types.ListOf(types.StringType))
	return []*procedures.Procedure{
		procedure("graph.relationships.stream", types.ModeRead, []types.Arg{graphNameArg, typesArg, configurationArg}, ends,
			"A projection's relationships.",
			func(c *call, args []value) {
				e := c.entryOf(args[0], c.configureRun(args[2]).text("username"))
				for _, r := range projection.Select(c.Work, e.Types, "relationship type", c.namesIn("relationshipTypes", args[1])) {
					eachEdge(e, r, func(from, to int64, _ uint32) { c.emit(integer(from), integer(to), types.String(r.Name)) })
				}
			}),
		procedure("graph.relationshipProperty.stream", types.ModeRead,
			[]types.Arg{graphNameArg, required("relationshipProperty", types.StringType), typesArg, configurationArg},
			ends+" propertyValue:number", "A property of a projection's relationships.", streamRelationshipProperties),
		procedure("graph.relationshipProperties.stream", types.ModeRead, []types.Arg{graphNameArg, propertiesArg, typesArg, configurationArg},
			ends+" relationshipProperty propertyValue:number", "The same for several properties.", streamRelationshipProperties),
		procedure("graph.relationship.write", types.ModeWrite,
			[]types.Arg{graphNameArg, typeArg, optional("relationshipProperty", types.StringType, types.String("")), configurationArg},
			"writeMillis graphName relationshipType relationshipProperty relationshipsWritten propertiesWritten configuration",
			"Creates a projection's relationships of one type in the database, perhaps with a property.",
			func(c *call, args []value) {
				property, properties := types.Null, []string(nil)
				if textOf(args[2]) != "" {
					property, properties = args[2], []string{args[2].Str()}
				}
				c.writeRelationships(args, property, properties, filterOptions...)
			}),
		procedure("graph.relationshipProperties.write", types.ModeWrite, []types.Arg{graphNameArg, typeArg, propertiesArg, configurationArg},
			"writeMillis graphName relationshipType relationshipProperties relationshipsWritten propertiesWritten configuration",
			"The same with several properties.",
			func(c *call, args []value) {
				c.writeRelationships(args, args[2], c.namesIn("relationshipProperties", args[2]))
			}),
		procedure("graph.relationships.drop", types.ModeRead, []types.Arg{graphNameArg, typeArg},
			"graphName relationshipType deletedRelationships deletedProperties", "Removes a type from a projection.", dropRelationships),
		procedure("graph.relationships.toUndirected", types.ModeRead, []types.Arg{graphNameArg, configurationArg},
			"inputRelationships relationshipsWritten mutateMillis"+timings,
			"Adds an undirected copy of `relationshipType` as `mutateRelationshipType`, perhaps with an `aggregation`.", toUndirected),
	}
}

func eachEdge(e *projection.Entry, r *projection.Relationships, visit func(from, to int64, edge uint32)) {
	for u, id := range e.IDs {
		for edge := r.Offsets[u]; edge < r.Offsets[u+1]; edge++ {
			visit(id, e.IDs[r.Targets[edge]], edge)
		}
	}
}

func (c *call) relationships(e *projection.Entry, name value) *projection.Relationships {
	return projection.Get(c.Work, e.Types, "relationship type", c.nameIn("relationshipType", name))
}

func (c *call) weights(r *projection.Relationships, names []string) (properties []projection.Weights) {
	for _, name := range names {
		properties = append(properties, projection.Get(c.Work, r.Properties, "`"+r.Name+"` relationship property", name))
	}
	return properties
}

func streamRelationshipProperties(c *call, args []value) {
	e := c.entryOf(args[0], c.configureRun(args[3]).text("username"))
	names, typeNames := c.namesIn("relationshipProperties", args[1]), c.namesIn("relationshipTypes", args[2])
	selected := projection.Select(c.Work, e.Types, "relationship type", typeNames)
	if slices.Contains(typeNames, projection.Star) {
		selected = slices.DeleteFunc(slices.Clone(selected), func(r *projection.Relationships) bool {
			return slices.ContainsFunc(names, func(name string) bool { return projection.Index(r.Properties, name) < 0 })
		})
		if len(selected) == 0 {
			c.Fail("Expecting at least one relationship projection to contain the property keys %v.", names)
		}
	}
	for _, r := range selected {
		properties := c.weights(r, names)
		eachEdge(e, r, func(from, to int64, edge uint32) {
			for _, p := range properties {
				if args[1].IsList() {
					c.emit(integer(from), integer(to), types.String(r.Name), types.String(p.Name), types.Float(p.Values[edge]))
				} else {
					c.emit(integer(from), integer(to), types.String(r.Name), types.Float(p.Values[edge]))
				}
			}
		})
	}
}

func (c *call) writeRelationships(args []value, shown value, keys []string, options ...option) {
	began, values := time.Now(), c.configureRun(args[3], slices.Concat(writeOptions, options)...)
	e := c.entryOf(args[0], values.text("username"))
	r := c.relationships(e, args[1])
	properties, row := c.weights(r, keys), make([]value, len(keys))
	w := c.newLinkWriter(r.Name, keys)
	eachEdge(e, r, func(from, to int64, edge uint32) {
		for i, p := range properties {
			row[i] = types.Float(p.Values[edge])
		}
		w.write(from, to, row)
	})
	c.emit(millisSince(began), args[0], args[1], shown, integer(w.written), integer(w.written*len(keys)), values.value())
}

func dropRelationships(c *call, args []value) {
	e := c.entryOf(args[0], "")
	r, properties := c.relationships(e, args[1]), fields{}
	for _, p := range r.Properties {
		properties[p.Name] = integer(r.Edges())
	}
	c.change(e, func(g *projection.Graph) { g.Types = projection.Without(g.Types, r.Name) })
	c.emit(args[0], args[1], integer(r.Edges()), types.MapOf(properties))
}

func toUndirected(c *call, args []value) {
	began := time.Now()
	values := c.configureRun(args[1], nameOption("relationshipType", "").required(), fixedLinks.options(mutate)[0], anyOption("aggregation", "", ""))
	e := c.entryOf(args[0], values.text("username"))
	r := c.relationships(e, values["relationshipType"])
	if r.Undirected {
		c.Fail("The specified relationship type `%s` is already undirected.", r.Name)
	}
	list := r.EdgeList(c.Work)
	list.Name = values.text("mutateRelationshipType")
	merges := c.aggregate(list, values["aggregation"])
	added := list.Build(c.Work, len(e.IDs), true)
	if merges {
		added = added.Merged(c.Work)
	}
	c.addRelationships(e, added)
	c.emit(integer(r.Edges()), integer(added.Edges()), integer(0), integer(0), integer(0), millisSince(began), values.value())
}

// aggregate gives the properties of list their aggregations: one for all, a map of them, or for
// null those that they have. It reports whether parallel relationships become one.
func (c *call) aggregate(list *projection.EdgeList, given value) (merges bool) {
	read := func(v value) projection.Aggregation {
		return projection.Aggregation(aggregationOption.read(c, v).Str())
	}
	merges = given.Kind() != types.KindMap && read(given).Merges()
	for i := range list.Properties {
		p, own := &list.Properties[i], given
		if given.Kind() == types.KindMap {
			own, _ = given.Map().Get(p.Name)
		}
		if !own.IsNull() {
			if p.Aggregation = read(own); p.Aggregation == projection.Count {
				p.Values = kernel.Filled(c.Work, len(p.Values), 1.0)
			}
		}
		merges = merges || p.Aggregation.Merges()
	}
	return merges
}
