package oracle_test

import (
	"context"
	"flag"
	"fmt"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/notifications"

	"graphd/compat/oracle"
	"graphd/compat/querygen"
	"graphd/internal/engine"
	"graphd/internal/planner"
	"graphd/internal/servertest"
)

var (
	seed   = flag.Uint64("seed", 1, "the seed of the generated graphs and queries")
	rounds = flag.Int("rounds", 0, "how many rounds of generated queries to run (default: each test's own number)")
	only   = flag.Int("round", -1, "run this round alone")
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(400) // the heap is small and nearly all garbage
	m.Run()
}

// quiet is the session for generated queries, whose notifications depend on the plan.
var quiet = neo4j.SessionConfig{NotificationsMinSeverity: notifications.DisabledLevel}

// eachRound runs a test's rounds. Each has a generator of its own, so that it can
// be run again alone; place says how.
func eachRound(usual int, run func(g *querygen.Generator, place string)) {
	if *rounds > 0 {
		usual = *rounds
	}
	for round := range max(usual, *only+1) {
		if *only < 0 || round == *only {
			run(querygen.New(*seed, round), fmt.Sprintf("-seed %d -round %d", *seed, round))
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func startGraphd(t *testing.T, name string, config neo4j.SessionConfig, disabledRules ...string) *oracle.Database {
	server := servertest.Start(t, servertest.WithEngine(func(o *engine.Options) { o.DisabledRules = disabledRules }))
	return oracle.Open(context.Background(), name, server.Driver(), config)
}

// variants is one graph on servers that plan differently.
type variants struct {
	t *testing.T
	// plain has no indexes and no rules, so it is the nearest to the definition of Cypher.
	plain, unindexed, full *oracle.Database
	without                map[string]*oracle.Database // by rule
	indexed                []*oracle.Database
}

func startVariants(t *testing.T, rules []string) *variants {
	v := &variants{
		t: t, plain: startGraphd(t, "no indexes and no rules", quiet, planner.Rules()...),
		unindexed: startGraphd(t, "no indexes", quiet), full: startGraphd(t, "all rules", quiet), without: map[string]*oracle.Database{},
	}
	v.indexed = []*oracle.Database{v.full}
	for _, rule := range rules {
		v.without[rule] = startGraphd(t, "without "+rule, quiet, rule)
		v.indexed = append(v.indexed, v.without[rule])
	}
	return v
}

func (v *variants) others() []*oracle.Database { return append(slices.Clone(v.indexed), v.unindexed) }

func (v *variants) define(schema []querygen.Query) {
	for _, db := range v.indexed {
		must(v.t, db.DropSchema(v.t.Context()))
		must(v.t, db.Do(v.t.Context(), schema...))
	}
}

func (v *variants) load(graph querygen.Query) {
	for _, db := range append(v.others(), v.plain) {
		must(v.t, db.Load(v.t.Context(), graph))
	}
}

// answer runs a generated query, which has no reason to fail.
func answer(t *testing.T, db *oracle.Database, q querygen.Query, place string) *oracle.Answer {
	t.Helper()
	a, err := db.Try(t.Context(), q)
	must(t, err)
	if a.Err != nil {
		t.Errorf("%s, %s:\n%s\n%v", place, db.Name, q, a.Err)
	}
	return a
}

// agree checks that all variants give one answer, and returns it.
func (v *variants) agree(q querygen.Query, place string) *oracle.Answer {
	v.t.Helper()
	want := answer(v.t, v.plain, q, place)
	if want.Err != nil {
		return want
	}
	for _, db := range v.others() {
		got, err := db.Try(v.t.Context(), q)
		must(v.t, err)
		if differences := oracle.Differences(want, got); differences != "" {
			v.t.Errorf("%s: - %s, + %s\n%s\n%s%s", place, v.plain.Name, db.Name, q, differences, v.plan(db, q))
			break
		}
	}
	return want
}

func (v *variants) plan(db *oracle.Database, q querygen.Query) string {
	text, err := db.Plan(v.t.Context(), q)
	if err != nil {
		return "no plan: " + err.Error() // agree reports a query that fails
	}
	return text
}

// The executor applies these rules, so no plan shows them. querygen's regular and
// large graphs meet their conditions.
var rulesOfExecutor = []string{planner.ReadColumns, planner.TrustCounts, planner.ParallelScan}

// compare runs rounds of queries on all variants, and passes on each query that had rows.
func (v *variants) compare(usualRounds, graphsPerRound int, hadRows func(querygen.Query)) {
	const queriesPerRound = 60
	runs, withRows := 0, 0
	eachRound(usualRounds, func(g *querygen.Generator, place string) {
		v.define(g.Schema())
		queries := make([]querygen.Query, queriesPerRound)
		for i := range queries {
			g.Cypher25 = i%3 == 0
			queries[i] = g.Query()
		}
		queries = append(queries, g.IndexedWrite(), g.IndexedWrite(), g.IndexedWrite())
		for range graphsPerRound {
			v.load(g.Graph())
			for _, q := range queries {
				if runs++; len(v.agree(q, place).Rows) > 0 {
					withRows++
					hadRows(q)
				}
			}
		}
	})
	v.t.Logf("%d runs on each of %d servers, %d with rows", runs, len(v.others())+1, withRows)
	if *only < 0 && withRows < runs/2 {
		v.t.Errorf("only %d of %d runs had rows", withRows, runs)
	}
}

func TestRulesAndIndexesChangeNoAnswer(t *testing.T) {
	t.Parallel()
	startVariants(t, nil).compare(20, 3, func(querygen.Query) {})
}

func TestEachRuleChangesNoAnswer(t *testing.T) {
	t.Parallel()
	v := startVariants(t, planner.Rules())
	idle := slices.DeleteFunc(planner.Rules(), func(rule string) bool { return slices.Contains(rulesOfExecutor, rule) })
	shapedBy := func(q querygen.Query) func(string) bool {
		plan := v.plan(v.full, q)
		return func(rule string) bool { return v.plan(v.without[rule], q) != plan }
	}
	v.compare(6, 1, func(q querygen.Query) { idle = slices.DeleteFunc(idle, shapedBy(q)) })
	// Chance may have passed over a rule, so look for queries that it shapes.
	g := querygen.New(*seed, -1)
	for tries := 0; *only < 0 && len(idle) > 0 && tries < 3000; tries++ {
		g.Cypher25 = tries%2 == 0
		if q := g.Query(); slices.ContainsFunc(idle, shapedBy(q)) && len(v.agree(q, "a further query").Rows) > 0 {
			idle = slices.DeleteFunc(idle, shapedBy(q))
		}
	}
	if *only < 0 && len(idle) > 0 {
		t.Errorf("these rules shaped no query that had rows: %v", idle)
	}
}

func TestLargeGraphs(t *testing.T) {
	// It runs alone, as a scan is shared among cores only while no other statement starts.
	const queriesPerRound = 40
	v := startVariants(t, rulesOfExecutor)
	eachRound(1, func(g *querygen.Generator, place string) {
		v.load(g.LargeGraph())
		v.define(g.Schema())
		for range queriesPerRound {
			v.agree(g.LargeQuery(), place)
		}
	})
}

func TestColumnsOfEveryForm(t *testing.T) {
	const queriesPerRound, changeEvery = 300, 25
	v := startVariants(t, nil)
	eachRound(1, func(g *querygen.Generator, place string) {
		v.load(g.WideGraph())
		withRows := 0
		for i := range queriesPerRound {
			if i%changeEvery == changeEvery-1 {
				change := g.WideChange()
				for _, db := range append(v.others(), v.plain) {
					must(t, db.Do(t.Context(), change))
				}
			}
			withRows += min(len(v.agree(g.WideQuery(), place).Rows), 1)
		}
		if withRows < queriesPerRound/2 {
			t.Errorf("%s: only %d queries had rows", place, withRows)
		}
	})
}

func TestTrueFalseAndNullAddUpToAllRows(t *testing.T) {
	t.Parallel()
	const queriesPerRound = 50
	db := startGraphd(t, "all rules", quiet)
	var seen [3]int
	eachRound(20, func(g *querygen.Generator, place string) {
		must(t, db.DropSchema(t.Context()))
		must(t, db.Do(t.Context(), g.Schema()...))
		must(t, db.Load(t.Context(), g.Graph()))
		for range queriesPerRound {
			all, parts := g.Partition()
			want := answer(t, db, all, place)
			sum := *want
			sum.Rows = nil
			for i, part := range parts {
				rows := answer(t, db, part, place).Rows
				sum.Rows, seen[i] = append(sum.Rows, rows...), seen[i]+len(rows)
			}
			slices.Sort(sum.Rows)
			if differences := oracle.Differences(want, &sum); differences != "" {
				t.Errorf("%s: - all rows, + the three parts\n%s\n%s", place, parts[0], differences)
			}
		}
	})
	if slices.Contains(seen[:], 0) {
		t.Errorf("the predicates were true, false and null on %v rows", seen)
	}
}
