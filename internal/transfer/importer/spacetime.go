package importer

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"graphd/internal/types"
	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
)

var (
	yearFirst = regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ T](.*))?$`)
	yearLast  = regexp.MustCompile(`^\d\d?[-/.]\d\d?[-/.]\d{2,4}\b`)
	dayCount  = regexp.MustCompile(`^\d{5}([.,]\d+)?$`)
	// shortDate is six digits, which ISO 8601 reads as a year and a month, and people as a day.
	// Only a year of this century or the last is taken at its word.
	shortDate = regexp.MustCompile(`^(?:[03-9]\d|1[0-8]|2[1-9])\d{4}(?:$|[ T])`)
	// looseClock is a time of day, then perhaps AM or PM, then perhaps UTC or an offset.
	looseClock = regexp.MustCompile(`(?i)^(\d\d?)((?::\d\d){1,2}(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(?:(?:UTC|GMT)?([-+]\d\d(?::?\d\d)?)|(UTC|GMT|Z))?$`)
	midnight   = regexp.MustCompile(`T00(:00){0,2}([.,]0+)?$`)
	// hasZone matches a time of day that is followed by an offset or a zone's name.
	hasZone = regexp.MustCompile(`(?i)^[\d:.,]*[-+z\[]`)
)

var monthNameLayouts = []string{"2 Jan 2006", "2-Jan-2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006"}

var errShortDate = errors.New("six digits may be a year and a month, or a day with the year first or last")

func instantParser(kind temporal.Kind, h heading) (parser, error) {
	zoned, now := kind == temporal.TimeKind || kind == temporal.DateTimeKind, time.Now()
	dated := kind != temporal.TimeKind && kind != temporal.LocalTimeKind
	suffix := ""
	if name, given := h.options["timezone"]; given && zoned {
		zone, err := temporal.ParseZone(name)
		if err != nil {
			return nil, err
		}
		if suffix = zone.String(); zone.Name() != "" {
			suffix = "[" + suffix + "]"
		}
	}
	return func(text string) (types.Value, error) {
		iso := standardised(text)
		if suffix != "" {
			iso = withZone(kind, iso, suffix)
		}
		if kind == temporal.DateKind {
			iso = midnight.ReplaceAllString(iso, "")
		}
		instant, err := kind.Parse(iso, now)
		if err == nil && dated && shortDate.MatchString(text) {
			err = errShortDate
		}
		if err != nil {
			return types.Null, invalid(text, "a "+strings.ToLower(kind.String()), instantTrouble(text, err))
		}
		return types.Instant(instant), nil
	}, h.allowOptions("timezone")
}

// standardised rewrites what can mean only one thing, such as 2024/3/4 9:30, as ISO 8601.
// It returns a copy, as the cache of zones keeps their names.
func standardised(text string) string {
	m := yearFirst.FindStringSubmatch(text)
	if m == nil {
		for _, layout := range monthNameLayouts {
			if date, err := time.Parse(layout, text); err == nil {
				return date.Format(time.DateOnly)
			}
		}
		return standardClock(strings.Clone(text))
	}
	date := fmt.Sprintf("%s-%02s-%02s", m[1], m[2], m[3])
	if m[4] == "" {
		return date
	}
	return date + "T" + standardClock(m[4])
}

// standardClock rewrites a time of day, such as 9:30 PM UTC, or returns it as it is.
func standardClock(text string) string {
	m := looseClock.FindStringSubmatch(text)
	if m == nil || m[2] == "" && m[3] == "" {
		if strings.IndexByte(text, ':') == 1 {
			return "0" + text
		}
		return text
	}
	rest, half, zone := cmp.Or(m[2], ":00"), strings.ToLower(m[3]), m[4]
	hour, _ := strconv.Atoi(m[1])
	if half != "" {
		if hour < 1 || hour > 12 {
			return text
		}
		if hour %= 12; half == "p" {
			hour += 12
		}
	}
	if m[5] != "" {
		zone = "Z"
	}
	return fmt.Sprintf("%02d%s%s", hour, rest, zone)
}

// withZone gives a header's zone to a value that has none.
func withZone(kind temporal.Kind, text, suffix string) string {
	clock := strings.TrimPrefix(text, "T")
	if kind == temporal.DateTimeKind {
		at := strings.IndexAny(text, "Tt")
		if at < 0 {
			return text + "T00:00" + suffix
		}
		clock = text[at+1:]
	}
	if hasZone.MatchString(clock) {
		return text
	}
	return text + suffix
}

func instantTrouble(text string, err error) string {
	switch {
	case errors.Is(err, errShortDate):
		return err.Error() + "; write dates as 2024-12-31"
	case yearLast.MatchString(text):
		return "the day or the month may come first; write dates as 2024-12-31"
	case dayCount.MatchString(text):
		return "it may be a spreadsheet's count of days; format the column as 2024-12-31"
	}
	return fmt.Sprintf("%v; write it as in 2024-12-31T23:59:00+01:00, with only the parts that the type has", err)
}

func parseDuration(text string) (types.Value, error) {
	duration, err := temporal.ParseDuration(text)
	if err != nil {
		return types.Null, invalid(text, "a duration", "write it as in P1DT2H30M")
	}
	return types.Duration(duration), nil
}

var pointKeys = []string{"x", "y", "z", "longitude", "latitude", "height", "crs", "srid"}

func pointParser(h heading) (parser, error) {
	return func(text string) (types.Value, error) {
		p, err := parsePoint(text, h.options)
		if err != nil {
			return types.Null, invalid(text, "a point", err.Error()+"; write it as in {latitude: 55.6, longitude: 13.0}")
		}
		return types.Point(p), nil
	}, h.allowOptions("crs", "srid")
}

func parsePoint(text string, defaults map[string]string) (p spatial.Point, err error) {
	if inner, called := strings.CutPrefix(text, "point("); called {
		text = strings.TrimSuffix(inner, ")")
	}
	entries, err := parseMap(strings.TrimSuffix(strings.TrimPrefix(text, "{"), "}"))
	if err != nil {
		return p, err
	}
	if entries != nil && entries["crs"] == "" && entries["srid"] == "" {
		maps.Copy(entries, defaults)
	}
	var fields spatial.Fields
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		value := entries[key]
		var field any = value
		switch {
		case !slices.Contains(pointKeys, key):
			err = fmt.Errorf("a point has no %q", key)
		case key == "srid":
			field, err = strconv.ParseInt(value, 10, 64)
		case key != "crs":
			field, err = strconv.ParseFloat(value, 64)
		}
		if err == nil {
			err = fields.Set(key, field)
		}
		if err != nil {
			return p, err
		}
	}
	return fields.Build()
}
