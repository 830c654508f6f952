package semantic_test

import (
	"cmp"
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"

	"graphd/internal/cypher/semantic"
	"graphd/internal/types"
	"graphd/tck"
)

func TestTCK(t *testing.T) {
	dir := cmp.Or(os.Getenv("TCK_DIR"), "../../../../shared/opencypher-tck") + "/features"
	if _, err := os.Stat(dir); err != nil {
		t.Skipf("the openCypher TCK is not at %s; set TCK_DIR", dir)
	}
	checkScenarios(t, dir)
}

func TestFeatures(t *testing.T) { checkScenarios(t, "../../../tck/features") }

var (
	errorStep     = regexp.MustCompile(`^an? (\w+) should be raised at (compile time|runtime|any time): (\S+)$`)
	procedureStep = regexp.MustCompile(`^there exists a procedure ([\w.]+)\((.*)\) :: \((.*)\) ?:$`)
)

// checkScenarios compiles the query of each scenario: it must fail as the scenario
// says if that is at compile time, and pass if the scenario expects rows or a
// run-time error.
func checkScenarios(t *testing.T, dir string) {
	features, err := tck.Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	for _, feature := range features {
		for _, s := range feature.Scenarios {
			checkScenario(t, s)
		}
	}
}

func checkScenario(t *testing.T, s *tck.Scenario) {
	c := newCatalog()
	for i, step := range s.Steps {
		if m := procedureStep.FindStringSubmatch(step.Text); m != nil {
			c[m[1]] = &types.ProcedureSignature{Name: m[1], Args: parseFields(m[2]), Columns: parseFields(m[3])}
		}
		if step.Doc == "" || !strings.Contains(step.Text, "execut") {
			continue
		}
		q, info, err := check(t, step.Doc, c)
		if err == nil {
			semantic.Lift(q, info)
		}
		next := s.Steps[min(i+1, len(s.Steps)-1)].Text
		if err == nil && len(info.ParameterUses) > 0 && strings.HasSuffix(next, "compile time: InvalidArgumentType") {
			continue // the error needs the parameters' values
		}
		if !expected(err, next, s.DefinesProcedure()) {
			t.Errorf("%s: %s\nwant %s\ngot  %s", s.ID, step.Doc, next, describeError(err))
		}
	}
}

func expected(err error, step string, allProceduresKnown bool) bool {
	var got *types.Error
	failed := errors.As(err, &got)
	want := errorStep.FindStringSubmatch(step)
	switch {
	case errors.Is(err, errNoQuery), strings.HasPrefix(step, "the status code"), strings.HasPrefix(step, "the error message"):
		return true
	case failed && got.Detail == "ProcedureNotFound" && !allProceduresKnown && !strings.HasSuffix(step, "ProcedureNotFound"):
		return true // The server has more procedures than this catalog.
	case failed && got.Detail.String() == "UnknownFunction" && strings.Contains(got.Msg, "'apoc.") && want == nil:
		return true // And more functions.
	case want == nil, want[2] == "runtime", want[1] == "ParameterMissing":
		return !failed
	case !failed:
		return want[2] == "any time"
	}
	sameClass := strings.HasSuffix(string(got.Class), "."+want[1]) || want[1] == "ProcedureError" && got.Class == types.ProcedureNotFound
	return sameClass && (want[3] == "*" || want[3] == got.Detail.String())
}

func parseFields(list string) []types.Arg {
	named := map[string]types.Type{
		"INTEGER": types.IntType, "FLOAT": types.FloatType, "NUMBER": types.NumberType, "STRING": types.StringType,
	}
	var fields []types.Arg
	for text := range strings.SplitSeq(list, ",") {
		if name, typeName, ok := strings.Cut(text, "::"); ok {
			t, known := named[strings.Trim(typeName, " ?")]
			if !known {
				t = types.AnyType
			}
			fields = append(fields, types.Arg{Name: strings.TrimSpace(name), Type: t})
		}
	}
	return fields
}
