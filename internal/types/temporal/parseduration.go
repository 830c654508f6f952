package temporal

import (
	"cmp"
	"strconv"
	"strings"
)

// ParseDuration reads a duration with units, P1Y2M3W4DT5H6M7.8S, or in the form
// of a date and time, P0001-02-03T04:05:06. Each amount may have a sign, and the
// last one a fraction.
func ParseDuration(text string) (Duration, error) {
	s := scanner{rest: text}
	var f DurationFields
	sign := s.sign()
	s.expect(s.accept("Pp"))
	var err error
	if strings.ContainsAny(s.rest, "YMWDHSymwdhs") {
		s.amounts(&f)
	} else {
		err = s.durationAsDateTime(&f)
	}
	if !s.done() {
		return Duration{}, unparsable(text, "Duration")
	}
	if err != nil {
		return Duration{}, err
	}
	d, err := f.Build()
	if err != nil || sign > 0 {
		return d, err
	}
	return d.Neg()
}

func (s *scanner) amounts(f *DurationFields) {
	s.amount(f, "Yy", years)
	s.amount(f, "Mm", months)
	s.amount(f, "Ww", weeks)
	s.amount(f, "Dd", days)
	if s.accept("Tt") {
		s.expect(s.rest != "")
		s.amount(f, "Hh", hours)
		s.amount(f, "Mm", minutes)
		s.secondsAmount(f)
	}
}

// amount reads a number and its designator, or nothing if another comes first.
func (s *scanner) amount(f *DurationFields, designator string, unit durationUnit) {
	ahead := *s
	ahead.sign()
	ahead.skipDigits()
	fractional := ahead.accept(".,")
	if fractional {
		ahead.skipDigits()
	}
	number := s.rest[:len(s.rest)-len(ahead.rest)]
	if !ahead.accept(designator) {
		return
	}
	*s = ahead
	if fractional {
		value, err := strconv.ParseFloat(strings.Replace(number, ",", ".", 1), 64)
		s.expect(err == nil && s.rest == "")
		f[unit] = amount{fraction: value, fractional: true}
		return
	}
	value, err := strconv.ParseInt(number, 10, 64)
	s.expect(err == nil)
	f[unit].whole = value
}

// secondsAmount reads the seconds, whose fraction is exact.
func (s *scanner) secondsAmount(f *DurationFields) {
	if s.rest == "" {
		return
	}
	start := s.rest
	sign := s.sign()
	s.skipDigits()
	value, err := strconv.ParseInt(start[:len(start)-len(s.rest)], 10, 64)
	f[seconds].whole, f[nanoseconds].whole = value, sign*s.fraction()
	s.expect(err == nil && s.accept("Ss"))
}

func (s *scanner) skipDigits() {
	n := s.digits()
	s.expect(n > 0)
	s.rest = s.rest[n:]
}

func (s *scanner) durationAsDateTime(f *DurationFields) error {
	s.expect(s.rest != "")
	if s.digits() > 0 {
		f[years].whole = s.number(4, 4)
		dashed := s.accept("-")
		f[months].whole = s.number(2, 2)
		s.expect(s.accept("-") == dashed)
		f[days].whole = s.number(2, 2)
	}
	if s.accept("Tt") {
		f[hours].whole = s.number(2, 2)
		colons := s.at(":")
		for unit := minutes; unit <= seconds && s.rest != ""; unit++ {
			s.expect(s.accept(":") == colons)
			f[unit].whole = s.number(2, 2)
			if unit == seconds {
				f[nanoseconds].whole = s.fraction()
			}
		}
	}
	return cmp.Or(
		checkRange("months", f[months].whole, 0, 12), checkRange("days", f[days].whole, 0, 31),
		checkRange("hours", f[hours].whole, 0, 24), checkRange("minutes", f[minutes].whole, 0, 60),
		checkRange("seconds", f[seconds].whole, 0, 60))
}
