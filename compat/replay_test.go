//go:build compat

package compat

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

// These tests send the kinds of query that Neo4j Browser and the MCP servers send. The tools themselves do not run.

// step is a query and its rows as JSON, or the status code of its error.
type step struct{ query, want string }

const createFilm = `CREATE (:Person {name: 'Ann'})-[:DIRECTED {year: 2001}]->(:Film {title: 'Tide'})`

func TestNeo4jBrowserQueries(t *testing.T) {
	t.Parallel()
	driver := connect(t, "neo4j://"+startServer(t), password)
	execute(t, driver, createFilm, nil)
	execute(t, driver, "CREATE CONSTRAINT one_title FOR (f:Film) REQUIRE f.title IS UNIQUE", nil)

	replay(t, driver, "SYSTEM", []step{
		{"SHOW DATABASES YIELD name, home, default, currentStatus", `[["neo4j",true,true,"online"],["system",false,false,"online"]]`},
	})
	replay(t, driver, "system", []step{
		{"CALL dbms.components() YIELD name, versions, edition RETURN name, left(versions[0], 5), edition", `[["Neo4j Kernel","5.26.","community"]]`},
		{"CALL dbms.clientConfig() YIELD name, value RETURN ['dbms.security.auth_enabled', 'true'] IN collect([name, value])", `[[true]]`},
		{"CALL dbms.showCurrentUser() YIELD username, flags", `[["neo4j",[]]]`},
		{"SHOW PROCEDURES yield name, description, signature WHERE name = 'db.labels' RETURN signature", `[["db.labels() :: (label :: STRING)"]]`},
		{"SHOW FUNCTIONS yield name, description, signature WHERE name = 'pi' RETURN signature", `[["pi() :: FLOAT"]]`},
	})
	replay(t, driver, "neo4j", []step{
		{
			`CALL db.labels() YIELD label RETURN {name: 'labels', data: COLLECT(label)[..1000]} AS result
			UNION ALL CALL db.relationshipTypes() YIELD relationshipType
			RETURN {name: 'relationshipTypes', data: COLLECT(relationshipType)[..1000]} AS result
			UNION ALL CALL db.propertyKeys() YIELD propertyKey WITH propertyKey ORDER BY propertyKey
			RETURN {name: 'propertyKeys', data: COLLECT(propertyKey)[..1000]} AS result`,
			`[[{"data":["Person","Film"],"name":"labels"}],[{"data":["DIRECTED"],"name":"relationshipTypes"}],` +
				`[{"data":["name","title","year"],"name":"propertyKeys"}]]`,
		},
		{
			`MATCH () RETURN {name: 'nodes', data: count(*)} AS result
			UNION ALL MATCH ()-[]->() RETURN {name: 'relationships', data: count(*)} AS result`,
			`[[{"data":2,"name":"nodes"}],[{"data":1,"name":"relationships"}]]`,
		},
		{"SHOW INDEXES YIELD name, type, state, owningConstraint WHERE type <> 'LOOKUP'", `[["one_title","RANGE","ONLINE","one_title"]]`},
		{"SHOW CONSTRAINTS YIELD name, type, labelsOrTypes, properties", `[["one_title","UNIQUENESS",["Film"],["title"]]]`},
		{
			`SHOW TRANSACTIONS YIELD currentQuery, username, metaData, parameters, status, elapsedTime, database, transactionId
			RETURN left(currentQuery, 17), username, metaData, parameters, status, elapsedTime IS :: DURATION NOT NULL, database`,
			`[["SHOW TRANSACTIONS","neo4j",{},{},"Running",true,"neo4j"]]`,
		},
		// Expanding a node, and joining up those on the screen.
		{
			`MATCH (p:Person) WITH elementId(p) AS id MATCH (a) WHERE elementId(a) = id
			WITH a, size([(a)--() | 1]) AS neighbours MATCH path = (a)--(o) WHERE NOT elementId(o) IN []
			RETURN length(path), o.title, neighbours ORDER BY elementId(o) LIMIT 100`,
			`[[1,"Tide",1]]`,
		},
		{"MATCH (n) WITH collect(id(n)) AS ids MATCH (a)-[r]->(b) WHERE id(a) IN ids AND id(b) IN ids RETURN r.year;", `[[2001]]`},
	})

	// The browser draws the schema as it draws data, so the ids in it must join up.
	schema := execute(t, driver, "CALL db.schema.visualization", nil).Records[0].AsMap()
	labels := map[string][]string{}
	for _, node := range schema["nodes"].([]any) {
		labels[node.(neo4j.Node).ElementId] = node.(neo4j.Node).Labels
	}
	var drawn []any
	for _, value := range schema["relationships"].([]any) {
		r := value.(neo4j.Relationship)
		drawn = append(drawn, labels[r.StartElementId], r.Type, labels[r.EndElementId])
	}
	if got, want := asJSON(t, drawn), `[["Person"],"DIRECTED",["Film"]]`; got != want {
		t.Errorf("the schema is drawn as %s, want %s", got, want)
	}
}

func TestMCPServerQueries(t *testing.T) {
	t.Parallel()
	driver := connect(t, "neo4j://"+startServer(t), password)
	execute(t, driver, createFilm, nil)
	t.Run("schema", func(t *testing.T) {
		if *onNeo4j {
			t.Skip("needs the APOC plug-in")
		}
		replay(t, driver, "neo4j", []step{
			{"RETURN 1 as first", `[[1]]`},
			{"SHOW PROCEDURES YIELD name WHERE name = 'apoc.meta.schema' RETURN count(name) > 0 AS found", `[[true]]`},
			{"RETURN gds.version()", `[["2.13.9"]]`},
			{
				`CALL apoc.meta.schema({sample: 100}) YIELD value UNWIND keys(value) AS key WITH key, value[key] AS entry
				RETURN key, entry.type, [p IN keys(entry.properties) | p + ' ' + entry.properties[p].type],
				  entry.relationships.DIRECTED.direction, entry.relationships.DIRECTED.labels ORDER BY key`,
				`[["DIRECTED","relationship",["year INTEGER"],null,null],["Film","node",["title STRING"],"in",["Person"]],` +
					`["Person","node",["name STRING"],"out",["Film"]]]`,
			},
		})
	})
	t.Run("read-only guard", func(t *testing.T) { readOnlyGuard(t, driver) })
	t.Run("memory", func(t *testing.T) { memoryServer(t, driver) })
}

// readOnlyGuard checks the type that EXPLAIN reports, by which the servers keep writes out of their read tools.
func readOnlyGuard(t *testing.T, driver neo4j.DriverWithContext) {
	for query, want := range map[string]string{
		"MATCH (n) WHERE n.name = $unbound RETURN n":                               "r",
		"CALL db.labels()":                                                         "r",
		"SHOW INDEXES":                                                             "r",
		"MATCH (n) DETACH DELETE n":                                                "w",
		"MERGE (n:Film) RETURN n":                                                  "rw",
		"MATCH (n) CALL (n) { SET n.x = 1 } RETURN n":                              "rw",
		"MATCH (n) FOREACH (i IN [] | REMOVE n:Film) RETURN 1":                     "rw",
		"RETURN 1 AS x UNION CREATE () RETURN 2 AS x":                              "rw",
		"MATCH (n) CALL db.create.setNodeVectorProperty(n, 'v', [1.0]) RETURN n.v": "rw",
		"CREATE INDEX FOR (p:Person) ON (p.name)":                                  "s",
	} {
		if got := execute(t, driver, "EXPLAIN "+query, nil).Summary.StatementType().String(); got != want {
			t.Errorf("EXPLAIN %s has type %s, want %s", query, got, want)
		}
	}
	replay(t, driver, "neo4j", []step{{"MATCH (n) RETURN count(n), count(n.x)", `[[2,0]]`}})
}

func memoryServer(t *testing.T, driver neo4j.DriverWithContext) {
	search := func(text string) string {
		return `CALL db.index.fulltext.queryNodes('search', '` + text + `') yield node as entity, score
			OPTIONAL MATCH (entity)-[r]-() WITH entity, r ORDER BY entity.name
			RETURN collect(distinct entity.name), collect(distinct type(r))`
	}
	replay(t, driver, "neo4j", []step{
		{"CREATE FULLTEXT INDEX search IF NOT EXISTS FOR (m:Memory) ON EACH [m.name, m.type, m.observations];", `[]`},
		{"CALL db.awaitIndexes()", `[]`},
		{
			`UNWIND [{name: 'Bo', type: 'person', observations: ['likes tea']}, {name: 'Oslo', type: 'city', observations: []}] AS entity
			MERGE (e:Memory {name: entity.name}) SET e += entity {.type, .observations}`, `[]`,
		},
		{"MATCH (from:Memory), (to:Memory) WHERE from.name = 'Bo' AND to.name = 'Oslo' MERGE (from)-[:`LIVES_IN`]->(to)", `[]`},
		{search("*"), `[[["Bo","Oslo"],["LIVES_IN"]]]`},
		{search("tea"), `[[["Bo"],["LIVES_IN"]]]`},
		{
			`MATCH (e:Memory {name: 'Bo'}) WITH e, [o in ['likes tea', 'rows boats'] WHERE NOT o IN e.observations] as new
			SET e.observations = coalesce(e.observations, []) + new RETURN new`, `[[["rows boats"]]]`,
		},
		{search("observations:boat* OR type:city"), `[[["Bo","Oslo"],["LIVES_IN"]]]`},
		{"MATCH (e:Memory {name: 'Bo'}) DETACH DELETE e", `[]`},
		{search("tea OR oslo"), `[[["Oslo"],[]]]`},
	})
}

func replay(t *testing.T, driver neo4j.DriverWithContext, database string, steps []step) {
	t.Helper()
	for _, s := range steps {
		result, err := neo4j.ExecuteQuery(t.Context(), driver, s.query, nil, neo4j.EagerResultTransformer, neo4j.ExecuteQueryWithDatabase(database))
		if err != nil {
			if failure := new(neo4j.Neo4jError); !errors.As(err, &failure) || failure.Code != s.want {
				t.Errorf("%s\n got %v\nwant %s", s.query, err, s.want)
			}
			continue
		}
		rows := [][]any{}
		for _, record := range result.Records {
			rows = append(rows, record.Values)
		}
		if got := asJSON(t, rows); got != s.want {
			t.Errorf("%s\n got %s\nwant %s", s.query, got, s.want)
		}
	}
}

func asJSON(t *testing.T, value any) string {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
