package javatime

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"graphd/internal/types/temporal"
)

func unreadable(text, pattern string) error {
	return fmt.Errorf("%.100q is not a date in the format %q", text, pattern)
}

// Parse reads the start of a text, in a zone unless the text has its own. What the pattern lacks is as at
// the start of 1970, a number out of range carries over, and a year of two digits lies in the 80 years
// before now or the 20 after.
func (p Legacy) Parse(text string, zone *Zone, now time.Time) (time.Time, error) {
	r := reader{rest: text, legacy: true, numbers: map[byte]int{'y': 1970, 'M': 1, 'd': 1, 'G': 1}}
	if !r.readAll(p.fields) {
		return time.Time{}, unreadable(text, p.source)
	}
	zone = cmp.Or(r.offset, zone)
	at := r.lenientInstant(zone)
	if r.has(twoDigitYear) && !at.Before(now.AddDate(20, 0, 0)) {
		r.numbers['y'], r.numbers['Y'] = r.numbers['y']-100, r.numbers['Y']-100
		at = r.lenientInstant(zone)
	}
	return at, nil
}

// latest returns which of the letters was read last, or 0.
func (r *reader) latest(letters string) byte {
	for _, letter := range slices.Backward(r.order) {
		if strings.IndexByte(letters, letter) >= 0 {
			return letter
		}
	}
	return 0
}

func (r *reader) lenientInstant(zone *Zone) time.Time {
	n := r.numbers
	hour := n['a'] * 12
	switch letter := r.latest("HkKh"); {
	case letter == 'H' || letter == 'k' && n['k'] != 24:
		hour = n[letter]
	case letter == 'k':
		hour = 0
	case letter == 'K' || letter == 'h' && n['h'] != 12:
		hour += n[letter]
	}
	wall := r.lenientDay().Unix() + int64(hour)*3600 + int64(n['m'])*60 + int64(n['s'])
	zone = zone.legacyAt(time.Unix(wall, 0))
	// Where the clocks go back, the later of the two instants counts.
	offset := zone.OffsetAt(wall + daySeconds)
	if zone.OffsetAt(wall-int64(offset)) != offset {
		offset = zone.OffsetAt(wall - daySeconds)
	}
	return time.Unix(wall-int64(offset), int64(n['S'])*1e6)
}

func (r *reader) lenientDay() time.Time {
	n := r.numbers
	year := n['y']
	if n['G'] == 0 {
		year = 1 - year
	}
	weekday := n[isoWeekday] % 7
	inWeek := func(first time.Time, week int) time.Time {
		return first.AddDate(0, 0, 7*(week-1)+weekday-int(first.Weekday()))
	}
	switch letter := r.latest("dDwWF"); {
	case r.latest("yY") == 'Y':
		return inWeek(hybridDate(n['Y'], 1, 1), cmp.Or(n['w'], 1))
	case letter == 'D':
		return hybridDate(year, 1, n['D'])
	case letter == 'w':
		return inWeek(hybridDate(year, 1, 1), n['w'])
	case letter == 'W':
		return inWeek(hybridDate(year, n['M'], 1), n['W'])
	case letter == 'F' || letter == 0 && r.has(isoWeekday):
		first := hybridDate(year, n['M'], 1)
		return first.AddDate(0, 0, (weekday-int(first.Weekday())+7)%7+7*(cmp.Or(n['F'], 1)-1))
	}
	return hybridDate(year, n['M'], n['d'])
}

// Parsed is what a text holds. Year and Month are also there, or 0, without a whole date.
type Parsed struct {
	Moment
	Year, Month int
	// Named tells a zone that the text names from a mere offset.
	Named bool
}

// Parse reads all of a text. A day beyond the end of its month becomes the last.
func (p Modern) Parse(text string) (Parsed, error) {
	r := reader{rest: text, recent: p.recent, numbers: map[byte]int{}}
	if !r.readAll(p.fields) || r.rest != "" {
		return Parsed{}, unreadable(text, p.source)
	}
	n := r.numbers
	if n['H'] == 24 && n['m']+n['s']+n['n'] == 0 { // the end of the day
		n['H'], n['A'] = 0, daySeconds*1000
	}
	if !r.inRange() {
		return Parsed{}, unreadable(text, p.source)
	}
	result := Parsed{Year: cmp.Or(n['u'], n['y']), Month: n['M'], Named: r.zone != nil}
	if r.has('G') && n['G'] == 0 && r.has('y') {
		result.Year = 1 - n['y']
	}
	day, hasDate := r.strictDay(result.Year)
	if hasDate && (r.has(isoWeekday) && isoDay(day.Weekday()) != n[isoWeekday] || r.has('D') && day.YearDay() != n['D']) {
		return Parsed{}, unreadable(text, p.source)
	}
	result.HasDate, result.HasTime = hasDate, r.latest("HkAN") != 0 || r.latest("Kh") != 0 && r.has('a')
	hour := n['H'] + n['k']%24
	if r.latest("Hk") == 0 {
		hour = n['a']*12 + n['K'] + n['h']%12
	}
	result.Wall = day.Add(time.Duration(hour*3600+n['m']*60+n['s'])*time.Second + time.Duration(n['A'])*time.Millisecond + time.Duration(n['n']+n['N']))
	if result.Zone = cmp.Or(r.zone, r.offset); result.Zone != nil {
		result.offset = temporal.LocalDateTime{Seconds: result.Wall.Unix()}.In(cmp.Or(r.offset, r.zone).Zone).Offset()
	}
	return result, nil
}

var ranges = map[byte][2]int{
	'M': {1, 12}, 'd': {1, 31}, 'D': {1, 366}, 'H': {0, 23}, 'k': {1, 24}, 'K': {0, 11}, 'h': {1, 12}, 'm': {0, 59}, 's': {0, 59},
	'A': {0, daySeconds * 1000}, 'w': {1, 53}, 'e': {1, 7}, 'c': {1, 7},
	'n': {0, 999999999}, isoWeek: {1, 53}, isoWeekday: {1, 7}, 'y': {1, 999999999}, 'u': {-999999999, 999999999},
}

func (r *reader) inRange() bool {
	for letter, n := range r.numbers {
		if bounds, bounded := ranges[letter]; bounded && (n < bounds[0] || n > bounds[1]) {
			return false
		}
	}
	return true
}

func (r *reader) strictDay(year int) (_ time.Time, whole bool) {
	n := r.numbers
	date := func(year, month, day int) time.Time {
		return time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	}
	switch hasYear := r.latest("yu") != 0; {
	case hasYear && r.has('M') && r.has('d'):
		return date(year, n['M'], min(n['d'], date(year, n['M']+1, 0).Day())), true
	case hasYear && r.has('D'):
		return date(year, 1, n['D']), true
	case r.has(isoWeekYear) && r.has(isoWeek) && r.has(isoWeekday):
		fourth := date(n[isoWeekYear], 1, 4) // which is always in the first week
		return fourth.AddDate(0, 0, 7*(n[isoWeek]-1)+n[isoWeekday]-isoDay(fourth.Weekday())), true
	case r.has('Y') && r.has('w') && r.latest("ecj") != 0:
		first, weekday := date(n['Y'], 1, 1), cmp.Or(n['e'], n['c'], n[isoWeekday]%7+1)-1
		return first.AddDate(0, 0, 7*(n['w']-1)+weekday-int(first.Weekday())), true
	}
	return date(1970, 1, 1), false
}
