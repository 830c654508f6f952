package gds_test

import (
	"cmp"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/engine"
	"graphd/internal/servertest"
	"graphd/tck/notation"
)

type client struct {
	*testing.T
	driver  neo4j.DriverWithContext
	params  map[string]any
	timeout time.Duration
}

func connect(t *testing.T, options ...servertest.Option) client {
	return client{T: t, driver: servertest.Start(t, options...).Driver()}
}

func (c client) try(query string) ([]*neo4j.Record, error) {
	session := c.driver.NewSession(c.Context(), neo4j.SessionConfig{})
	defer session.Close(c.Context())
	result, err := session.Run(c.Context(), query, c.params, neo4j.WithTxTimeout(c.timeout))
	return neo4j.CollectWithContext(c.Context(), result, err)
}

func (c client) run(query string) []*neo4j.Record {
	c.Helper()
	records, err := c.try(query)
	if err != nil {
		c.Fatalf("%s: %v", query, err)
	}
	return records
}

// expect takes the rows in Cypher's notation, with commas between values and semicolons between rows.
func (c client) expect(query, want string) {
	c.Helper()
	var rows []string
	for _, record := range c.run(query) {
		row := notation.Format(record.Values)
		rows = append(rows, row[1:len(row)-1])
	}
	if got := strings.Join(rows, "; "); got != want {
		c.Errorf("%s\n gave %s\n want %s", query, got, want)
	}
}

func (c client) refuses(query, want string) {
	c.Helper()
	if _, err := c.try(query); err == nil || !strings.Contains(err.Error(), want) {
		c.Errorf("%s gave the error %v; want %s", query, err, want)
	}
}

const chain = "CREATE (:N {k: 0})-[:R {w: 1}]->(:N {k: 1})-[:R {w: 2}]->(:N:M {k: 2}), (:M {k: 3})"

func TestTheManualsExample(t *testing.T) {
	c := connect(t)
	script, err := os.ReadFile("../../../examples/metro.cypher")
	if err != nil {
		t.Fatal(err)
	}
	_, statements, _ := strings.Cut(strings.ReplaceAll(string(script), "\r\n", "\n"), "\n\n")
	for statement := range strings.SplitSeq(strings.TrimSuffix(strings.TrimSpace(statements), ";"), ";\n") {
		c.run(statement)
	}
	example := strings.Split(strings.Split(strings.ReplaceAll(introduction, "\r\n", "\n"), "```")[1], ";\n")
	c.run(strings.TrimPrefix(example[0], "cypher"))
	c.expect(example[1], "'Central', 48.0; 'Ferry Quay', 30.0; 'Fish Market', 24.0")
}

func TestAMapStandsForAProjection(t *testing.T) {
	c := connect(t)
	c.expect("CALL gds.louvain.stats({}) YIELD communityCount", "0")
	c.run(chain)
	c.expect("CALL gds.pageRank.stream({nodeProjection: 'N'}) YIELD score RETURN round(score, 6)", "0.15; 0.2775; 0.385875")
	c.expect("CALL gds.degree.stream({relationshipProperties: 'w', relationshipWeightProperty: 'w'}, {orientation: 'REVERSE'}) YIELD score", "0.0; 1.0; 2.0; 0.0")
	c.expect("CREATE (:N {k: 4}) WITH 1 AS one CALL gds.wcc.write({}, {writeProperty: 'c'}) YIELD componentCount RETURN componentCount", "3")
	c.expect("CALL gds.graph.list()", "")
	c.refuses("CALL gds.wcc.mutate({}, {mutateProperty: 'c'})", "needs a named graph")
	c.refuses("CALL gds.wcc.stream({}, {treshold: 1})", "sudo, threshold, username")
}

func TestAWriteIsAnOrdinaryTransaction(t *testing.T) {
	c := connect(t)
	c.run(chain)
	c.run("CALL gds.graph.project('g', '*', '*')")
	c.refuses("CALL gds.wcc.write('g', {writeProperty: 'c'}) YIELD componentCount RETURN componentCount / 0", "/ by zero")
	c.run("CREATE CONSTRAINT FOR (n:N) REQUIRE n.u IS UNIQUE")
	c.refuses("CALL gds.wcc.write('g', {writeProperty: 'u'})", "ConstraintValidationFailed")
	c.expect("MATCH (n) RETURN count(n.c) + count(n.u)", "0")
	c.run("MATCH (n {k: 1}) DETACH DELETE n")
	c.expect("CALL gds.wcc.write('g', {writeProperty: 'c'}) YIELD nodePropertiesWritten", "3")
	c.expect("CALL gds.allShortestPaths.dijkstra.write('g', {sourceNode: 0, writeRelationshipType: 'P'}) YIELD relationshipsWritten", "2")
	c.expect("CALL gds.shortestPath.dijkstra.stream('g', {sourceNode: 0, targetNode: 2}) YIELD nodeIds, path", "[0, 1, 2], null")
}

func TestMutatingAPartOfTheNodes(t *testing.T) {
	c := connect(t)
	c.run(chain)
	c.run("CALL gds.graph.project('g', ['N', 'M'], 'R', {nodeProperties: 'k'})")
	c.run("CALL gds.scaleProperties.mutate('g', {nodeLabels: ['M'], nodeProperties: 'k', scaler: 'MinMax', mutateProperty: 's'})")
	c.expect("CALL gds.graph.nodeProperty.stream('g', 's') YIELD nodeId, propertyValue", "2, [0.0]; 3, [1.0]")
	c.run("CALL gds.knn.mutate('g', {nodeLabels: ['M'], nodeProperties: 'k', mutateProperty: 's', mutateRelationshipType: 'NEAR'})")
	c.expect("CALL gds.graph.relationshipProperty.stream('g', 's')", "2, 3, 'NEAR', 0.5; 3, 2, 'NEAR', 0.5")
	c.refuses("CALL gds.graph.nodeProperty.stream('g', 's', ['N'])", "for the label `N`")
}

func TestProjectionsBelongToTheirUserAndDatabase(t *testing.T) {
	server := servertest.Start(t, servertest.WithAuth("neo4j", "first-password"))
	admin := client{T: t, driver: server.DriverAs("neo4j", "first-password")}
	admin.run(chain)
	user := func(name, role string) client {
		admin.run("CREATE USER " + name + " SET PASSWORD 'second-password' CHANGE NOT REQUIRED")
		if role != "" {
			admin.run("GRANT ROLE " + role + " TO " + name)
		}
		return client{T: t, driver: server.DriverAs(name, "second-password")}
	}
	reader, editor, nobody := user("rea", "reader"), user("edi", "editor"), user("nob", "")
	reader.run("CALL gds.graph.project('g', '*', '*')")
	reader.run("CALL gds.wcc.mutate('g', {mutateProperty: 'c'})")
	reader.refuses("CALL gds.wcc.write('g', {writeProperty: 'k'})", "Forbidden")
	nobody.refuses("RETURN gds.graph.project('g', 1, 2)", "Forbidden")
	nobody.refuses("RETURN gds.util.asNode(0)", "Forbidden")
	nobody.refuses("RETURN gds.util.asNodes([0])", "Forbidden")
	editor.expect("CALL gds.graph.list()", "")
	editor.refuses("CALL gds.wcc.stream('g', {username: 'rea'})", "does not exist")
	editor.refuses("CALL gds.graph.drop('g', true, '', 'rea')", "does not exist")
	editor.run("CALL gds.graph.project('g', 'N', '*')")
	editor.run("CALL gds.wcc.write('g', {writeProperty: 'k'})")
	editor.refuses("CALL gds.wcc.write('g', {writeProperty: 'new'})", "Forbidden")
	editor.refuses("CALL gds.graph.relationship.write('g', '__ALL__')", "Forbidden")
	admin.refuses("CALL gds.wcc.stream('g')", "Multiple graphs")
	admin.run("CREATE DATABASE other")
	admin.expect("USE other CALL gds.graph.list()", "")
	admin.run("DROP USER rea")
	user("rea", "reader").expect("CALL gds.graph.list()", "")
	admin.expect("CALL gds.graph.drop('g', true, '', 'rea') YIELD nodeCount", "4")
	admin.expect("CALL gds.wcc.stats('g') YIELD componentCount", "1")
}

func TestHubsAndParallelScansAreProjectedWhole(t *testing.T) {
	c := connect(t)
	c.run("CREATE (hub:N) WITH hub UNWIND range(1, 60000) AS i CREATE (hub)-[:R {w: i}]->(:N {i: i})-[:S {w: 1}]->(hub)")
	c.run("CALL gds.graph.project('native', 'N', {T: {type: '*', orientation: 'UNDIRECTED', properties: 'w'}}, {nodeProperties: 'i'})")
	c.run(`MATCH (a:N)-[r]->(b) RETURN gds.graph.project('rows', a, b,
		{relationshipProperties: r {.w}, sourceNodeProperties: a {.i}, targetNodeProperties: b {.i}}, {undirectedRelationshipTypes: ['*']})`)
	for _, name := range []string{"native", "rows"} {
		c.expect("CALL gds.degree.stream('"+name+"', {relationshipWeightProperty: 'w'}) YIELD nodeId, score "+
			"WHERE score <> gds.util.nodeProperty('"+name+"', nodeId, 'i') + 1 OR nodeId = 0 RETURN nodeId, toInteger(score)", "0, 1800090000")
		c.expect("CALL gds.localClusteringCoefficient.stats('"+name+"') YIELD averageClusteringCoefficient", "0.0")
	}
}

func TestWorkObeysTheTimeOutAndTheMemoryLimit(t *testing.T) {
	c := connect(t, servertest.WithEngine(func(o *engine.Options) { o.MaxMemory = 1 << 30 }))
	c.run("UNWIND range(0, 199999) AS i RETURN gds.graph.project('ring', i, (i + 1) % 200000, " +
		"{sourceNodeProperties: {x: i}, targetNodeProperties: {x: i + 1}}, {undirectedRelationshipTypes: ['*']})")
	c.refuses("CALL gds.fastRP.stats('ring', {embeddingDimension: 100000})", "MemoryPoolOutOfMemoryError")
	c.refuses("CALL gds.knn.stats('ring', {nodeProperties: 'x', topK: 100000})", "MemoryPoolOutOfMemoryError")
	c.timeout = 50 * time.Millisecond
	for _, call := range []string{
		"betweenness.stats('ring')", "closeness.stats('ring')", "nodeSimilarity.stats('ring', {similarityCutoff: 0})",
		"eigenvector.stats('ring', {maxIterations: 2000000000, tolerance: 0, sourceNodes: [0]})",
		"allShortestPaths.stream('ring') YIELD distance RETURN count(*)",
		"allShortestPaths.dijkstra.stream('ring', {sourceNode: 0}) YIELD index RETURN count(*)",
	} {
		c.refuses("CALL gds."+call, "TimedOut")
	}
	c.timeout = 0
	c.expect("CALL gds.listProgress()", "")
}

func TestBadWeightsAreRefused(t *testing.T) {
	c := connect(t)
	c.run("CREATE (a)-[:R {w: -1, text: 'x'}]->(), (a)-[:R]->()")
	c.run("CALL gds.graph.project('g', '*', {R: {orientation: 'UNDIRECTED', properties: 'w'}})")
	c.refuses("CALL gds.graph.project('h', '*', {R: {properties: 'text'}})", "only numbers")
	c.refuses("CALL gds.allShortestPaths.stream('g', {relationshipWeightProperty: 'w'})", "weights of 0 or more")
	c.refuses("CALL gds.leiden.stream('g', {relationshipWeightProperty: 'w'})", "defaultValue")
}

// Each mode of each algorithm gives an answer or a user's error on graphs with nothing in them.
func TestDegenerateGraphs(t *testing.T) {
	c := connect(t)
	c.run("CREATE (a:One {x: 1.0})-[:R]->(a), (gone:None)-[:S]->(gone) WITH gone DETACH DELETE gone")
	for _, projection := range []string{"'None', 'R'", "'One', {R: {orientation: 'UNDIRECTED'}}", "'One', {S: {orientation: 'UNDIRECTED'}}"} {
		for _, record := range c.run("CALL gds.list() YIELD name, signature WHERE signature CONTAINS 'STRING | MAP' OR signature CONTAINS 'algoConf' RETURN name") {
			name, options := record.Values[0].(string), []string{"jobId: 'j'"}
			c.run("CALL gds.graph.drop('g', false)")
			c.run("CALL gds.graph.project('g', " + projection + ", {nodeProperties: 'x'})")
			values := map[string]string{"sourceNode": "0", "targetNode": "0", "k": "2", "embeddingDimension": "3", "scaler": "'Mean'", "mutateProperty": "'y'"}
			for {
				_, err := c.try("CALL " + name + "('g', {" + strings.Join(options, ", ") + "})")
				if err == nil {
					break
				}
				_, key, missing := strings.Cut(err.Error(), "mandatory configuration parameter `")
				if key, _, _ = strings.Cut(key, "`"); !missing {
					if !strings.Contains(err.Error(), "ProcedureCallFailed") {
						t.Errorf("%s on %s: %v", name, projection, err)
					}
					break
				}
				options = append(options, key+": "+cmp.Or(values[key], "'x'"))
			}
		}
	}
}

func TestEigenvectorDoesNotOverflow(t *testing.T) {
	c := connect(t)
	c.run("UNWIND range(1, 100) AS leaf RETURN gds.graph.project('star', 0, leaf, {}, {undirectedRelationshipTypes: ['*']})")
	c.expect("CALL gds.eigenvector.stream('star', {maxIterations: 1000}) YIELD score RETURN DISTINCT round(score, 4)", "0.7071; 0.0707")
}

func TestAnUndirectedRelationshipWeighsTheSameFromBothEnds(t *testing.T) {
	c := connect(t)
	c.run("CREATE (a)-[:R {w: 1}]->(b)-[:R {w: 9}]->(a)")
	c.run("CALL gds.graph.project('g', '*', {R: {properties: 'w'}, U: {type: 'R', orientation: 'UNDIRECTED', aggregation: 'SINGLE', properties: 'w'}})")
	c.run("CALL gds.graph.relationships.toUndirected('g', {relationshipType: 'R', mutateRelationshipType: 'V', aggregation: 'SINGLE'})")
	c.expect("CALL gds.graph.relationshipProperty.stream('g', 'w', ['U', 'V']) YIELD propertyValue", "1.0; 1.0; 1.0; 1.0")
}
