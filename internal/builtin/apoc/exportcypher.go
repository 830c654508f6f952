package apoc

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

var scriptFormat = exportFormat{
	name: "cypher", graph: graphAsScript, batchSize: 20000,
	columns: params{
		textArg("file"), intArg("batches"), textArg("source"), textArg("format"), intArg("nodes"), intArg("relationships"), intArg("properties"),
		intArg("time"), intArg("rows"), intArg("batchSize"), anyArg("cypherStatements"), anyArg("nodeStatements"),
		anyArg("relationshipStatements"), anyArg("schemaStatements"), anyArg("cleanupStatements"),
	},
	options: "`format` (`cypher-shell`, `neo4j-shell`, `plain`), `cypherFormat` (`create`, `updateAll`, `addStructure`, `updateStructure`), " +
		"`useOptimizations` (`type`: `UNWIND_BATCH`, `UNWIND_BATCH_PARAMS`, `NONE`; `unwindBatchSize`), `batchSize` (20000), " +
		"`separateFiles`, `ifNotExists`, `saveIndexNames`, `awaitForIndexes`",
}

// A node that no constraint identifies gets a label and a key for the time of the import.
const (
	importLabel      = "UNIQUE IMPORT LABEL"
	importKey        = "UNIQUE IMPORT ID"
	importConstraint = "UNIQUE_IMPORT_NAME"
)

// script writes a graph as statements.
type script struct {
	*export
	graph                    exportedGraph
	out                      *builder
	shell, mode, batching    string
	begin, commit            string
	unique                   []*schema.Constraint // on nodes
	tokens                   [2]map[string]bool   // the labels and the types that the graph has
	anonymous, inTransaction int64                // nodes that need importLabel; entities since begin
}

func newScript(e *export, g exportedGraph) *script {
	e.options.unsupported("multipleRelationshipsWithType")
	s := &script{
		export: e, graph: g, shell: e.options.choice("format", "cypher-shell", "neo4j-shell", "plain"),
		mode:     e.options.choice("cypherFormat", "create", "updateAll", "addStructure", "updateStructure"),
		batching: e.options.inner("useOptimizations").choice("type", "UNWIND_BATCH", "UNWIND_BATCH_PARAMS", "NONE"),
		tokens:   [2]map[string]bool{{}, {}},
	}
	s.begin = map[string]string{"cypher-shell": ":begin\n", "neo4j-shell": "BEGIN\n"}[s.shell]
	s.commit = map[string]string{"cypher-shell": ":commit\n", "neo4j-shell": "COMMIT\n"}[s.shell]
	s.unique = filter(e.call, schema.Constraints(e.Graph), func(c *schema.Constraint) bool { return !c.OnRels && c.IndexName() != "" })
	return s
}

// section chooses where to write: all in one, or with separateFiles to name.nodes.cypher and the like.
func (s *script) section(column, infix string) {
	file := textOf(s.file)
	if !s.options.flag("separateFiles", false) {
		s.out = s.text("cypherStatements", file)
		return
	}
	s.out = s.text(column, strings.TrimSuffix(file, path.Ext(file))+"."+infix+cmp.Or(path.Ext(file), ".cypher"))
}

func graphAsScript(e *export, g exportedGraph) {
	s := newScript(e, g)
	for node := range g.nodes {
		if s.identify(node).label == importLabel {
			s.anonymous++
		}
		for _, label := range e.labelsOf(node) {
			s.tokens[0][label] = true
		}
	}
	for rel := range g.rels {
		e.step()
		s.tokens[1][e.typeOf(rel)] = true
	}
	steps := []func(){s.writeSchema, s.writeNodes, s.writeRels, s.writeCleanup}
	if s.batching == "NONE" {
		steps[0], steps[1] = steps[1], steps[0]
	}
	for _, step := range steps {
		step()
	}
}

func (s *script) hasSchema() bool { return s.mode == "create" || s.mode == "updateAll" }

func (s *script) concerns(t schema.Target) bool {
	known := s.tokens[0]
	if t.OnRels {
		known = s.tokens[1]
	}
	return s.graph.whole || slices.ContainsFunc(t.Tokens, func(token string) bool { return known[token] })
}

func (s *script) writeSchema() {
	if s.section("schemaStatements", "schema"); !s.hasSchema() {
		return
	}
	var indexes, constraints []string
	awaits := false
	for _, ix := range schema.Indexes(s.Graph) {
		if awaits = awaits || s.concerns(ix.Target); s.concerns(ix.Target) && ix.Owner == nil && ix.Kind != ast.LookupIndex {
			indexes = append(indexes, s.indexStatement(ix))
		}
	}
	for _, c := range schema.Constraints(s.Graph) {
		if s.concerns(c.Target) {
			constraints = append(constraints, s.constraintStatement(c))
		}
	}
	if s.anonymous > 0 {
		constraints = append(constraints, s.constraintStatement(&schema.Constraint{
			Name: importConstraint, Kind: ast.UniqueConstraint, Target: schema.Target{Tokens: []string{importLabel}, Keys: []string{importKey}},
		}))
	}
	if slices.Sort(indexes); len(indexes)+len(constraints) == 0 {
		return
	}
	s.out.add(s.begin, strings.Join(slices.Concat(indexes, constraints), ";\n"), ";\n", s.commit)
	if s.shell == "neo4j-shell" {
		s.out.add("SCHEMA AWAIT\n")
	} else if s.shell == "cypher-shell" && awaits {
		s.out.add(fmt.Sprintf("CALL db.awaitIndexes(%d);\n", s.options.number("awaitForIndexes", 300, 0)))
	}
}

// heading returns a rule's name, if it is wanted, and the pattern that it is for.
func (s *script) heading(name string, t schema.Target, nodeVariable string) (heading, variable string) {
	if name != "" {
		heading = " " + types.QuoteName(name)
	}
	if s.options.flag("ifNotExists", false) {
		heading += " IF NOT EXISTS"
	}
	tokens := make([]string, len(t.Tokens))
	for i, token := range t.Tokens {
		tokens[i] = types.QuoteName(token)
	}
	if t.OnRels {
		return heading + " FOR ()-[rel:" + strings.Join(tokens, "|") + "]-()", "rel"
	}
	return heading + " FOR (" + nodeVariable + ":" + strings.Join(tokens, "|") + ")", nodeVariable
}

// indexStatement keeps the names and the options of full-text and vector indexes, which queries depend on.
func (s *script) indexStatement(ix *schema.Index) string {
	if ix.Kind == ast.FulltextIndex || ix.Kind == ast.VectorIndex {
		return ix.CreateStatement()
	}
	name := ""
	if s.options.flag("saveIndexNames", false) {
		name = ix.Name
	}
	heading, variable := s.heading(name, ix.Target, "n")
	return fmt.Sprintf("CREATE %s INDEX%s ON %s", ix.Kind, heading, keyList(variable, ix.Keys, true))
}

func (s *script) constraintStatement(c *schema.Constraint) string {
	if c.Kind != ast.UniqueConstraint {
		return c.CreateStatement()
	}
	heading, variable := s.heading(c.Name, c.Target, "node")
	return "CREATE CONSTRAINT" + heading + " REQUIRE " + keyList(variable, c.Keys, true) + " IS UNIQUE"
}

func (s *script) writeCleanup() {
	if s.section("cleanupStatements", "cleanup"); !s.hasSchema() || s.anonymous == 0 {
		return
	}
	for left := s.anonymous; left > 0; left -= s.batchSize {
		s.out.add(s.begin, fmt.Sprintf("MATCH (n:`%s`)  WITH n LIMIT %d REMOVE n:`%[1]s` REMOVE n.`%[3]s`;\n", importLabel, s.batchSize, importKey), s.commit)
	}
	s.out.add(s.begin, "DROP CONSTRAINT "+importConstraint+";\n", s.commit)
}
