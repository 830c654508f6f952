package httpapi_test

import (
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"graphd/internal/servertest"
)

const (
	queryPath = "/db/neo4j/query/v2"
	typed     = "application/vnd.neo4j.query"
	endless   = "UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b WITH a + b AS c WHERE c % 7 = 8 RETURN c"
	patience  = 30 * time.Second // only keeps a broken server from hanging a test
)

type client struct {
	*testing.T
	server         *servertest.Server
	http           *http.Client
	user, password string
}

func start(t *testing.T, options ...servertest.Option) client {
	t.Parallel()
	s := servertest.Start(t, append(options, servertest.WithHTTP())...)
	transport := &http.Transport{}
	t.Cleanup(transport.CloseIdleConnections)
	return client{T: t, server: s, http: &http.Client{Transport: transport, Timeout: patience}}
}

func (c client) as(user, password string) client {
	c.user, c.password = user, password
	return c
}

type answer struct {
	t      *testing.T
	status int
	header http.Header
	body   string
}

var databaseID = regexp.MustCompile(`"([45]):[0-9a-f-]+:\d+"`)

// request takes pairs of a header's name and its value.
func (c client) request(method, path string, body io.Reader, headers ...string) *http.Request {
	r, err := http.NewRequest(method, c.server.URL()+path, body)
	if err != nil {
		c.Fatal(err)
	}
	r.Header.Set("Content-Type", "application/json")
	for pair := range slices.Chunk(headers, 2) {
		r.Header.Set(pair[0], pair[1])
	}
	if host := r.Header.Get("Host"); host != "" {
		r.Host = host
	}
	if c.user != "" {
		r.SetBasicAuth(c.user, c.password)
	}
	return r
}

func (c client) send(r *http.Request) answer {
	c.Helper()
	response, err := c.http.Do(r)
	if err != nil {
		c.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		c.Fatal(err)
	}
	for line := range bytes.Lines(body) {
		if strings.HasPrefix(r.URL.Path, "/db/") && !json.Valid(line) {
			c.Fatalf("%s is not JSON", line)
		}
	}
	return answer{c.T, response.StatusCode, response.Header, databaseID.ReplaceAllString(string(body), `"$1:id"`)}
}

func (c client) do(method, path, body string, headers ...string) answer {
	c.Helper()
	return c.send(c.request(method, path, strings.NewReader(body), headers...))
}

func (c client) post(path, body string, headers ...string) answer {
	c.Helper()
	return c.do("POST", path, body, headers...)
}

// statement returns a body; more holds further fields as JSON.
func statement(text string, more ...string) string {
	quoted, _ := json.Marshal(text)
	return "{" + strings.Join(append([]string{`"statement":` + string(quoted)}, more...), ",") + "}"
}

func (c client) query(text string, more ...string) answer {
	c.Helper()
	return c.post(queryPath, statement(text, more...))
}

// is checks the status and that the body has each text; one after a ! must be absent.
func (a answer) is(status int, texts ...string) answer {
	a.t.Helper()
	if a.status != status {
		a.t.Fatalf("got %d %.1000s, want %d", a.status, a.body, status)
	}
	for _, text := range texts {
		if bare, absent := strings.CutPrefix(text, "!"); strings.Contains(a.body, bare) == absent {
			a.t.Errorf("got %.3000s, want %.3000s", a.body, text)
		}
	}
	return a
}

func (a answer) find(pattern string) string {
	a.t.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(a.body)
	if match == nil {
		a.t.Fatalf("%s has no %s", a.body, pattern)
	}
	return match[1]
}

// begin returns the path of a new transaction.
func (c client) begin(body string) string {
	c.Helper()
	return queryPath + "/tx/" + c.post(queryPath+"/tx", body).is(202, `"expires"`, "!bookmarks").find(`"id":"(\w+)"`)
}

// awaitTransactions waits until n transactions are open, besides the one that asks.
func (c client) awaitTransactions(n string) {
	c.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(5 * time.Millisecond) {
		open := c.query("SHOW TRANSACTIONS YIELD transactionId RETURN count(*) - 1").find(`"values":\[\[(\d+)`)
		if open == n {
			return
		}
		if time.Now().After(deadline) {
			c.Fatalf("%s transactions are open, want %s", open, n)
		}
	}
}
