package gds

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"graphd/internal/builtin/gds/kernel"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

const graphColumns = `graphName database databaseLocation memoryUsage sizeInBytes nodeCount relationshipCount configuration density
	creationTime modificationTime schema schemaWithOrientation`

func listProcedures() []*procedures.Procedure {
	noText := types.String("")
	return []*procedures.Procedure{
		procedure("graph.list", types.ModeRead, []types.Arg{optional("graphName", types.StringType, types.Null)},
			"degreeDistribution "+graphColumns, "Describes the projections, or the one with a name.",
			func(c *call, args []value) {
				for _, e := range c.catalog().List(c.host.Identity()) {
					if name := textOf(args[0]); name == "" || name == e.Name {
						c.emitFields(c.describe(e))
					}
				}
			}),
		procedure("graph.exists", types.ModeRead, []types.Arg{graphNameArg}, "graphName exists", "Whether the user has a projection of that name.",
			func(c *call, args []value) { c.emit(args[0], graphExists(c, args)) }),
		procedure("graph.drop", types.ModeRead,
			[]types.Arg{
				required("graphName", types.AnyType), optional("failIfMissing", types.BoolType, types.True),
				optional("dbName", types.StringType, noText), optional("username", types.StringType, noText),
			},
			graphColumns, "Drops a projection, or each of a list, and describes it.", dropGraphs),
	}
}

func graphExists(c *call, args []value) value {
	return types.Bool(c.catalog().Own(c.host.Identity(), c.graphName(args[0])) != nil)
}

func dropGraphs(c *call, args []value) {
	if database := textOf(args[2]); database != "" && !strings.EqualFold(database, c.DatabaseName) {
		c.Fail("A graph can be dropped only from its own database. Run the call on `%s`.", database)
	}
	var doomed []*projection.Entry
	for _, name := range c.namesIn("graphName", args[0]) {
		if owner := textOf(args[3]); args[1].IsTrue() || c.lookUp(name, owner) != nil {
			doomed = append(doomed, c.entryOf(types.String(name), owner))
		}
	}
	for _, e := range doomed {
		c.catalog().Drop(c.host, e)
	}
	for _, e := range doomed {
		c.emitFields(c.describe(e))
	}
}

func (c *call) describe(e *projection.Entry) fields {
	nodes, edges, density := len(e.IDs), e.RelationshipCount(), 0.0
	if nodes > 1 {
		density = float64(edges) / float64(nodes) / float64(nodes-1)
	}
	instant := func(t time.Time) value { return types.DateTime(temporal.FromEpochMillis(t.UnixMilli())) }
	row := fields{
		"graphName": types.String(e.Name), "database": types.String(c.DatabaseName), "databaseLocation": types.String("local"),
		"memoryUsage": types.String(formatBytes(e.Bytes())), "sizeInBytes": integer(e.Bytes()), "configuration": e.Configuration,
		"nodeCount": integer(nodes), "relationshipCount": integer(edges), "density": types.Float(density),
		"creationTime": instant(e.Created), "modificationTime": instant(e.Modified),
		"schema": schemaOf(e.Graph, false), "schemaWithOrientation": schemaOf(e.Graph, true),
	}
	if c.wants("degreeDistribution") {
		degrees := kernel.Make[float64](c.Work, nodes)
		for _, r := range e.Types {
			c.Step(nodes)
			for u := range degrees {
				degrees[u] += float64(r.Degree(uint32(u)))
			}
		}
		row["degreeDistribution"] = types.MapOf(distribution(c, degrees, upperPercentiles, wholeNumber))
	}
	return row
}

func schemaOf(g *projection.Graph, withOrientation bool) value {
	state := map[bool]string{true: "PERSISTENT", false: "TRANSIENT"}
	labels, relationshipTypes := fields{}, fields{}
	for _, label := range g.Labels {
		properties := fields{}
		for _, p := range g.Properties {
			if fallback := p.Default; slices.Contains(p.Labels, label.Name) {
				if fallback.IsNull() {
					fallback = p.Kind.Missing()
				}
				properties[p.Name] = types.String(fmt.Sprintf("%s (DefaultValue(%s), %s)", p.Kind, javaText(fallback), state[p.Stored]))
			}
		}
		labels[label.Name] = types.MapOf(properties)
	}
	for _, r := range g.Types {
		properties := fields{}
		for _, p := range r.Properties {
			aggregation := projection.None
			if p.Aggregation.Merges() {
				aggregation = p.Aggregation
			}
			properties[p.Name] = types.String(fmt.Sprintf("Float (DefaultValue(%s), %s, Aggregation.%s)", types.FormatFloat(p.Default), state[p.Stored], aggregation))
		}
		if withOrientation {
			direction := map[bool]string{true: "UNDIRECTED", false: "DIRECTED"}[r.Undirected]
			properties = fields{"direction": types.String(direction), "properties": types.MapOf(properties)}
		}
		relationshipTypes[r.Name] = types.MapOf(properties)
	}
	return types.MapOf(fields{"nodes": types.MapOf(labels), "relationships": types.MapOf(relationshipTypes), "graphProperties": emptyMap})
}

func javaText(v value) string {
	if text, ok := v.Text(); ok {
		return text
	}
	return v.String()
}
