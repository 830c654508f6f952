package engine

import (
	"graphd/internal/planner"
	"graphd/internal/types"
)

// explain plans the statement without compiling it, which could intern names.
func (r *Result) explain() error {
	if r.stmt.command != nil {
		r.summary.Plan = describePlan(r.stmt.describeCommand(), r.db.name, false)
		return nil
	}
	g, err := r.view()
	if err != nil {
		return err
	}
	plan, err := r.plan(g)
	if err != nil {
		return err
	}
	r.adviseOnPlan(plan.Notifications)
	r.summary.Plan = describePlan(plan.Describe(), r.db.name, false)
	return nil
}

// describePlan returns a plan in the shape that Neo4j's clients read. They build
// their tables from args, and their headers from the root's.
func describePlan(root *planner.Description, database string, profiled bool) *types.Map {
	d := planDescriber{database: database, profiled: profiled}
	return d.describe(root, map[string]types.Value{
		"version":         types.String("5"),
		"planner":         types.String("COST"),
		"planner-impl":    types.String("GREEDY"),
		"planner-version": types.String(Neo4jVersion),
		"runtime":         types.String("SLOTTED"),
		"runtime-impl":    types.String("SLOTTED"),
		"runtime-version": types.String(Neo4jVersion),
	}).Map()
}

type planDescriber struct {
	database string
	profiled bool
	nextID   int64
}

func (d *planDescriber) describe(op *planner.Description, args map[string]types.Value) types.Value {
	args["Id"], args["EstimatedRows"] = types.Int(d.nextID), types.Float(op.EstimatedRows)
	d.nextID++
	if op.Details != "" {
		args["Details"] = types.String(op.Details)
	}
	children := make([]types.Value, len(op.Children))
	for i, child := range op.Children {
		children[i] = d.describe(child, map[string]types.Value{})
	}
	node := map[string]types.Value{
		"operatorType": types.String(op.Operator + "@" + d.database),
		"identifiers":  types.StringList(op.Identifiers),
		"children":     types.List(children),
	}
	if d.profiled {
		rows, hits := types.Int(op.Rows), types.Int(op.DBHits)
		args["Rows"], args["DbHits"], node["rows"], node["dbHits"] = rows, hits, rows, hits
	}
	node["args"] = types.MapOf(args)
	return types.MapOf(node)
}
