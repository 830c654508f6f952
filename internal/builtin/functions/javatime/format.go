package javatime

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"graphd/internal/types/temporal"
)

// Format writes an instant as a zone shows it.
func (p Legacy) Format(instant time.Time, zone *Zone) string {
	m := At(instant, zone.legacyAt(instant))
	m.julian = true
	text, _ := formatAll(p.fields, m.format) // it has every field
	return text
}

// Format fails if the pattern asks for what the Moment lacks.
func (p Modern) Format(m Moment) (string, error) {
	if p.source == isoInstant && m.HasDate && m.Zone != nil {
		m = At(m.Instant(), fixedZone(0, ""))
	}
	m.recent = p.recent
	return p.formatWith(m.format)
}

func (p Modern) formatWith(format func(field) (string, bool)) (string, error) {
	text, missing := formatAll(p.fields, format)
	if missing != 0 {
		return "", fmt.Errorf("the value has nothing for %q in the format %q", missing, p.source)
	}
	return text, nil
}

// formatAll leaves out a section that cannot be written. It returns the first other letter that cannot.
func formatAll(fields []field, format func(field) (string, bool)) (_ string, missing byte) {
	var out strings.Builder
	for _, f := range fields {
		text, ok := f.literal, true
		if f.letter == '[' {
			text, _ = formatAll(f.section, format)
		} else if f.letter != 0 {
			text, ok = format(f)
		}
		if !ok {
			return "", f.letter
		}
		fmt.Fprintf(&out, "%*s", f.pad, text)
	}
	return out.String(), 0
}

func (m Moment) format(f field) (string, bool) {
	switch {
	case f.isOneOf("aBHkKhmsSnNAfl"):
		return m.formatClock(f), m.HasTime
	case !f.isOneOf("XxZOrVbvz"):
		return m.formatDay(f), m.HasDate
	case m.Zone == nil, m.recent && !m.HasDate && f.isOneOf("Vvz"):
		return "", false
	case f.letter == 'z':
		return m.formatZoneName(f), true
	case f.letter == 'v':
		return m.formatGenericName(f), true
	case f.letter == 'V':
		return cmp.Or(m.Zone.Name(), m.formatOffset(field{letter: 'X', width: 5})), true
	case f.letter == bracketedZone && m.Zone.Name() != "":
		return "[" + m.Zone.Name() + "]", true
	case f.letter == bracketedZone:
		return "", true
	}
	return m.formatOffset(f), true
}

func (f field) number(n int) string { return fmt.Sprintf("%.*d", f.width, n) }

func (f field) year(n int) string {
	if f.width == 2 {
		return f.number(max(n, -n) % 100)
	}
	return f.number(n)
}

// name shortens the name of a month or day unless the field has four letters.
func (f field) name(full string, legacy bool) string {
	switch {
	case f.width < 4:
		return full[:3]
	case f.width == 5 && !legacy:
		return full[:1]
	}
	return full
}

func (f field) quarter(n int) string {
	return []string{fmt.Sprint("Q", n), []string{"1st", "2nd", "3rd", "4th"}[n-1] + " quarter", fmt.Sprint(n)}[f.width-3]
}

func isoDay(weekday time.Weekday) int { return (int(weekday)+6)%7 + 1 }

func (m Moment) formatDay(f field) string {
	year, like := m.calendar()
	weekday := m.Wall.Weekday()
	weekNumber, yearsOn := weekOfYear(like, weekday)
	isoYear, isoNumber := m.Wall.ISOWeek()
	switch {
	case f.letter == 'G':
		return m.formatEra(f, year)
	case f.letter == 'y':
		return f.year(max(year, 1-year))
	case f.letter == 'Y':
		return f.year(year + yearsOn)
	case f.letter == 'u' && !m.julian:
		return f.year(year)
	case f.isOneOf("ML") && !f.isNumber():
		return f.name(like.Month().String(), m.julian)
	case f.isOneOf("Eec") && !f.isNumber():
		return f.name(weekday.String(), m.julian)
	case f.isOneOf("Qq") && !f.isNumber():
		return f.quarter((int(like.Month()) + 2) / 3)
	case f.letter == 'g':
		const modifiedJulianEpoch = 40587
		return f.number(int(floorDiv(m.Wall.Unix(), daySeconds)) + modifiedJulianEpoch)
	case f.letter == 'F' && !m.julian && !m.recent:
		return f.number((like.Day()-1)%7 + 1)
	}
	return f.number([]int{
		int(like.Month()), int(like.Month()), (int(like.Month()) + 2) / 3, (int(like.Month()) + 2) / 3, weekNumber, week(like.Day(), weekday),
		like.YearDay(), like.Day(), (like.Day() + 6) / 7, int(weekday) + 1, int(weekday) + 1, isoDay(weekday), isoDay(weekday), isoYear, isoNumber,
	}[strings.IndexByte("MLQqwWDdFecujIi", f.letter)])
}

func (m Moment) formatEra(f field, year int) string {
	names := []string{"AD", "Anno Domini", "A"}
	if year < 1 {
		names = []string{"BC", "Before Christ", "B"}
	}
	if m.julian {
		return names[0]
	}
	return names[max(0, f.width-3)]
}

func (m Moment) formatClock(f field) string {
	t := m.Wall
	sinceMidnight := t.Sub(time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC))
	switch {
	case f.letter == 'a':
		return t.Format("PM")
	case f.letter == 'B':
		return f.dayPeriod(sinceMidnight.Truncate(time.Minute))
	case f.letter == 'S' && m.julian:
		return f.number(t.Nanosecond() / 1e6)
	case f.isOneOf("Sfl"):
		return f.fraction(t.Nanosecond())
	}
	return f.number([]int{
		t.Hour(), (t.Hour()+23)%24 + 1, t.Hour() % 12, (t.Hour()+11)%12 + 1, t.Minute(), t.Second(),
		t.Nanosecond(), int(sinceMidnight), int(sinceMidnight.Milliseconds()),
	}[strings.IndexByte("HkKhmsnNA", f.letter)])
}

func (f field) dayPeriod(t time.Duration) string {
	narrow := f.width / 5
	switch {
	case t == 0:
		return []string{"midnight", "mi"}[narrow]
	case t < 12*time.Hour:
		return "in the morning"
	case t == 12*time.Hour:
		return []string{"noon", "n"}[narrow]
	case t < 18*time.Hour:
		return "in the afternoon"
	case t < 21*time.Hour:
		return "in the evening"
	}
	return "at night"
}

func (f field) fraction(nanos int) string {
	digits := fmt.Sprintf("%09d", nanos)
	needed := len(strings.TrimRight(digits, "0"))
	switch {
	case f.letter == 'S':
		return digits[:f.width]
	case needed == 0:
		return ""
	case f.letter == groupedFraction:
		needed = (needed + 2) / 3 * 3
	}
	return "." + digits[:needed]
}

// FormatDuration writes, as APOC does, the years, months, days, hours, minutes and seconds of a duration.
func (p Modern) FormatDuration(d temporal.Duration) (string, error) {
	return p.formatWith(func(f field) (string, bool) {
		if f.isOneOf("Sfl") {
			return f.fraction(int(d.Nanos)), true
		}
		at := strings.IndexByte("yuYMLdDHhkKmsn", f.letter)
		if at < 0 {
			return "", false
		}
		years, months, days, hours := d.Months/12, d.Months%12, d.Days, d.Seconds/3600
		return fmt.Sprintf("%0*d", f.width, []int64{
			years, years, years, months, months, days, days,
			hours, hours, hours, hours, d.Seconds / 60 % 60, d.Seconds % 60, int64(d.Nanos),
		}[at]), true
	})
}
