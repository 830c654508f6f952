package gds_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"graphd/compat/publicdata"
)

func readNumbers(t *testing.T, path string) (lines [][]float64) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(strings.TrimSpace(string(text))) {
		var numbers []float64
		for field := range strings.FieldsSeq(line) {
			x, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			numbers = append(numbers, x)
		}
		lines = append(lines, numbers)
	}
	return lines
}

// readGraph returns a row for each node, and one for each edge with its weight.
func readGraph(t *testing.T, path string) (rows [][]float64) {
	if strings.Contains(path, "sssp") {
		return append(readNumbers(t, path+".v"), readNumbers(t, path+".e")...)
	}
	for _, line := range readNumbers(t, path) {
		rows = append(rows, line[:1])
		for _, neighbour := range line[1:] {
			rows = append(rows, []float64{line[0], neighbour, 1})
		}
	}
	return rows
}

func TestGraphalytics(t *testing.T) {
	const (
		distances = "CALL gds.allShortestPaths.dijkstra.stream('g', {sourceNode: 1, relationshipWeightProperty: 'w'}) YIELD targetNode, totalCost"
		groups    = `CALL gds.wcc.stream('g') YIELD nodeId, componentId WITH componentId, collect(nodeId) AS members, min(nodeId) AS least
			UNWIND members AS member RETURN member, toFloat(least)`
		coefficients = "CALL gds.localClusteringCoefficient.stream('g')"
		// The procedure refuses a directed graph. There each direction of a triangle's far side counts.
		directedCoefficients = `CALL gds.graph.relationships.toUndirected('g', {relationshipType: 'R', mutateRelationshipType: 'U', aggregation: 'SINGLE'})
			YIELD relationshipsWritten CALL gds.degree.stream('g', {relationshipTypes: ['U']}) YIELD nodeId, score
			RETURN nodeId, CASE WHEN score < 2 THEN 0.0 ELSE COUNT {
				CALL gds.triangles('g', {relationshipTypes: ['U']}) YIELD nodeA, nodeB, nodeC
				WITH [x IN [nodeA, nodeB, nodeC] WHERE x <> nodeId] AS far WHERE size(far) = 2
				UNWIND [row IN $rows WHERE row[0] IN far AND row[1] IN far] AS side RETURN side
			} / (score * (score - 1)) END`
	)
	dir := publicdata.Graphalytics(t)
	for name, query := range map[string]string{
		"bfs/dir": distances, "bfs/undir": distances, "sssp/dir": distances, "sssp/undir": distances,
		"wcc/dir": groups, "wcc/undir": groups, "lcc/dir": directedCoefficients, "lcc/undir": coefficients,
	} {
		t.Run(name, func(t *testing.T) {
			c, path := connect(t), filepath.Join(dir, name)
			c.params = map[string]any{"rows": readGraph(t, path+"-input"), "undirected": map[bool][]string{true: {"*"}}[strings.HasSuffix(name, "undir")]}
			c.run(`UNWIND $rows AS row RETURN gds.graph.project('g', toInteger(row[0]), toInteger(row[1]),
				{relationshipType: 'R', relationshipProperties: {w: row[2]}}, {undirectedRelationshipTypes: $undirected})`)
			got := map[float64]float64{}
			for _, record := range c.run(query) {
				got[float64(record.Values[0].(int64))] = record.Values[1].(float64)
			}
			for _, want := range readNumbers(t, path+"-output") {
				if value, reached := got[want[0]]; reached != (want[1] < math.MaxInt64) || reached && !(math.Abs(value-want[1]) < 1e-9) {
					t.Errorf("node %v has %v (%v), want %v", want[0], value, reached, want[1])
				}
			}
		})
	}
}
