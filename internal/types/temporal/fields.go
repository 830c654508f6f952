package temporal

import "strings"

// field is a whole-number key of a constructor's map. Fields apply in this order.
type field uint8

const (
	yearField field = iota
	quarterField
	monthField
	weekField
	ordinalDayField
	dayOfQuarterField
	dayOfWeekField
	dayField
	hourField
	minuteField
	secondField
	millisecondField
	microsecondField
	nanosecondField
	epochSecondsField
	epochMillisField
	fieldCount
)

// fieldSet has one bit for each field.
type fieldSet uint32

const (
	dateFields      fieldSet = 1<<hourField - 1
	clockFields     fieldSet = 1<<epochSecondsField - 1<<hourField
	subsecondFields fieldSet = 1<<millisecondField | 1<<microsecondField | 1<<nanosecondField
	epochFields     fieldSet = 1<<epochSecondsField | 1<<epochMillisField
)

var fieldTable = [fieldCount]struct {
	name        string
	least, most int64
}{
	{"year", MinYear, MaxYear}, {"quarter", 1, 4}, {"month", 1, 12}, {"week", 1, 53},
	{"ordinalDay", 1, 366}, {"dayOfQuarter", 1, 92}, {"dayOfWeek", 1, 7}, {"day", 1, 31},
	{"hour", 0, 23}, {"minute", 0, 59}, {"second", 0, 59},
	{"millisecond", 0, 1e3 - 1}, {"microsecond", 0, 1e6 - 1}, {"nanosecond", 0, 1e9 - 1},
	{"epochSeconds", -1 << 63, 1<<63 - 1}, {"epochMillis", -1 << 63, 1<<63 - 1},
}

func (f field) String() string { return fieldTable[f].name }

// Fields is the map given to a constructor or to truncation. The zero value is
// the empty map.
type Fields struct {
	given                 fieldSet
	values                [fieldCount]int64
	date, clock, dateTime Instant // the keys date, time and datetime
	zone                  *Zone
}

// Set adds a key, in any letter case. The value is a string for timezone, an
// Instant for date, time and datetime, and otherwise an int64, or nil for the
// field's default.
func (f *Fields) Set(key string, value any) error {
	for i := range fieldCount {
		if strings.EqualFold(key, i.String()) {
			return f.setNumber(i, value)
		}
	}
	switch strings.ToLower(key) {
	case "weekday":
		return f.setNumber(dayOfWeekField, value)
	case "quarterday":
		return f.setNumber(dayOfQuarterField, value)
	case "weekyear", "offset", "offsetminutes", "offsetseconds":
		return errorf(UnsupportedError, "Not supported: %s", key)
	case "timezone":
		return f.setZone(value)
	case "date":
		return setInstant(&f.date, key, value)
	case "time":
		return setInstant(&f.clock, key, value)
	case "datetime":
		return setInstant(&f.dateTime, key, value)
	}
	return errorAs("22007 22N12", ArgumentError, "No such field: %s", key)
}

func (f *Fields) setNumber(i field, value any) error {
	n, ok := value.(int64)
	switch {
	case ok:
		f.put(i, n)
	case epochFields&(1<<i) != 0:
		return errorf(ArgumentError, "%s must be an integer value", i)
	case value == nil:
		f.put(i, max(fieldTable[i].least, 0))
	default:
		return errorf(MalformedError, "%s must be an integer value", i)
	}
	return nil
}

func (f *Fields) setZone(value any) (err error) {
	text, ok := value.(string)
	if !ok {
		return errorf(MalformedError, "timezone must be a string")
	}
	f.zone, err = ParseZone(text)
	return err
}

func setInstant(target *Instant, key string, value any) error {
	var ok bool
	if *target, ok = value.(Instant); !ok {
		return errorf(ArgumentError, "Cannot select %s from a value that is not a date or time", key)
	}
	return nil
}

func (f *Fields) put(i field, n int64) {
	f.given |= 1 << i
	f.values[i] = n
}

func (f *Fields) has(i field) bool { return f.given&(1<<i) != 0 }

// first returns the earliest given field of a set.
func (f *Fields) first(among fieldSet) (field, bool) {
	for i := range fieldCount {
		if f.given&among&(1<<i) != 0 {
			return i, true
		}
	}
	return 0, false
}

// dateForms are the ways to name a day, each from its largest field down.
var dateForms = [...][]field{
	{yearField, monthField, dayField},
	{yearField, weekField, dayOfWeekField},
	{yearField, quarterField, dayOfQuarterField},
	{yearField, ordinalDayField},
}

// dateForm returns the one form that holds all the date fields given.
func (f *Fields) dateForm() ([]field, error) {
	for _, form := range dateForms {
		rest := f.given & dateFields
		for _, i := range form {
			rest &^= 1 << i
		}
		if rest == 0 {
			return form, nil
		}
	}
	return nil, errorAs("22G05 22N40", UnsupportedError, "Cannot mix the fields of calendar, week, quarter and ordinal dates")
}

// checkNoHoles demands the first of a chain of fields, and every one that comes
// before a given field.
func (f *Fields) checkNoHoles(chain ...field) error {
	if !f.has(chain[0]) {
		return errorAs("22007 22N12", ArgumentError, "%s must be specified", chain[0])
	}
	for i := 1; i < len(chain); i++ {
		if f.has(chain[i]) && !f.has(chain[i-1]) {
			return errorAs("22007 22N12", ArgumentError, "%s cannot be specified without %s", chain[i], chain[i-1])
		}
	}
	return nil
}

func (f *Fields) checkRanges() error {
	for i := range fieldCount {
		if f.has(i) {
			if err := checkRange(i.String(), f.values[i], fieldTable[i].least, fieldTable[i].most); err != nil {
				return err
			}
		}
	}
	return nil
}

// applyTo returns p with the given fields, whose ranges are checked. As in Neo4j
// they apply one at a time, so each may clamp the day or meet a clock change.
func (f *Fields) applyTo(p parts) (_ parts, err error) {
	for i := range millisecondField {
		n, ok := f.values[i], true
		switch {
		case !f.has(i):
			continue
		case i == yearField && f.has(weekField):
			p.date = p.date.withWeekYear(n)
		case i < hourField:
			p.date, ok = p.date.with(i, n)
		default:
			p.clock += LocalTime((n - clockSpans[i].of(p.clock)) * clockSpans[i].unit)
		}
		if !ok {
			return p, errorf(ArgumentError, "Invalid date: there is no such %s as %d", i, n)
		}
		p = p.settle()
	}
	p.clock, err = f.applyFraction(p.clock)
	return p, err
}

func (d Date) withWeekYear(year int64) Date {
	return startOfWeekYear(year) + Date((min(d.week(), weeksInYear(year))-1)*7+d.dayOfWeek()-1)
}

// with changes one field. As in Neo4j, a week 53 or a day 92 of a quarter that
// is too short runs on into the next.
func (d Date) with(i field, n int64) (_ Date, ok bool) {
	year, month, day := d.civil()
	switch i {
	case yearField:
		return clampedDate(n, month, day), true
	case quarterField:
		return clampedDate(year, month+3*(n-d.quarter()), day), true
	case monthField:
		return clampedDate(year, n, day), true
	case weekField:
		return d + Date(7*(n-d.week())), true
	case ordinalDayField:
		d += Date(n - d.ordinalDay())
		return d, d.year() == year
	case dayOfQuarterField:
		return d + Date(n-d.dayOfQuarter()), true
	case dayOfWeekField:
		return d + Date(n-d.dayOfWeek()), true
	default:
		return d + Date(n-day), n <= daysInMonth(year, month)
	}
}

// applyFraction replaces the whole fraction of t's second, if any field below a
// second is given.
func (f *Fields) applyFraction(t LocalTime) (LocalTime, error) {
	if f.given&subsecondFields == 0 {
		return t, nil
	}
	t -= t % nanosPerSecond
	room := int64(nanosPerSecond) // each field must stay below one of the field before it
	for i := millisecondField; i <= nanosecondField; i++ {
		if !f.has(i) {
			continue
		}
		unit := clockSpans[i].unit
		if err := checkRange(i.String(), f.values[i], 0, room/unit-1); err != nil {
			return 0, err
		}
		t, room = t+LocalTime(f.values[i]*unit), unit
	}
	return t, nil
}
