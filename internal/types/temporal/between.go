package temporal

// Between returns the time from one instant to another in whole months, then
// whole days, then seconds. What one side lacks it takes from the other, a date
// or a zone; a missing time of day is midnight.
func Between(from, to Instant) (Duration, error) {
	if !from.split().hasDate || !to.split().hasDate {
		return InSeconds(from, to)
	}
	var c checked
	start, end := align(from, to)
	months := monthsUntil(start, end)
	start = start.plusMonths(&c, months)
	days := daysUntil(start, end)
	start = start.plusDays(&c, days)
	return c.duration(months, days, end.Seconds-start.Seconds, int64(end.Nanos-start.Nanos))
}

// InMonths is Between in whole months alone.
func InMonths(from, to Instant) (Duration, error) {
	if err := needDate(from, to); err != nil {
		return Duration{}, err
	}
	return Duration{Months: monthsUntil(align(from, to))}, nil
}

// InDays is Between in whole days alone.
func InDays(from, to Instant) (Duration, error) {
	if err := needDate(from, to); err != nil {
		return Duration{}, err
	}
	return Duration{Days: daysUntil(align(from, to))}, nil
}

// InSeconds is Between in seconds alone.
func InSeconds(from, to Instant) (Duration, error) {
	start, end := align(from, to)
	return NewDuration(0, 0, end.Seconds-start.Seconds, int64(end.Nanos-start.Nanos))
}

// Since returns the days from o to d.
func (d Date) Since(o Date) Duration { return Duration{Days: int64(d - o)} }

func needDate(from, to Instant) error {
	if !from.split().hasDate && !to.split().hasDate {
		return errorAs("22000 22N11", UnsupportedError, "Unsupported unit: two times of day are no months or days apart")
	}
	return nil
}

func align(from, to Instant) (start, end DateTime) {
	a, b := from.split(), to.split()
	return a.completedBy(b), b.completedBy(a)
}

func (p parts) completedBy(other parts) DateTime {
	if !p.hasDate {
		p.date = other.date
	}
	local := p.local()
	switch {
	case p.zone != nil:
		return DateTime{p.epochSeconds(), local.Nanos, p.zone}
	case other.zone != nil:
		return local.In(other.zone)
	}
	return local.In(UTC)
}

// wholeDays returns the dates of start and end on start's wall clock, leaving
// out the last day unless it is complete.
func wholeDays(start, end DateTime) (first, last Date) {
	end.Zone = start.Zone
	a, b := start.Local(), end.Local()
	first, last = a.date(), b.date()
	if last > first && b.clock() < a.clock() {
		last--
	} else if last < first && b.clock() > a.clock() {
		last++
	}
	return first, last
}

func daysUntil(start, end DateTime) int64 {
	first, last := wholeDays(start, end)
	return int64(last - first)
}

func monthsUntil(start, end DateTime) int64 {
	// With 32 days to every month, division drops a month that is incomplete.
	position := func(d Date) int64 {
		year, month, day := d.civil()
		return (year*12+month)*32 + day
	}
	first, last := wholeDays(start, end)
	return (position(last) - position(first)) / 32
}
