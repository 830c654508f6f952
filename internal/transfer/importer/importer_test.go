package importer_test

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"

	"graphd/internal/storage"
	"graphd/internal/transfer/dump"
	"graphd/internal/transfer/importer"
	"graphd/internal/transfer/literal"
	"graphd/internal/types"
)

// Each case's input is files, each after a line such as "> nodes Film=a.csv", "> rels
// a.csv", "> schema s.cypher" or "> file b.csv". The file written is the last one named.
// Its output is the warnings, then the graph or the error.
func TestImport(t *testing.T) {
	datadriven.Walk(t, "testdata", func(t *testing.T, path string) {
		datadriven.RunTest(t, path, func(t *testing.T, d *datadriven.TestData) string {
			home, _ := os.Getwd()
			t.Chdir(t.TempDir())
			defer t.Chdir(home)
			var out strings.Builder
			options, err := optionsOf(t, d)
			options.Warn = func(message string) { fmt.Fprintln(&out, "warning:", message) }
			var result *importer.Result
			if err == nil {
				result, err = importer.Import(t.Context(), options)
			}
			if err != nil {
				return out.String() + "error: " + err.Error()
			}
			return out.String() + describe(t, result.DB)
		})
	})
}

func optionsOf(t *testing.T, d *datadriven.TestData) (o importer.Options, err error) {
	o = importer.Options{
		IntegerIDs: d.HasArg("integer"), IgnoreEmptyStrings: d.HasArg("ignore-empty"),
		IgnoreExtraColumns: d.HasArg("ragged"), IgnoreMissingColumns: d.HasArg("ragged"),
		SkipBadRelationships: d.HasArg("skip"), SkipDuplicateNodes: d.HasArg("skip"),
	}
	if tolerance := 0; d.MaybeScanArgs(t, "tolerance", &tolerance) {
		o.BadTolerance = &tolerance
	}
	if d.HasArg("comma") {
		o.CSV.Delimiter = ','
	}
	for _, part := range strings.Split("\n"+d.Input, "\n> ")[1:] {
		title, text, _ := strings.Cut(part, "\n")
		role, arg, _ := strings.Cut(title, " ")
		if name := arg[strings.LastIndexAny(arg, "=,")+1:]; text != "" {
			if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		var group importer.Group
		switch role {
		case "nodes":
			group, err = importer.NodeGroup(arg)
			o.Nodes = append(o.Nodes, group)
		case "rels":
			group, err = importer.RelationshipGroup(arg)
			o.Relationships = append(o.Relationships, group)
		case "schema":
			o.Schema = arg
		}
		if err != nil {
			return o, err
		}
	}
	return o, nil
}

func describe(t *testing.T, db *storage.DB) string {
	d := dump.Of(db)
	g := d.Graph
	if err := g.Verify(); err != nil {
		t.Error(err)
	}
	props := func(p storage.Props) (text string) {
		for key, v := range p.All() {
			text += " " + types.QuoteName(g.Names().KeyName(key)) + "=" + literal.Format(v)
		}
		return text
	}
	var lines []string
	for _, group := range d.Nodes {
		for _, id := range group.IDs {
			lines = append(lines, "("+strconv.Itoa(int(id))+group.Pattern()+")"+props(g.NodeProps(id)))
		}
	}
	for id := range g.Rels() {
		start, end, relType := g.RelEnds(id)
		lines = append(lines, fmt.Sprintf("(%d)-[:%s]->(%d)%s", start, g.Names().TypeName(relType), end, props(g.RelProps(id))))
	}
	return strings.Join(append(lines, d.Schema...), "\n")
}
