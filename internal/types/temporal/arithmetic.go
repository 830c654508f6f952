package temporal

// Add returns the date by's months later, at most at the end of that month, and
// then by's days later. Of by's seconds only whole days count.
func (d Date) Add(by Duration) (Date, error) { return d.shift(by, 1) }

// Sub is Add in the other direction.
func (d Date) Sub(by Duration) (Date, error) { return d.shift(by, -1) }

// Add returns the time by's seconds later, wrapping at midnight.
func (t LocalTime) Add(by Duration) LocalTime { return t.shift(by, 1) }

// Sub is Add in the other direction.
func (t LocalTime) Sub(by Duration) LocalTime { return t.shift(by, -1) }

// Add returns the time by's seconds later, wrapping at midnight.
func (t Time) Add(by Duration) Time { return Time{int64(LocalTime(t.Nanos).Add(by)), t.Offset} }

// Sub is Add in the other direction.
func (t Time) Sub(by Duration) Time { return Time{int64(LocalTime(t.Nanos).Sub(by)), t.Offset} }

// Add applies by's months, then its days, then its seconds.
func (t LocalDateTime) Add(by Duration) (LocalDateTime, error) { return t.shift(by, 1) }

// Sub is Add in the other direction.
func (t LocalDateTime) Sub(by Duration) (LocalDateTime, error) { return t.shift(by, -1) }

// Add moves the wall clock by by's months and then its days, and lets its
// seconds elapse. Across a clock change, one day and 24 hours differ.
func (t DateTime) Add(by Duration) (DateTime, error) { return t.shift(by, 1) }

// Sub is Add in the other direction.
func (t DateTime) Sub(by Duration) (DateTime, error) { return t.shift(by, -1) }

func (d Date) shift(by Duration, sign int64) (Date, error) {
	var c checked
	d = d.plusMonths(&c, sign*by.Months).plusDays(&c, sign*(by.Days+by.Seconds/secondsPerDay))
	return d, c.err()
}

func (t LocalTime) shift(by Duration, sign int64) LocalTime {
	nanos := by.Seconds%secondsPerDay*nanosPerSecond + int64(by.Nanos)
	return LocalTime(floorMod(int64(t)+sign*nanos, nanosPerDay))
}

func (t LocalDateTime) shift(by Duration, sign int64) (LocalDateTime, error) {
	moved, err := DateTime{t.Seconds, t.Nanos, UTC}.shift(by, sign)
	return moved.Local(), err
}

func (t DateTime) shift(by Duration, sign int64) (DateTime, error) {
	var c checked
	t = t.plusMonths(&c, sign*by.Months).plusDays(&c, sign*by.Days)
	nanos := int64(t.Nanos) + sign*int64(by.Nanos)
	t.Seconds = c.add(c.add(t.Seconds, c.mul(sign, by.Seconds)), floorDiv(nanos, nanosPerSecond))
	t.Nanos = int32(floorMod(nanos, nanosPerSecond))
	c.within(t.Valid())
	return t, c.err()
}

func (d Date) plusMonths(c *checked, months int64) Date {
	if months == 0 {
		return d
	}
	year, month, day := d.civil()
	total := c.add(year*12+month-1, months)
	year = floorDiv(total, 12)
	c.within(MinYear <= year && year <= MaxYear)
	return clampedDate(year, floorMod(total, 12)+1, day)
}

func (d Date) plusDays(c *checked, days int64) Date {
	d = Date(c.add(int64(d), days))
	c.within(d.Valid())
	return d
}

func (t DateTime) plusMonths(c *checked, months int64) DateTime {
	if months == 0 {
		return t
	}
	return t.onDate(t.Local().date().plusMonths(c, months))
}

func (t DateTime) plusDays(c *checked, days int64) DateTime {
	if days == 0 {
		return t
	}
	return t.onDate(t.Local().date().plusDays(c, days))
}

// onDate keeps the wall clock, and the offset too if the zone allows it.
func (t DateTime) onDate(d Date) DateTime {
	return d.at(t.Local().clock()).inPreferring(t.Zone, t.Offset())
}

// Add sums the durations group by group.
func (d Duration) Add(o Duration) (Duration, error) { return d.plus(o, 1) }

// Sub subtracts o group by group.
func (d Duration) Sub(o Duration) (Duration, error) { return d.plus(o, -1) }

func (d Duration) plus(o Duration, sign int64) (Duration, error) {
	var c checked
	return c.duration(
		c.add(d.Months, c.mul(sign, o.Months)), c.add(d.Days, c.mul(sign, o.Days)),
		c.add(d.Seconds, c.mul(sign, o.Seconds)), int64(d.Nanos)+sign*int64(o.Nanos))
}

// Neg returns the duration with the sign of each group reversed.
func (d Duration) Neg() (Duration, error) { return Duration{}.Sub(d) }

// MulInt multiplies each group exactly.
func (d Duration) MulInt(n int64) (Duration, error) {
	var c checked
	return c.duration(c.mul(d.Months, n), c.mul(d.Days, n), c.mul(d.Seconds, n), c.mul(int64(d.Nanos), n))
}

// MulFloat multiplies each group; its fraction spills into the next smaller one.
func (d Duration) MulFloat(f float64) (Duration, error) {
	return approximate(float64(d.Months)*f, float64(d.Days)*f, float64(d.Seconds)*f, float64(d.Nanos)*f)
}

// Div divides each group; its fraction spills into the next smaller one.
func (d Duration) Div(f float64) (Duration, error) {
	return approximate(float64(d.Months)/f, float64(d.Days)/f, float64(d.Seconds)/f, float64(d.Nanos)/f)
}

// DivInt is Div, except that zero is an error of arithmetic.
func (d Duration) DivInt(n int64) (Duration, error) {
	if n == 0 {
		return Duration{}, errorAs("22012 22N28", OverflowError, "/ by zero")
	}
	return d.Div(float64(n))
}

// approximate makes a duration of fractional groups. To round as Neo4j does,
// each fraction passes through nanoseconds, and a conversion to float64 forbids
// the fused multiply-add of some processors.
func approximate(months, days, seconds, nanos float64) (Duration, error) {
	var c checked
	m := c.whole(months)
	days += secondsPerMonth * nanosPerSecond * (months - float64(m)) / nanosPerDay
	d := c.whole(days)
	seconds += nanosPerDay * (days - float64(d)) / nanosPerSecond
	s := c.whole(seconds)
	nanos += float64(nanosPerSecond * (seconds - float64(s)))
	return c.duration(m, d, s, c.whole(nanos))
}

// duration is NewDuration for groups that c has computed.
func (c *checked) duration(months, days, seconds, nanos int64) (Duration, error) {
	if c.overflowed {
		return Duration{}, errorf(ArgumentError, "Invalid value for duration, will cause overflow")
	}
	return NewDuration(months, days, seconds, nanos)
}
