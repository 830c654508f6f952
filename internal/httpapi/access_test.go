package httpapi_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"go.uber.org/zap"

	"graphd/internal/admission"
	"graphd/internal/engine"
	"graphd/internal/httpapi"
	"graphd/internal/server"
	"graphd/internal/servertest"
)

func TestDiscovery(t *testing.T) {
	c := start(t, servertest.WithAuth("ann", "ann-password"))
	_, port, _ := net.SplitHostPort(c.server.BoltAddr)
	c.do("GET", "/", "", "Host", "db.example:80").is(200,
		`"bolt_direct":"bolt://db.example:`+port+`"`, `"bolt_routing":"neo4j://db.example:`+port+`"`,
		`"query":"http://db.example:80/db/{databaseName}/query/v2"`, `"neo4j_version":"5.26.0"`, `"neo4j_edition":"community"`, `!/tx`)
	c.do("GET", "/debug/pprof/", "").is(404)
}

func TestReadiness(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	s := httpapi.Serve(listener, httpapi.Config{Logger: zap.NewNop(), Limits: admission.DefaultLimits()})
	defer s.Shutdown(t.Context())
	c := client{T: t, http: &http.Client{}, server: &servertest.Server{Server: &server.Server{HTTPAddr: listener.Addr().String()}}}
	c.do("GET", "/healthz", "").is(200)
	c.do("GET", "/readyz", "").is(503)
	s.Attach(httpapi.Backend{Engine: servertest.Start(t).Engine})
	c.do("GET", "/readyz", "").is(200)
}

func TestMetrics(t *testing.T) {
	c := start(t)
	c.query("RETURN 1").is(202)
	c.query("RETURN x").is(400)
	if err := c.server.Driver().VerifyConnectivity(t.Context()); err != nil {
		t.Fatal(err)
	}
	c.do("GET", "/metrics", "").is(200, `graphd_connections{protocol="bolt"} 1`, `graphd_connections{protocol="http"} 1`,
		"Neo.ClientError.Statement.SyntaxError", "graphd_query_duration_seconds_bucket", "!graphd_query_duration_seconds_count 0", "go_goroutines")
}

func TestLoginsAndRoles(t *testing.T) {
	c := start(t, servertest.WithAuth("ann", "ann-password"), func(c *server.Config) { c.Pprof = true })
	ann, bob := c.as("ann", "ann-password"), c.as("bob", "bob-password")
	if c.query("RETURN 1").is(401, "Security.Unauthorized").header.Get("WWW-Authenticate") == "" {
		t.Error("a 401 must name a scheme")
	}
	c.as("ann", "wrong").query("RETURN 1").is(401, "Security.Unauthorized")
	for _, command := range []string{"CREATE USER bob SET PASSWORD 'bob-password' CHANGE NOT REQUIRED", "GRANT ROLE reader TO bob"} {
		ann.post("/db/system/query/v2", statement(command)).is(202, "!errors")
	}
	bob.query("RETURN 1").is(202)
	bob.query("CREATE ()").is(400, "Security.Forbidden")

	tx := ann.begin("")
	c.post(tx, "").is(401)
	bob.post(tx, statement("CREATE ()")).is(404)
	bob.do("DELETE", tx, "").is(404)
	ann.post(tx+"/commit", "").is(202)

	tx = bob.begin("")
	ann.post("/db/system/query/v2", statement("CREATE OR REPLACE USER bob SET PASSWORD 'bob-password' CHANGE NOT REQUIRED")).is(202, "!errors")
	bob.post(tx+"/commit", "").is(404) // another user, of the same name

	c.do("GET", "/debug/pprof/heap", "").is(401)
	bob.do("GET", "/debug/pprof/heap", "").is(403)
	ann.do("GET", "/debug/pprof/goroutine?debug=1", "").is(200, "goroutine profile")
}

func TestOriginsAndHosts(t *testing.T) {
	const app = "https://app.example"
	c := start(t, func(c *server.Config) { c.AllowOrigins, c.AllowHosts = []string{app}, []string{"db.example"} })
	create := statement("CREATE ()")
	for _, a := range []answer{
		c.post(queryPath, create, "Origin", "https://other.example").is(403, "--allow-origin"),
		c.do("OPTIONS", queryPath, "", "Origin", "https://other.example").is(403),
		c.post(queryPath, create, "Host", "other.example:7474").is(403, "--allow-host"),
		c.do("GET", "/metrics", "", "Host", "other.example:7474").is(403),
	} {
		if got := a.header.Get("Access-Control-Allow-Origin"); got != "" {
			t.Errorf("a refusal lets in %s", got)
		}
	}
	preflight := c.do("OPTIONS", queryPath, "", "Origin", app, "Access-Control-Request-Headers", "authorization").is(204).header
	actual := c.post(queryPath, create, "Origin", app).is(202).header
	got := fmt.Sprint(preflight["Access-Control-Allow-Origin"], preflight["Access-Control-Allow-Methods"],
		preflight["Access-Control-Allow-Headers"], actual["Access-Control-Allow-Origin"])
	if want := "[" + app + "] [POST] [authorization] [" + app + "]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	c.post(queryPath, statement("MATCH (n) RETURN count(n)"), "Host", "db.example").is(202, "[[1]]")
	c.do("GET", "/", "", "Host", "host.docker.internal:7474").is(200, "bolt://host.docker.internal:")
	c.do("GET", "/", "", "Host", "other.example:7474", "Origin", "http://other.example:7474").is(403)
}

func TestSizeAndDepth(t *testing.T) {
	const size, depth = 10_000, 5
	c := start(t, servertest.WithLimits(func(l *admission.Limits) { l.MessageSize, l.LoginSize, l.Depth = size, size, depth }))
	body := fmt.Sprintf("%-*s", size, statement("RETURN 1"))
	c.post(queryPath, body+" ").is(413, "--max-message-size")
	c.send(c.request("POST", queryPath, io.MultiReader(strings.NewReader(body+" ")))).is(413, "--max-message-size")
	c.post(queryPath, body, "X-Padding", strings.Repeat("x", size)).is(431, "--max-login-size")
	c.post(queryPath, body, "X-Padding", strings.Repeat("x", size-500)).is(202)

	for mediaType, form := range map[string][3]string{
		"application/json": {"[", "", "]"},
		typed:              {`{"$type":"List","_value":[`, `{"$type":"Null","_value":null}`, "]}"},
	} {
		nested := func(n int) answer {
			p := strings.Repeat(form[0], n) + form[1] + strings.Repeat(form[2], n)
			return c.post(queryPath, statement("RETURN 1", `"parameters":{"p":`+p+`}`), "Content-Type", mediaType)
		}
		nested(depth+1).is(400, "--max-depth")
		nested(depth).is(202)
	}
}

func TestBodyIsChargedToMemory(t *testing.T) {
	s := servertest.Start(t, servertest.WithHTTP(), servertest.WithEngine(func(o *engine.Options) { o.MaxMemory = 32 << 20 }))
	c := client{T: t, server: s, http: &http.Client{}} // not in parallel, as the limit is on the process
	list := func(n int) string { return `"parameters":{"p":[` + strings.Repeat("0,", n-1) + "0]}" }
	c.query("RETURN size($p)", list(2_500_000)).is(503, "--max-memory")
	c.query("RETURN size($p)", list(100_000)).is(202, "[[100000]]")
}

// dial opens a connection and sends text on it.
func (c client) dial(text string) *bufio.Reader {
	c.Helper()
	conn, err := net.Dial("tcp", c.server.HTTPAddr)
	if err != nil {
		c.Fatal(err)
	}
	c.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(patience))
	if _, err := io.WriteString(conn, text); err != nil {
		c.Fatal(err)
	}
	return bufio.NewReader(conn)
}

func (c client) closedAfter(conn io.Reader, text string) {
	c.Helper()
	if got, err := io.ReadAll(conn); err != nil || !strings.Contains(string(got), text) {
		c.Errorf("got %q and %v, want %q and the end", got, err, text)
	}
}

func rawPost(length int, body string) string {
	return fmt.Sprintf("POST %s HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: %d\r\n\r\n%s", queryPath, length, body)
}

func TestConnections(t *testing.T) {
	c := start(t, servertest.WithLimits(func(l *admission.Limits) { l.Connections = 2 }))
	first := c.begin("")
	c.dial("")
	c.closedAfter(c.dial("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n"), "--max-connections")
	c.begin("")
	c.post(queryPath+"/tx", "").is(503, "--max-connections")
	c.do("DELETE", first, "").is(200)
	c.begin("")
}

func TestSlowClients(t *testing.T) {
	c := start(t, servertest.WithLimits(func(l *admission.Limits) { l.LoginTimeout, l.WriteTimeout = time.Second, time.Second }))
	rows := statement("UNWIND range(1, 1000000000) AS x RETURN $p", `"parameters":{"p":"`+strings.Repeat("x", 10_000)+`"}`)
	if _, err := c.dial(rawPost(len(rows), rows)).ReadByte(); err != nil {
		t.Fatal(err)
	}
	header, body := c.dial("GET / HTTP/1.1\r\n"), c.dial(rawPost(100, "{"))
	// A query may outlast both timeouts.
	c.query(endless, `"maxExecutionTime":2`).is(202, "TransactionTimedOut")
	c.closedAfter(header, "")
	c.closedAfter(body, "--write-timeout")
	c.awaitTransactions("0")
}
