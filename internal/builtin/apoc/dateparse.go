package apoc

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

var (
	offsetText = regexp.MustCompile(`^(Z|[+-]\d\d(:?\d\d)?)`)
	zoneText   = regexp.MustCompile(`^[\w/+:-]+`)
)

// dateReader reads the fields of a date from the front of a text.
type dateReader struct {
	rest    string
	numbers map[byte]int // by pattern letter
	zone    *temporal.Zone
}

// parseInstant returns a datetime, zoned if the text has a zone, or what a named
// format reads. The fields that a pattern lacks are those of the start of 1970.
func parseInstant(text, pattern string) (value, error) {
	if named := namedFormats[strings.ToLower(pattern)]; named.iso {
		instant, err := named.kind.Parse(text, time.Unix(0, 0))
		if err != nil {
			return types.Null, refuse("%v", err)
		}
		return types.Instant(instant), nil
	}
	fields, err := splitPattern(pattern)
	if err != nil {
		return types.Null, err
	}
	r := dateReader{rest: text, numbers: map[byte]int{'y': 1970, 'M': 1, 'd': 1}}
	ok := true
	for i := 0; i < len(fields) && ok; i++ {
		ok = r.read(fields[i], i+1 < len(fields) && fields[i+1].isNumber())
	}
	if instant := r.instant(); ok && r.rest == "" && !instant.IsNull() {
		return instant, nil
	}
	return types.Null, refuse("%s is not a date in the format %s", types.String(text).Brief(), types.String(pattern).Brief())
}

func (r *dateReader) read(f dateField, beforeNumber bool) (ok bool) {
	switch {
	case f.isNumber():
		return r.readNumber(f, beforeNumber)
	case f.isOneOf("ML"):
		return r.readName('M', 1, 12, func(i int) string { return f.name(time.Month(i).String()) })
	case f.letter == 'E':
		return r.readName('E', 0, 6, func(i int) string { return f.name(time.Weekday(i).String()) })
	case f.letter == 'a':
		return r.readName('a', 0, 1, func(i int) string { return []string{"AM", "PM"}[i] })
	case f.letter == 'V':
		return r.readZone(zoneText)
	case f.isOneOf("XxZ"):
		return r.readZone(offsetText)
	}
	r.rest, ok = strings.CutPrefix(r.rest, f.literal)
	return ok
}

// readNumber takes all the digits that come, unless another number follows at once.
func (r *dateReader) readNumber(f dateField, beforeNumber bool) bool {
	size := min(9, len(r.rest)-len(strings.TrimLeft(r.rest, "0123456789")))
	if beforeNumber {
		size = min(size, f.width)
	}
	digits := r.rest[:size]
	r.rest = r.rest[size:]
	if f.letter == 'S' && size > 0 {
		digits += strings.Repeat("0", 9-size)
	}
	n, err := strconv.Atoi(digits)
	switch {
	case f.isOneOf("yu") && f.width == 2 && size == 2:
		r.numbers['y'] = 2000 + n
	case f.letter == 'u':
		r.numbers['y'] = n
	case f.letter == 'L':
		r.numbers['M'] = n
	case f.letter == 'h':
		r.numbers['H'] = n % 12
		return err == nil && n <= 12
	default:
		r.numbers[f.letter] = n
	}
	return err == nil
}

func (r *dateReader) readName(letter byte, first, last int, name func(int) string) bool {
	for i := first; i <= last; i++ {
		if want := name(i); len(r.rest) >= len(want) && strings.EqualFold(r.rest[:len(want)], want) {
			r.numbers[letter], r.rest = i, r.rest[len(want):]
			return true
		}
	}
	return false
}

func (r *dateReader) readZone(shape *regexp.Regexp) bool {
	text := shape.FindString(r.rest)
	r.rest = r.rest[len(text):]
	if shape == offsetText && len(text) > 1 { // as +hh:mm
		digits := strings.ReplaceAll(text, ":", "") + "00"
		text = digits[:3] + ":" + digits[3:5]
	}
	zone, err := temporal.ParseZone(text)
	r.zone = zone
	return text != "" && err == nil
}

// instant returns what has been read, or null if there is no such date.
func (r *dateReader) instant() value {
	n := r.numbers
	if n['a'] == 1 && n['H'] < 12 {
		n['H'] += 12
	}
	t := time.Date(n['y'], time.Month(n['M']), n['d'], n['H'], n['m'], n['s'], n['S'], time.UTC)
	valid := int(t.Month()) == n['M'] && t.Day() == n['d'] && t.Hour() == n['H'] && t.Minute() == n['m'] && t.Second() == n['s']
	if day, given := n['D']; given {
		t = t.AddDate(0, 0, day-t.YearDay())
	}
	local := temporal.LocalDateTime{Seconds: t.Unix(), Nanos: int32(t.Nanosecond())}
	switch {
	case !valid || t.Year() != n['y']:
		return types.Null
	case r.zone == nil:
		return types.LocalDateTime(local)
	}
	return types.DateTime(local.In(r.zone))
}
