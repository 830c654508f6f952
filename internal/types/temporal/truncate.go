package temporal

import (
	"cmp"
	"time"
)

// dateUnits gives the first day of the unit that holds a date.
var dateUnits = map[string]func(Date) Date{
	"millennium": func(d Date) Date { return civilDate(d.year()/1000*1000, 1, 1) },
	"century":    func(d Date) Date { return civilDate(d.year()/100*100, 1, 1) },
	"decade":     func(d Date) Date { return civilDate(d.year()/10*10, 1, 1) },
	"year":       func(d Date) Date { return civilDate(d.year(), 1, 1) },
	"weekYear":   func(d Date) Date { return startOfWeekYear(d.weekYear()) },
	"quarter":    Date.startOfQuarter,
	"month":      func(d Date) Date { return d - Date(d.day()-1) },
	"week":       Date.startOfWeek,
	"day":        func(d Date) Date { return d },
}

// Truncate returns the start of the unit, such as month, that holds from, and
// applies the fields to it. A zone among them replaces from's zone without
// turning the clock.
func (k Kind) Truncate(unit string, from Instant, fields Fields, now time.Time) (Instant, error) {
	p, err := k.startOf(unit, from.split())
	if err != nil {
		return nil, err
	}
	if k.hasZone() {
		p = k.place(p, cmp.Or(fields.zone, k.zoneOf(p), UTC), now)
		fields.zone = nil
	}
	if i, ok := clockField(unit); ok && i >= millisecondField {
		if p.clock, err = fields.extendFraction(p.clock, i); err != nil {
			return nil, err
		}
	}
	start, err := k.joinInRange(p)
	switch {
	case err != nil:
		return nil, err
	case !k.hasTime():
		fields.date = start
	case !k.hasDate():
		fields.clock = start
	default:
		fields.dateTime = start
	}
	return k.Build(&fields, now)
}

// extendFraction takes out the fields smaller than kept and adds them to t,
// which is truncated to that unit.
func (f *Fields) extendFraction(t LocalTime, kept field) (LocalTime, error) {
	smaller := Fields{given: f.given & subsecondFields &^ (2<<kept - 1), values: f.values}
	f.given &^= smaller.given
	smaller.put(kept, clockSpans[kept].of(t))
	return smaller.applyFraction(t)
}

func (k Kind) startOf(unit string, p parts) (parts, error) {
	startOfDate, ofDate := dateUnits[unit]
	i, ofClock := clockField(unit)
	switch {
	case !ofDate && !ofClock || unit == "nanosecond":
		return p, errorf(MalformedError, "Unsupported unit: %s", quoted(unit))
	case ofClock && !k.hasTime():
		return p, errorf(UnsupportedError, "Unit too small for truncation: %s", unit)
	case ofDate && !k.hasDate() && unit != "day":
		return p, errorf(UnsupportedError, "Unit is too large to be used for truncation: %s", unit)
	case k.hasDate() && !p.hasDate, (ofClock || !k.hasDate()) && !p.hasTime:
		return p, errorf(UnsupportedError, "Cannot truncate this value to a %s with the unit %s", k, unit)
	case ofDate:
		p.date, p.clock = startOfDate(p.date), 0
	default:
		p.clock -= p.clock % LocalTime(clockSpans[i].unit)
	}
	return p, nil
}
