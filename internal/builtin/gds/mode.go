package gds

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"graphd/internal/builtin/gds/projection"
	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

// mode says what becomes of an algorithm's result.
type mode string

const (
	stream mode = "stream"
	stats  mode = "stats"
	mutate mode = "mutate"
	write  mode = "write"
	// bare is stream for a procedure that has no mode in its name.
	bare mode = ""
)

var (
	allModes = []mode{stream, stats, mutate, write}
	modeDocs = map[mode]string{
		stats: " Returns a summary.", mutate: " Adds the result to the projection.", write: " Writes the result to the database.",
	}
)

func (m mode) stores() bool { return m == mutate || m == write }

// product is the kind of thing that mutate and write store.
type product struct {
	links bool // relationships, and not a node property
	// named lets the user name the property that is stored.
	named bool
}

var (
	nodeValues = product{named: true}
	namedLinks = product{links: true, named: true}
	fixedLinks = product{links: true}
)

func (p product) countColumn() string {
	if p.links {
		return "relationshipsWritten"
	}
	return "nodePropertiesWritten"
}

// options returns those that say where a mode stores the product.
func (p product) options(m mode) (options []option) {
	if p.named && m.stores() {
		options = append(options, nameOption(string(m)+"Property", "The property that takes the result.").required())
	}
	if p.links && m.stores() {
		options = append(options, nameOption(string(m)+"RelationshipType", "The type of the new relationships.").required())
	}
	return options
}

func (a *algorithm) optionsOf(m mode) []option {
	options := slices.Concat(filterOptions, a.options, a.modeOptions[m], a.product.options(m))
	if m == write {
		return append(options, writeOptions...)
	}
	return options
}

func (a *algorithm) columnsOf(m mode) string {
	if m == stream || m == bare {
		return a.streams
	}
	millis, written := "", ""
	if m.stores() {
		millis, written = string(m)+"Millis", a.product.countColumn()
	}
	return strings.ReplaceAll(strings.ReplaceAll(cmp.Or(a.summaries[m], a.summary), "$millis", millis), "$written", written)
}

var algorithmArgs = []types.Arg{required("graphName", types.TypeOf(types.KindString, types.KindMap)), configurationArg}

// procedures returns one for each mode, and its estimate.
func (a *algorithm) procedures() (all []*procedures.Procedure) {
	for _, m := range a.modes {
		name, access := strings.TrimSuffix(a.name+"."+string(m), "."), types.ModeRead
		if m == write {
			access = types.ModeWrite
		}
		all = append(all, procedure(name, access, algorithmArgs, a.columnsOf(m), a.doc+modeDocs[m],
			func(c *call, args []value) { a.call(c, m, args[0], args[1]) }))
		if a.memory != nil {
			all = append(all, procedure(name+".estimate", types.ModeRead, estimateArgs, estimateColumns, estimateDoc,
				func(c *call, args []value) { a.estimate(c, m, args[0], args[1]) }))
		}
	}
	return all
}

// target returns the named projection, or else the description of one, and the algorithm's options.
func (a *algorithm) target(c *call, m mode, graph, given value) (*projection.Entry, *source, config) {
	if graph.Kind() == types.KindMap {
		source, rest := c.sourceIn(graph)
		maps.Insert(rest, entries(given))
		return nil, source, c.configureRun(types.MapOf(rest), a.optionsOf(m)...)
	}
	values := c.configureRun(given, a.optionsOf(m)...)
	return c.entryOf(graph, values.text("username")), nil, values
}

func (a *algorithm) call(c *call, m mode, graph, given value) {
	began := time.Now()
	entry, source, values := a.target(c, m, graph, given)
	defer c.catalog().Begin(&projection.Job{ID: values.text("jobId"), Task: a.name, Owner: c.host.Identity(), Started: began})()
	j := &job{call: c, config: values, mode: m, entry: entry}
	a.prepare(j, source)
	row := fields{"configuration": values.value(), "nodeCount": integer(len(j.view.IDs))}
	lap := func(column string) { row[column], began = millisSince(began), time.Now() }
	lap("preProcessingMillis")
	r := a.run(j)
	lap("computeMillis")
	if m == stream || m == bare {
		j.stream(r)
		return
	}
	if r.summary != nil {
		maps.Copy(row, r.summary())
	}
	if lap("postProcessingMillis"); m.stores() {
		row[a.product.countColumn()] = integer(j.store(a.product, r))
		lap(string(m) + "Millis")
	}
	c.emitFields(row)
}

// prepare gives the job its view, and refuses what would only fail after the work is done.
func (a *algorithm) prepare(j *job, source *source) {
	var g *projection.Graph
	switch {
	case j.entry != nil:
		g = j.entry.Graph
	case j.mode == mutate:
		j.Fail("The mutate mode needs a named graph. Make one with gds.graph.project.")
	default:
		g = source.load(j.call)
	}
	if j.mode == mutate {
		j.Must(j.Guard.Admit())
	}
	j.view = g.View(j.Work, j.names("nodeLabels"), j.names("relationshipTypes"))
	if directed := slices.DeleteFunc(slices.Clone(j.view.Types), isUndirected); a.undirected && len(directed) > 0 {
		j.Fail("The %s algorithm works only with undirected graphs, but %v is directed. Project it with orientation: 'UNDIRECTED'.",
			a.name, projection.Names(directed))
	}
	switch {
	case j.mode == mutate && a.product.links:
		projection.CheckNew(j.Work, g.Types, relationshipType, j.text("mutateRelationshipType"))
	case j.mode == mutate:
		projection.CheckNew(j.Work, g.Properties, nodeProperty, j.text("mutateProperty"))
	}
}

func isUndirected(r *projection.Relationships) bool { return r.Undirected }

func (j *job) stream(r result) {
	if r.stream != nil {
		r.stream()
		return
	}
	for u := range j.shown(r) {
		j.emit(j.id(u), r.values.At(u))
	}
}

// shown yields the nodes that a result does not omit.
func (j *job) shown(r result) func(func(uint32) bool) {
	return func(yield func(uint32) bool) {
		for u := range uint32(len(j.view.IDs)) {
			if (r.omit == nil || !r.omit(u)) && !yield(u) {
				return
			}
		}
	}
}
