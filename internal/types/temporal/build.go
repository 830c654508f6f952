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
	if k.hasZone() {
		p = k.place(p, cmp.Or(p.zone, f.zone, UTC), now)
		if f.zone != nil {
			p = k.convert(p, f.zone, now)
		}
	}
	return k.joinInRange(p)
}

func (f *Fields) applyTo(p parts) (_ parts, err error) {
	if p.date, err = f.applyToDate(p.date); err != nil {
		return p, err
	}
	p.clock, err = f.applyToClock(p.clock)
	return p, err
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
	return errorf(UnsupportedError, "A %s does not support the field %s", k, key)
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
			return errorf(ArgumentError, "%s must be specified", last)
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
// time, if any; a selected date lends no zone.
func (k Kind) selected(f *Fields, now time.Time) (parts, error) {
	switch {
	case f.has(epochSecondsField):
		t, err := FromEpoch(f.values[epochSecondsField], 0)
		if err != nil {
			return parts{}, err
		}
		return t.split(), nil
	case f.has(epochMillisField):
		return FromEpochMillis(f.values[epochMillisField]).split(), nil
	case f.dateTime != nil:
		p := f.dateTime.split()
		return p, p.require(true, true)
	}
	var p parts
	if f.clock != nil {
		p = f.clock.split()
		if err := p.require(false, true); err != nil {
			return p, err
		}
	}
	p.date = f.defaultDate()
	if f.date != nil {
		from := f.date.split()
		if err := from.require(true, false); err != nil {
			return p, err
		}
		p.date = from.date
	}
	if p.zone != nil { // the offset belonged to another date
		zone := p.zone
		p.zone = nil
		p = k.place(p, zone, now)
	}
	return p, nil
}

// defaultDate returns a date whose fields below the year are all 1.
func (f *Fields) defaultDate() Date {
	if f.byWeek() {
		return startOfWeekYear(1970)
	}
	return 0
}
