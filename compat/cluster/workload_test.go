//go:build compat && linux

package cluster

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

const (
	appendQuery = `MERGE (l:List {key: $list}) ON CREATE SET l.length = 0, l.digest = 0
		SET l.length = l.length + 1, l.digest = (l.digest * 1000003 + $id) % 2147483647
		CREATE (l)-[:HOLDS]->(:Item {id: $id, place: l.length})
		RETURN l.length, l.digest`
	// The length is counted, so half a commit would not fit the digest.
	readQuery = `OPTIONAL MATCH (l:List {key: $list}) OPTIONAL MATCH (l)-[:HOLDS]->(i) RETURN count(i), coalesce(max(l.digest), 0)`
	// churnQuery frees ids for reuse, and grows the log so that disks fill and snapshots are due.
	churnQuery = `OPTIONAL MATCH (old:Churn) DETACH DELETE old WITH count(*) AS gone CREATE (:Churn {padding: $padding})-[:NEXT]->(:Churn)`

	callsPerList = 400 // keeps each search for a linearization short
	callTimeout  = 8 * time.Second
	thinkTime    = 20 * time.Millisecond
)

// A route is one way for an application to run a statement. It returns the only row.
type route func(ctx context.Context, settings neo4j.SessionConfig, query string, values params) ([]any, neo4j.Bookmarks, error)

func autoCommit(driver neo4j.DriverWithContext) route {
	return func(ctx context.Context, settings neo4j.SessionConfig, query string, values params) ([]any, neo4j.Bookmarks, error) {
		got, err := try(ctx, driver, settings, query, values)
		if err != nil {
			return nil, nil, err
		}
		return got.rows[0], got.bookmarks, nil
	}
}

func managed(driver neo4j.DriverWithContext) route {
	return func(ctx context.Context, settings neo4j.SessionConfig, query string, values params) ([]any, neo4j.Bookmarks, error) {
		session := driver.NewSession(ctx, settings)
		defer session.Close(ctx)
		execute := session.ExecuteWrite
		if settings.AccessMode == neo4j.AccessModeRead {
			execute = session.ExecuteRead
		}
		record, err := execute(ctx, func(tx neo4j.ManagedTransaction) (any, error) {
			result, err := tx.Run(ctx, query, values)
			if err != nil {
				return nil, err
			}
			return neo4j.SingleTWithContext(ctx, result, func(r *neo4j.Record) (any, error) { return r.Values, nil })
		})
		if err != nil {
			return nil, nil, err
		}
		return record.([]any), session.LastBookmarks(), nil
	}
}

func overHTTP(m *member) route {
	return func(ctx context.Context, settings neo4j.SessionConfig, query string, values params) ([]any, neo4j.Bookmarks, error) {
		body := params{"statement": query, "parameters": values, "accessMode": "WRITE", "bookmarks": append([]string{}, settings.Bookmarks...)}
		if settings.AccessMode == neo4j.AccessModeRead {
			body["accessMode"] = "READ"
		}
		r, err := m.post(ctx, "", body)
		if err != nil {
			return nil, nil, err
		}
		row := r.Data.Values[0]
		return []any{int64(row[0].(float64)), int64(row[1].(float64))}, r.Bookmarks, nil
	}
}

// workload is clients that use a cluster by every route, and record what they are told.
type workload struct {
	cluster *cluster
	began   time.Time
	calls   atomic.Int64
	commits atomic.Int64 // acknowledged
	hurried atomic.Bool  // the clients do not pause, so that a fault meets commits on their way
	stop    func()

	mu     sync.Mutex
	events []event
	errors map[string]int // by code
}

func startWorkload(c *cluster, seed uint64) *workload {
	c.leader().write("CREATE CONSTRAINT IF NOT EXISTS FOR (l:List) REQUIRE l.key IS UNIQUE")
	routes := map[string]route{"neo4j managed": managed(c.router()), "neo4j auto-commit": autoCommit(c.router())}
	for _, m := range c.members {
		routes["bolt managed "+m.name], routes["bolt auto-commit "+m.name], routes["http "+m.name] = managed(m.driver), autoCommit(m.driver), overHTTP(m)
	}
	w := &workload{cluster: c, began: time.Now(), errors: map[string]int{}}
	ctx, cancel := context.WithCancel(c.t.Context())
	var clients sync.WaitGroup
	w.stop = func() { cancel(); clients.Wait() }
	c.t.Cleanup(w.stop)
	for name, send := range routes {
		random := rand.New(rand.NewPCG(seed, rand.Uint64()))
		clients.Go(func() { w.client(ctx, name, send, random) })
	}
	router := c.router()
	clients.Go(func() {
		for ; ctx.Err() == nil; time.Sleep(2 * thinkTime) {
			call, cancel := context.WithTimeout(ctx, callTimeout)
			_, _ = try(call, router, writing, churnQuery, params{"padding": strings.Repeat("x", 64<<10)}) // judged by comparing the members
			cancel()
		}
	})
	return w
}

func (w *workload) client(ctx context.Context, name string, send route, random *rand.Rand) {
	var written event
	var bookmarks neo4j.Bookmarks
	for ctx.Err() == nil {
		if !w.hurried.Load() {
			time.Sleep(time.Duration(random.Int64N(int64(4 * thinkTime))))
		}
		id := w.calls.Add(1)
		e, query, settings := event{client: name, id: id, list: id/callsPerList*2 + random.Int64N(2)}, readQuery, reading
		switch random.IntN(6) {
		case 0:
			e.action = glancing
		case 1:
			e.action, e.list, e.atLeast, settings.Bookmarks = glancing, written.list, written.saw.length, bookmarks
		case 2:
			e.action, query, settings = confirming, "OPTIONAL MATCH (none:Absent) DELETE none WITH count(*) AS gone "+readQuery, writing
		default:
			query, settings = appendQuery, writing
		}
		call, cancel := context.WithTimeout(ctx, callTimeout)
		e.start = int64(time.Since(w.began))
		row, marks, err := send(call, settings, query, params{"list": e.list, "id": id})
		e.end = int64(time.Since(w.began))
		cancel()
		if err == nil {
			if e.saw = (version{row[0].(int64), row[1].(int64)}); e.action == appending {
				written, bookmarks = e, marks
				w.commits.Add(1)
			}
		}
		w.record(e, err)
	}
}

func (w *workload) record(e event, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if err != nil {
		e.outcome = unknown
	}
	if failure, ok := errors.AsType[*neo4j.Neo4jError](err); ok {
		w.errors[failure.Code]++
		if failure.IsRetriable() {
			e.outcome = refused
		}
	}
	w.events = append(w.events, e)
}

// awaitCommits waits until some more appends have been acknowledged.
func (w *workload) awaitCommits() {
	w.cluster.t.Helper()
	want := w.commits.Load() + 10
	eventually(w.cluster.t, "writes go on", func() error { return expect(w.commits.Load() >= want, "they do not") })
}

// check stops the clients, and judges their history.
func (w *workload) check() error {
	w.stop()
	got := w.cluster.leader().write("MATCH (l:List)-[:HOLDS]->(i) RETURN l.key, i.id ORDER BY i.place")
	final := map[int64][]int64{}
	for _, row := range got.rows {
		final[row[0].(int64)] = append(final[row[0].(int64)], row[1].(int64))
	}
	return checkHistory(w.events, final)
}

func (w *workload) String() string {
	var counts [glancing + 1][unknown + 1]int
	for _, e := range w.events {
		counts[e.action][e.outcome]++
	}
	return fmt.Sprintf("acknowledged, refused and unknown: appends %v, reads as a writer %v, reads %v; errors %v",
		counts[appending], counts[confirming], counts[glancing], w.errors)
}
