// Package tabletest holds the checks that every table of functions or procedures
// gets: its page in docs/ is current, its examples are true, and no arguments break
// it. Only tests import it.
package tabletest

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"graphd/internal/auth"
	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/procedures"
	"graphd/internal/cypher/ast"
)

var update = flag.Bool("update", false, "rewrite the reference page from its table")

// CheckPage fails unless a file holds want. With -update it writes the file first.
func CheckPage(t *testing.T, path, want string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if strings.ReplaceAll(string(got), "\r\n", "\n") != want {
		t.Errorf("%s is stale; run this test with -update", path)
	}
}

// FunctionReference returns a section for each category of a table.
func FunctionReference(table *functions.Table) string {
	all := table.All()
	slices.SortStableFunc(all, func(a, b *functions.Function) int { return cmp.Compare(a.Category, b.Category) })
	var page []byte
	for section := all; len(section) > 0; {
		n := slices.IndexFunc(section, func(f *functions.Function) bool { return f.Category != section[0].Category })
		if n < 0 {
			n = len(section)
		}
		page, section = appendSection(page, table, section[:n]), section[n:]
	}
	return string(page)
}

func appendSection(page []byte, table *functions.Table, section []*functions.Function) []byte {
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
		if old := table.In(ast.Cypher5).Lookup(f.Name); old == nil {
			doc += onlyIn(f.Only)
		} else if len(old.Args) < len(f.Args) {
			doc += " `" + f.Args[len(old.Args)].Name + "` needs Cypher 25."
		}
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

// ProcedureReference returns a table of procedures in Markdown.
func ProcedureReference(table *procedures.Table) string {
	page := []byte("| Signature | Description | Mode | Role | System |\n|---|---|---|---|---|\n")
	cell := strings.NewReplacer("|", `\|`).Replace
	for _, p := range table.All() {
		role := auth.LeastRole(p.Needs())
		if role == auth.PublicRole {
			role = "any"
		}
		doc := p.Doc
		if table.In(p.Only.Other()).Lookup(p.Name) == nil {
			doc += onlyIn(p.Only)
		}
		system := map[bool]string{true: "yes", false: "no"}[p.OnSystem]
		page = fmt.Appendf(page, "| `%s` | %s | %s | %s | %s |\n", cell(p.Signature()), cell(doc), p.ModeName(), role, system)
	}
	return string(page)
}

func onlyIn(language ast.Language) string {
	return map[ast.Language]string{ast.Cypher5: " Cypher 5 only.", ast.Cypher25: " Cypher 25 only."}[language]
}
