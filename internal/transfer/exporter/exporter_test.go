package exporter_test

import (
	"context"
	stdcsv "encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"graphd/internal/cypher/ast"
	"graphd/internal/engine"
	"graphd/internal/servertest"
	"graphd/internal/storage"
	"graphd/internal/transfer/copier"
	"graphd/internal/transfer/dump"
	"graphd/internal/transfer/dump/dumptest"
	"graphd/internal/transfer/exporter"
	"graphd/internal/transfer/importer"
	"graphd/internal/types"
	"graphd/internal/types/typestest"
)

var names = rapid.StringOfN(rapid.SampledFrom([]rune("ab `\"'\\u0\n\r\t,;|:(){}[]=+-@é\ufeff")), 1, 4, -1)

func drawGraph(t *rapid.T) *dump.Dump {
	b := storage.NewBuilder(storage.Options{})
	pool := rapid.SampledFrom(rapid.SliceOfN(names, 1, 6).Draw(t, "names"))
	values := rapid.OneOf(typestest.Storable(), rapid.Map(names, types.String), rapid.Map(rapid.SliceOfN(names, 0, 2), types.StringList))
	props := func() storage.Props {
		var list []storage.Prop
		for range rapid.IntRange(0, 4).Draw(t, "properties") {
			list = append(list, storage.Prop{Key: b.Names().InternKey(pool.Draw(t, "key")), Value: values.Draw(t, "value")})
		}
		packed, err := storage.PackProps(nil, list)
		check(t, err)
		return storage.PropsOf(packed)
	}
	nodes := rapid.IntRange(1, 6).Draw(t, "nodes")
	for i := range nodes {
		var labels []storage.LabelID
		for _, name := range slices.Compact(rapid.SliceOfN(pool, 0, 2).Draw(t, "labels")) {
			labels = append(labels, b.Names().InternLabel(name))
		}
		check(t, b.AddNode(storage.NodeID(3*i), labels, props()))
	}
	end := func() storage.NodeID { return storage.NodeID(3 * rapid.IntRange(0, nodes-1).Draw(t, "end")) }
	for i := range rapid.IntRange(0, 6).Draw(t, "relationships") {
		check(t, b.AddRel(storage.RelID(i), end(), end(), b.Names().InternType(pool.Draw(t, "type")), props()))
	}
	db, err := b.Finish(1)
	check(t, err)
	return dump.Of(db)
}

func check(t interface{ Fatal(...any) }, err error) {
	if err != nil {
		t.Fatal(err)
	}
}

func describe(d *dump.Dump) string {
	g := d.Graph
	props := func(p storage.Props) (all []string) {
		for key, v := range p.All() {
			all = append(all, fmt.Sprintf("%q: %s %s", g.Names().KeyName(key), v.Kind(), v))
		}
		return slices.Sorted(slices.Values(all))
	}
	var lines []string
	nodes := map[storage.NodeID]string{}
	for _, group := range d.Nodes {
		for _, id := range group.IDs {
			nodes[id] = fmt.Sprintf("(%q %s)", group.Labels, props(g.NodeProps(id)))
			lines = append(lines, nodes[id])
		}
	}
	for id := range g.Rels() {
		start, end, t := g.RelEnds(id)
		lines = append(lines, fmt.Sprintf("%s-[%q %s]->%s", nodes[start], g.Names().TypeName(t), props(g.RelProps(id)), nodes[end]))
	}
	return strings.Join(slices.Sorted(slices.Values(lines)), "\n")
}

func TestCSVRoundTrip(outer *testing.T) {
	typestest.Check(outer, func(t *rapid.T) {
		want, dir := drawGraph(t), outer.TempDir()
		check(t, (&exporter.Export{Dump: want}).CSV(t.Context(), dir))
		var options importer.Options
		check(t, options.AddExport(dir))
		options.Warn = func(message string) { t.Error(message) }
		got, err := importer.Import(t.Context(), options)
		check(t, err)
		if got := describe(dump.Of(got.DB)); got != describe(want) {
			t.Fatalf("got\n%s\nwant\n%s", got, describe(want))
		}
		for _, group := range slices.Concat(options.Nodes, options.Relationships) {
			expectNoFormula(t, group.Files[0])
		}
	})
}

var formula = regexp.MustCompile(`^(\s*[-+=@]|[\t\r])`)

func expectNoFormula(t *rapid.T, path string) {
	text, err := os.ReadFile(path)
	check(t, err)
	rows, err := stdcsv.NewReader(strings.NewReader(strings.ReplaceAll(string(text), "\r", "\t"))).ReadAll()
	check(t, err)
	for _, cell := range slices.Concat(rows...) {
		if _, notNumber := strconv.ParseFloat(cell, 64); formula.MatchString(cell) && (notNumber != nil || strings.Contains(cell, "Inf")) {
			t.Fatalf("a spreadsheet would evaluate %q in:\n%s", cell, text)
		}
	}
}

// The graph goes through a script into one server, and by a copy into another.
func TestScriptAndCopyRoundTrip(outer *testing.T) {
	typestest.Check(outer, func(t *rapid.T) {
		want, path := drawGraph(t), filepath.Join(outer.TempDir(), "graph.cypher")
		check(t, (&exporter.Export{Dump: want}).ScriptFile(t.Context(), path))
		start := func(script string) copier.Server {
			server := servertest.Start(outer, servertest.WithEngine(func(o *engine.Options) { o.InitScript = script }))
			t.Cleanup(func() { check(t, server.Close()) })
			return copier.Server{Driver: server.Driver()}
		}
		first, second := start(path), start("")
		_, err := first.CopyTo(t.Context(), second, copier.Options{})
		check(t, err)
		for name, server := range map[string]copier.Server{"script": first, "copy": second} {
			got, err := server.Fetch(t.Context(), true)
			check(t, err)
			if describe(got) != describe(want) || got.Schema != nil {
				t.Fatalf("by %s, got %q and\n%s\nwant\n%s", name, got.Schema, describe(got), describe(want))
			}
		}
	})
}

func TestAFailedExportLeavesNoFile(t *testing.T) {
	d, dir := rapid.Custom(drawGraph).Filter(func(d *dump.Dump) bool { return len(d.Rels) > 0 }).Example(1), t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	export := exporter.Export{Dump: d, Progress: func(done, total int64) {
		if done == total {
			cancel()
		}
	}}
	for _, err := range []error{export.CSV(ctx, dir), export.ScriptFile(ctx, filepath.Join(dir, "graph.cypher"))} {
		if left, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(left) > 0 {
			t.Errorf("got %v, and the files %v", err, left)
		}
	}
}

func TestTheSchemaOfCypher25Travels(t *testing.T) {
	start := func(script string) copier.Server {
		options := servertest.WithEngine(func(o *engine.Options) { o.InitScript, o.DefaultLanguage = script, ast.Cypher5 })
		return copier.Server{Driver: servertest.Start(t, options).Driver(), Warn: func(message string) { t.Error(message) }}
	}
	fetch := func(server copier.Server) *dump.Dump {
		d, err := server.Fetch(t.Context(), true)
		check(t, err)
		return d
	}
	source, target, dir := start(""), start(""), t.TempDir()
	for _, statement := range []string{
		"CREATE VECTOR INDEX FOR (n:A|B) ON n.e WITH [n.a, n.b] OPTIONS {indexConfig: {`vector.quantization.type`: 'scalar'}}",
		"CREATE CONSTRAINT FOR (n:A) REQUIRE n.e IS :: VECTOR<FLOAT64>(2) | LIST<UUID NOT NULL>",
		"CREATE CONSTRAINT FOR (n:A) REQUIRE n.id IS KEY",
		"CREATE (:A {id: uuid(), e: vector([1, 2], 2, FLOAT64)})",
	} {
		dumptest.Run(t, source.Driver, "CYPHER 25 "+statement, nil)
	}
	want := fetch(source)
	_, err := source.CopyTo(t.Context(), target, copier.Options{})
	check(t, err)
	script := filepath.Join(t.TempDir(), "graph.cypher")
	check(t, (&exporter.Export{Dump: want}).ScriptFile(t.Context(), script))
	check(t, (&exporter.Export{Dump: want}).CSV(t.Context(), dir))
	var options importer.Options
	check(t, options.AddExport(dir))
	imported, err := importer.Import(t.Context(), options)
	check(t, err)
	for name, got := range map[string]*dump.Dump{"copy": fetch(target), "script": fetch(start(script)), "CSV": dump.Of(imported.DB)} {
		if len(got.Schema) != 3 || !slices.Equal(got.Schema, want.Schema) || describe(got) != describe(want) {
			t.Errorf("by %s, got %q and %s, want %q and %s", name, got.Schema, describe(got), want.Schema, describe(want))
		}
	}
}
