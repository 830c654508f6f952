package exec_test

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/cockroachdb/datadriven"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/builtin/procedures"
	"graphd/internal/engine"
	"graphd/internal/servertest"
	"graphd/internal/types"
	"graphd/internal/urlopen"
)

func serveFiles(t *testing.T, dir string, allowed ...string) *servertest.Server {
	hosts := make([]urlopen.Host, len(allowed))
	for i, text := range allowed {
		if err := hosts[i].UnmarshalText([]byte(text)); err != nil {
			t.Fatal(err)
		}
	}
	return servertest.Start(t, servertest.WithEngine(func(o *engine.Options) { o.Files.Dir, o.Files.Hosts = dir, hosts }))
}

// answer returns a query's rows and then its CSV warnings or its error, a line each.
func answer(t *testing.T, driver neo4j.DriverWithContext, query string, configure ...func(*neo4j.TransactionConfig)) string {
	session := driver.NewSession(t.Context(), neo4j.SessionConfig{})
	defer session.Close(t.Context())
	var out strings.Builder
	result, err := session.Run(t.Context(), query, nil, configure...)
	for err == nil && result.Next(t.Context()) {
		fmt.Fprintln(&out, strings.ReplaceAll(fmt.Sprintf("%q", result.Record().Values), "%!q", ""))
	}
	var summary neo4j.ResultSummary
	if err == nil {
		summary, err = result.Consume(t.Context())
	}
	if err != nil {
		return out.String() + err.Error() + "\n"
	}
	for _, n := range summary.Notifications() {
		if strings.Contains(n.Code(), "Csv") {
			fmt.Fprintln(&out, "warning:", n.Description())
		}
	}
	return out.String()
}

// In the script, "file" writes f.csv, with <CR> for a carriage return and <E9> for that
// byte. The rows and status codes are those of Neo4j 5.26, but for Windows-1252, a null
// URL and a URL's space.
func TestLoadCSV(t *testing.T) {
	dir := t.TempDir()
	driver := serveFiles(t, dir).Driver()
	datadriven.RunTest(t, "testdata/loadcsv", func(t *testing.T, d *datadriven.TestData) string {
		if d.Cmd == "query" {
			return answer(t, driver, d.Input)
		}
		text := strings.NewReplacer("<CR>", "\r", "<E9>", "\xe9").Replace(d.Input)
		if err := os.WriteFile(filepath.Join(dir, "f.csv"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		headers := ""
		if d.HasArg("headers") {
			headers = "WITH HEADERS"
		}
		return answer(t, driver, "LOAD CSV "+headers+" FROM 'file:///f.csv' AS row RETURN toString(linenumber()), row")
	})
}

func TestLoadCSVStopsWaitingForAHost(t *testing.T) {
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/whole":
			fmt.Fprint(w, "a,b\n")
			return
		case "/half":
			fmt.Fprint(w, "a,b\n")
			w.(http.Flusher).Flush()
		}
		<-r.Context().Done()
	}))
	defer host.Close() // which waits for the downloads to be dropped
	driver := serveFiles(t, "", host.URL).Driver()
	if got := answer(t, driver, "LOAD CSV FROM '"+host.URL+"/whole' AS row RETURN row"); got != "[[\"a\" \"b\"]]\n" {
		t.Errorf("got %s", got)
	}
	for _, path := range []string{"/silent", "/half"} {
		got := answer(t, driver, "LOAD CSV FROM '"+host.URL+path+"' AS row RETURN row", neo4j.WithTxTimeout(50*time.Millisecond))
		if !strings.Contains(got, "TransactionTimedOut") {
			t.Errorf("%s: got %s", path, got)
		}
	}
}

func TestLoadCSVInTransactionsHoldsNoRows(t *testing.T) {
	const rows, width = 40_000, 1000
	dir := t.TempDir()
	file, err := os.Create(filepath.Join(dir, "big.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	w := bufio.NewWriter(file)
	_, _ = io.WriteString(w, "id,text\n")
	for i := range rows {
		fmt.Fprintf(w, "%d,%s\n", i%10, strings.Repeat("x", width))
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	server := serveFiles(t, dir)
	var heaps []int64
	server.Engine.RegisterProcedure(&procedures.Procedure{
		ProcedureSignature: types.ProcedureSignature{Name: "test.heap", Mode: types.ModeRead, Args: []types.Arg{{Name: "line", Type: types.IntType}}},
		Call: func(_ *procedures.Context, args []types.Value, _ procedures.Yield) error {
			if line := args[0].Int(); line == 2 || line == rows/2 || line == rows {
				heaps = append(heaps, liveHeap())
			}
			return nil
		},
	})
	const load, body = "LOAD CSV WITH HEADERS FROM 'file:///big.csv' AS row ", "CALL test.heap(linenumber()) MERGE (n:Item {id: row.id}) SET n.size = size(row.text)"
	for query, holds := range map[string]bool{
		load + "CALL (row) { " + body + " } IN TRANSACTIONS":                          false,
		load + "CALL { WITH row " + body + " } IN TRANSACTIONS FINISH":                false,
		load + "WITH row ORDER BY row.id CALL (row) { " + body + " } IN TRANSACTIONS": true, // shows that the measure can tell
	} {
		heaps = nil
		before := liveHeap()
		if got := answer(t, server.Driver(), query); got != "" || len(heaps) != 3 {
			t.Fatalf("%s: got %s and %d samples", query, got, len(heaps))
		}
		if grown := max(heaps[0], heaps[1], heaps[2]) - before; grown > rows*width/4 != holds {
			t.Errorf("%s: the heap grew by %d bytes for a file of %d", query, grown, rows*width)
		}
	}
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}
