package temporal

import "strings"

// Component is what an accessor such as .year or .timezone gives: a string if
// Text is not empty, otherwise the integer Int.
type Component struct {
	Int  int64
	Text string
}

// Get implements Instant.
func (d Date) Get(field string) (Component, error) { return d.split().get(field) }

// Get implements Instant.
func (t LocalTime) Get(field string) (Component, error) { return t.split().get(field) }

// Get implements Instant.
func (t Time) Get(field string) (Component, error) { return t.split().get(field) }

// Get implements Instant.
func (t LocalDateTime) Get(field string) (Component, error) { return t.split().get(field) }

// Get implements Instant.
func (t DateTime) Get(field string) (Component, error) { return t.split().get(field) }

var dateAccessors = map[string]func(Date) int64{
	"year": Date.year, "quarter": Date.quarter, "month": Date.month, "day": Date.day,
	"week": Date.week, "weekyear": Date.weekYear,
	"dayofweek": Date.dayOfWeek, "weekday": Date.dayOfWeek,
	"dayofquarter": Date.dayOfQuarter, "quarterday": Date.dayOfQuarter,
	"ordinalday": Date.ordinalDay, "dayofyear": Date.ordinalDay,
}

// clockSpan is a field of the time of day: it counts units, and starts again
// after limit of them.
type clockSpan struct{ unit, limit int64 }

func (s clockSpan) of(t LocalTime) int64 { return int64(t) / s.unit % s.limit }

var clockSpans = [...]clockSpan{
	hourField: {nanosPerHour, 24}, minuteField: {nanosPerMinute, 60}, secondField: {nanosPerSecond, 60},
	millisecondField: {nanosPerMilli, 1e3}, microsecondField: {nanosPerMicro, 1e6}, nanosecondField: {1, 1e9},
}

// clockField returns the field of the time of day that has a name.
func clockField(name string) (field, bool) {
	for i := hourField; i <= nanosecondField; i++ {
		if name == i.String() {
			return i, true
		}
	}
	return 0, false
}

func (p parts) get(field string) (Component, error) {
	name := strings.ToLower(field)
	if read, ok := dateAccessors[name]; ok {
		return component(Component{Int: read(p.date)}, p.hasDate, field)
	}
	if i, ok := clockField(name); ok {
		return component(Component{Int: clockSpans[i].of(p.clock)}, p.hasTime, field)
	}
	zoned := p.zone != nil
	switch name {
	case "timezone":
		if !zoned {
			return component(Component{}, false, field)
		}
		return Component{Text: p.zone.String()}, nil
	case "offset":
		return component(Component{Text: string(appendOffset(nil, p.offset))}, zoned, field)
	case "offsetminutes":
		return component(Component{Int: int64(p.offset / secondsPerMinute)}, zoned, field)
	case "offsetseconds":
		return component(Component{Int: int64(p.offset)}, zoned, field)
	case "epochseconds":
		return component(Component{Int: p.epochSeconds()}, zoned && p.hasDate, field)
	case "epochmillis":
		var c checked
		millis := c.add(c.mul(p.epochSeconds(), 1000), int64(p.clock%nanosPerSecond/nanosPerMilli))
		if zoned && c.overflowed {
			return Component{}, c.err()
		}
		return component(Component{Int: millis}, zoned && p.hasDate, field)
	}
	return Component{}, noSuchField(field)
}

func component(c Component, present bool, field string) (Component, error) {
	if !present {
		return Component{}, errorAs("22000 22N11", UnsupportedError, "Unsupported field for this temporal type: %s", field)
	}
	return c, nil
}

func noSuchField(field string) error { return errorf(UnsupportedError, "No such field: %s", field) }

var durationAccessors = map[string]func(Duration) int64{
	"years":                func(d Duration) int64 { return d.Months / 12 },
	"quarters":             func(d Duration) int64 { return d.Months / 3 },
	"months":               func(d Duration) int64 { return d.Months },
	"weeks":                func(d Duration) int64 { return d.Days / 7 },
	"days":                 func(d Duration) int64 { return d.Days },
	"hours":                func(d Duration) int64 { return d.Seconds / secondsPerHour },
	"minutes":              func(d Duration) int64 { return d.Seconds / secondsPerMinute },
	"seconds":              func(d Duration) int64 { return d.Seconds },
	"quartersofyear":       func(d Duration) int64 { return d.Months / 3 % 4 },
	"monthsofquarter":      func(d Duration) int64 { return d.Months % 3 },
	"monthsofyear":         func(d Duration) int64 { return d.Months % 12 },
	"daysofweek":           func(d Duration) int64 { return d.Days % 7 },
	"minutesofhour":        func(d Duration) int64 { return d.Seconds / secondsPerMinute % 60 },
	"secondsofminute":      func(d Duration) int64 { return d.Seconds % secondsPerMinute },
	"millisecondsofsecond": func(d Duration) int64 { return int64(d.Nanos / nanosPerMilli) },
	"microsecondsofsecond": func(d Duration) int64 { return int64(d.Nanos / nanosPerMicro) },
	"nanosecondsofsecond":  func(d Duration) int64 { return int64(d.Nanos) },
}

var subsecondTotals = map[string]int64{"milliseconds": nanosPerMilli, "microseconds": nanosPerMicro, "nanoseconds": 1}

// Get returns the component with a name such as days or minutesOfHour, in any
// letter case. Each is taken from one group alone: days has no share of Months.
func (d Duration) Get(field string) (Component, error) {
	name := strings.ToLower(field)
	if read, ok := durationAccessors[name]; ok {
		return Component{Int: read(d)}, nil
	}
	unit, ok := subsecondTotals[name]
	if !ok {
		return Component{}, noSuchField(field)
	}
	var c checked
	total := c.add(c.mul(d.Seconds, nanosPerSecond/unit), int64(d.Nanos)/unit)
	return Component{Int: total}, c.err()
}
