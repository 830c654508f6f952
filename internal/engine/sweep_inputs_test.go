//go:build unix && !race

package engine_test

import (
	"regexp"
	"slices"
	"strings"
)

// sweepGraph has a node of many keys, and a clique in which paths never end.
var sweepGraph = []string{
	"MATCH (n) DETACH DELETE n",
	"CREATE (w:Wide) SET w = apoc.map.fromPairs([i IN range(1, 2000) | ['k' + i, i]])",
	"UNWIND range(1, 40) AS i CREATE (:Clique {i: i, text: 'ab a' + i, vector: [i, 1]})",
	"MATCH (a:Clique), (b:Clique) WHERE a <> b CREATE (a)-[:R {w: 1.0}]->(b)",
	"CREATE FULLTEXT INDEX f IF NOT EXISTS FOR (n:Clique) ON EACH [n.text]",
	"CREATE VECTOR INDEX v IF NOT EXISTS FOR (n:Clique) ON n.vector OPTIONS {indexConfig: {`vector.dimensions`: 2, `vector.similarity_function`: 'cosine'}}",
}

// sweepScope binds the variables that the inputs use.
const sweepScope = "MATCH (wide:Wide), p = (n:Clique {i: 1})-[r:R]->(m:Clique {i: 2}) "

const sweepProjection = "CALL gds.graph.project('g', {Clique: {properties: 'i'}}, {R: {orientation: 'UNDIRECTED', properties: 'w'}})"

// The inputs are small beside the limit. What a careless function makes of them is not: a range
// stands for its items, a list may hold one value many times, and two sizes multiply.
const (
	longText    = "apoc.text.repeat('ab, ', 100000)"
	words       = "[i IN range(1, 20000) | 'w' + i]"
	manyTexts   = "apoc.coll.fill(" + longText + ", 20)"
	floats      = "[i IN range(1, 30000) | i / 7.0]"
	vastRange   = "range(1, 2000000000)"
	longRange   = "range(1, 20000000)"
	manyRanges  = "[i IN range(1, 200) | range(1, 5000)]"
	wideMap     = "properties(wide)"
	manyMaps    = "[shared IN [" + wideMap + "] | [i IN range(1, 50) | shared]][0]"
	longJSON    = "'[' + apoc.text.repeat('{a: []},', 100000) + '{}]'"
	deepJSON    = "apoc.text.repeat('[', 900) + apoc.text.repeat(']', 900)"
	longVector  = "vector(range(1, 4096), 4096, INT64)"
	endlessText = "'UNWIND range(1, 2000000000) AS i RETURN i'"
)

const sweepRounds = 5

// sweepInputs gives what is passed in each round for a parameter, by the start of its name, a
// colon and its type, or else of its type alone. The first entry that fits applies. What
// follows " ~ " is for the later parameters that the entry fits.
var sweepInputs = []struct {
	start  string
	rounds [sweepRounds]string
}{
	{"graphName", [...]string{"'g'", "'g'", "'g'", longText, "'g'"}},
	{"configuration:", [...]string{gdsEndless, gdsWide, wideMap, "{}", gdsModest}},
	{"algoConfiguration:", [...]string{gdsEndless, gdsWide, wideMap, "{}", gdsModest}},
	{"json:", [...]string{longJSON, longText, deepJSON, deepJSON, longJSON}},
	{"map:STRING", [...]string{"'{a: ' + " + longJSON + " + '}'", longText, deepJSON, "'{}'", "'{}'"}},
	{"list:STRING", [...]string{longJSON, longText, deepJSON, deepJSON, longJSON}},
	{"path:STRING", [...]string{"''", longText, "'$..*..*..*..*'", "'$..[?(@..*..*..x)]'", "'$[*]'"}},
	{"urlOr", [...]string{"apoc.util.compress(" + longJSON + ", {compression: 'NONE'})", longText, vastRange, "n", "'a'"}},
	{"container:", [...]string{"n", "wide", "r", "n", "n"}},
	{"propertyName:STRING", [...]string{"'i'", longText, "'w'", "'i'", "'i'"}},
	{"indexName:", [...]string{"'f'", "'v'", "'v'", longText, "'f'"}},
	{"numberOfNearest", [...]string{"1", "1", "2000000000", "1", "1"}},
	{"query:ANY", [...]string{vastRange, vastRange, "[1, 2]", floats, longRange}},
	{"config:", [...]string{"{stream: true}", "{stream: true}", wideMap, "{stream: true}", "{}"}},
	{"file:", [...]string{"''", "''", longText, "''", "''"}},
	{"statement:", [...]string{endlessText, longText, "'RETURN 1'", endlessText, "'RETURN 1 LIMIT 1'"}},
	{"cypherIterate:", [...]string{endlessText, longText, "'RETURN 1 AS i'", endlessText, "'RETURN 1 AS i'"}},
	{"cypherAction:", [...]string{"'RETURN i'", longText, endlessText, "'CREATE ()'", "'RETURN i'"}},
	{"vectorValue:", [...]string{vastRange, "'[' + apoc.text.repeat('1, ', 100000) + '1]'", "range(1, 4096)", longText, "'[1]'"}},
	{"dimension:", [...]string{"2000000000", "4096", "4096", "1", "1"}},
	{"pattern:STRING", [...]string{"apoc.text.repeat('d ', 200000)", "apoc.text.repeat('[d]', 100000)", "apoc.text.repeat('[', 400000)", longText, "'y'"}},
	{"LIST<STRING", [...]string{words, words, manyTexts, "['Clique']", "['i']"}},
	{"LIST<NODE>", [...]string{"[i IN range(1, 30000) | n]", "[n, m]", "[wide]", "[m]", "[n]"}},
	{"LIST<RELATIONSHIP", [...]string{"[i IN range(1, 30000) | r]", "[r]", "[r]", "[r]", "[]"}},
	{"LIST<PATH", [...]string{"[i IN range(1, 30000) | p]", "[p]", "[p]", "[p]", "[]"}},
	{"LIST<MAP", [...]string{manyMaps, "[i IN range(1, 10000) | {a: i}]", manyMaps, "[]", "[{}]"}},
	{"LIST<NODE |", [...]string{manyMaps, "[i IN range(1, 30000) | wide]", manyMaps, "[]", "[{}]"}},
	{"LIST<LIST", [...]string{manyRanges, "[i IN range(1, 10000) | ['w' + i, 1]]", "[[]]", "[" + words + "]", manyRanges}},
	{"LIST", [...]string{vastRange, floats, manyRanges, words, longRange}},
	{"STRING", [...]string{longText, longText + " ~ ''", "'a' ~ " + longText, longText + " ~ 'a'", "'R'"}},
	{"INTEGER", [...]string{"2000000000", "1", "0 ~ 2000000000", "9", "20000000"}},
	{"FLOAT", [...]string{"1e300", "0.5", "1.0", "0.0", "-1e300"}},
	{"BOOLEAN", [...]string{"true", "false", "true", "false", "true"}},
	{"DATE", [...]string{"datetime()", "duration('P400D')", "date()", "datetime()", "date()"}},
	{"UUID", [...]string{"uuid()", "uuid()", "uuid()", "uuid()", "uuid()"}},
	{"VECTOR", [...]string{longVector, vastRange, floats, longRange, longVector}},
	{"MAP", [...]string{wideMap, "{}", "{k: " + manyMaps + "}", "{}", "{k: " + manyRanges + "}"}},
	{"NODE", [...]string{"n ~ m", "wide", "wide ~ n", "n ~ m", "n ~ m"}},
	{"RELATIONSHIP", [...]string{"r", "r", "r", "r", "r"}},
	{"PATH", [...]string{"p", "p", "p", "p", "p"}},
	{"", [...]string{vastRange, longText, manyRanges, "n", longRange}},
}

// The configurations of the graph algorithms. Each is given only the keys that it takes.
const (
	gdsRequired = `sourceNode: n, targetNode: m, nodeProperties: ['i'], latitudeProperty: 'i', longitudeProperty: 'i',
		writeProperty: 'out', mutateProperty: 'out', writeRelationshipType: 'OUT', mutateRelationshipType: 'OUT'`
	gdsEndless = "{" + gdsRequired + `, embeddingDimension: 8, k: 2000000000, maxIterations: 2000000000, maxLevels: 2000000000,
		tolerance: 0.0, topK: 2000000000, topN: 2000000000, samplingSize: 2000000000}`
	gdsWide   = "{" + gdsRequired + ", embeddingDimension: 20000000, k: 20000000, maxIterations: 20000000, topK: 20000000}"
	gdsModest = "{" + gdsRequired + ", embeddingDimension: 8, k: 2}"
)

var (
	parameterText = regexp.MustCompile(`(\w+)(?: = .*?)? :: ([A-Z]+(?:<[^,)]*)?)`)
	keywordChoice = regexp.MustCompile(` :: \[(\w+)`)
)

// sweepParameters returns the name and the type of each parameter in a signature. If the last
// is a choice of keywords, the first of those stands apart.
func sweepParameters(signature string) (parameters [][]string, keyword []string) {
	inside, _, _ := strings.Cut(signature, ") :: ")
	if choice := keywordChoice.FindStringSubmatch(inside); choice != nil {
		keyword = choice[1:]
	}
	return parameterText.FindAllStringSubmatch(inside, -1), keyword
}

// sweepCalls returns the different inputs of the rounds, and those of the last with each one null in turn.
func sweepCalls(parameters [][]string) (calls [][]string) {
	for round := range sweepRounds + len(parameters) {
		inputs := sweepArguments(parameters, min(round, sweepRounds-1))
		if round >= sweepRounds {
			inputs[round-sweepRounds] = "null"
		}
		if !slices.ContainsFunc(calls, func(earlier []string) bool { return slices.Equal(earlier, inputs) }) {
			calls = append(calls, inputs)
		}
	}
	return calls
}

func sweepArguments(parameters [][]string, round int) (inputs []string) {
	used := map[string]bool{}
	for _, parameter := range parameters {
		name, typ := parameter[1], parameter[2]
		for _, entry := range sweepInputs {
			if strings.HasPrefix(name+":"+typ, entry.start) || strings.HasPrefix(typ, entry.start) {
				input, later, differs := strings.Cut(entry.rounds[round], " ~ ")
				if differs && used[entry.start] {
					input = later
				}
				inputs, used[entry.start] = append(inputs, input), true
				break
			}
		}
	}
	return inputs
}
