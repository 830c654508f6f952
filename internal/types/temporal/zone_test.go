package temporal

import (
	"math"
	"testing"
)

func TestWallClockAcrossClockChanges(t *testing.T) {
	for _, c := range []struct{ name, local, zone, want string }{
		{"gap", "2017-03-26T02:30", "Europe/Berlin", "2017-03-26T03:30+02:00[Europe/Berlin]"},
		{"overlap", "2017-10-29T02:30", "Europe/Berlin", "2017-10-29T02:30+02:00[Europe/Berlin]"},
		{"after an overlap", "2017-10-29T03:00", "Europe/Berlin", "2017-10-29T03:00+01:00[Europe/Berlin]"},
		{"skipped day", "2011-12-30T12:00", "Pacific/Apia", "2011-12-31T12:00+14:00[Pacific/Apia]"},
		{"last year", "+999999999-07-01T00:00", "Europe/Berlin", "+999999999-07-01T00:00+02:00[Europe/Berlin]"},
	} {
		local := must(LocalDateTimeKind.Parse(c.local, now)).(LocalDateTime)
		if got := local.In(must(LoadZone(c.zone))).String(); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestLoadZoneRefusesWhatIsNoZone(t *testing.T) {
	for _, name := range []string{"", "Local", "Europe", "Europe/../Europe/Berlin", "posix/Europe/Berlin", "GMT+19:00", "GMTZ"} {
		if z, err := LoadZone(name); err == nil {
			t.Errorf("LoadZone(%q) = %v", name, z)
		}
	}
}

func TestValidRefusesValuesOutOfRange(t *testing.T) {
	berlin := must(LoadZone("Europe/Berlin"))
	for _, v := range []interface{ Valid() bool }{
		maxDate + 1, minDate - 1, LocalTime(-1), LocalTime(nanosPerDay), Time{0, maxOffset + 1},
		LocalDateTime{0, nanosPerSecond}, LocalDateTime{math.MinInt64, 0},
		DateTime{}, DateTime{math.MaxInt64, 0, berlin}, DateTime{0, 0, FixedZone(maxOffset + 1)},
	} {
		if v.Valid() {
			t.Errorf("%#v is valid", v)
		}
	}
}
