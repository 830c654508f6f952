//go:build compat && linux

package cluster

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/config"
)

type params = map[string]any

var (
	writing = neo4j.SessionConfig{}
	// reading keeps a statement on the member that was dialled.
	reading = neo4j.SessionConfig{AccessMode: neo4j.AccessModeRead}

	// web asks no proxy, and never sends a request again on another connection.
	web = &http.Client{Transport: &http.Transport{DisableKeepAlives: true}}
)

func connect(t *testing.T, uri, user, password string, options ...func(*config.Config)) neo4j.DriverWithContext {
	t.Helper()
	driver, err := neo4j.NewDriverWithContext(uri, neo4j.BasicAuth(user, password, ""), options...)
	must(t, err)
	t.Cleanup(func() { _ = driver.Close(context.Background()) })
	return driver
}

// router returns a routing driver that can start from any member.
func (c *cluster) router() neo4j.DriverWithContext {
	var seeds []config.ServerAddress
	for _, m := range c.members {
		host, port, _ := strings.Cut(m.bolt, ":")
		seeds = append(seeds, neo4j.NewServerAddress(host, port))
	}
	return connect(c.t, "neo4j://"+c.members[0].bolt, user, password, func(settings *config.Config) {
		settings.AddressResolver = func(config.ServerAddress) []config.ServerAddress { return seeds }
	})
}

// answer is the result of an auto-commit statement.
type answer struct {
	rows      [][]any
	summary   neo4j.ResultSummary
	bookmarks neo4j.Bookmarks
}

func (a answer) String() string { return fmt.Sprint(a.rows) }

func try(ctx context.Context, driver neo4j.DriverWithContext, settings neo4j.SessionConfig, query string, values params) (a answer, _ error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	session := driver.NewSession(ctx, settings)
	defer session.Close(ctx)
	result, err := session.Run(ctx, query, values)
	if err != nil {
		return a, err
	}
	for result.Next(ctx) {
		a.rows = append(a.rows, result.Record().Values)
	}
	if a.summary, err = result.Consume(ctx); err == nil {
		a.bookmarks = session.LastBookmarks()
	}
	return a, err
}

// write runs statements through the member. It repeats one that is refused for a change of
// leader, which a busy machine can cause at any time.
func (m *member) write(queries ...string) (last answer) {
	m.t.Helper()
	for _, query := range queries {
		eventually(m.t, m.name+" takes "+query, func() (err error) {
			if last, err = try(m.t.Context(), m.driver, writing, query, nil); err != nil && !neo4j.IsRetryable(err) {
				m.t.Fatalf("%s on %s: %v", query, m.name, err)
			}
			return err
		})
	}
	return last
}

// awaitRows waits until the member's own copy gives the rows.
func (m *member) awaitRows(query, want string) {
	m.t.Helper()
	eventually(m.t, fmt.Sprintf("%s gives %s on %s", query, want, m.name), func() error {
		got, err := try(m.t.Context(), m.driver, reading, query, nil)
		return expect(err == nil && got.String() == want, "got %v, %v", got, err)
	})
}

func (c *cluster) awaitRows(query, want string) {
	c.t.Helper()
	for _, m := range c.members {
		if m.running != nil {
			m.awaitRows(query, want)
		}
	}
}

func (m *member) request(ctx context.Context, method, path string, body any) (status int, reply []byte, _ error) {
	var content []byte
	if body != nil {
		content, _ = json.Marshal(body) // the tests' maps always encode
	}
	request, err := http.NewRequestWithContext(ctx, method, "http://"+m.http+path, bytes.NewReader(content))
	if err != nil {
		return 0, nil, err
	}
	request.SetBasicAuth(user, password)
	request.Header.Set("Content-Type", "application/json")
	response, err := web.Do(request)
	if err != nil {
		return 0, nil, err
	}
	defer response.Body.Close()
	reply, err = io.ReadAll(response.Body)
	return response.StatusCode, reply, err
}

// reply is a body of the Query API.
type reply struct {
	Data        struct{ Values [][]any }
	Bookmarks   []string
	Transaction struct{ ID string }
	Errors      []struct{ Code, Message string }
}

// post calls the Query API, and returns its errors as the driver would.
func (m *member) post(ctx context.Context, path string, body params) (r reply, _ error) {
	status, content, err := m.request(ctx, "POST", "/db/neo4j/query/v2"+path, body)
	if err != nil {
		return r, err
	}
	if err := json.Unmarshal(content, &r); err != nil {
		return r, fmt.Errorf("status %d, %q: %w", status, content, err)
	}
	if len(r.Errors) > 0 {
		return r, &neo4j.Neo4jError{Code: r.Errors[0].Code, Msg: r.Errors[0].Message}
	}
	return r, expect(status < 300, "status %d", status)
}

// contents lists all that the member holds, ids too.
func (m *member) contents() (lines []string, _ error) {
	ask := func(database, query string) ([][]any, error) {
		settings := reading
		settings.DatabaseName = database
		got, err := try(m.t.Context(), m.driver, settings, query, nil)
		for _, row := range got.rows {
			lines = append(lines, fmt.Sprint(database, row))
		}
		return got.rows, err
	}
	if _, err := ask("system", "SHOW USERS"); err != nil {
		return nil, err
	}
	databases, err := ask("system", "SHOW DATABASES YIELD name, databaseID WHERE name <> 'system' RETURN DISTINCT name, databaseID")
	for _, database := range databases {
		for _, query := range []string{
			"MATCH (n) RETURN elementId(n), labels(n), properties(n), COUNT { (n)--() }",
			"MATCH (a)-[r]->(b) RETURN elementId(r), id(a), type(r), id(b), properties(r)",
			"SHOW INDEXES YIELD createStatement", "SHOW CONSTRAINTS YIELD createStatement",
		} {
			if _, err := ask(database[0].(string), query); err != nil {
				return nil, err
			}
		}
	}
	slices.Sort(lines)
	return lines, err
}

// awaitIdentical waits until the running members hold the same.
func (c *cluster) awaitIdentical() {
	c.t.Helper()
	first := c.leader()
	eventually(c.t, "the members are identical", func() error {
		want, err := first.contents()
		for _, m := range c.others(first) {
			if err == nil && m.running != nil {
				var got []string
				if got, err = m.contents(); err == nil {
					err = difference(m.name, got, first.name, want)
				}
			}
		}
		return err
	})
}

func difference(name string, lines []string, otherName string, other []string) error {
	for i := range min(len(lines), len(other)) {
		if lines[i] != other[i] {
			return fmt.Errorf("%s has %.300s where %s has %.300s", name, lines[i], otherName, other[i])
		}
	}
	return expect(len(lines) == len(other), "%s has %d items and %s has %d", name, len(lines), otherName, len(other))
}

func within(t *testing.T, limit time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), limit)
	t.Cleanup(cancel)
	return ctx
}
