package apoc

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"time"

	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
	"graphd/internal/urlopen"
)

// exportFormat is how one format writes a graph, and the rows of a query.
type exportFormat struct {
	name, options string
	columns       params
	graph         func(e *export, g exportedGraph)
	rows          func(e *export, columns []string, each rowSource) // nil to write the graph in those rows
	batchSize     int64                                             // the default, or -1 if a stream is one row
}

type rowSource = func(take func(row []value))

// exportedGraph can be gone through several times.
type exportedGraph struct {
	nodes, rels iter.Seq[value]
	whole       bool
}

var progressColumns = params{
	textArg("file"), textArg("source"), textArg("format"), intArg("nodes"), intArg("relationships"), intArg("properties"), intArg("time"),
	intArg("rows"), intArg("batchSize"), intArg("batches"), boolArg("done"), anyArg("data"),
}

// progress counts what an export or an import has done.
type progress struct {
	file                                   value
	source, format                         string
	started                                time.Time
	nodes, rels, props, results, batchSize int64
	batches                                int64
}

func (p *progress) count(entity value, props int) {
	if p.props += int64(props); entity.Kind() == types.KindNode {
		p.nodes++
	} else {
		p.rels++
	}
}

func (p *progress) rows() int64 { return p.nodes + p.rels + p.results }

func (p *progress) fields(done bool) fields {
	return fields{
		"file": p.file, "source": types.String(p.source), "format": types.String(p.format), "nodes": types.Int(p.nodes),
		"relationships": types.Int(p.rels), "properties": types.Int(p.props), "time": types.Int(time.Since(p.started).Milliseconds()),
		"rows": types.Int(p.rows()), "batchSize": types.Int(p.batchSize), "batches": types.Int(p.batches), "done": types.Bool(done),
	}
}

func (p *proc) yieldFields(columns params, row fields) {
	values := make([]value, len(columns))
	for i, column := range columns {
		values[i] = row[column.Name]
	}
	p.yield(values...)
}

func exportProcedures() []procedure {
	all := []procedure{scriptFormat.declare("schema", nil, "the indexes and constraints", func(e *export, _ []value) {
		e.describe("database", e.Graph.NodeCount(), e.Graph.RelCount())
		newScript(e, exportedGraph{whole: true}).writeSchema()
	})}
	for _, f := range []exportFormat{csvFormat, jsonFormat, graphMLFormat, scriptFormat} {
		all = append(all,
			f.declare("all", nil, "the database", func(e *export, _ []value) {
				e.describe("database", e.Graph.NodeCount(), e.Graph.RelCount())
				f.graph(e, exportedGraph{e.allNodes(), e.allRels(), true})
			}),
			f.declare("data", params{param("nodes", nodesType), param("rels", relsType)}, "nodes and relationships",
				func(e *export, args []value) { f.graph(e, e.given("data", tuple(args...))) }),
			f.declare("graph", params{mapArg("graph")}, "the `nodes` and `relationships` in a map", func(e *export, args []value) {
				f.graph(e, e.given("graph", tuple(entry(args[0], "nodes"), entry(args[0], "relationships"))))
			}),
			f.declare("query", params{textArg("statement")}, "the result of a query that reads", f.query))
	}
	return all
}

func (f exportFormat) declare(name string, source params, what string, write func(e *export, args []value)) procedure {
	doc := "[Exports](#export-and-import) " + what + "."
	if name == "all" {
		doc += " Options: " + f.options + "."
	}
	return procedure{
		name: "export." + f.name + "." + name, columns: f.columns, doc: doc,
		args: slices.Concat(source, params{optionalText("file", ""), optionalMap("config")}),
		call: func(p *proc, args []value) {
			e := &export{proc: p, exportFormat: f, options: p.config(args[len(source)+1]), texts: map[string]*exportText{}}
			e.progress = progress{file: textOrNull(args[len(source)].Str()), format: f.name, started: time.Now(), batchSize: -1}
			if f.batchSize > 0 {
				e.batchSize = e.options.number("batchSize", f.batchSize, 1)
			}
			e.streams = e.options.flag("stream", false) || e.options.flag("streamStatements", false)
			defer e.closeFiles()
			write(e, args[:len(source)])
			e.finish()
		},
	}
}

func (f exportFormat) query(e *export, args []value) {
	query := procedures.Nested{Text: textOf(args[0]), Params: entries(e.options.get(types.MapType, "params"))}
	each := func(take func([]value)) { e.run(query, func(_ []string, row []value) { take(row) }) }
	if f.rows != nil {
		columns := got(e.outer.Host.Columns(query.Text))
		e.source = fmt.Sprintf("statement: cols(%d)", len(columns))
		f.rows(e, columns, each)
		return
	}
	found := e.newSubgraph()
	each(func(row []value) { found.gather(types.List(row), e.options.flag("nodesOfRelationships", false)) })
	f.graph(e, e.graphOf("statement", found))
}

// export is one call of an export procedure.
type export struct {
	*proc
	exportFormat exportFormat
	progress
	options  config
	streams  bool
	texts    map[string]*exportText // by the column that streams it
	reported int64                  // the rows at the last full batch
}

// exportText is what has been written, and not yet streamed or saved.
type exportText struct {
	builder
	file   *urlopen.Output
	packer io.WriteCloser
}

func (e *export) describe(source string, nodes, rels int) {
	e.source = fmt.Sprintf("%s: nodes(%d), rels(%d)", source, nodes, rels)
}

func (e *export) given(source string, entities value) exportedGraph {
	found := e.newSubgraph()
	found.gather(entities, false)
	return e.graphOf(source, found)
}

func (e *export) graphOf(source string, found subgraph) exportedGraph {
	e.describe(source, len(found.nodes.values), len(found.rels.values))
	return exportedGraph{nodes: slices.Values(found.nodes.values), rels: slices.Values(found.rels.values)}
}

// text returns where to write what goes to a column of the stream, to a file, or to both.
func (e *export) text(column, file string) *builder {
	if e.texts[column] == nil {
		t := &exportText{builder: builder{c: e.call}}
		if e.texts[column] = t; !e.file.IsNull() {
			t.file = got(e.outer.Host.Files().Create(urlopen.FileURL(file)))
			t.packer = compressing(t.file, e.options.text("compression", "NONE"))
		} else if !e.streams {
			refuse("an export needs a file, or the option stream")
		}
	}
	return &e.texts[column].builder
}

func (e *export) data() *builder { return e.text("data", textOf(e.file)) }

// advance comes after each row or entity. It saves the text, or streams it after a full batch.
func (e *export) advance() {
	const saveEvery = 64 << 10
	for _, t := range e.texts {
		if !e.streams && t.Len() > saveEvery {
			t.save()
		}
	}
	if e.batchSize > 0 && e.rows()-e.reported >= e.batchSize {
		if e.batches, e.reported = e.batches+1, e.rows(); e.streams {
			e.report(false)
		}
	}
}

func (t *exportText) save() {
	if t.file != nil {
		got(io.WriteString(t.packer, t.String()))
	}
	t.Reset()
}

func (e *export) report(done bool) {
	row := e.fields(done)
	for column, t := range e.texts {
		if method := e.options.text("compression", "NONE"); e.streams && method != "NONE" {
			row[column] = e.compress([]byte(t.String()), method)
		} else if e.streams {
			row[column] = types.String(t.String())
		}
		if t.save(); done && t.file != nil {
			must(t.packer.Close())
			must(t.file.Commit())
		}
	}
	e.yieldFields(e.exportFormat.columns, row)
}

func (e *export) finish() {
	if e.batchSize > 0 || e.rows() == 0 {
		e.batches++
	}
	e.report(true)
}

func (e *export) closeFiles() {
	for _, t := range e.texts {
		if t.file != nil {
			_ = t.file.Close() // the call has its result or its error already
		}
	}
}

// keyKinds returns the keys of some entities in the order in which they come, and a value of
// each: null where they are of several types.
func (c *call) keyKinds(entities iter.Seq[value]) (keys []string, samples fields) {
	samples = fields{}
	for entity := range entities {
		props := c.properties(entity)
		for _, key := range c.storedKeys(entity) {
			v := entry(props, key)
			if sample, seen := samples[key]; !seen {
				keys = append(keys, key)
				c.put(samples, key, v)
			} else if className(sample) != className(v) {
				samples[key] = types.Null
			}
		}
	}
	return keys, samples
}
