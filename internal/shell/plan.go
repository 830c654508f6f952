package shell

import (
	"fmt"
	"math"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

var statementTypes = map[neo4j.StatementType]string{
	neo4j.StatementTypeReadOnly: "READ_ONLY", neo4j.StatementTypeReadWrite: "READ_WRITE",
	neo4j.StatementTypeWriteOnly: "WRITE_ONLY", neo4j.StatementTypeSchemaWrite: "SCHEMA_WRITE",
}

// operator is what the driver's plans and profiles share.
type operator[Self any] interface {
	Operator() string
	Arguments() map[string]any
	Children() []Self
}

// walk visits each operator from the root. A second child is a branch, and is indented.
func walk[O operator[O]](op O, indent string, visit func(op O, cells []string)) {
	details, _ := op.Arguments()["Details"].(string)
	estimate, _ := op.Arguments()["EstimatedRows"].(float64)
	visit(op, []string{indent + "+" + op.Operator(), details, fmt.Sprintf("%.0f", math.Round(estimate))})
	if children := op.Children(); len(children) > 0 {
		for _, branch := range children[1:] {
			walk(branch, indent+"| ", visit)
		}
		walk(children[0], indent, visit)
	}
}

// printPlan prints what EXPLAIN or PROFILE found, if the statement had one of them.
func (s *Shell) printPlan(summary neo4j.ResultSummary) {
	names, heading := []string{"Plan", "Statement", "Version", "Planner", "Runtime", "Time"}, []string{"Operator", "Details", "Estimated Rows"}
	facts := func(kind string, root map[string]any) []any {
		return []any{
			kind, statementTypes[summary.StatementType()], root["version"], root["planner"], root["runtime"],
			(summary.ResultAvailableAfter() + summary.ResultConsumedAfter()).Milliseconds(),
		}
	}
	var values []any
	var operators [][]string
	if profile := summary.Profile(); profile != nil {
		var hits int64
		walk(profile, "", func(op neo4j.ProfiledPlan, cells []string) {
			hits += op.DbHits()
			operators = append(operators, append(cells, fmt.Sprint(op.Records()), fmt.Sprint(op.DbHits())))
		})
		names, heading = append(names, "DbHits", "Rows", "Memory (Bytes)"), append(heading, "Rows", "DB Hits")
		values = append(facts("PROFILE", profile.Arguments()), hits, profile.Records(), profile.Arguments()["GlobalMemory"])
	} else if plan := summary.Plan(); plan != nil {
		walk(plan, "", func(_ neo4j.Plan, cells []string) { operators = append(operators, cells) })
		values = facts("EXPLAIN", plan.Arguments())
	} else {
		return
	}
	if s.Tables {
		startTable(s.out, names, [][]string{s.cells(values)}, true).end()
		startTable(s.out, heading, operators, true).end()
		return
	}
	for i, cell := range s.cells(values) {
		fmt.Fprintf(s.out, "%s: %s\n", names[i], cell)
	}
}
