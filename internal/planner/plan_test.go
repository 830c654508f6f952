package planner_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"

	"graphd/internal/builtin/functions"
	"graphd/internal/cypher"
	"graphd/internal/cypher/ast"
	"graphd/internal/cypher/semantic"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

type catalog struct{}

func (catalog) Function(name string) *types.FunctionSignature {
	if f := functions.Builtins().Lookup(name); f != nil {
		return &f.FunctionSignature
	}
	return nil
}
func (catalog) Procedure(string) *types.ProcedureSignature { return nil }
func (catalog) FunctionNames() []string                    { return nil }
func (catalog) ProcedureNames() []string                   { return nil }

func must[T any](t testing.TB) func(T, error) T {
	return func(v T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

// socialGraph has 1,000 persons, who each know ten others and live in one of ten
// cities. Person.id is unique; Person.age, Person(first, last), Person.home and
// KNOWS.since have indexes.
func socialGraph(t testing.TB) *storage.Graph {
	const persons, cities, friends = 1000, 10, 10
	db := storage.New(storage.Options{})
	names, tx := db.Names(), db.Begin(nil)
	prop := func(key string, n int) storage.Prop {
		return storage.Prop{Key: names.InternKey(key), Value: types.Int(int64(n))}
	}
	node, rel := must[types.NodeID](t), must[types.RelID](t)
	var ids []types.NodeID
	for i := range persons {
		props := []storage.Prop{prop("id", i), prop("age", i%50), prop("first", i%30), prop("last", i%70)}
		ids = append(ids, node(tx.CreateNode([]types.LabelID{names.InternLabel("Person")}, props)))
	}
	for range cities {
		ids = append(ids, node(tx.CreateNode([]types.LabelID{names.InternLabel("City")}, nil)))
	}
	for i := range persons {
		rel(tx.CreateRel(ids[i], ids[persons+i%cities], names.InternType("LIVES_IN"), nil))
		for j := range friends {
			rel(tx.CreateRel(ids[i], ids[(i*31+j*97)%persons], names.InternType("KNOWS"), []storage.Prop{prop("since", i+j)}))
		}
	}
	must[*storage.Constraint](t)(tx.CreateConstraint(storage.ConstraintSpec{Kind: storage.UniqueConstraint, Token: "Person", Keys: []string{"id"}}))
	for _, spec := range []storage.IndexSpec{
		{Kind: storage.Range, Tokens: []string{"Person"}, Keys: []string{"age"}},
		{Kind: storage.Range, Tokens: []string{"Person"}, Keys: []string{"first", "last"}},
		{Kind: storage.Point, Tokens: []string{"Person"}, Keys: []string{"home"}},
		{Kind: storage.Range, OnRels: true, Tokens: []string{"KNOWS"}, Keys: []string{"since"}},
	} {
		must[*storage.Index](t)(tx.CreateIndex(spec))
	}
	return tx.Freeze()
}

func build(t testing.TB, g *storage.Graph, text string, disabled ...string) *planner.Plan {
	t.Helper()
	query := must[*ast.Script](t)(cypher.Parse(text)).Statement.(*ast.Query)
	info := must[*semantic.Info](t)(semantic.CheckWith(query, cmp.Or(cypher.Prefix(text), ast.Cypher5), catalog{}, nil))
	return must[*planner.Plan](t)(planner.Build(query, len(info.Symbols), g, planner.Options{Disabled: disabled}))
}

// TestPlans compares plans with testdata. `plan fires=rule` also requires that the
// rule applied and that switching it off gives another plan; `skips=rule`, that it
// did not apply.
func TestPlans(t *testing.T) {
	g := socialGraph(t)
	seen := map[string]bool{}
	datadriven.Walk(t, "testdata", func(t *testing.T, path string) {
		datadriven.RunTest(t, path, func(t *testing.T, d *datadriven.TestData) string {
			plan := build(t, g, d.Input)
			text := plan.Describe().String()
			for _, arg := range d.CmdArgs {
				rule := arg.Vals[0]
				seen[arg.Key+"="+rule] = true
				if fires := arg.Key == "fires"; plan.Fired(rule) != fires {
					t.Errorf("%s: %s fired: %t", d.Pos, rule, !fires)
				} else if fires && build(t, g, d.Input, rule).Describe().String() == text {
					t.Errorf("%s: the plan is the same without %s", d.Pos, rule)
				}
			}
			for _, n := range plan.Notifications {
				text += fmt.Sprintf("%s: %s\n", n.Code, n.Description)
			}
			return text
		})
	})
	atRunTime := []string{planner.ReadColumns, planner.TrustCounts, planner.ParallelScan}
	for _, rule := range planner.Rules() {
		if !slices.Contains(atRunTime, rule) && (!seen["fires="+rule] || !seen["skips="+rule]) {
			t.Errorf("%s needs a case where it fires and one where it does not", rule)
		}
	}
}

func TestPlanDriftsWithTheCounts(t *testing.T) {
	empty := storage.New(storage.Options{}).Begin(nil).Freeze()
	plan := build(t, empty, "MATCH (p:Person) RETURN p")
	if plan.Drifted(empty) {
		t.Error("the plan has drifted on the graph that it was made for")
	}
	if !plan.Drifted(socialGraph(t)) {
		t.Error("the plan has not drifted after a thousand nodes appeared")
	}
}

func BenchmarkPlan(b *testing.B) {
	g := socialGraph(b)
	for _, hops := range []int{1, 8, 200} {
		text := "MATCH (a:Person {id: 1})" + strings.Repeat("-[:KNOWS]->(:Person)", hops) + " RETURN count(*)"
		b.Run(fmt.Sprint(hops, "hops"), func(b *testing.B) {
			for b.Loop() {
				build(b, g, text)
			}
		})
	}
}
