package temporal

import (
	"strings"
	"time"
)

// Parse reads an ISO 8601 text of the kind, with or without separators. A value
// that needs a zone and has none is in UTC.
func (k Kind) Parse(text string, now time.Time) (Instant, error) {
	s := scanner{rest: text}
	var f Fields
	var z zoneText
	if k.hasDate() {
		s.date(&f, k.hasTime())
	}
	if k.hasTime() && (s.accept("T") || k != LocalTimeKind && s.accept("t") || !k.hasDate()) {
		s.clock(&f)
		if k.hasZone() {
			z = s.zone()
		}
	}
	if !s.done() {
		return nil, unparsable(text, k.String())
	}
	p, err := f.parsed()
	if err == nil && k.hasZone() {
		p, err = z.apply(k, p, now)
	}
	if err != nil {
		return nil, err
	}
	return k.joinInRange(p)
}

// parsed returns the local date and time in fields that were read from text.
// Unlike a map, a text may not run on past the end of its year or quarter.
func (f *Fields) parsed() (p parts, err error) {
	if err = f.checkRanges(); err == nil {
		p, err = f.applyTo(parts{date: f.defaultDate()})
	}
	year, week, quarter := f.values[yearField], f.values[weekField], f.values[quarterField]
	switch {
	case err != nil:
		return p, &Error{Kind: ParseError, Msg: err.Error(), Statuses: "22000 22N11"}
	case f.has(weekField) && p.date.week() != week:
		return p, errorAs("22007 22N03", ArgumentError, "Year %d does not contain %d weeks.", year, week)
	case f.has(quarterField) && p.date.quarter() != quarter:
		return p, errorAs("22007 22N03", ArgumentError, "Quarter %d of %d has no day %d.", quarter, year, f.values[dayOfQuarterField])
	}
	return p, nil
}

// ParseZone reads the timezone of a map: Z, +01:00, +01:00:30 or a name.
func ParseZone(text string) (*Zone, error) {
	if offset, ok := parseOffset(text); ok {
		return FixedZone(offset), nil
	}
	return LoadZone(strings.ReplaceAll(text, " ", "_"))
}

// parseOffset reads Z, or a valid offset with its minutes after a colon.
func parseOffset(text string) (int32, bool) {
	s := scanner{rest: text}
	z := s.zone()
	if !s.done() || !z.hasOffset || z.name != "" || len(text) > 1 && !strings.Contains(text, ":") {
		return 0, false
	}
	return z.offset()
}

func unparsable(text, what string) error {
	return errorf(ParseError, "Text cannot be parsed to a %s: %s", what, quoted(text))
}

// date reads a calendar, week, quarter or ordinal date.
func (s *scanner) date(f *Fields, anyCase bool) {
	signed := s.at("+-")
	if signed {
		f.put(yearField, s.sign()*s.number(1, 9))
	} else {
		f.put(yearField, s.number(4, 4))
	}
	dashed := s.accept("-")
	compact := !signed && !dashed
	switch n := s.digits(); {
	case s.accept("W") || anyCase && s.accept("w"):
		s.datePair(f, compact, weekField, dayOfWeekField)
	case s.accept("Q") || anyCase && s.accept("q"):
		s.datePair(f, compact, quarterField, dayOfQuarterField)
	case n == 3 && (dashed || compact):
		f.put(ordinalDayField, s.number(3, 3))
	case dashed:
		s.datePair(f, false, monthField, dayField)
		s.expect(n == 2 || f.has(dayField)) // 2015-7 looks too much like an ordinal date
	case n > 0 && compact:
		f.put(monthField, s.number(2, 2))
		if s.digits() > 0 {
			f.put(dayField, s.number(2, 2))
		}
	}
}

// datePair reads a month, week or quarter, and then the day within it if there
// is one. Only a compact date may leave out the dash, with the day at full width.
func (s *scanner) datePair(f *Fields, compact bool, period, day field) {
	width := func(i field) int {
		if fieldTable[i].most < 10 {
			return 1
		}
		return 2
	}
	f.put(period, s.number(1, width(period)))
	if s.accept("-") {
		f.put(day, s.number(1, width(day)))
	} else if compact && s.digits() > 0 {
		f.put(day, s.number(width(day), width(day)))
	}
}

// clock reads a time of day. Without colons, each field has two digits.
func (s *scanner) clock(f *Fields) {
	compact := s.digits() > 2
	f.put(hourField, s.number(1, 2))
	for i := minuteField; i <= secondField; i++ {
		switch {
		case compact && s.digits() > 0:
			f.put(i, s.number(2, 2))
		case !compact && s.accept(":"):
			f.put(i, s.number(1, 2))
		default:
			return
		}
	}
	f.put(nanosecondField, s.fraction())
}

// zoneText is the optional offset and the optional name that end a text.
type zoneText struct {
	hasOffset                     bool
	sign, hours, minutes, seconds int64
	name                          string
}

func (s *scanner) zone() (z zoneText) {
	z.hasOffset = s.at("Zz+-")
	if z.hasOffset && !s.accept("Zz") {
		z.sign, z.hours = s.sign(), s.number(2, 2)
		colon := s.accept(":")
		if colon || s.digits() > 0 {
			z.minutes = s.number(2, 2)
		}
		// Neo4j writes the seconds of an offset but does not read them.
		if colon && s.accept(":") {
			z.seconds = s.number(2, 2)
		}
	}
	if s.accept("[") {
		var closed bool
		z.name, s.rest, closed = strings.Cut(s.rest, "]")
		s.expect(closed && z.name != "")
	}
	return z
}

func (z zoneText) offset() (seconds int32, valid bool) {
	total := z.sign * (z.hours*secondsPerHour + z.minutes*secondsPerMinute + z.seconds)
	return int32(total), z.minutes < 60 && z.seconds < 60 && validOffset(total)
}

// apply puts p in the zone. An offset beside a name picks one of the two
// instants of a repeated hour, and must be one that the zone then has.
func (z zoneText) apply(k Kind, p parts, now time.Time) (parts, error) {
	offset, valid := z.offset()
	if !valid {
		return p, errorf(ArgumentError, "Zone offset not in valid range: -18:00 to +18:00")
	}
	if z.name == "" {
		p.zone, p.offset = FixedZone(offset), offset
		return p, nil
	}
	zone, err := ParseZone(z.name)
	if err != nil || z.name[0] == '+' || z.name[0] == '-' {
		return p, errorAs("22000 22N11", ParseError, "Invalid value for TimeZone: %s", quoted(z.name))
	}
	placed := k.place(p, zone, now)
	if !z.hasOffset {
		return placed, nil
	}
	if k == DateTimeKind {
		placed = p.local().inPreferring(zone, offset).split()
	}
	if placed.offset != offset || placed.local() != p.local() {
		return p, errorAs("22003 22N05", ArgumentError, "Timezone and offset do not match: %s is not at %s then", zone, FixedZone(offset))
	}
	return placed, nil
}
