package graphdtest_test

import (
	"fmt"
	"net"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd"
	"graphd/graphdtest"
)

var metro = graphdtest.Fixture(graphdtest.File("../examples/metro.cypher"))

func ExampleNew() {
	// In a package variable: var metro = graphdtest.Fixture(graphdtest.File("testdata/metro.cypher"))
	_ = func(t *testing.T) {
		db := graphdtest.New(t, metro, graphdtest.Script("CREATE (:Station {name: 'Pier'})"))
		driver, err := neo4j.NewDriverWithContext(db.URI(), neo4j.NoAuth())
		if err != nil {
			t.Fatal(err)
		}
		defer driver.Close(t.Context())
		// Hand the driver to the code under test.
	}
}

func ask(t *testing.T, db *graphd.DB, query string) (any, error) {
	t.Helper()
	driver, err := neo4j.NewDriverWithContext(db.URI(), neo4j.BasicAuth("anyone", "anything", ""))
	if err != nil {
		t.Fatal(err)
	}
	defer driver.Close(t.Context())
	result, err := neo4j.ExecuteQuery(t.Context(), driver, query, nil, neo4j.EagerResultTransformer)
	if err != nil {
		return nil, err
	}
	return result.Records[0].Values[0], nil
}

func TestEachTestHasItsOwnBranchOfAFixtureThatIsBuiltOnce(t *testing.T) {
	var builds atomic.Int64
	fixture := graphdtest.Fixture(metro, graphdtest.Func(func(*graphd.DB) error {
		builds.Add(1)
		return nil
	}))
	for i := range 8 {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			db := graphdtest.New(t, fixture, graphdtest.Script(fmt.Sprintf("MATCH (s:Station) WITH s LIMIT %d DETACH DELETE s", i)))
			if got, err := ask(t, db, "MATCH (s:Station) RETURN count(s)"); got != int64(14-i) || builds.Load() != 1 {
				t.Errorf("%v stations after %d builds: %v", got, builds.Load(), err)
			}
			if _, err := ask(t, db, "CREATE (:Line {name: 'Red'}) RETURN 1"); !strings.Contains(fmt.Sprint(err), "ConstraintValidationFailed") {
				t.Errorf("the fixture's constraint gave %v", err)
			}
		})
	}
}

func TestAServerIsEmptyAndEndsWithItsTest(t *testing.T) {
	var db *graphd.DB
	var held net.Conn
	t.Run("inner", func(inner *testing.T) {
		db = graphdtest.New(inner)
		if got, err := ask(inner, db, "MATCH (n) RETURN count(n)"); got != int64(0) {
			inner.Errorf("got %v, %v", got, err)
		}
		var err error
		if held, err = net.Dial("tcp", strings.TrimPrefix(db.URI(), "bolt://")); err != nil {
			t.Error(err)
		}
	})
	defer held.Close()
	if _, err := held.Read(make([]byte, 1)); err == nil {
		t.Error("the connection is still open")
	}
	if _, err := db.Exec(t.Context(), "RETURN 1", nil); err == nil {
		t.Error("the server still answers")
	}
}

// recorder ends New at a fatal error, as a test would.
type recorder struct{ testing.TB }

func (recorder) Fatalf(format string, args ...any) { panic(fmt.Sprintf(format, args...)) }

func TestABadSeedFailsTheTest(t *testing.T) {
	for want, seeds := range map[string][]graphdtest.Seed{
		"line 2":       {graphdtest.Fixture(graphdtest.Script("RETURN 1;\nRETURN 1 / 0"))},
		"missing":      {graphdtest.File("missing")},
		"only the fir": {graphdtest.Script(""), metro},
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got %q, want %q", got, want)
				}
			}()
			graphdtest.New(recorder{t}, seeds...)
		}()
	}
}

func TestASeedThatEndsTheTestLeavesNoServer(t *testing.T) {
	var db *graphd.DB
	t.Run("inner", func(inner *testing.T) {
		graphdtest.New(inner, graphdtest.Func(func(filled *graphd.DB) error {
			db = filled
			inner.SkipNow() // as Fatal does, it ends the goroutine
			return nil
		}))
	})
	if _, err := db.Exec(t.Context(), "RETURN 1", nil); err == nil {
		t.Error("the server still answers")
	}
}
