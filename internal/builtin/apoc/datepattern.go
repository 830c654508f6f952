package apoc

import (
	"strings"

	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

// dateField is a run of one letter in a Java date pattern, or literal text.
type dateField struct {
	letter  byte // 0 for text
	width   int
	literal string
}

// Two letters that Java's patterns lack, for the formats that it has names for.
const (
	shortestFraction = 'f' // a point and the digits that are needed, or nothing
	bracketedZone    = 'v' // the zone's name in brackets, or nothing
)

// namedFormat is a format with a name. If iso is set, it is read as Cypher reads
// that kind, which allows for the parts that Java makes optional.
type namedFormat struct {
	pattern string
	iso     bool
	kind    temporal.Kind
}

var namedFormats = map[string]namedFormat{
	"iso_local_date":       {pattern: "yyyy-MM-dd"},
	"iso_date":             {pattern: "yyyy-MM-dd"},
	"date":                 {pattern: "yyyy-MM-dd"},
	"basic_date":           {pattern: "yyyyMMdd"},
	"basic_iso_date":       {pattern: "yyyyMMdd"},
	"date_time":            {pattern: "yyyy-MM-dd'T'HH:mm:ss.SSSXXX"},
	"date_time_no_millis":  {pattern: "yyyy-MM-dd'T'HH:mm:ssXXX"},
	"iso_local_time":       {"HH:mm:ssf", true, temporal.LocalTimeKind},
	"iso_offset_time":      {"HH:mm:ssfXXX", true, temporal.TimeKind},
	"iso_local_date_time":  {"yyyy-MM-dd'T'HH:mm:ssf", true, temporal.LocalDateTimeKind},
	"iso_offset_date_time": {"yyyy-MM-dd'T'HH:mm:ssfXXX", true, temporal.DateTimeKind},
	"iso_zoned_date_time":  {"yyyy-MM-dd'T'HH:mm:ssfXXXv", true, temporal.DateTimeKind},
	"iso_date_time":        {"yyyy-MM-dd'T'HH:mm:ssfXXXv", true, temporal.DateTimeKind},
}

// splitPattern returns the fields of a pattern, or of the format with that name.
func splitPattern(pattern string) (fields []dateField, _ error) {
	const longestPattern = 1000
	if len(pattern) > longestPattern {
		return nil, refuse("a date format may have at most %d bytes", longestPattern)
	}
	letters := "yuMLdDEHhamsSXxZV"
	if named, ok := namedFormats[strings.ToLower(pattern)]; ok {
		pattern, letters = named.pattern, letters+string(shortestFraction)+string(bracketedZone)
	}
	quoted := false
	for rest := pattern; rest != ""; {
		c, size := rest[0], 1
		switch isLetter := 'a' <= c|0x20 && c|0x20 <= 'z'; {
		case strings.HasPrefix(rest, "''"):
			fields, size = append(fields, dateField{literal: "'"}), 2
		case c == '\'':
			quoted = !quoted
		case quoted || !isLetter && c != '[' && c != ']':
			fields = append(fields, dateField{literal: rest[:1]})
		case strings.IndexByte(letters, c) < 0:
			return nil, refuse("%q in the date format %s is not supported", c, types.String(pattern).Brief())
		default:
			size = len(rest) - len(strings.TrimLeft(rest, rest[:1]))
			fields = append(fields, dateField{letter: c, width: size})
		}
		rest = rest[size:]
	}
	return fields, nil
}

func (f dateField) isOneOf(letters string) bool {
	return f.letter != 0 && strings.IndexByte(letters, f.letter) >= 0
}

func (f dateField) isNumber() bool {
	return f.isOneOf("yudDHhmsS") || f.isOneOf("ML") && f.width < 3
}

// name shortens the name of a month or day unless the field has four letters.
func (f dateField) name(full string) string {
	if f.width < 4 {
		return full[:3]
	}
	return full
}
