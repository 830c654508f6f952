package graphd_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd"
)

const endless = "UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b RETURN sum(a % b)"

func open(t *testing.T, options graphd.Options) *graphd.DB {
	t.Helper()
	db, err := graphd.Open(options)
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	return db
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func exec(t *testing.T, db *graphd.DB, statement string) graphd.Counters {
	t.Helper()
	counters, err := db.Exec(t.Context(), statement, nil)
	must(t, err)
	return counters
}

// first leaves the loop after one row.
func first(ctx context.Context, db *graphd.DB, query string, params graphd.Params) (graphd.Row, error) {
	for row, err := range db.Query(ctx, query, params) {
		return row, err
	}
	return graphd.Row{}, errors.New("no row")
}

func wantValue(t *testing.T, db *graphd.DB, query string, want any) {
	t.Helper()
	row, err := first(t.Context(), db, query, nil)
	if must(t, err); !reflect.DeepEqual(row.Values[0], want) {
		t.Errorf("%s gave %#v, want %#v", query, row.Values[0], want)
	}
}

func wantCode(t *testing.T, err error, suffix string) {
	t.Helper()
	if failure, ok := errors.AsType[*graphd.Error](err); !ok || !strings.HasSuffix(failure.Code, suffix) {
		t.Errorf("got %v, want the code %s", err, suffix)
	}
}

func wantError(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAFolderKeepsCommitsAndHasOneUser(t *testing.T) {
	options := graphd.Options{Dir: t.TempDir()}
	db := open(t, options)
	if got, want := exec(t, db, "CREATE (:A {x: 1})-[:R]->()"), (graphd.Counters{NodesCreated: 2, RelationshipsCreated: 1, PropertiesSet: 1, LabelsAdded: 1}); got != want {
		t.Errorf("got %+v", got)
	}
	tx, err := db.Begin(t.Context())
	must(t, err)
	_, err = tx.Exec(t.Context(), "CREATE (:Lost)", nil)
	must(t, err)
	if _, err := graphd.Open(options); err == nil {
		t.Error("the folder was opened twice")
	}
	must(t, db.Close())
	wantError(t, tx.Commit(), graphd.ErrClosed)
	_, err = first(t.Context(), db, "RETURN 1", nil)
	wantError(t, err, graphd.ErrClosed)
	wantValue(t, open(t, options), "MATCH (n) RETURN count(n)", int64(2))
}

func TestAReadStreamsAndAWriteCommitsFirst(t *testing.T) {
	db := open(t, graphd.Options{})
	seen := int64(0)
	for row, err := range db.Query(t.Context(), "UNWIND range(1, 1000000000000) AS i RETURN i", nil) {
		if seen++; err != nil || row.Get("i") != seen {
			t.Fatalf("row %d is %v, %v", seen, row, err)
		}
		if seen == 5000 {
			break
		}
	}
	wantValue(t, db, "UNWIND range(1, 5000) AS i CREATE () RETURN i", int64(1))
	wantValue(t, db, "MATCH (n) RETURN count(n)", int64(5000))
	wantValue(t, db, "SHOW TRANSACTIONS YIELD transactionId RETURN count(*)", int64(1))

	exec(t, db, "CREATE CONSTRAINT FOR (n:A) REQUIRE n.x IS NOT NULL")
	_, err := first(t.Context(), db, "CREATE (:A) RETURN 1", nil) // which fails only at the commit
	wantCode(t, err, "ConstraintValidationFailed")
}

func TestAQueryThatWasShortMayBecomeLong(t *testing.T) {
	db, created := open(t, graphd.Options{}), int64(0)
	for _, query := range []string{"UNWIND range(1, $n) AS i RETURN i", "UNWIND range(1, $n) AS i CREATE () RETURN i"} {
		created = 0
		for _, n := range []int64{1, 1, 1, 64, 1, 65, 1, 1, 3000, 0, 3000} {
			seen := int64(0)
			for row, err := range db.Query(t.Context(), query, graphd.Params{"n": n}) {
				if seen++; err != nil || row.Values[0] != seen {
					t.Fatalf("row %d of %d is %v, %v", seen, n, row, err)
				}
			}
			if created += n; seen != n {
				t.Fatalf("got %d rows of %d", seen, n)
			}
		}
	}
	wantValue(t, db, "MATCH (n) RETURN count(n)", created)
}

func TestAnErrorComesAfterTheRowsBeforeIt(t *testing.T) {
	db := open(t, graphd.Options{})
	const query = "UNWIND range(100, 0, -1) AS i RETURN 100 / i"
	var errs []error
	for _, err := range db.Query(t.Context(), query, nil) {
		errs = append(errs, err)
	}
	if len(errs) != 101 || errs[99] != nil {
		t.Fatalf("got %v", errs)
	}
	wantCode(t, errs[100], "ArithmeticError")
	_, err := db.Exec(t.Context(), query, nil)
	wantCode(t, err, "ArithmeticError")
	_, err = first(t.Context(), db, "RETURN range(1, 1000000000000)", nil)
	wantCode(t, err, "OutOfMemoryError")
	_, err = db.Use("nowhere").Exec(t.Context(), "RETURN 1", nil)
	wantCode(t, err, "DatabaseNotFound")
}

func TestContexts(t *testing.T) {
	db := open(t, graphd.Options{})
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err := first(ctx, db, endless, nil)
	wantError(t, err, context.DeadlineExceeded)
	_, err = db.Exec(ctx, "CREATE ()", nil)
	wantError(t, err, context.DeadlineExceeded)

	exec(t, db, "CREATE (:Counter {n: 0})")
	ctx, cancel = context.WithCancel(t.Context())
	tx, err := db.Begin(ctx)
	must(t, err)
	_, err = tx.Exec(t.Context(), "MATCH (c:Counter) SET c.n = 100", nil)
	must(t, err)
	cancel()
	wantValue(t, db, "MATCH (c:Counter) SET c.n = c.n + 1 RETURN c.n", int64(1)) // which needs its lock
	wantError(t, tx.Commit(), context.Canceled)
	wantValue(t, db, "MATCH (n) RETURN count(n)", int64(1))
}

func TestALoopMayUseAndEndItsTransaction(t *testing.T) {
	db, ctx := open(t, graphd.Options{}), t.Context()
	tx, err := db.Begin(ctx)
	must(t, err)
	for row, err := range tx.Query(ctx, "UNWIND range(1, 100) AS i RETURN i", nil) {
		must(t, err)
		_, err = tx.Exec(ctx, "CREATE ({i: $i})", graphd.Params{"i": row.Values[0]})
		must(t, err)
	}
	wantValue(t, db, "MATCH (n) RETURN count(n)", int64(0))
	var last error
	for row, err := range tx.Query(ctx, "MATCH (n) RETURN n.i", nil) {
		if last = err; err == nil && row.Values[0] == int64(1) {
			must(t, tx.Commit())
		}
	}
	wantError(t, last, graphd.ErrClosed)
	wantValue(t, db, "MATCH (n) RETURN sum(n.i)", int64(5050))

	tx, err = db.Begin(ctx)
	must(t, err)
	_, err = tx.Exec(ctx, "CREATE ()", nil)
	must(t, err)
	_, err = tx.Exec(ctx, "RETURN $x", graphd.Params{"x": make(chan int)})
	wantCode(t, err, "TypeError")
	wantCode(t, tx.Commit(), "TypeError")
}

func TestAPanicInALoopIsTheCallersAndFreesTheQuery(t *testing.T) {
	db := open(t, graphd.Options{})
	defer func() {
		if got := recover(); got != "mine" {
			t.Errorf("recovered %v", got)
		}
		wantValue(t, db, "SHOW TRANSACTIONS YIELD transactionId RETURN count(*)", int64(1))
	}()
	for _, err := range db.Query(t.Context(), "UNWIND range(1, 1000) AS i RETURN i", nil) {
		must(t, err)
		panic("mine")
	}
}

func TestGoroutinesShareADBWhateverTheirThreads(t *testing.T) {
	db := open(t, graphd.Options{})
	var all sync.WaitGroup
	for i := range 8 {
		all.Go(func() {
			if i%2 == 0 {
				runtime.LockOSThread()
			}
			for range 50 {
				_, err := first(t.Context(), db, "UNWIND range(1, 100) AS i RETURN i", nil)
				_, failure := db.Exec(t.Context(), "MERGE (c:Counter) SET c.n = coalesce(c.n, 0) + 1", nil)
				if err = errors.Join(err, failure); err != nil {
					t.Error(err)
				}
			}
		})
	}
	all.Wait()
	wantValue(t, db, "MATCH (c:Counter) RETURN collect(c.n)", []any{int64(400)})
}

func TestCloseEndsARunningQuery(t *testing.T) {
	db := open(t, graphd.Options{})
	failed := make(chan error)
	go func() {
		_, err := first(t.Context(), db, endless, nil)
		failed <- err
	}()
	for running := any(nil); running != int64(2); {
		row, err := first(t.Context(), db, "SHOW TRANSACTIONS YIELD transactionId RETURN count(*)", nil)
		must(t, err)
		running = row.Values[0]
	}
	must(t, db.Close())
	wantError(t, <-failed, graphd.ErrClosed)
}

func TestScriptsAndFiles(t *testing.T) {
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "a.csv"), []byte("x\ny\n"), 0o600))
	const load = "LOAD CSV FROM 'file:///a.csv' AS row CREATE ({name: row[0]});\n"
	wantCode(t, open(t, graphd.Options{}).ExecScript(t.Context(), load), "ExternalResourceFailed")

	db := open(t, graphd.Options{ImportDir: dir})
	err := db.ExecScript(t.Context(), load+":begin\nCREATE ({name: 'z;'});\n:commit\n:begin\nCREATE ();\nRETURN 1 / 0;\n:commit")
	if wantCode(t, err, "ArithmeticError"); !strings.Contains(fmt.Sprint(err), "line 7") {
		t.Errorf("%v does not name the line", err)
	}
	wantValue(t, db, "MATCH (n) RETURN collect(n.name) + count(n)", []any{"x", "y", "z;", int64(3)})
}

func TestThePortTakesOnlyItsPassword(t *testing.T) {
	db := open(t, graphd.Options{Bolt: "127.0.0.1:0", Password: "the password"})
	for password, want := range map[string]bool{"the password": true, "another": false} {
		driver, err := neo4j.NewDriverWithContext(db.URI(), neo4j.BasicAuth("neo4j", password, ""))
		must(t, err)
		if err := driver.VerifyConnectivity(t.Context()); (err == nil) != want {
			t.Errorf("with %q: %v", password, err)
		}
		must(t, driver.Close(t.Context()))
	}
	wantValue(t, db, "SHOW USERS YIELD user", "neo4j")
}

func TestTheHostProgramIsLeftAlone(t *testing.T) {
	settings := func() string {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		percent := debug.SetGCPercent(100)
		debug.SetGCPercent(percent)
		return fmt.Sprint(stats.NumForcedGC, percent, debug.SetMemoryLimit(-1), runtime.GOMAXPROCS(0))
	}
	before, options := settings(), graphd.Options{Dir: t.TempDir(), Bolt: "127.0.0.1:0"}
	db := open(t, options)
	exec(t, db, "WITH reduce(s = 'x', i IN range(1, 10) | s + s) AS s UNWIND range(1, 4000) AS i CREATE ({s: s + rand()})")
	time.Sleep(2500 * time.Millisecond) // after such a write and such a pause, the server compacts and collects
	must(t, db.Close())
	wantValue(t, open(t, options), "MATCH (n) RETURN count(n)", int64(4000))
	if after := settings(); after != before {
		t.Errorf("forced collections, GOGC, the memory limit and GOMAXPROCS were %s, and are %s", before, after)
	}
	if _, pattern := http.DefaultServeMux.Handler(httptest.NewRequest("GET", "/debug/pprof/", nil)); pattern != "" {
		t.Errorf("importing the package added the route %s", pattern)
	}
}
