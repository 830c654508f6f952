package temporal

const (
	daysPerEra      = 146_097 // in 400 years, a whole number of weeks
	daysBeforeEpoch = 719_468 // from 0000-03-01 to 1970-01-01

	minDate Date = -365_243_219_162 // MinYear-01-01
	maxDate Date = 365_241_780_471  // MaxYear-12-31
)

// floorDiv divides by a positive b, rounding towards negative infinity.
func floorDiv(a, b int64) int64 {
	q := a / b
	if a%b < 0 {
		q--
	}
	return q
}

// floorMod is the remainder of floorDiv, from 0 to b-1.
func floorMod(a, b int64) int64 {
	r := a % b
	if r < 0 {
		r += b
	}
	return r
}

// civilDate returns the date of a valid year, month and day. It counts years
// from March, so that the leap day comes last.
func civilDate(year, month, day int64) Date {
	if month <= 2 {
		year--
	}
	era, yearOfEra := floorDiv(year, 400), floorMod(year, 400)
	dayOfYear := (153*((month+9)%12)+2)/5 + day - 1
	dayOfEra := yearOfEra*365 + yearOfEra/4 - yearOfEra/100 + dayOfYear
	return Date(era*daysPerEra + dayOfEra - daysBeforeEpoch)
}

// civil is the inverse of civilDate.
func (d Date) civil() (year, month, day int64) {
	days := int64(d) + daysBeforeEpoch
	era, dayOfEra := floorDiv(days, daysPerEra), floorMod(days, daysPerEra)
	yearOfEra := (dayOfEra - dayOfEra/1460 + dayOfEra/36_524 - dayOfEra/146_096) / 365
	dayOfYear := dayOfEra - (365*yearOfEra + yearOfEra/4 - yearOfEra/100)
	monthFromMarch := (5*dayOfYear + 2) / 153
	year = era*400 + yearOfEra
	month = (monthFromMarch+2)%12 + 1
	day = dayOfYear - (153*monthFromMarch+2)/5 + 1
	if month <= 2 {
		year++
	}
	return year, month, day
}
