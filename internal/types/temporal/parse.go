package temporal

import (
	"cmp"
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
		s.date(&f)
	}
	if !k.hasDate() || k.hasTime() && s.accept("T") {
		s.clock(&f)
		if k.hasZone() {
			z = s.zone()
		}
	}
	if !s.done() {
		return nil, unparsable(text, k.String())
	}
	if err := f.checkRanges(); err != nil {
		return nil, err
	}
	p, err := f.applyTo(parts{date: f.defaultDate()})
	if err == nil && k.hasZone() {
		p, err = z.apply(k, p, now)
	}
	if err != nil {
		return nil, err
	}
	return k.joinInRange(p)
}

// ParseZone reads an offset such as +01:00 or Z, or the name of a zone.
func ParseZone(text string) (*Zone, error) {
	s := scanner{rest: text}
	if z := s.zone(); s.done() && z.hasOffset && z.name == "" {
		return z.fixed()
	}
	return LoadZone(strings.ReplaceAll(text, " ", "_"))
}

func unparsable(text, what string) error {
	return errorf(ParseError, "Text cannot be parsed to a %s: %s", what, quoted(text))
}

// date reads a calendar, week, quarter or ordinal date.
func (s *scanner) date(f *Fields) {
	signed := s.at("+-")
	if signed {
		f.put(yearField, s.sign()*s.number(1, 9))
	} else {
		f.put(yearField, s.number(4, 4))
	}
	dashed := s.accept("-")
	switch n := s.digits(); {
	case s.accept("W"):
		s.datePair(f, weekField, 2, dayOfWeekField, 1)
	case s.accept("Q"):
		s.datePair(f, quarterField, 1, dayOfQuarterField, 2)
	case n == 3 && (dashed || !signed):
		f.put(ordinalDayField, s.number(3, 3))
	case dashed:
		f.put(monthField, s.number(1, 2))
		if s.accept("-") {
			f.put(dayField, s.number(1, 2))
		}
	case n > 0 && !signed:
		f.put(monthField, s.number(2, 2))
		if s.digits() > 0 {
			f.put(dayField, s.number(2, 2))
		}
	}
}

// datePair reads a week or quarter, and then the day within it if there is one.
// Without a dash between them, both have their full width.
func (s *scanner) datePair(f *Fields, period field, periodWidth int, day field, dayWidth int) {
	f.put(period, s.number(1, periodWidth))
	if s.accept("-") {
		f.put(day, s.number(1, dayWidth))
	} else if s.digits() > 0 {
		f.put(day, s.number(dayWidth, dayWidth))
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
	z.hasOffset = s.at("Z+-")
	if z.hasOffset && !s.accept("Z") {
		z.sign, z.hours = s.sign(), s.number(2, 2)
		if s.accept(":") || s.digits() > 0 {
			z.minutes = s.number(2, 2)
		}
		if s.accept(":") || s.digits() > 0 {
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

func (z zoneText) fixed() (*Zone, error) {
	offset := z.sign * (z.hours*secondsPerHour + z.minutes*secondsPerMinute + z.seconds)
	if z.minutes > 59 || z.seconds > 59 || !validOffset(offset) {
		return nil, errorf(ArgumentError, "Zone offset not in valid range: -18:00 to +18:00")
	}
	return FixedZone(int32(offset)), nil
}

// apply puts p in the zone. An offset beside a name picks one of the two
// instants of a repeated hour, and must be one that the zone then has.
func (z zoneText) apply(k Kind, p parts, now time.Time) (parts, error) {
	fixed, err := z.fixed()
	if err != nil {
		return p, err
	}
	var named *Zone
	if z.name != "" {
		if named, err = LoadZone(strings.ReplaceAll(z.name, " ", "_")); err != nil {
			return p, err
		}
	}
	if z.hasOffset {
		p.zone, p.offset = fixed, fixed.offset
	}
	p = k.place(p, cmp.Or(named, fixed), now)
	if z.hasOffset && p.offset != fixed.offset {
		return p, errorf(ArgumentError, "Timezone and offset do not match: %s is not at %s then", named, fixed)
	}
	return p, nil
}
