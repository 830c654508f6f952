package functions_test

import (
	"testing"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/tabletest"
)

const (
	referencePath  = "../../../docs/functions.md"
	referenceIntro = "# Functions\n\n" +
		"Names ignore letter case. A null argument gives null unless the description says otherwise, and aggregates skip nulls.\n" +
		"An integer may stand for a `FLOAT`. [cypher.md](cypher.md) describes the types.\n\n" +
		"This page is generated from the function table: `go test ./internal/builtin/functions -run Reference -update`.\n"
)

func TestReferenceIsCurrent(t *testing.T) {
	tabletest.CheckPage(t, referencePath, referenceIntro+tabletest.FunctionReference(functions.Builtins()))
}
