package apoc_test

import (
	_ "embed"
	"slices"
	"strings"
	"testing"

	"graphd/internal/builtin/apoc"
	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/procedures"
	"graphd/internal/builtin/tabletest"
)

//go:embed testdata/introduction.md
var introduction string

func TestReferenceIsCurrent(t *testing.T) {
	tabletest.CheckPage(t, "../../../docs/apoc.md", strings.ReplaceAll(introduction, "\r\n", "\n")+
		tabletest.ProcedureReference(new(procedures.Table).With(apoc.Procedures()...))+
		tabletest.FunctionReference(new(functions.Table).With(apoc.Functions()...)))
}

func TestExamples(t *testing.T) {
	tabletest.CheckExamples(t, new(functions.Table).With(apoc.Functions()...))
}

func TestAnyArgumentsGiveTheDeclaredTypeOrAnError(t *testing.T) {
	// These build as much as an argument asks for, and the check has no memory limit.
	sized := []string{"coll.combinations", "coll.fill", "coll.randomItems", "number.arabicToRoman", "text.lpad", "text.rpad", "text.random", "text.repeat"}
	bounded := slices.DeleteFunc(apoc.Functions(), func(f functions.Function) bool {
		return slices.Contains(sized, strings.TrimPrefix(f.Name, "apoc."))
	})
	tabletest.CheckAnyArguments(t, new(functions.Table).With(bounded...))
}
