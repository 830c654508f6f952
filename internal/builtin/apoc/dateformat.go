package apoc

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

// moment is a date, time or datetime taken apart.
type moment struct {
	wall             time.Time // the wall clock, as if in UTC
	hasDate, hasTime bool
	zone             *temporal.Zone // nil if it is local
	offset           int32
}

func momentOf(v value) moment {
	wall := func(t temporal.LocalDateTime) time.Time { return time.Unix(t.Seconds, int64(t.Nanos)).UTC() }
	switch v.Kind() {
	case types.KindDate:
		return moment{wall: time.Unix(int64(v.Date())*24*60*60, 0).UTC(), hasDate: true}
	case types.KindLocalTime:
		return moment{wall: time.Unix(0, int64(v.LocalTime())).UTC(), hasTime: true}
	case types.KindTime:
		t := v.Time()
		return moment{wall: time.Unix(0, t.Nanos).UTC(), hasTime: true, zone: temporal.FixedZone(t.Offset), offset: t.Offset}
	case types.KindLocalDateTime:
		return moment{wall: wall(v.LocalDateTime()), hasDate: true, hasTime: true}
	}
	t := v.DateTime()
	return moment{wall: wall(t.Local()), hasDate: true, hasTime: true, zone: t.Zone, offset: t.Offset()}
}

func formatInstant(instant value, pattern string) (value, error) {
	fields, err := splitPattern(pattern)
	if err != nil {
		return types.Null, err
	}
	m := momentOf(instant)
	var out strings.Builder
	for _, f := range fields {
		if f.isOneOf("yuMLdDE") && !m.hasDate || f.isOneOf("HhamsS") && !m.hasTime || f.isOneOf("XxZV") && m.zone == nil {
			return types.Null, refuse("%s has nothing for %q in the format %s", instant.Brief(), f.letter, types.String(pattern).Brief())
		}
		out.WriteString(m.format(f))
	}
	return types.String(out.String()), nil
}

func (m moment) format(f dateField) string {
	t := m.wall
	number := func(n int) string { return fmt.Sprintf("%.*d", f.width, n) }
	switch f.letter {
	case 'y', 'u':
		if f.width == 2 {
			return number(t.Year() % 100)
		}
		return number(t.Year())
	case 'M', 'L':
		if f.isNumber() {
			return number(int(t.Month()))
		}
		return f.name(t.Month().String())
	case 'd':
		return number(t.Day())
	case 'D':
		return number(t.YearDay())
	case 'E':
		return f.name(t.Weekday().String())
	case 'H':
		return number(t.Hour())
	case 'h':
		return number((t.Hour()+11)%12 + 1)
	case 'a':
		return t.Format("PM")
	case 'm':
		return number(t.Minute())
	case 's':
		return number(t.Second())
	case 'S':
		return fmt.Sprintf("%09d", t.Nanosecond())[:min(f.width, 9)]
	case shortestFraction:
		return t.Format(".999999999")
	case 'X', 'x', 'Z':
		return m.formatOffset(f)
	case 'V':
		return cmp.Or(m.zone.Name(), m.formatOffset(dateField{letter: 'X', width: 3}))
	case bracketedZone:
		if name := m.zone.Name(); name != "" {
			return "[" + name + "]"
		}
	}
	return f.literal
}

func (m moment) formatOffset(f dateField) string {
	layout := "-0700"
	switch {
	case f.letter == 'Z' && f.width < 5:
	case f.letter != 'x' && m.offset == 0:
		return "Z"
	case f.width == 1 && m.offset%3600 == 0:
		layout = "-07"
	case (f.width == 3 || f.width == 5) && m.offset%60 != 0:
		layout = "-07:00:00"
	case f.width == 3 || f.width == 5:
		layout = "-07:00"
	}
	return time.Unix(0, 0).In(time.FixedZone("", int(m.offset))).Format(layout)
}
