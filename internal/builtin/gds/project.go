package gds

import (
	"maps"
	"slices"
	"strings"
	"time"

	"graphd/internal/builtin/gds/projection"
	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

// source describes a projection that is yet to be made: by spec, or else by two queries.
type source struct {
	config
	spec *projection.Spec
}

var (
	loadOptions = []option{
		concurrencyOption("readConcurrency", "The most cores to use."),
		longOption("nodeCount", "For an estimate, the size of an imagined graph."), longOption("relationshipCount", "The same."),
	}
	validateOption = flag("validateRelationships", "Fail on a relationship with an end that is not projected.")
	nativeOptions  = append([]option{
		anyOption("nodeProjection", "", "").or(types.String(projection.Star)),
		anyOption("relationshipProjection", "", "").or(types.String(projection.Star)),
		anyOption("nodeProperties", "", "").or(emptyMap), anyOption("relationshipProperties", "", "").or(emptyMap), validateOption,
	}, loadOptions...)
	cypherOptions = append([]option{
		nameOption("nodeQuery", "").required(), nameOption("relationshipQuery", "").required(),
		mapOption("parameters", "").or(emptyMap), validateOption.or(types.True),
	}, loadOptions...)
)

func projectProcedures() []*procedures.Procedure {
	return slices.Concat(
		projecting("graph.project", "Projects labels and types of the database under a name.",
			"nodeProjection", "relationshipProjection", types.AnyType, nativeOptions),
		projecting("graph.project.cypher", "Projects the rows of two queries under a name. The function `gds.graph.project` is newer.",
			"nodeQuery", "relationshipQuery", types.StringType, cypherOptions))
}

// projecting declares a procedure whose arguments stand for two of its options, and its estimate.
func projecting(name, doc, nodes, relationships string, argType types.Type, options []option) []*procedures.Procedure {
	args := []types.Arg{required(nodes, argType), required(relationships, argType), configurationArg}
	sourceOf := func(c *call, args []value) *source {
		if args[0].IsNull() || args[1].IsNull() {
			c.Fail("Neither `%s` nor `%s` may be null.", nodes, relationships)
		}
		given := maps.Collect(entries(args[2]))
		given[nodes], given[relationships] = args[0], args[1]
		s := c.newSource(given, slices.Concat(options, jobOptions))
		c.Limit(s.int("readConcurrency"))
		return s
	}
	return []*procedures.Procedure{
		procedure(name, types.ModeRead, append([]types.Arg{graphNameArg}, args...),
			nodes+" "+relationships+" graphName nodeCount relationshipCount projectMillis", doc,
			func(c *call, args []value) {
				began, name, s := time.Now(), c.graphName(args[0]), sourceOf(c, args[1:])
				c.Must(c.catalog().CheckFree(c.host.Identity(), name))
				s.nameJob()
				defer c.catalog().Begin(&projection.Job{ID: s.text("jobId"), Task: "Loading", Owner: c.host.Identity(), Started: began})()
				row := c.register(name, s.load(c), s.described(), began)
				row[nodes], row[relationships] = s.config[nodes], s.config[relationships]
				c.emitFields(row)
			}),
		procedure(name+".estimate", types.ModeRead, args, estimateColumns, estimateDoc,
			func(c *call, args []value) { c.emitEstimate("graph projection", sourceOf(c, args).estimate(c)) }),
	}
}

// register enters a projection in the catalogue, and returns what every form of projecting reports.
func (c *call) register(name string, g *projection.Graph, configuration value, began time.Time) fields {
	c.Must(c.Guard.Admit())
	c.Must(c.catalog().Add(c.host, name, g, configuration))
	return fields{
		"graphName": types.String(name), "nodeCount": integer(len(g.IDs)),
		"relationshipCount": integer(g.RelationshipCount()), "projectMillis": millisSince(began),
	}
}

func (c *call) newSource(given fields, options []option) *source {
	s := &source{config: c.configure(types.MapOf(given), options...)}
	if !s.has("nodeQuery") {
		s.spec = c.parseSpec(s.config)
	}
	return s
}

// sourceIn reads a map that stands in place of a graph's name, and returns its other entries too.
func (c *call) sourceIn(graph value) (s *source, rest fields) {
	own, rest, options := fields{}, fields{}, nativeOptions
	if slices.ContainsFunc(graph.Map().Keys, func(key string) bool { return strings.EqualFold(key, "nodeQuery") }) {
		options = cypherOptions
	}
	for key, v := range entries(graph) {
		if slices.ContainsFunc(options, func(o option) bool { return strings.EqualFold(o.name, key) }) {
			own[key] = v
		} else {
			rest[key] = v
		}
	}
	return c.newSource(own, options), rest
}

func (s *source) load(c *call) *projection.Graph {
	if s.spec == nil {
		return c.loadQueries(s.config)
	}
	return projection.Load(c.Work, c.Graph, s.spec)
}

// described returns the configuration for the catalogue, which keeps only the names of parameters.
func (s *source) described() value {
	described := maps.Clone(s.config)
	if s.has("parameters") {
		described["parameters"] = types.StringList(s.config["parameters"].Map().Keys)
	}
	return described.value()
}
