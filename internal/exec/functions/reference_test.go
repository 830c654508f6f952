package functions_test

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"graphd/internal/exec/functions"
)

var update = flag.Bool("update", false, "rewrite docs/functions.md from the table")

const (
	referencePath  = "../../../docs/functions.md"
	referenceIntro = "# Functions\n\n" +
		"Names ignore letter case. A null argument gives null unless the description says otherwise, and aggregates skip nulls.\n" +
		"An integer may stand for a `FLOAT`. [cypher.md](cypher.md) describes the types.\n\n" +
		"This page is generated from the function table: `go test ./internal/exec/functions -run Reference -update`.\n"
)

func TestReferenceIsCurrent(t *testing.T) {
	want := reference()
	if *update {
		if err := os.WriteFile(referencePath, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(referencePath)
	if err != nil {
		t.Fatal(err)
	}
	if strings.ReplaceAll(string(got), "\r\n", "\n") != want {
		t.Error("docs/functions.md is stale; run this test with -update")
	}
}

func reference() string {
	all := functions.Builtins().All()
	slices.SortStableFunc(all, func(a, b *functions.Function) int { return cmp.Compare(a.Category, b.Category) })
	page := []byte(referenceIntro)
	for section := all; len(section) > 0; {
		n := slices.IndexFunc(section, func(f *functions.Function) bool { return f.Category != section[0].Category })
		if n < 0 {
			n = len(section)
		}
		page, section = appendSection(page, section[:n]), section[n:]
	}
	return string(page)
}

func appendSection(page []byte, section []*functions.Function) []byte {
	page = fmt.Appendf(page, "\n## %s\n\n| Signature | Description | Example |\n|---|---|---|\n", section[0].Category)
	cell := strings.NewReplacer("|", `\|`).Replace
	var givens []string
	for _, f := range section {
		example := "`" + f.Example.Expr + "` is `" + f.Example.Want + "`"
		if given := f.Example.Given; given != "" {
			if !slices.Contains(givens, given) {
				givens = append(givens, given)
			}
			example += fmt.Sprintf(" (%d)", slices.Index(givens, given)+1)
		}
		doc := f.Doc
		if f.Deprecated {
			doc += " Deprecated in Neo4j."
		}
		page = fmt.Appendf(page, "| `%s` | %s | %s |\n", cell(strings.Join(f.Signatures(), "`<br>`")), cell(doc), cell(example))
	}
	for i, given := range givens {
		page = fmt.Appendf(page, "\n(%d) After `%s`.\n", i+1, given)
	}
	return page
}
