//go:build compat && linux

package cluster

import (
	"context"
	"path/filepath"
	"testing"
	_ "time/tzdata" // the driver looks up the zones that the server names

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/compat/publicdata"
	"graphd/tck"
)

// TestTCK leaves out the scenarios that fail on a single server too, and those that define a
// procedure, which only a server in the test's own process can take.
func TestTCK(t *testing.T) {
	t.Parallel()
	dir := publicdata.TCK(t)
	features, err := tck.Load(filepath.Join(dir, "features"))
	must(t, err)
	known, err := tck.ReadKnownFailures(inProject(t, "tck/known-failures.txt"))
	must(t, err)
	var scenarios []*tck.Scenario
	for _, feature := range features {
		for _, s := range feature.Scenarios {
			if _, fails := known[s.ID]; !fails && !s.DefinesProcedure() {
				scenarios = append(scenarios, s)
			}
		}
	}
	c := startCluster(t)
	for _, scheme := range []string{"neo4j", "bolt"} {
		for _, mode := range []tck.Mode{tck.AutoCommit, tck.Explicit} {
			driver := connect(t, scheme+"://"+c.follower().bolt, user, password)
			runner := &tck.Runner{Mode: mode, GraphDir: filepath.Join(dir, "graphs"), Open: func(ctx context.Context) (*tck.Database, error) {
				_, err := neo4j.ExecuteQuery(ctx, driver, "CREATE OR REPLACE DATABASE neo4j", nil, neo4j.EagerResultTransformer,
					neo4j.ExecuteQueryWithDatabase("system"))
				return &tck.Database{Driver: driver, Close: func() {}}, err
			}}
			passed, failed := 0, 0
			for i := 0; i < len(scenarios) && failed < 20; i += pick(25, 1) {
				failure := runner.Run(scenarios[i])
				if failure != nil && !*long { // the scenarios do not expect the election that a busy machine may cause
					c.leader()
					failure = runner.Run(scenarios[i])
				}
				if failure == nil {
					passed++
				} else {
					failed++
					t.Errorf("%s through %s:// in %s: %v\n%s", scenarios[i].ID, scheme, mode, failure.Err, failure.Query)
				}
			}
			t.Logf("%s:// in %s: %d passed, %d failed", scheme, mode, passed, failed)
		}
	}
	c.awaitIdentical()
}
