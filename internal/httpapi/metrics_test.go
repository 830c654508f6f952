package httpapi_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"graphd/internal/engine"
	"graphd/internal/servertest"
)

func TestEveryDocumentedMetricIsServed(t *testing.T) {
	page, err := os.ReadFile("../../docs/operations.md")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	c := start(t, servertest.WithAuth("ann", "ann-password"),
		servertest.WithEngine(func(o *engine.Options) { o.DataDir, o.SlowQuery = dir, time.Nanosecond }))
	ann := c.as("ann", "ann-password")
	ann.query("CREATE ()-[:T]->()").is(202)
	ann.query("RETURN x").is(400)
	c.as("ann", "wrong").query("RETURN 1").is(401)
	served := c.do("GET", "/metrics", "").is(200, `graphd_nodes{database="neo4j"} 2`, `graphd_relationships{database="neo4j"} 1`,
		"graphd_failed_logins_total 1", "graphd_slow_queries_total 1", `graphd_log_failed{database="neo4j"} 0`).body
	names := regexp.MustCompile("`(graphd_[a-z_]+)").FindAllStringSubmatch(string(page), -1)
	for _, name := range names {
		if !strings.Contains(served, "# TYPE "+name[1]+" ") {
			t.Errorf("%s is not served", name[1])
		}
	}
	if len(names) < 20 {
		t.Errorf("the page names only %d metrics", len(names))
	}
}
