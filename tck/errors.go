package tck

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/tck/notation"
)

const (
	compileTime = "compile time"
	runtime     = "runtime"
	anyTime     = "any time"
	anyDetail   = "*"
	clientError = "Neo.ClientError."
)

// classCodes gives the status code of each of the TCK's error classes.
var classCodes = map[string]string{
	"SyntaxError":                  "Statement.SyntaxError",
	"SemanticError":                "Statement.SemanticError",
	"TypeError":                    "Statement.TypeError",
	"ArgumentError":                "Statement.ArgumentError",
	"ArithmeticError":              "Statement.ArithmeticError",
	"EntityNotFound":               "Statement.EntityNotFound",
	"ParameterMissing":             "Statement.ParameterMissing",
	"ProcedureError":               "Procedure.ProcedureCallFailed",
	"ProcedureNotFound":            "Procedure.ProcedureNotFound",
	"InvalidArguments":             "General.InvalidArguments",
	"IndexNotFound":                "Schema.IndexNotFound",
	"PropertyNotFound":             "Statement.PropertyNotFound",
	"ProcedureCallFailed":          "Procedure.ProcedureCallFailed",
	"ConstraintValidationFailed":   "Schema.ConstraintValidationFailed",
	"ConstraintVerificationFailed": "Schema.ConstraintValidationFailed",
}

// expectation is an error as a scenario states it.
type expectation struct{ class, phase, detail string }

// neo4jCodes gives the codes that Neo4j 5.26 sends for the TCK's errors where
// these are not the code of the class. Programs know errors by their codes, so
// a server may send either.
var neo4jCodes = map[expectation]string{
	{"ProcedureError", compileTime, "ProcedureNotFound"}:  "Procedure.ProcedureNotFound",
	{"SyntaxError", runtime, "NegativeIntegerArgument"}:   "Statement.ArgumentError",
	{"SyntaxError", runtime, "InvalidArgumentType"}:       "Statement.ArgumentError",
	{"ArgumentError", runtime, "InvalidArgumentType"}:     "Statement.SyntaxError",
	{"TypeError", compileTime, "InvalidArgumentType"}:     "Statement.SyntaxError",
	{"TypeError", runtime, "InvalidArgumentType"}:         "Statement.SyntaxError",
	{"TypeError", runtime, "MapElementAccessByNonString"}: "Statement.SyntaxError",
	{"TypeError", anyTime, "InvalidArgumentType"}:         "Statement.SyntaxError",
	{"TypeError", anyTime, anyDetail}:                     "Statement.SyntaxError",
}

func (e expectation) String() string { return fmt.Sprintf("%s at %s: %s", e.class, e.phase, e.detail) }

// allowsCode reports whether code stands for the expected class. Where graphd
// need not name a detail, only the class's own code will do: else any syntax
// that it lacks would pass for the expected error.
func (e expectation) allowsCode(code string, codesOnly bool) bool {
	code, ok := strings.CutPrefix(code, clientError)
	return ok && (code == classCodes[e.class] || code == neo4jCodes[e] && (codesOnly || e.detail != anyDetail))
}

func (e expectation) allows(phase, detail string) bool {
	return (e.phase == anyTime || e.phase == phase) && (e.detail == anyDetail || e.detail == detail)
}

// reported reads the phase and detail that graphd adds to a FAILURE.
func reported(err *neo4j.Neo4jError) (phase, detail string) {
	phase, _ = err.GqlDiagnosticRecord["_phase"].(string)
	detail, _ = err.GqlDiagnosticRecord["_detail"].(string)
	return phase, detail
}

func describe(err error) string {
	var failure *neo4j.Neo4jError
	if !errors.As(err, &failure) {
		return "driver error: " + err.Error()
	}
	text := strings.TrimPrefix(failure.Code, clientError)
	if phase, detail := reported(failure); phase != "" {
		text += fmt.Sprintf(" (%s: %s)", phase, cmp.Or(detail, "no detail"))
	}
	return text + ": " + firstLine(failure.Msg)
}

// failed returns the error that the server sent for the latest query.
func (x *execution) failed(want any) (*neo4j.Neo4jError, error) {
	o := x.outcome
	o.judged = true
	var failure *neo4j.Neo4jError
	switch {
	case o.err == nil:
		return nil, fmt.Errorf("want %v\ngot  %s", want, showRows(formatRows(notation.Style{}, o.rows)))
	case !errors.As(o.err, &failure):
		return nil, x.wrongError(want)
	}
	return failure, nil
}

func (x *execution) wrongError(want any) error {
	return fmt.Errorf("want %v\ngot  %s", want, describe(x.outcome.err))
}

func (x *execution) checkError(c call) error {
	want := expectation{class: c.args[0], phase: c.args[1], detail: c.args[2]}
	failure, err := x.failed(want)
	switch {
	case err != nil:
		return err
	case !want.allowsCode(failure.Code, x.CodesOnly), !x.CodesOnly && !want.allows(reported(failure)):
		return x.wrongError(want)
	case !x.CodesOnly && want.phase == compileTime && x.outcome.started:
		return errors.New("a compile-time error came after the server had accepted the query")
	case len(x.effects) > 0:
		return fmt.Errorf("the failed query left side effects: %v", x.effects)
	}
	return nil
}

func (x *execution) checkCode(c call) error {
	failure, err := x.failed(c.args[0])
	if err == nil && failure.Code != c.args[0] {
		return x.wrongError(c.args[0])
	}
	return err
}

// Statuses lists the GQL status of an error and those of its causes.
func Statuses(err *neo4j.Neo4jError) string {
	if err.GqlCause == nil {
		return err.GqlStatus
	}
	return err.GqlStatus + ", " + Statuses(err.GqlCause)
}

func (x *execution) checkStatuses(c call) error {
	failure, err := x.failed(c.args[0])
	if err == nil && Statuses(failure) != c.args[0] {
		return fmt.Errorf("want %s\ngot  %s: %s", c.args[0], Statuses(failure), describe(failure))
	}
	return err
}

func (x *execution) checkMessage(c call) error {
	want := fmt.Sprintf("an error that says %q", c.args[0])
	failure, err := x.failed(want)
	if err == nil && !strings.Contains(failure.Msg, c.args[0]) {
		return x.wrongError(want)
	}
	return err
}
