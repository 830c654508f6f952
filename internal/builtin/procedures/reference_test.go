package procedures_test

import (
	"testing"

	"graphd/internal/builtin/procedures"
	"graphd/internal/builtin/tabletest"
)

const (
	referencePath  = "../../../docs/procedures.md"
	referenceIntro = "# Procedures\n\n" +
		"`CALL` runs a procedure. Role is the least that may call it (see [security.md](security.md)), and System tells\n" +
		"whether it also runs on the `system` database. [schema.md](schema.md) has the `SHOW` commands.\n\n" +
		"This page is generated from the procedure table: `go test ./internal/builtin/procedures -run Reference -update`.\n\n"
)

func TestReferenceIsCurrent(t *testing.T) {
	tabletest.CheckPage(t, referencePath, referenceIntro+tabletest.ProcedureReference(procedures.Builtins()))
}
