//go:build compat

package compat

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/tck/notation"
)

func TestGoDriver(t *testing.T) {
	t.Parallel()
	onBothSchemes(t, startServer(t), func(t *testing.T, uri string) {
		driver := connect(t, uri, password)
		for name, check := range map[string]func(*testing.T, neo4j.DriverWithContext){
			"managed transactions": goManagedTransactions,
			"rollback":             goRollback,
			"streaming":            goStreaming,
			"graph values":         goGraphValues,
			"error code":           goErrorCode,
			"types":                goTypes,
			"stored types":         goStoredTypes,
		} {
			execute(t, driver, "MATCH (n) DETACH DELETE n", nil)
			t.Run(name, func(t *testing.T) { check(t, driver) })
		}
		t.Run("wrong password", func(t *testing.T) {
			wantCode(t, connect(t, uri, "wrong").VerifyConnectivity(t.Context()), "Neo.ClientError.Security.Unauthorized")
		})
	})
}

func wantCode(t *testing.T, err error, code string) {
	t.Helper()
	if failure := (*neo4j.Neo4jError)(nil); !errors.As(err, &failure) || failure.Code != code {
		t.Errorf("got %v, want %s", err, code)
	}
}

func wantValue(t *testing.T, got, want any) {
	t.Helper()
	if g, w := notation.Format(got), notation.Format(want); g != w {
		t.Errorf("got %.300s, want %.300s", g, w)
	}
}

func onlyRow(t *testing.T, driver neo4j.DriverWithContext, query string, params map[string]any) []any {
	t.Helper()
	records := execute(t, driver, query, params).Records
	if len(records) != 1 {
		t.Fatalf("%s: got %d rows, want 1", query, len(records))
	}
	return records[0].Values
}

func newSession(t *testing.T, driver neo4j.DriverWithContext, config neo4j.SessionConfig) neo4j.SessionWithContext {
	session := driver.NewSession(t.Context(), config)
	t.Cleanup(func() { _ = session.Close(t.Context()) })
	return session
}

func goManagedTransactions(t *testing.T, driver neo4j.DriverWithContext) {
	ctx := t.Context()
	writer := newSession(t, driver, neo4j.SessionConfig{})
	summary, err := neo4j.ExecuteWrite(ctx, writer, func(tx neo4j.ManagedTransaction) (neo4j.ResultSummary, error) {
		result, err := tx.Run(ctx, "CREATE (:Person {name: $name})", map[string]any{"name": "Ada"})
		if err != nil {
			return nil, err
		}
		return result.Consume(ctx)
	})
	if err != nil || summary.Counters().NodesCreated() != 1 || len(writer.LastBookmarks()) != 1 {
		t.Fatalf("got %v, bookmarks %v, error %v; want one node and a bookmark", summary, writer.LastBookmarks(), err)
	}
	reader := newSession(t, driver, neo4j.SessionConfig{Bookmarks: writer.LastBookmarks()})
	read := func(query string) (*neo4j.Record, error) {
		return neo4j.ExecuteRead(ctx, reader, func(tx neo4j.ManagedTransaction) (*neo4j.Record, error) {
			result, err := tx.Run(ctx, query, nil)
			return neo4j.SingleWithContext(ctx, result, err)
		})
	}
	record, err := read("MATCH (p:Person) RETURN p.name")
	if err != nil {
		t.Fatal(err)
	}
	wantValue(t, record.Values[0], "Ada")
	_, err = read("CREATE (n) RETURN n")
	wantCode(t, err, "Neo.ClientError.Statement.AccessMode")
}

func goRollback(t *testing.T, driver neo4j.DriverWithContext) {
	ctx := t.Context()
	tx, err := newSession(t, driver, neo4j.SessionConfig{}).BeginTransaction(ctx)
	if err != nil {
		t.Fatal(err)
	}
	result, err := tx.Run(ctx, "CREATE (d:Draft) RETURN d", nil)
	if _, err := neo4j.SingleWithContext(ctx, result, err); err != nil {
		t.Fatal(err)
	}
	const count = "MATCH (d:Draft) RETURN count(d)"
	wantValue(t, onlyRow(t, driver, count, nil)[0], int64(0))
	if err := tx.Rollback(ctx); err != nil {
		t.Fatal(err)
	}
	wantValue(t, onlyRow(t, driver, count, nil)[0], int64(0))
}

func goStreaming(t *testing.T, driver neo4j.DriverWithContext) {
	result, err := newSession(t, driver, neo4j.SessionConfig{}).Run(t.Context(), "UNWIND range(1, 100000) AS i RETURN i", nil)
	if err != nil {
		t.Fatal(err)
	}
	var rows int64
	for result.Next(t.Context()) {
		if rows++; result.Record().Values[0] != rows {
			t.Fatalf("row %d is %v", rows, result.Record().Values)
		}
	}
	if result.Err() != nil || rows != 100000 {
		t.Errorf("got %d rows and error %v", rows, result.Err())
	}
}

func goGraphValues(t *testing.T, driver neo4j.DriverWithContext) {
	const path = "(:A:B {n: 1})-[:T {w: 0.5}]->(:C)<-[:U]-()"
	execute(t, driver, "CREATE "+path, nil)
	row := onlyRow(t, driver, "MATCH p = (a:A)-[r]->(c)<--() RETURN a, r, c, p, elementId(a)", nil)
	wantValue(t, notation.Format(row[:4]), "[(:A:B {n: 1}), [:T {w: 0.5}], (:C), <"+path+">]")
	a, r, c := row[0].(neo4j.Node), row[1].(neo4j.Relationship), row[2].(neo4j.Node)
	wantValue(t, []any{r.StartElementId, r.EndElementId, row[4]}, []any{a.ElementId, c.ElementId, a.ElementId})
}

func goErrorCode(t *testing.T, driver neo4j.DriverWithContext) {
	for query, code := range map[string]string{
		"RETURN (":                      "Neo.ClientError.Statement.SyntaxError",
		"UNWIND [1, 0] AS n RETURN 1/n": "Neo.ClientError.Statement.ArithmeticError",
	} {
		_, err := neo4j.ExecuteQuery(t.Context(), driver, query, nil, neo4j.EagerResultTransformer)
		wantCode(t, err, code)
		wantValue(t, onlyRow(t, driver, "RETURN 1", nil)[0], int64(1))
	}
}

// storable maps a Cypher expression to the driver's value for it.
func storable(t *testing.T) map[string]any {
	berlin, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		t.Fatal(err)
	}
	at := time.Date(1969, 7, 20, 20, 17, 40, 123456789, time.FixedZone("Offset", -5400))
	return map[string]any{
		"true":                       true,
		"-9223372036854775808":       int64(math.MinInt64),
		"9007199254740993":           int64(1<<53 + 1),
		"-2.5e-300":                  -2.5e-300,
		"'å日本😀'":                     "å日本😀",
		"[1, 2]":                     []any{int64(1), int64(2)},
		"['a', '']":                  []any{"a", ""},
		"date('1969-07-20')":         neo4j.DateOf(at),
		"[date('1969-07-20')]":       []any{neo4j.DateOf(at)},
		"duration('P1Y2M-3DT4.5S')":  neo4j.DurationOf(14, -3, 4, 5e8),
		"point({x: 1, y: 2})":        neo4j.Point2D{SpatialRefId: 7203, X: 1, Y: 2},
		"point({x: 1, y: 2, z: -3})": neo4j.Point3D{SpatialRefId: 9157, X: 1, Y: 2, Z: -3},

		"point({longitude: 13, latitude: 52})":             neo4j.Point2D{SpatialRefId: 4326, X: 13, Y: 52},
		"point({longitude: 13, latitude: 52, height: 34})": neo4j.Point3D{SpatialRefId: 4979, X: 13, Y: 52, Z: 34},
		"localtime('20:17:40.123456789')":                  neo4j.LocalTimeOf(at),
		"time('20:17:40.123456789-01:30')":                 neo4j.OffsetTimeOf(at),
		"localdatetime('1969-07-20T20:17:40.123456789')":   neo4j.LocalDateTimeOf(at),
		"datetime('1969-07-20T20:17:40.123456789-01:30')":  at,
		// The second time that Berlin's clocks showed 02:30 that night.
		"datetime('2021-10-31T02:30+01:00[Europe/Berlin]')": time.Date(2021, 10, 31, 1, 30, 0, 0, time.UTC).In(berlin),
	}
}

func goTypes(t *testing.T, driver neo4j.DriverWithContext) {
	values := storable(t)
	values["{a: [1, {b: 'c'}]}"] = map[string]any{"a": []any{int64(1), map[string]any{"b": "c"}}}
	for expression, value := range values {
		row := onlyRow(t, driver, "RETURN "+expression+" AS made, $v AS echoed, $v = "+expression+" AS equal", map[string]any{"v": value})
		wantValue(t, row, []any{value, value, true})
	}
	for _, value := range []any{nil, math.NaN(), math.Inf(-1), math.Copysign(0, -1), []byte{}, strings.Repeat("é", 70000)} {
		wantValue(t, onlyRow(t, driver, "RETURN $v", map[string]any{"v": value})[0], value)
	}
}

func goStoredTypes(t *testing.T, driver neo4j.DriverWithContext) {
	execute(t, driver, "CREATE INDEX stored IF NOT EXISTS FOR (n:Stored) ON (n.v)", nil)
	execute(t, driver, "CALL db.awaitIndexes()", nil)
	values := []any{[]byte{0, 1, 255}}
	for _, value := range storable(t) {
		values = append(values, value)
	}
	execute(t, driver, "UNWIND $values AS v CREATE (:Stored {v: v})", map[string]any{"values": values})
	const seek = "MATCH (n:Stored) USING INDEX n:Stored(v) WHERE n.v = $v RETURN n.v"
	for _, value := range values {
		params := map[string]any{"v": value}
		wantValue(t, onlyRow(t, driver, seek, params)[0], value)
		if !seeksIndex(execute(t, driver, "EXPLAIN "+seek, params).Summary.Plan()) {
			t.Errorf("the plan for %s has no index seek", notation.Format(value))
		}
	}
}

func seeksIndex(plan neo4j.Plan) bool {
	return strings.Contains(plan.Operator(), "IndexSeek") || slices.ContainsFunc(plan.Children(), seeksIndex)
}
