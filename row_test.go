package graphd_test

import (
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"graphd"
)

// Each value must mean the same as its Cypher: as a parameter, and after a round trip, here and through the driver.
func TestValues(t *testing.T) {
	type level uint8
	db := open(t, graphd.Options{Bolt: "127.0.0.1:0"})
	driver, err := neo4j.NewDriverWithContext(db.URI(), neo4j.NoAuth())
	must(t, err)
	defer driver.Close(t.Context())
	paris, err := time.LoadLocation("Europe/Paris")
	must(t, err)
	night, seven := time.Date(1969, 7, 21, 0, 30, 0, 5, time.FixedZone("CET", 5*3600)), 7
	for cypher, value := range map[string]any{
		"true": true, "7": &seven, "3": level(3), "-9223372036854775808": int64(math.MinInt64), "1.5": float32(1.5), "'å'": "å",
		"[[1, 2], []]": [][]int{{1, 2}, nil}, "{a: ['x'], b: []}": map[string][]string{"b": {}, "a": {"x"}},
		"date('1969-07-21')":                              dbtype.Date(night),
		"localtime('00:30:00.000000005')":                 dbtype.LocalTime(night),
		"time('00:30:00.000000005+05:00')":                dbtype.Time(night),
		"localdatetime('1969-07-21T00:30:00.000000005')":  dbtype.LocalDateTime(night),
		"datetime('1969-07-21T00:30:00.000000005+05:00')": night,
		"datetime('2020-07-01T12:00[Europe/Paris]')":      time.Date(2020, 7, 1, 12, 0, 0, 0, paris),
		"duration('PT-1.5S')":                             -1500 * time.Millisecond,
		"duration('P1M2DT3S')":                            dbtype.Duration{Months: 1, Days: 2, Seconds: 3},
		"point({x: 1, y: 2})":                             dbtype.Point2D{X: 1, Y: 2, SpatialRefId: 7203},
		"point({longitude: 1, latitude: 2, height: 3})":   dbtype.Point3D{X: 1, Y: 2, Z: 3, SpatialRefId: 4979},
	} {
		query := "RETURN $x = " + cypher + ", " + cypher
		row, err := first(t.Context(), db, query, graphd.Params{"x": value})
		must(t, err)
		again, err := first(t.Context(), db, query, graphd.Params{"x": row.Values[1]})
		must(t, err)
		sent, err := neo4j.ExecuteQuery(t.Context(), driver, query, graphd.Params{"x": row.Values[1]}, neo4j.EagerResultTransformer)
		must(t, err)
		theirs := sent.Records[0].Values
		if row.Values[0] != true || again.Values[0] != true || theirs[0] != true || reflect.TypeOf(theirs[1]) != reflect.TypeOf(row.Values[1]) {
			t.Errorf("%s: got %v, then %v, and through the driver %v", cypher, row.Values, again.Values, theirs)
		}
	}
}

func TestVectorsAndUUIDs(t *testing.T) {
	db := open(t, graphd.Options{})
	for cypher, value := range map[string]any{
		"vector([1, -2], 2, INT8)": graphd.Vector[int8]{1, -2}, "vector([1], 1, INT16)": graphd.Vector[int16]{1},
		"vector([1], 1, INT32)": graphd.Vector[int32]{1}, "vector([1], 1, INT64)": graphd.Vector[int64]{1},
		"vector([0.1], 1, FLOAT32)": graphd.Vector[float32]{0.1}, "vector([0.1], 1, FLOAT64)": graphd.Vector[float64]{0.1},
		"uuid(1, 2)": graphd.UUID{7: 1, 15: 2},
	} {
		row, err := first(t.Context(), db, "CREATE (n {p: $x}) RETURN n.p, n.p = "+cypher, graphd.Params{"x": value})
		if must(t, err); !reflect.DeepEqual(row.Values, []any{value, true}) {
			t.Errorf("%s: got %#v", cypher, row.Values)
		}
	}
	var floats []float64
	var text string
	var array [16]byte
	row, err := first(t.Context(), db, "RETURN vector([1, 2], 2, INT8), uuid(1, 2) AS a, uuid(1, 2) AS b", nil)
	must(t, err)
	if must(t, row.Scan(&floats, &text, &array)); !reflect.DeepEqual(floats, []float64{1, 2}) || text != graphd.UUID(array).String() || array[15] != 2 {
		t.Errorf("got %v, %s and %v", floats, text, array)
	}
}

func TestBadParameters(t *testing.T) {
	db := open(t, graphd.Options{})
	cycle := map[string]any{}
	cycle["next"] = cycle
	for _, value := range []any{
		uint64(math.MaxUint64), "\xff", struct{}{}, map[int]int{}, cycle, graphd.Node{}, graphd.Vector[int8]{}, graphd.Vector[float64]{math.NaN()}, []any{func() {}},
		dbtype.Point2D{SpatialRefId: 1}, time.Unix(1<<60, 0), time.Unix(0, 0).In(time.FixedZone("", 20*3600)),
	} {
		_, err := db.Exec(t.Context(), "RETURN $x", graphd.Params{"x": value})
		wantCode(t, err, "TypeError")
	}
}

func TestNothingIsSharedWithTheCaller(t *testing.T) {
	db, blob := open(t, graphd.Options{}), []byte{1, 2}
	_, err := db.Exec(t.Context(), "CREATE ({b: $b})", graphd.Params{"b": blob})
	must(t, err)
	blob[0] = 9
	for range 2 {
		row, err := first(t.Context(), db, "MATCH (n) RETURN n.b AS b", nil)
		if must(t, err); !reflect.DeepEqual(row.Get("b"), []byte{1, 2}) {
			t.Fatalf("got %v", row)
		}
		row.Values[0].([]byte)[1], row.Columns[0] = 9, "changed"
	}
}

func TestEntities(t *testing.T) {
	row, err := first(t.Context(), open(t, graphd.Options{}),
		"CREATE p = (a:A:B {x: [1]})<-[r:R {y: 2}]-(b) RETURN p, [elementId(a), elementId(r), elementId(b)]", nil)
	must(t, err)
	var path graphd.Path
	var ids []string
	must(t, row.Scan(&path, &ids))
	want := graphd.Path{
		Nodes: []graphd.Node{
			{ID: ids[0], Labels: []string{"A", "B"}, Properties: map[string]any{"x": []any{int64(1)}}},
			{ID: ids[2], Labels: []string{}, Properties: map[string]any{}},
		},
		Relationships: []graphd.Relationship{{ID: ids[1], StartID: ids[2], EndID: ids[0], Type: "R", Properties: map[string]any{"y": int64(2)}}},
	}
	if !reflect.DeepEqual(path, want) {
		t.Errorf("got %+v, want %+v", path, want)
	}
}

func TestScan(t *testing.T) {
	type name string
	for _, test := range []struct {
		value, target, want any // want is nil for a refusal
	}{
		{int64(200), new(uint8), uint8(200)}, {int64(200), new(int8), nil}, {int64(-1), new(uint), nil},
		{int64(2), new(float64), 2.0}, {2.5, new(int), nil}, {1e300, new(float32), nil}, {int64(65), new(string), nil},
		{"a", new(name), name("a")}, {"a", new([]byte), nil}, {"a", new(*string), new("a")}, {"a", new(any), "a"},
		{nil, new(*int), (*int)(nil)}, {nil, new(int), nil}, {true, false, nil}, {true, (*bool)(nil), nil},
		{[]any{1.5}, new([]float32), []float32{1.5}}, {[]any{"a", nil}, new([]string), nil},
		{map[string]any{"k": int64(1)}, new(map[name]int), map[name]int{"k": 1}},
	} {
		err := graphd.Row{Columns: []string{"c"}, Values: []any{test.value}}.Scan(test.target)
		if (err != nil) != (test.want == nil) || err == nil && !reflect.DeepEqual(reflect.ValueOf(test.target).Elem().Interface(), test.want) {
			t.Errorf("%#v into a %T: %v, want %#v", test.value, test.target, err, test.want)
		}
	}
	if (graphd.Row{}).Scan(new(int)) == nil {
		t.Error("a target too many was accepted")
	}
}
