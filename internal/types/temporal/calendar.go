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

func daysInMonth(year, month int64) int64 {
	if month == 2 && year%4 == 0 && (year%100 != 0 || year%400 == 0) {
		return 29
	}
	return [...]int64{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}[month-1]
}

// clampedDate is civilDate, with a day beyond the month's end moved back to it.
func clampedDate(year, month, day int64) Date {
	return civilDate(year, month, min(day, daysInMonth(year, month)))
}

func (d Date) year() int64 {
	year, _, _ := d.civil()
	return year
}

func (d Date) month() int64 {
	_, month, _ := d.civil()
	return month
}

func (d Date) day() int64 {
	_, _, day := d.civil()
	return day
}

func (d Date) quarter() int64 { return (d.month() + 2) / 3 }

func (d Date) startOfQuarter() Date { return civilDate(d.year(), d.quarter()*3-2, 1) }

func (d Date) dayOfQuarter() int64 { return int64(d-d.startOfQuarter()) + 1 }

func (d Date) ordinalDay() int64 { return int64(d-civilDate(d.year(), 1, 1)) + 1 }

// dayOfWeek counts from Monday, 1. The epoch was a Thursday.
func (d Date) dayOfWeek() int64 { return floorMod(int64(d)+3, 7) + 1 }

func (d Date) startOfWeek() Date { return d - Date(d.dayOfWeek()-1) }

// weekYear is the year that d's week belongs to, which is that of its Thursday.
func (d Date) weekYear() int64 { return (d.startOfWeek() + 3).year() }

func (d Date) week() int64 { return int64(d-startOfWeekYear(d.weekYear()))/7 + 1 }

// startOfWeekYear returns the Monday of week 1, the week that holds 4 January.
func startOfWeekYear(year int64) Date { return civilDate(year, 1, 4).startOfWeek() }

func weeksInYear(year int64) int64 {
	return int64(startOfWeekYear(year+1)-startOfWeekYear(year)) / 7
}
