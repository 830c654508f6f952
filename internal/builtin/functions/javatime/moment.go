package javatime

import (
	"time"

	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

const daySeconds = 24 * 60 * 60

// Moment is a date, time or datetime taken apart.
type Moment struct {
	Wall             time.Time // the wall clock, as if in UTC
	HasDate, HasTime bool
	Zone             *Zone // nil if it is local
	offset           int32
	julian           bool // the calendar is Julian before the reform
	recent           bool // see Modern
}

// MomentOf takes a date, time or datetime apart.
func MomentOf(v types.Value) Moment {
	wall := func(t temporal.LocalDateTime) time.Time { return time.Unix(t.Seconds, int64(t.Nanos)).UTC() }
	switch v.Kind() {
	case types.KindDate:
		return Moment{Wall: time.Unix(int64(v.Date())*daySeconds, 0).UTC(), HasDate: true}
	case types.KindLocalTime:
		return Moment{Wall: time.Unix(0, int64(v.LocalTime())).UTC(), HasTime: true}
	case types.KindTime:
		t := v.Time()
		return Moment{Wall: time.Unix(0, t.Nanos).UTC(), HasTime: true, Zone: fixedZone(t.Offset, ""), offset: t.Offset}
	case types.KindLocalDateTime:
		return Moment{Wall: wall(v.LocalDateTime()), HasDate: true, HasTime: true}
	}
	t := v.DateTime()
	return At(time.Unix(t.Seconds, int64(t.Nanos)), &Zone{Zone: t.Zone})
}

// At returns an instant as the clocks of a zone show it.
func At(instant time.Time, zone *Zone) Moment {
	offset := zone.OffsetAt(instant.Unix())
	return Moment{Wall: instant.UTC().Add(time.Duration(offset) * time.Second), HasDate: true, HasTime: true, Zone: zone, offset: offset}
}

// Instant returns the point in time of a Moment that has a zone.
func (m Moment) Instant() time.Time { return m.Wall.Add(-time.Duration(m.offset) * time.Second) }

// DateTime returns the Moment in its zone, or in UTC. A date without a whole time is midnight in UTC.
func (m Moment) DateTime() temporal.DateTime {
	if !m.HasTime {
		return temporal.DateTime{Seconds: floorDiv(m.Wall.Unix(), daySeconds) * daySeconds, Zone: temporal.UTC}
	}
	t := temporal.DateTime{Seconds: m.Instant().Unix(), Nanos: int32(m.Wall.Nanosecond()), Zone: temporal.UTC}
	if m.Zone != nil {
		t.Zone = m.Zone.Zone
	}
	return t
}

// reform is the first day of the Gregorian calendar.
var reform = time.Date(1582, time.October, 15, 0, 0, 0, 0, time.UTC)

// The Julian calendar repeats every four years. So does the Gregorian from 1970 to 2099,
// when it is 13 days ahead, and so that span serves as the model for any other.
const (
	cycleDays, cycleYears = 1461, 4
	modelYear, modelLead  = 1972, 13
)

func floorDiv(a, b int64) int64 {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}

// calendar returns the year, and a day that has the month, the day and the day of the year of m.
func (m Moment) calendar() (year int, like time.Time) {
	if !m.julian || !m.Wall.Before(reform) {
		return m.Wall.Year(), m.Wall
	}
	start := time.Date(modelYear, 1, 1, 0, 0, 0, 0, time.UTC).Unix()
	cycles := floorDiv(m.Wall.Unix()-modelLead*daySeconds-start, cycleDays*daySeconds)
	like = time.Unix(m.Wall.Unix()-(modelLead+cycles*cycleDays)*daySeconds, 0).UTC()
	return like.Year() + int(cycles)*cycleYears, like
}

// hybridDate is time.Date for a day that is Julian if it comes before the reform.
func hybridDate(year, month, day int) time.Time {
	if gregorian := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC); !gregorian.Before(reform) {
		return gregorian
	}
	cycles := int(floorDiv(int64(year-modelYear), cycleYears))
	return time.Date(year-cycles*cycleYears, time.Month(month), day, 0, 0, 0, 0, time.UTC).AddDate(0, 0, modelLead+cycles*cycleDays)
}

// week counts as the United States do: weeks start on Sunday, and the first holds the first day.
func week(dayNumber int, weekday time.Weekday) int { return (dayNumber+5-int(weekday))/7 + 1 }

// weekOfYear returns the week, and 1 if that is of the next year.
func weekOfYear(like time.Time, weekday time.Weekday) (number, yearsOn int) {
	if like.AddDate(0, 0, int(time.Saturday-weekday)).Year() > like.Year() {
		return 1, 1
	}
	return week(like.YearDay(), weekday), 0
}
