package temporal

import (
	"cmp"
	"time"
)

// Build returns the value that a map of fields names. It starts from the
// instants that the map selects, applies the other fields to them, and then
// converts to the map's zone. A zone alone names the present.
func (k Kind) Build(f *Fields, now time.Time) (Instant, error) {
	if f.zone != nil && *f == (Fields{zone: f.zone}) {
		return k.Now(now, f.zone), nil
	}
	if *f == (Fields{}) {
		return nil, errorAs("22007 22N30", ArgumentError, "At least one temporal unit must be specified.")
	}
	if err := cmp.Or(k.checkSupported(f), f.checkCombination(), k.checkComplete(f), f.checkRanges()); err != nil {
		return nil, err
	}
	p, err := k.selected(f, now)
	if err != nil {
		return nil, err
	}
	if p, err = f.applyTo(p); err != nil {
		return nil, err
	}
	if f.zone != nil {
		p = k.convert(p, f.zone, now)
	}
	return k.joinInRange(p)
}

// checkSupported refuses the keys that mean nothing to the kind.
func (k Kind) checkSupported(f *Fields) error {
	var foreign fieldSet
	if !k.hasDate() {
		foreign |= dateFields
	}
	if !k.hasTime() {
		foreign |= clockFields
	}
	if k != DateTimeKind {
		foreign |= epochFields
	}
	i, found := f.first(foreign)
	key := i.String()
	switch {
	case found:
	case f.date != nil && !k.hasDate():
		key = "date"
	case f.clock != nil && !k.hasTime():
		key = "time"
	case f.dateTime != nil && (!k.hasDate() || !k.hasTime()):
		key = "datetime"
	case f.zone != nil && !k.hasZone():
		key = "timezone"
	default:
		return nil
	}
	return errorAs("22G05 22N40", UnsupportedError, "A %s does not support the field %s", k, key)
}

// checkCombination refuses keys that exclude one another.
func (f *Fields) checkCombination() error {
	whole := 0 // keys that give both the date and the time
	for _, given := range [...]bool{f.dateTime != nil, f.has(epochSecondsField), f.has(epochMillisField)} {
		if given {
			whole++
		}
	}
	if whole > 1 || whole == 1 && (f.date != nil || f.clock != nil) {
		return errorf(ArgumentError, "datetime, epochSeconds and epochMillis cannot be selected together, or with date or time")
	}
	_, err := f.dateForm()
	return err
}

// checkComplete demands the fields that no selected instant supplies.
func (k Kind) checkComplete(f *Fields) error {
	if f.dateTime != nil || f.given&epochFields != 0 {
		return nil
	}
	timed := f.given&clockFields != 0 || f.clock != nil
	if k.hasDate() && f.date == nil {
		form, err := f.dateForm()
		if err != nil {
			return err
		}
		if err := f.checkNoHoles(form...); err != nil {
			return err
		}
		if last := form[len(form)-1]; timed && !f.has(last) {
			return errorAs("22007 22N12", ArgumentError, "%s must be specified", last)
		}
	}
	if f.clock != nil || k.hasDate() && !timed {
		return nil
	}
	if i, ok := f.first(subsecondFields); ok {
		return f.checkNoHoles(hourField, minuteField, secondField, i)
	}
	return f.checkNoHoles(hourField, minuteField, secondField)
}

// selected returns what the fields start from. Its zone is that of the selected
// time if it has one, else that of the map; a selected date lends no zone.
func (k Kind) selected(f *Fields, now time.Time) (parts, error) {
	zone := cmp.Or(f.zone, UTC)
	if f.given&epochFields != 0 {
		t, err := f.epoch()
		t.Zone = zone
		return t.split(), err
	}
	p := parts{date: f.defaultDate()}
	if source := cmp.Or(f.dateTime, f.clock); source != nil {
		from := source.split()
		if err := from.require(false, true); err != nil {
			return p, err
		}
		p.clock, zone = from.clock, cmp.Or(k.zoneOf(from), zone)
	}
	if source := cmp.Or(f.dateTime, f.date); source != nil {
		from := source.split()
		if err := from.require(true, false); err != nil {
			return p, err
		}
		p.date = from.date
	}
	if k.hasZone() {
		p = k.place(p, zone, now)
	}
	return p, nil
}

// zoneOf returns the zone that p lends to a value of the kind, if any.
func (k Kind) zoneOf(p parts) *Zone {
	if k == TimeKind && p.zone != nil {
		return FixedZone(p.offset)
	}
	return p.zone
}

func (f *Fields) epoch() (DateTime, error) {
	if f.has(epochMillisField) {
		return FromEpochMillis(f.values[epochMillisField]), nil
	}
	return FromEpoch(f.values[epochSecondsField], 0)
}

// defaultDate returns a date of the year 0, before any zone changed its clocks,
// whose other fields are all 1.
func (f *Fields) defaultDate() Date {
	if f.has(weekField) {
		return startOfWeekYear(0)
	}
	return civilDate(0, 1, 1)
}
