package temporal

import (
	"errors"
	"flag"
	"os"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

// now is a day in the northern summer, so that a named zone's offset shows it.
var now = time.Date(2020, 7, 1, 10, 20, 30, 40, time.UTC)

func TestMain(m *testing.M) {
	// These are defaults: flags on the command line are parsed later.
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "2000")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func drawZone(t *rapid.T) *Zone {
	if rapid.Bool().Draw(t, "fixed") {
		return FixedZone(rapid.Int32Range(-maxOffset, maxOffset).Draw(t, "offset"))
	}
	return must(LoadZone(rapid.SampledFrom(allZoneNames).Draw(t, "name")))
}

var allZoneNames = strings.Fields(zoneNames)

func drawDateTime(t *rapid.T) DateTime {
	return DateTime{
		Seconds: rapid.OneOf(
			rapid.Int64Range(int64(minDate+1)*secondsPerDay, int64(maxDate)*secondsPerDay),
			rapid.Int64Range(1e9, 2e9),
		).Draw(t, "seconds"),
		Nanos: rapid.Int32Range(0, nanosPerSecond-1).Draw(t, "nanos"),
		Zone:  drawZone(t),
	}
}

func drawDuration(t *rapid.T) Duration {
	group := rapid.Int64Range(-1e12, 1e12)
	return must(NewDuration(group.Draw(t, "months"), group.Draw(t, "days"), group.Draw(t, "seconds"), group.Draw(t, "nanos")))
}

func checkTextRoundTrips(t rapid.TB, k Kind, v Instant) {
	for _, text := range []string{v.String(), v.Text()} {
		if got, err := k.Parse(text, now); err != nil || got != v {
			t.Fatalf("%s %q read back as %v, %v", k, text, got, err)
		}
	}
}

func checkDurationRoundTrips(t rapid.TB, d Duration) {
	if got, err := ParseDuration(d.String()); err != nil || got != d {
		t.Fatalf("%q read back as %v, %v", d, got, err)
	}
}

func TestInstantTextRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from := drawDateTime(t)
		for k := range DateTimeKind + 1 {
			checkTextRoundTrips(t, k, must(k.Select(from)))
		}
	})
}

func TestDurationTextRoundTrips(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { checkDurationRoundTrips(t, drawDuration(t)) })
}

func TestCalendarAgreesWithPackageTime(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := Date(rapid.Int64Range(int64(minDate), int64(maxDate)).Draw(t, "day"))
		ref := time.Unix(int64(d)*secondsPerDay, 0).UTC()
		weekYear, week := ref.ISOWeek()
		for field, want := range map[string]int{
			"year": ref.Year(), "month": int(ref.Month()), "day": ref.Day(), "ordinalDay": ref.YearDay(),
			"weekYear": weekYear, "week": week, "dayOfWeek": (int(ref.Weekday())+6)%7 + 1,
		} {
			if got := must(d.Get(field)).Int; got != int64(want) {
				t.Fatalf("%v.%s = %d, want %d", d, field, got, want)
			}
		}
	})
}

func TestAddingTheDurationBetweenReachesTheEnd(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from, to := drawDateTime(t), drawDateTime(t)
		for _, between := range []func(Instant, Instant) (Duration, error){Between, InSeconds} {
			d := must(between(from, to))
			if got := must(from.Add(d)); got.Seconds != to.Seconds || got.Nanos != to.Nanos {
				t.Fatalf("%v + %v = %v, want %v", from, d, got, to)
			}
		}
	})
}

func TestArithmeticStaysInRangeOrFails(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from, by := drawDateTime(t), drawDuration(t)
		if got, err := from.Add(by); err == nil && !got.Valid() {
			t.Fatalf("%v + %v = %v", from, by, got)
		}
		if got, err := from.Local().date().Sub(by); err == nil && !got.Valid() {
			t.Fatalf("date of %v - %v = %v", from, by, got)
		}
	})
}

func TestCompareAgreesWithEquality(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a := drawDateTime(t)
		b := DateTime{a.Seconds, a.Nanos, drawZone(t)}
		if a.Compare(b) != -b.Compare(a) || (a.Compare(b) == 0) != (a == b) {
			t.Fatalf("%v and %v compare as %d and %d", a, b, a.Compare(b), b.Compare(a))
		}
	})
}

func TestEveryListedZoneLoads(t *testing.T) {
	for _, name := range allZoneNames {
		if z, err := LoadZone(strings.ToUpper(name)); err != nil || z.Name() != name {
			t.Errorf("LoadZone(%q) = %v, %v", name, z, err)
		}
	}
}

// FuzzParse checks that any text is refused with an *Error, or gives a value
// whose own text reads back.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"2015-07-21", "2015W302", "-1-Q2-60", "+999999999-365", "214032.142", "T21:40+01:00:30", "12:00[Asia/Tokyo]",
		"2017-10-29T02:30+01:00[Europe/Berlin]", "2015T21[GMT+08:00]",
		"-P1Y2M3W4DT5H6M7.8S", "P0.75M", "P2012-02-02T14:37:21.545", "PT-9223372036854775808S",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		accepted := func(err error) bool {
			if _, ours := errors.AsType[*Error](err); err != nil && !ours {
				t.Fatalf("error of type %T", err)
			}
			return err == nil
		}
		for k := range DateTimeKind + 1 {
			if v, err := k.Parse(text, now); accepted(err) {
				checkTextRoundTrips(t, k, v)
			}
		}
		if d, err := ParseDuration(text); accepted(err) {
			checkDurationRoundTrips(t, d)
		}
	})
}
