package notation

import (
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"
)

func TestParseThenFormatIsCanonical(t *testing.T) {
	for text, want := range map[string]string{
		"[1,1.0, '1' ,null]":                "[1, 1.0, '1', null]",
		"[1e3, -Inf, Inf, NaN, 1.5E-300]":   "[1000.0, -Inf, Inf, NaN, 1.5e-300]",
		`'it\'s a \\ and a \n'`:             `'it\'s a \\ and a \n'`,
		"{b: [], `a ``x`: {}}":              "{`a ``x`: {}, b: []}",
		"(:B:A {k: true})":                  "(:A:B {k: true})",
		"[[:T {k: 1}], ({k: 1}), ()]":       "[[:T {k: 1}], ({k: 1}), ()]",
		"<(:A)-[:T]->()<-[:U]-(:B)>":        "<(:A)-[:T]->()<-[:U]-(:B)>",
		"point({y: 2.0,x: 1.0,srid: 7203})": "point({srid: 7203, x: 1.0, y: 2.0})",
	} {
		v, err := Parse(text)
		if got := Format(v); err != nil || got != want {
			t.Errorf("%s: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestParseRejectsWhatIsNoValue(t *testing.T) {
	for _, text := range []string{"", "[1,", "'open", "{a 1}", "1 2", "word", "<(:A)-[:T]-()>", "9223372036854775808", "{`a: 1}"} {
		if v, err := Parse(text); err == nil {
			t.Errorf("%q was read as %s", text, Format(v))
		}
	}
}

func TestFormatTemporal(t *testing.T) {
	at := time.Date(-5, 1, 2, 3, 4, 0, 5e6, time.FixedZone(offsetZone, -3661))
	for want, v := range map[string]any{
		"datetime('-0005-01-02T03:04:00.005-01:01:01')": at,
		"localtime('03:04')":                            dbtype.LocalTime(at.Add(-5e6)),
		"duration('P-1Y-2M3DT-1M-0.5S')":                dbtype.Duration{Months: -14, Days: 3, Seconds: -61, Nanos: 5e8},
		"duration('PT0S')":                              dbtype.Duration{},
	} {
		if got := Format(v); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
