package bolt_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"graphd/internal/servertest"
)

// wireValue is a Cypher expression and its bytes, worked out from the specification.
type wireValue struct{ cypher, hex string }

const paris = "8C 4575726F70652F5061726973"

var (
	wireValues = []wireValue{
		{"null", "C0"}, {"true", "C3"}, {"-16", "F0"}, {"-17", "C8EF"}, {"128", "C90080"},
		{"-9223372036854775808", "CB8000000000000000"}, {"1.5", "C13FF8000000000000"}, {"'é'", "82C3A9"},
		{"[1, [], {}]", "930190A0"}, {"{a: 1, b: 'x'}", "A2816101 81628178"},
		{"date('1969-12-31')", "B144FF"},
		{"localtime('00:00:00.000000042')", "B1742A"},
		{"time('00:00:01+01:00')", "B254 CA3B9ACA00 C90E10"},
		{"localdatetime('1970-01-01T00:01:00.000000001')", "B2643C01"},
		{"duration('P1M2DT3.000000004S')", "B44501020304"},
		{"point({x: 1.5, y: 2})", "B358 C91C23 C13FF8000000000000 C14000000000000000"},
		{"point({longitude: 1.5, latitude: 2, height: 0})", "B459 C91373 C13FF8000000000000 C14000000000000000 C10000000000000000"},
	}
	utcDateTimes = []wireValue{
		{"datetime('1970-01-01T02:15:00.000000042+01:00')", "B349 C91194 2A C90E10"},
		{"datetime('1970-01-01T02:15:00.000000042[Europe/Paris]')", "B369 C91194 2A" + paris},
	}
	legacyDateTimes = []wireValue{
		{utcDateTimes[0].cypher, "B346 C91FA4 2A C90E10"},
		{utcDateTimes[1].cypher, "B366 C91FA4 2A" + paris},
	}
)

func TestValuesBothWays(t *testing.T) {
	s := servertest.Start(t)
	for _, dialect := range []struct {
		version   ver
		patches   []string
		dateTimes []wireValue
	}{
		{40, nil, legacyDateTimes}, {44, nil, legacyDateTimes}, {44, []string{"utc"}, utcDateTimes},
		{50, nil, utcDateTimes}, {latest, nil, utcDateTimes},
	} {
		t.Run(fmt.Sprint(dialect.version, dialect.patches), func(t *testing.T) {
			c := dial(t, s).shake(dialect.version)
			c.login(dict{"patch_bolt": dialect.patches})
			for _, v := range append(wireValues, dialect.dateTimes...) {
				wire := unhex(t, v.hex)
				r := c.ok(runWith("WITH "+v.cypher+" AS v RETURN v, $p, coalesce(v = $p, v IS NULL AND $p IS NULL)", dict{"p": encoded(wire)}, dict{}), pullAll)
				same(t, fmt.Sprintf("%X", r.raw), fmt.Sprintf("B17193%X%XC3", wire, wire))
			}
			r := c.ok(runWith("CREATE (n {p: $p}) RETURN n.p", dict{"p": encoded("\xCC\x02\x01\xFF")}, dict{}), pullAll)
			same(t, fmt.Sprintf("%X", r.raw), "B17191CC0201FF")
		})
	}
}

func TestEntities(t *testing.T) {
	elementID := regexp.MustCompile(`'([45]):[0-9a-f-]+:(\d+)'`)
	eachVersion(t, func(t *testing.T, c *client) {
		row := c.ok(run("CREATE (a:A {x: 1})-[r:R {y: 2}]->(b), (a)-[s:S]->(b) RETURN id(a), id(b), id(r), id(s)"), pullAll).records[0]
		ids := strings.NewReplacer("$a", row.At(0).String(), "$b", row.At(1).String(), "$r", row.At(2).String(), "$s", row.At(3).String())
		check := func(query, want string) {
			t.Helper()
			if c.version < 50 {
				want = regexp.MustCompile(`, <.*?>`).ReplaceAllString(want, "")
			}
			same(t, elementID.ReplaceAllString(c.query(query), "<$1:$2>"), "[["+ids.Replace(want)+"]]")
		}
		a, b := `['N', $a, ['A'], {x: 1}, <4:$a>]`, `['N', $b, [], {}, <4:$b>]`
		check("MATCH (a:A)-[r:R]->() RETURN a, r", a+`, ['R', $r, $a, $b, 'R', {y: 2}, <5:$r>, <4:$a>, <4:$b>]`)
		check("MATCH p = (:A) RETURN p", `['P', [`+a+`], [], []]`)
		check("MATCH p = (a)-[:R]->()<-[:S]-(a) RETURN p",
			`['P', [`+a+`, `+b+`], [['r', $r, 'R', {y: 2}, <5:$r>], ['r', $s, 'S', {}, <5:$s>]], [1, 1, -2, 0]]`)
	})
}

func TestLongCyclicPath(t *testing.T) {
	c := connect(t, servertest.Start(t), latest)
	path := c.ok(run("CREATE p = (a)"+strings.Repeat("-[:R]->()", 49)+"-[:R]->(a) RETURN p"), pullAll).records[0].At(0)
	nodes, rels, steps := path.At(1), path.At(2), path.At(3)
	same(t, fmt.Sprint(nodes.Len(), rels.Len(), steps.Sublist(96, 100)), "50 50 [49, 49, 50, 0]")
}

func TestValueTooLargeForBolt(t *testing.T) {
	c := connect(t, servertest.Start(t), latest)
	c.send(run("RETURN range(0, 3000000000)"), pullAll)
	c.expect("SUCCESS")
	same(t, c.failure("", "").rows(), "[]")
	c.ok(reset)
	same(t, c.query("RETURN 1"), "[[1]]")
}

func TestVectorsAndUUIDs(t *testing.T) {
	s := servertest.Start(t)
	const uuid, uuidWire = "uuid(1, -2)", "E0 0000000000000001 FFFFFFFFFFFFFFFE"
	c := connect(t, s, 61)
	for _, v := range []wireValue{
		{"vector([1, -2], 2, INT8)", "B256 CC01C8 CC0201FE"}, {"vector([1, -2], 2, INT16)", "B256 CC01C9 CC040001FFFE"},
		{"vector([1], 1, INT32)", "B256 CC01CA CC0400000001"}, {"vector([1], 1, INT64)", "B256 CC01CB CC080000000000000001"},
		{"vector([1.5], 1, FLOAT32)", "B256 CC01C6 CC043FC00000"}, {"vector([1.5], 1, FLOAT64)", "B256 CC01C1 CC083FF8000000000000"},
		{uuid, uuidWire},
	} {
		wire := unhex(t, v.hex)
		r := c.ok(runWith("CREATE (n {p: $p}) RETURN "+v.cypher+", n.p, n.p = "+v.cypher, dict{"p": encoded(wire)}, dict{}), pullAll)
		same(t, fmt.Sprintf("%X", r.raw), fmt.Sprintf("B17193%X%XC3", wire, wire))
	}
	for _, bad := range []struct {
		version   ver
		hex, code string
	}{
		{61, "B256 CC01C8 CC00", "Statement.ArgumentError"}, {61, "B256 CC01C6 CC047FC00000", "Statement.ArgumentError"},
		{61, "B256 CC01C9 CC03010203", "Request.Invalid"}, {61, "B256 CC01C0 CC0101", "Request.Invalid"}, {61, "B256 CC00 CC0101", "Request.Invalid"},
		{61, "B256 CC02C8C9 CC0101", "Request.Invalid"}, {60, uuidWire, "Request.Invalid"}, {58, "B256 CC01C8 CC0101", "Request.Invalid"},
	} {
		c := connect(t, s, bad.version)
		c.send(runWith("RETURN $p", dict{"p": encoded(unhex(t, bad.hex))}, dict{}))
		c.failure(bad.code, "")
	}
	same(t, connect(t, s, 60).query("RETURN "+uuid), "[[['?', 'UUID', 6, 1, {}]]]")

	for version, key := range map[ver]string{44: "notifications", 58: "statuses"} {
		c := connect(t, s, version)
		r := c.ok(run("RETURN vector([1, 2], 2, INT16), ["+uuid+"]"), pullAll)
		same(t, r.rows(), "[[{originalType: 'VECTOR(2, INTEGER16)', reason: 'UNKNOWN_TYPE'}, [{originalType: 'UUID', reason: 'UNKNOWN_TYPE'}]]]")
		if next := c.ok(run("RETURN 1"), pullAll); !strings.Contains(r.get(key), "UnsupportedType") || strings.Contains(next.get(key), "UnsupportedType") {
			t.Errorf("on %v the warnings are %s, and then %s", version, r.get(key), next.get(key))
		}
	}
	quiet := connect(t, s, 58).ok(runWith("RETURN "+uuid, dict{}, dict{"notifications_minimum_severity": "OFF"}), pullAll)
	if strings.Contains(quiet.get("statuses"), "UnsupportedType") {
		t.Errorf("a client that wants no notifications got %s", quiet.get("statuses"))
	}
}
