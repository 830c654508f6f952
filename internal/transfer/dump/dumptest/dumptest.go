// Package dumptest makes a graph that is hard to carry from one database to another, and
// tells whether two servers hold the same graph. It uses only the driver, so it serves for
// Neo4j too and shares no code with what it checks. Only tests import it.
package dumptest

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"
)

// awkward texts serve as labels, types, keys and values.
var awkward = []string{
	"plain", "two words", " padded ", "back`tick", "`quoted`", `"double"`, "it's", "line\nbreak", "cr\r\nlf", "tab\t", "\\\nx",
	"=1+1", "+1", "-x", "@home", "a;b", "a,b", "a|b", "a:int", ":ID", "p{x}", "(q)", `back\slash\`, `\u0041`, `\\u0060`, `\"`,
	"é😀", "../up", "null", "graphd_import", "// no comment", "x;\n:exit", "$p", "\ufeffmark",
}

var values = []string{
	"true", "0", "-5", "-9223372036854775808", "9223372036854775807", "1.0", "-0.0", "0.1", "4.9E-324", "1.7976931348623157E308",
	"0.0/0.0", "1.0/0.0", "-1.0/0.0", "''", "' '", "'007'", "'\\u0000'",
	"date('2024-02-29')", "date('-0044-03-15')", "date('+12345-01-01')", "localtime('23:59:59.999999999')", "time('01:02:03-08:00')",
	"localdatetime('2021-03-28T02:30')", "datetime('2024-01-01T00:00Z')", "datetime('2024-01-01T00:00[UTC]')",
	"datetime('2020-10-25T02:30+01:00[Europe/Rome]')", "datetime('2020-10-25T02:30+02:00[Europe/Rome]')",
	"duration('P1Y2M3DT4H5M6.7S')", "duration({days: 1, nanoseconds: -1})",
	"point({x: 1.5, y: -2})", "point({x: 1, y: 2, z: 3})", "point({longitude: 12.5, latitude: 55})", "point({longitude: 1, latitude: 2, height: 3})",
}

var lists = []string{"[]", "['']", "['', '']", "['a', 'b;c']", "[' a']", "['a', '=b']", "[-1, 2]"}

// Run executes a statement, and ends the test if it fails.
func Run(t testing.TB, driver neo4j.DriverWithContext, query string, params map[string]any) []*neo4j.Record {
	t.Helper()
	session := driver.NewSession(t.Context(), neo4j.SessionConfig{})
	defer session.Close(t.Context())
	result, err := session.Run(t.Context(), query, params, neo4j.WithTxTimeout(time.Hour))
	records, err := neo4j.CollectWithContext(t.Context(), result, err)
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	return records
}

// Fill gives an empty database every type of value that Neo4j stores, both in columns of
// one type and mixed under one key, with awkward names and every kind of index.
func Fill(t testing.TB, driver neo4j.DriverWithContext) {
	t.Helper()
	var entries []string
	all := slices.Clone(lists)
	for _, v := range values {
		all = append(all, v, "["+v+", "+v+"]")
	}
	for i, v := range all {
		entries = append(entries, fmt.Sprintf("k%d: %s", i, v))
	}
	Run(t, driver, "CREATE (a:Typed:Also {"+strings.Join(entries, ", ")+"})-[r:TYPED]->(:Typed:Also), (a)-[:TYPED]->(a), (a)-[:TYPED]->(a), () "+
		"SET r = properties(a), a.bytes = $bytes, a.noBytes = $none", map[string]any{"bytes": []byte{0, 127, 128, 255}, "none": []byte{}})
	Run(t, driver, "UNWIND ["+strings.Join(all, ", ")+", $bytes] AS v CREATE (:Mixed {v: v})-[:MIXED {v: v}]->()", map[string]any{"bytes": []byte{255}})
	for _, text := range awkward {
		props := map[string]any{text: text, "list": []any{text, text}}
		Run(t, driver, "CREATE (a:$($text):Awkward)-[r:$($text)]->(b:$($text)) SET a = $props, r = $props", map[string]any{"text": text, "props": props})
	}
	for _, statement := range []string{
		"CREATE CONSTRAINT `one ``of`` each` FOR (n:Typed) REQUIRE (n.k0, n.k1) IS UNIQUE",
		"CREATE CONSTRAINT FOR ()-[r:TYPED]-() REQUIRE r.k7 IS UNIQUE",
		"CREATE INDEX `line\nbreak;` FOR (n:`cr\r\nlf`) ON (n.`\\u005Cu0041`, n.`a;b`)",
		"CREATE TEXT INDEX FOR ()-[r:`back``tick`]-() ON (r.`=1+1`)",
		"CREATE POINT INDEX FOR (n:Mixed) ON (n.v) OPTIONS {indexConfig: {`spatial.cartesian.min`: [-5.0, -5.0]}}",
		"CREATE FULLTEXT INDEX words FOR (n:Mixed|Awkward) ON EACH [n.v, n.plain] OPTIONS {indexConfig: {`fulltext.analyzer`: 'english'}}",
		"CREATE FULLTEXT INDEX pairs FOR ()-[r:MIXED|TYPED]-() ON EACH [r.v] OPTIONS {indexConfig: {`fulltext.analyzer`: 'cjk'}}",
		"CREATE FULLTEXT INDEX stems FOR (n:Awkward) ON EACH [n.list] OPTIONS {indexConfig: {`fulltext.analyzer`: 'german'}}",
		"CREATE VECTOR INDEX usual FOR ()-[r:TYPED]-() ON (r.e)",
		"CREATE VECTOR INDEX near FOR (n:Typed) ON (n.e) OPTIONS {indexConfig: {`vector.dimensions`: 3, `vector.similarity_function`: 'euclidean'}}",
	} {
		Run(t, driver, statement, nil)
	}
}

// Describe returns a sorted line for each node, relationship, index and constraint.
func Describe(t testing.TB, driver neo4j.DriverWithContext) (lines []string) {
	t.Helper()
	for _, query := range []string{
		"MATCH (n) RETURN n", "MATCH (a)-[r]->(b) RETURN a, type(r), properties(r), b, a = b",
		"SHOW INDEXES YIELD name, type, entityType, labelsOrTypes, properties, options WHERE type <> 'LOOKUP' " +
			"RETURN name, type, entityType, labelsOrTypes, properties, options.indexConfig",
		"SHOW CONSTRAINTS YIELD name, type, labelsOrTypes, properties, propertyType",
	} {
		for _, record := range Run(t, driver, query, nil) {
			lines = append(lines, describe(record.Values))
		}
	}
	slices.Sort(lines)
	return lines
}

func describe(x any) string {
	var parts []string
	switch x := x.(type) {
	case dbtype.Node:
		return fmt.Sprintf("(%q %s)", slices.Sorted(slices.Values(x.Labels)), describe(x.Props))
	case []any:
		for _, item := range x {
			parts = append(parts, describe(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(x)) {
			if strings.HasPrefix(key, "vector.quantization.") || key == "vector.default_search_expansion_factor" {
				continue // each release of Neo4j has its own names for this tuning
			}
			parts = append(parts, fmt.Sprintf("%q: %s", key, describe(x[key])))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case float64:
		return fmt.Sprint("float ", x, math.Signbit(x) && x == 0)
	case time.Time:
		return fmt.Sprint(x.Format(time.RFC3339Nano), " ", x.Location())
	case interface{ Time() time.Time }:
		return fmt.Sprintf("%T %s", x, x.Time().Format(time.RFC3339Nano))
	}
	return fmt.Sprintf("%T %#[1]v", x)
}

// Same reports each line that two descriptions do not have equally often.
func Same(t testing.TB, got, want []string) {
	t.Helper()
	if len(want) == 0 {
		t.Error("there is nothing to compare with")
	}
	surplus := map[string]int{}
	for _, line := range got {
		surplus[line]++
	}
	for _, line := range want {
		surplus[line]--
	}
	for _, line := range slices.Sorted(maps.Keys(surplus)) {
		if surplus[line] != 0 {
			t.Errorf("%+d of %s", surplus[line], line)
		}
	}
}
