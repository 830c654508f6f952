package httpapi_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"graphd/internal/engine"
	"graphd/internal/servertest"
)

// The forms are those that Neo4j 5.26 gave for the same expressions.
var values = []struct{ cypher, plain, typeName, typed string }{
	{cypher: "null", plain: "null", typeName: "Null"},
	{cypher: "true", plain: "true", typeName: "Boolean"},
	{"9007199254740993", "9007199254740993", "Integer", `"9007199254740993"`},
	{"1.0", "1.0", "Float", `"1.0"`},
	{"1e30", "1.0E30", "Float", `"1.0E30"`},
	{cypher: "1.0 / 0", plain: `"Infinity"`, typeName: "Float"},
	{cypher: `'é"\n\\'`, plain: `"é\"\n\\"`, typeName: "String"},
	{"[1, []]", "[1,[]]", "List", `[{"$type":"Integer","_value":"1"},{"$type":"List","_value":[]}]`},
	{"{a: 'x'}", `{"a":"x"}`, "Map", `{"a":{"$type":"String","_value":"x"}}`},
	{cypher: "date('2020-01-02')", plain: `"2020-01-02"`, typeName: "Date"},
	{cypher: "time('12:00+01')", plain: `"12:00:00+01:00"`, typeName: "Time"},
	{cypher: "localtime('12:00:01.10')", plain: `"12:00:01.1"`, typeName: "LocalTime"},
	{cypher: "localdatetime('2020-01-01T00:00')", plain: `"2020-01-01T00:00:00"`, typeName: "LocalDateTime"},
	{cypher: "datetime('2020-01-01T00:00Z')", plain: `"2020-01-01T00:00:00Z"`, typeName: "OffsetDateTime"},
	{"datetime('2020-01-01T00:00:00.12[Europe/Paris]')", `"2020-01-01T00:00:00.12+01:00"`, "ZonedDateTime", `"2020-01-01T00:00:00.12+01:00[Europe/Paris]"`},
	{cypher: "duration('P1Y2DT1.5S')", plain: `"P1Y2DT1.5S"`, typeName: "Duration"},
	{cypher: "point({x: 1, y: 2})", plain: `"SRID=7203;POINT (1.0 2.0)"`, typeName: "Point"},
	{cypher: "point({longitude: 1, latitude: 2, height: 3})", plain: `"SRID=4979;POINT Z (1.0 2.0 3.0)"`, typeName: "Point"},
}

func TestValues(t *testing.T) {
	c := start(t)
	for _, v := range values {
		c.query("RETURN "+v.cypher+" AS v").is(202, `{"data":{"fields":["v"],"values":[[`+v.plain+`]]},"bookmarks":["`)
		if v.typed == "" {
			v.typed = v.plain
		}
		wrapped := fmt.Sprintf(`{"$type":%q,"_value":%s}`, v.typeName, v.typed)
		body := statement("RETURN $p, coalesce($p = "+v.cypher+", $p IS NULL)", `"parameters":{"p":`+wrapped+`}`)
		c.post(queryPath, body, "Content-Type", typed, "Accept", typed).is(202, `[[`+wrapped+`,{"$type":"Boolean","_value":true}]]`)
	}
	c.post(queryPath, statement("RETURN $p", `"parameters":{"p":{"_value":"AQI=","$type":"Base64"}}`), "Content-Type", typed).is(202, `[["AQI="]]`)
	c.query("RETURN $p", `"parameters":{"p":[1,1.0,1e2,9007199254740993,{"$type":"x"}]}`).is(202, `[[[1,1.0,100.0,9007199254740993,{"$type":"x"}]]]`)
	long := "a" + strings.Repeat("é", 100_000)
	c.query("RETURN $p", `"parameters":{"p":"`+long+`"}`).is(202, `[["`+long+`"]]`)
}

func TestEntities(t *testing.T) {
	c := start(t)
	body := statement("CREATE p = (:A {x: 'y'})<-[:R]-() RETURN p")
	c.post(queryPath, body).is(202, `[[[{"elementId":"4:id","labels":["A"],"properties":{"x":"y"}},`+
		`{"elementId":"5:id","startNodeElementId":"4:id","endNodeElementId":"4:id","type":"R","properties":{}},`+
		`{"elementId":"4:id","labels":[],"properties":{}}]]]`)
	c.post(queryPath, body, "Accept", typed).is(202,
		`[[{"$type":"Path","_value":[{"$type":"Node","_value":{"_element_id":"4:id","_labels":["A"],"_properties":{"x":{"$type":"String","_value":"y"}}}},`+
			`{"$type":"Relationship","_value":{"_element_id":"5:id","_start_node_element_id":"4:id","_end_node_element_id":"4:id","_type":"R","_properties":{}}},`)
}

func TestSummaries(t *testing.T) {
	c := start(t)
	bookmarks := c.query("CREATE (:A)", `"includeCounters":true`).
		is(202, `"containsUpdates":true,"nodesCreated":1,"nodesDeleted":0`, `"labelsAdded":1`).find(`("bookmarks":\[.*?\])`)
	c.query("MATCH (n) RETURN count(n)", bookmarks, `"accessMode":"Read"`).is(202, "[[1]]", "!counters")
	c.query("MATCH (n:Missing) RETURN n").is(202, `"notifications":[{"code":"Neo.ClientNotification.Statement.UnknownLabelWarning"`)
	c.query("EXPLAIN RETURN 1").is(202, `"values":[]`, `"queryPlan":{`, `"arguments":{`, `"operatorType":"`, `"children":[`)
	c.post(queryPath, statement("PROFILE RETURN 1"), "Accept", typed).is(202, `"profiledQueryPlan":{`, `"records":1`, `"operatorType":"`)
}

func TestErrors(t *testing.T) {
	c := start(t)
	c.query("RETURN x").is(400, `{"errors":[{"code":"Neo.ClientError.Statement.SyntaxError","message":"`)
	c.query("UNWIND [1, 0] AS x RETURN 1 / x").is(202, `"values":[[1]]},"errors":[{"code":"Neo.ClientError.Statement.ArithmeticError"`, "!bookmarks")
	c.query("CREATE ()", `"accessMode":"READ"`).is(400, "Statement.AccessMode")
	c.post("/db/missing/query/v2", statement("RETURN 1")).is(404, "Database.DatabaseNotFound")
	c.post(queryPath, statement("CREATE ()"), "Content-Type", "text/plain").is(415)
	c.post(queryPath, statement("CREATE ()"), "Accept", "text/html").is(406)
	c.do("GET", queryPath, "").is(405)
	c.post("/db/neo4j/tx/commit", "{}").is(404, "query/v2")
	for _, body := range []string{
		"", " ", "{}", "[]", "{x", `{"statement":"CREATE ()"`, `{"statement":1}`, statement("CREATE ()") + "{}",
		statement("CREATE ()", `"accesMode":"READ"`), statement("CREATE ()", `"accessMode":"x"`), statement("CREATE ()", `"bookmarks":[1]`),
		statement("CREATE ()", `"parameters":{"p":99999999999999999999}`), statement("CREATE ()", `"parameters":{"p":[1,]}`),
	} {
		c.post(queryPath, body).is(400, "Neo.ClientError.Request.Invalid")
	}
	for _, p := range []string{
		`1`, `{"$type":"Node","_value":{}}`, `{"$type":"Integer","_value":"1.5"}`, `{"$type":"List","_value":[1]}`,
		`{"$type":"Date","_value":"x"}`, `{"$type":"Point","_value":"SRID=1;POINT (1 2)"}`, `{"$type":"Boolean","_value":"true"}`,
	} {
		c.post(queryPath, statement("CREATE ()", `"parameters":{"p":`+p+`}`), "Content-Type", typed).is(400, "Neo.ClientError.Request.Invalid")
	}
	c.query("MATCH (n) RETURN count(n)").is(202, "[[0]]")
}

func TestTimeoutBreaksOffAHugeValue(t *testing.T) {
	c := start(t, servertest.WithEngine(func(o *engine.Options) { o.QueryTimeout = 300 * time.Millisecond }))
	response, err := c.http.Do(c.request("POST", queryPath, strings.NewReader(statement("RETURN range(1, 2000000000)"))))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if _, err := io.Copy(io.Discard, response.Body); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("the reply ended with %v", err)
	}
}

func TestTransactions(t *testing.T) {
	c := start(t)
	count := statement("MATCH (n) RETURN count(n)")
	tx := c.begin(statement("CREATE ()"))
	c.post(tx, "").is(202, `{"transaction":{`)
	c.post(tx, count).is(202, "[[1]]", `"transaction"`)
	c.post(queryPath, count).is(202, "[[0]]")
	c.post(strings.Replace(tx, "neo4j", "system", 1), count).is(404)
	c.post(tx+"/commit", statement("CREATE ()")).is(202, `"bookmarks":["`, "!transaction")
	c.post(tx, "").is(404, "Neo.ClientError.Request.Invalid")

	for _, end := range []func(tx string){
		func(tx string) { c.do("DELETE", tx, "").is(200) },
		func(tx string) { c.post(tx, statement("RETURN x")).is(400) },
		func(tx string) {
			c.post(tx, statement("CREATE (a)-[:R]->() DELETE a")).is(202)
			c.post(tx+"/commit", "").is(400, "ConstraintValidationFailed")
		},
		func(tx string) { c.post(tx+"/commit", statement("CREATE (a)-[:R]->() DELETE a")).is(400, "!bookmarks") },
		func(tx string) {
			c.post(tx, statement("UNWIND [0] AS x RETURN 1 / x")).is(202, "errors", `!"transaction"`)
		},
		func(tx string) {
			c.post(tx+"/commit", statement("UNWIND [0] AS x RETURN 1 / x")).is(202, "errors", "!bookmarks")
		},
	} {
		tx := c.begin("")
		c.post(tx, statement("CREATE ()")).is(202)
		end(tx)
		c.post(tx+"/commit", "").is(404)
	}
	c.post(c.begin(`{"accessMode":"READ"}`), statement("CREATE ()")).is(400, "AccessMode")
	c.post(queryPath, count).is(202, "[[2]]")
}

func TestTransactionExpires(t *testing.T) {
	c := start(t, servertest.WithEngine(func(o *engine.Options) { o.IdleTimeout = 100 * time.Millisecond }))
	tx := c.begin(statement("CREATE ()"))
	c.awaitTransactions("0")
	c.post(tx+"/commit", "")
	c.query("MATCH (n) RETURN count(n)").is(202, "[[0]]")
}

func TestVanishedClientIsRolledBack(t *testing.T) {
	c := start(t)
	tx := c.begin("")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, path := range []string{queryPath, tx} {
		r := c.request("POST", path, strings.NewReader(statement(endless))).WithContext(ctx)
		go func() { _, _ = c.http.Do(r) }()
	}
	running := statement("SHOW TRANSACTIONS YIELD currentQuery WHERE currentQuery STARTS WITH 'UNWIND' RETURN count(*)")
	for deadline := time.Now().Add(patience); !strings.Contains(c.post(queryPath, running).body, "[[2]]"); {
		if time.Now().After(deadline) {
			t.Fatal("the queries did not start")
		}
	}
	c.post(tx, "").is(400, "TransactionAccessedConcurrently")
	cancel()
	c.awaitTransactions("0")
}

// The orders are those of Neo4j 5.26.
func TestOrderOfKeys(t *testing.T) {
	c := start(t)
	c.query("RETURN {zeta: 1, alpha: 2}, {alpha: 1, mid: 3, zeta: 2}, {c: 1, b: 2, c: 3}").
		is(202, `[{"zeta":1,"alpha":2},{"zeta":2,"alpha":1,"mid":3},{"b":2,"c":3}]`)
	c.query("UNWIND [1] AS x RETURN collect({name: x, age: 2, city: 3, born: 4})").is(202, `{"city":3,"born":4,"name":1,"age":2}`)
	c.query("WITH {zeta: 1} AS z UNWIND [{zeta: 1, alpha: 2}, z{.*, alpha: 2}] AS m RETURN count(DISTINCT m)").is(202, "[[1]]")
}
