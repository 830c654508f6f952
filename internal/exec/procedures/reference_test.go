package procedures

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"graphd/internal/auth"
)

var update = flag.Bool("update", false, "rewrite docs/procedures.md from the table")

const (
	referencePath  = "../../../docs/procedures.md"
	referenceIntro = "# Procedures\n\n" +
		"`CALL` runs a procedure. Role is the least that may call it (see [security.md](security.md)), and System tells\n" +
		"whether it also runs on the `system` database. [schema.md](schema.md) has the `SHOW` commands.\n\n" +
		"This page is generated from the procedure table: `go test ./internal/exec/procedures -run Reference -update`.\n\n" +
		"| Signature | Description | Mode | Role | System |\n|---|---|---|---|---|\n"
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
		t.Error("docs/procedures.md is stale; run this test with -update")
	}
}

func reference() string {
	page := []byte(referenceIntro)
	cell := strings.NewReplacer("|", `\|`).Replace
	for _, p := range Builtins().All() {
		role := auth.LeastRole(p.Needs())
		if role == auth.PublicRole {
			role = "any"
		}
		system := map[bool]string{true: "yes", false: "no"}[p.OnSystem]
		page = fmt.Appendf(page, "| `%s` | %s | %s | %s | %s |\n", cell(p.Signature()), cell(p.Doc), p.ModeName(), role, system)
	}
	return string(page)
}
