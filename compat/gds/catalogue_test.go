//go:build compat

package gds

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestAlgorithmsOnNeo4j(t *testing.T) {
	both := start(t)
	for seed := range *graphs {
		t.Run(fmt.Sprint("graph", seed), func(t *testing.T) {
			nodes, relationships := generate(seed)
			both.load(t, nodes, relationships)
			both.project(t)
			t.Run("catalogue", both.checkCatalogue)
			t.Run("errors", both.checkErrors)
			both.checkAlgorithms(t)
			t.Run("modularity", func(t *testing.T) { both.checkModularity(t) })
		})
	}
	t.Run("quality", both.checkQuality)
	t.Run("signatures", both.checkSignatures)
	t.Run("coverage", func(t *testing.T) {
		for _, r := range both[1].run(t, "CALL gds.list() YIELD name", nil) {
			if name := r["name"].(string); !both[0].called[name] && name != "gds.debug.arrow" {
				t.Errorf("%s was not compared", name)
			}
		}
	})
}

// checkSignatures compares the arguments' types and the columns. OpenGDS does not list its older
// names, so of those it compares the columns that EXPLAIN gives.
func (both servers) checkSignatures(t *testing.T) {
	const query = "SHOW PROCEDURES YIELD name, signature, description, argumentDescription WHERE name STARTS WITH 'gds.' RETURN *"
	argumentName := regexp.MustCompile(`\w+( = [^ ]*)? :: `)
	outline := func(r row) string {
		args, columns, _ := strings.Cut(r["signature"].(string), ") :: (")
		return argumentName.ReplaceAllString(strings.Replace(args, "STRING | MAP", "STRING", 1), "") + ") " + columns
	}
	theirs := map[any]string{}
	for _, r := range both[0].run(t, query, nil) {
		theirs[r["name"]] = outline(r)
	}
	for _, r := range both[1].run(t, query, nil) {
		if strings.HasPrefix(r["description"].(string), "An older name") {
			nulls := slices.Repeat([]string{"null"}, len(r["argumentDescription"].([]any)))
			explain := fmt.Sprintf("EXPLAIN CALL %s(%s)", r["name"], strings.Join(nulls, ", "))
			if want, got := both[0].columns(t, explain), both[1].columns(t, explain); !slices.Equal(got, want) {
				t.Errorf("%s yields %v, want %v", r["name"], got, want)
			}
		} else if got := outline(r); got != theirs[r["name"]] && r["name"] != "gds.debug.arrow" {
			t.Errorf("the signature is\n%s, want\n%s", got, theirs[r["name"]])
		}
	}
}

// project makes the graphs that the algorithms run on.
func (both servers) project(t *testing.T) {
	const nodes = "['A', 'B']"
	const config = "{nodeProperties: ['x', 'i', 'vector', 'set', 'lat', 'lon', 'seed', 'gap'], relationshipProperties: ['w', 'whole']}"
	for name, relationships := range map[string]string{
		"directed":   "'R'",
		"typed":      "['R', 'S']",
		"undirected": "{R: {orientation: 'UNDIRECTED'}}",
		"simple":     "{R: {type: '*', orientation: 'UNDIRECTED', aggregation: 'SUM'}}",
		"merged":     "{R: {aggregation: 'MAX'}}",
	} {
		both.agree(t, fmt.Sprintf("CALL gds.graph.project('%s', %s, %s, %s)", name, nodes, relationships, config))
	}
}

func (both servers) checkCatalogue(t *testing.T) {
	const rows = "MATCH (a) OPTIONAL MATCH (a)-[r]->(b) WITH "
	for _, projection := range []string{
		"CALL gds.graph.project('p', '*', '*')",
		"CALL gds.graph.project('p', 'A', {T: {type: 'R', orientation: 'REVERSE'}})",
		"CALL gds.graph.project('p', {X: 'A', B: {}}, ['S', {U: {type: '*', orientation: 'undirected', aggregation: 'SINGLE'}}])",
		rows + "gds.graph.project('p', a, b) AS g RETURN g",
		rows + "gds.graph.project('p', id(a), id(b), {relationshipType: type(r)}, {undirectedRelationshipTypes: ['*']}) AS g RETURN g",
		`CALL gds.graph.project.cypher('p', 'MATCH (n:A) RETURN id(n) AS id', 'MATCH (a)-[r]->(b) WHERE r.w > $least RETURN id(a) AS source, id(b) AS target',
			{parameters: {least: 1}, validateRelationships: false})`,
	} {
		both.agree(t, projection)
		both.agree(t, "CALL gds.graph.relationships.stream('p')")
		both.agree(t, "CALL gds.graph.list('p')", "sudo")
		both.agree(t, "CALL gds.graph.drop('p') YIELD graphName, nodeCount")
	}
	for _, projection := range []string{
		`CALL gds.graph.project('p', {A: {properties: {p: 'x', q: {property: 'seed', defaultValue: 7}}}, B: {properties: [{p: {property: 'x'}, q: {property: 'seed', defaultValue: 7}}]}},
			{R: {properties: {p: 'w', q: {property: 'some', defaultValue: 2.5}}}}) YIELD nodeCount`,
		`CALL gds.graph.project('p', {N: {label: '*', properties: {p: 'gap', q: 'set'}}},
			{R: {orientation: 'UNDIRECTED', properties: {p: {property: '*', aggregation: 'COUNT'}, q: {property: 'some', aggregation: 'SUM'}}}})`,
		`CALL gds.graph.project('p', {B: {properties: {p: 'i', q: 'vector'}}},
			{R: {properties: {p: {property: 'some', aggregation: 'MIN'}, q: {property: 'some', aggregation: 'COUNT'}}}})`,
		rows + `gds.graph.project('p', a, b, {sourceNodeLabels: labels(a), targetNodeLabels: labels(b), sourceNodeProperties: {p: a.vector, q: a.seed},
			targetNodeProperties: {p: b.vector, q: b.seed}, relationshipType: type(r), relationshipProperties: {p: r.w, q: r.whole}},
			{undirectedRelationshipTypes: ['S']}) AS g RETURN g`,
		`CALL gds.graph.project.cypher('p', 'MATCH (n) RETURN id(n) AS id, labels(n) AS labels, n.x AS p, n.i AS q',
			'MATCH (a)-[r]->(b) RETURN id(a) AS source, id(b) AS target, type(r) AS type, r.w AS p, r.whole AS q')`,
	} {
		both.agree(t, projection)
		both.agree(t, "CALL gds.graph.nodeProperties.stream('p', ['p', 'q'])")
		both.agree(t, "CALL gds.graph.nodeProperty.stream('p', 'p')")
		both.agree(t, "CALL gds.graph.relationshipProperties.stream('p', ['p', 'q'])")
		both.agree(t, "CALL gds.graph.drop('p') YIELD schemaWithOrientation")
	}
	for _, query := range []string{
		"CALL gds.graph.project('p', ['A', 'B'], {T: 'R', S: {}}, {relationshipProperties: ['w', 'whole'], nodeProperties: ['seed', 'gap', 'vector', 'set']})",
		"CALL gds.graph.exists('p')", "CALL gds.graph.exists('none')", "CALL gds.graph.drop('none', false)", "CALL gds.version()",
		"CALL gds.graph.nodeProperties.stream('p', ['seed', 'gap', 'set'], 'B', {listNodeLabels: true}) YIELD nodeId, propertyValue, nodeLabels RETURN nodeId, propertyValue, size(nodeLabels)",
		"CALL gds.graph.relationshipProperty.stream('p', 'w')",
		"CALL gds.graph.nodeProperties.write('p', [{seed: 'c1', gap: 'c2'}, {vector: 'c3'}], ['A'])",
		"MATCH (x) RETURN x.k, x.c1, x.c2, x.c3",
		"CALL gds.graph.relationship.write('p', 'T', 'w')", "CALL gds.graph.relationshipProperties.write('p', 'T', ['w', 'whole'], {})",
		"MATCH (a)-[r:T]->(b) WITH a, b, r, r.w AS w, r.whole AS whole DELETE r RETURN a.k, b.k, w, whole",
		"CALL gds.graph.relationships.toUndirected('p', {relationshipType: 'T', mutateRelationshipType: 'U', aggregation: {w: 'SUM', whole: 'MAX'}}) YIELD inputRelationships, relationshipsWritten",
		"CALL gds.graph.relationshipProperties.stream('p', ['w', 'whole'], ['U'])",
		"CALL gds.graph.relationships.drop('p', 'T')", "CALL gds.graph.nodeProperties.drop('p', ['seed', 'gap'])",
		"RETURN gds.graph.exists('p'), gds.version(), gds.isLicensed(), gds.util.nodeProperty('p', $n[1], 'vector'), gds.util.nodeProperty('p', $n[1], 'set', 'B')",
		"CALL gds.debug.sysInfo() YIELD key, value WHERE key IN ['gdsVersion', 'gdsEdition'] RETURN *",
		// The ids of components without a seed are arbitrary.
		`CALL gds.wcc.stream('typed', {relationshipTypes: ['S'], seedProperty: 'seed'}) YIELD nodeId, componentId
			RETURN nodeId, componentId AS group, CASE WHEN EXISTS { ({seed: componentId}) } THEN componentId END AS seed`,
		"CALL gds.graph.drop(['p']) YIELD schema, relationshipCount",
		"CALL gds.listProgress() YIELD status WHERE status = 'NONE' RETURN count(*)",
		"CALL gds.graph.project.estimate('A', 'S') YIELD nodeCount, bytesMin RETURN nodeCount, bytesMin > 0",
		"CALL gds.graph.project.estimate('*', '*', {nodeCount: 100, relationshipCount: 1000})",
		"CALL gds.graph.project.cypher.estimate('MATCH (n) RETURN id(n) AS id', 'MATCH (a)-->(b) RETURN id(a) AS source, id(b) AS target') YIELD bytesMin RETURN bytesMin > 0",
		"RETURN gds.util.asNode($n[2]).k, [x IN gds.util.asNodes($n[..3] + 1000000) | x.k], gds.util.NaN(), gds.util.infinity()",
		"UNWIND [1, 2.5, null, 0.0 / 0.0, -1.0 / 0.0] AS x RETURN toString(x), gds.util.isFinite(x), gds.util.isInfinite(x)",
		`MATCH (a)-[:S]->(b) RETURN a.k, b.k, gds.similarity.cosine(a.vector, b.vector), gds.similarity.pearson(a.vector, b.vector),
			gds.similarity.euclidean(a.vector, [1, null, 2.5]), gds.similarity.euclideanDistance(a.vector, b.vector),
			gds.similarity.jaccard(a.set + [1, 1], b.set + [1, null]), gds.similarity.overlap(a.set + [1, 1], b.set + [1, 1])`,
	} {
		both.agree(t, query)
	}
}

func (both servers) checkErrors(t *testing.T) {
	for call := range strings.Lines(`graph.project('directed', '*', '*')
		graph.project('p', 'None', '*')
		graph.project('p', '*', {R: {orientation: 'SIDEWAYS'}})
		graph.project('p', '*', '*', {nodeProperties: 'none'})
		graph.project('p', 'A', 'R', {validateRelationships: true})
		graph.project('p', '*', {R: {properties: {p: {property: 'w', aggregation: 'SUM'}, q: {property: 'w', aggregation: 'NONE'}}}})
		graph.project(' ', '*', '*')
		graph.drop('none')
		graph.nodeProperty.stream('directed', 'none')
		wcc.stream('none')
		wcc.stream('directed', {treshold: 1})
		wcc.stream('directed', {threshold: 1.0})
		wcc.stream('directed', {nodeLabels: ['None']})
		wcc.stream('directed', {seedProperty: 'seed', consecutiveIds: true})
		wcc.mutate('directed', {mutateProperty: 'x'})
		wcc.write('directed')
		pageRank.stream('directed', {dampingFactor: 1})
		pageRank.stream('directed', {maxIterations: 0})
		pageRank.stream('directed', {relationshipWeightProperty: 'none'})
		pageRank.stream('directed', {sourceNodes: [1000000]})
		leiden.stream('directed')
		triangleCount.stream('directed')
		kcore.stream('directed')
		shortestPath.dijkstra.stream('directed', {sourceNode: $n[0]})
		nodeSimilarity.stream('directed', {topN: 2, bottomN: 2})
		knn.stream('directed', {nodeProperties: {vector: 'JACCARD'}})
		fastRP.stream('directed')
		scaleProperties.stream('directed', {nodeProperties: ['set'], scaler: 'MinMax'})`) {
		both.refuse(t, "CALL gds."+strings.TrimSpace(call))
	}
}
