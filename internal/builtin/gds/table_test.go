package gds_test

import (
	_ "embed"
	"strings"
	"testing"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/gds"
	"graphd/internal/builtin/procedures"
	"graphd/internal/builtin/tabletest"
)

//go:embed testdata/introduction.md
var introduction string

func TestReferenceIsCurrent(t *testing.T) {
	tabletest.CheckPage(t, "../../../docs/algorithms.md", strings.ReplaceAll(introduction, "\r\n", "\n")+gds.AlgorithmReference()+
		"\n## The catalogue\n\n"+tabletest.ProcedureReference(new(procedures.Table).With(gds.CatalogueProcedures()...))+
		tabletest.FunctionReference(new(functions.Table).With(gds.Functions()...)))
}

func TestExamples(t *testing.T) {
	tabletest.CheckExamples(t, new(functions.Table).With(gds.Functions()...))
}
