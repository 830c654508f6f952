package javatime

import (
	"maps"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// reader takes the fields of a date from the front of a text.
type reader struct {
	rest    string
	legacy  bool
	recent  bool         // see Modern
	numbers map[byte]int // by letter; names are numbers too
	order   []byte       // the letters as they were read
	zone    *Zone        // a region, or else the offset
	offset  *Zone
}

func (r *reader) set(letter byte, n int) {
	r.numbers[letter], r.order = n, append(r.order, letter)
}

func (r *reader) has(letter byte) bool {
	_, found := r.numbers[letter]
	return found
}

func (r *reader) readAll(fields []field) bool {
	for i, f := range fields {
		if r.legacy && f.letter != 0 || f.pad > 0 {
			r.rest = strings.TrimLeft(r.rest, " \t")
		}
		ahead := 0 // the digits of the numbers that follow at once
		for j := i + 1; j < len(fields) && fields[j].isNumber(); j++ {
			ahead += fields[j].width
		}
		if !r.read(f, ahead) {
			return false
		}
	}
	return true
}

var (
	fractionText = regexp.MustCompile(`^\.(\d{1,9})`)
	regionText   = regexp.MustCompile(`^[A-Za-z][\w/+-]*`)
	bracketText  = regexp.MustCompile(`^\[([\w/+:-]+)\]`)
	gmtText      = regexp.MustCompile(`^(?:GMT|UTC)([+-])(\d\d?)(?::(\d\d))?`)
	hourOffset   = regexp.MustCompile(`^([+-])(\d\d)`)
	shortOffset  = regexp.MustCompile(`^([+-])(\d\d)(\d\d)?`)
	plainOffset  = regexp.MustCompile(`^([+-])(\d\d)(\d\d)`)
	colonOffset  = regexp.MustCompile(`^([+-])(\d\d):(\d\d)(?::(\d\d))?`)
)

// take returns the groups of a match at the front, or nil.
func (r *reader) take(shape *regexp.Regexp) []string {
	m := shape.FindStringSubmatch(r.rest[:min(len(r.rest), 100)])
	if m != nil {
		r.rest = r.rest[len(m[0]):]
	}
	return m
}

func (r *reader) literal(text string) (ok bool) {
	r.rest, ok = strings.CutPrefix(r.rest, text)
	return ok
}

func (r *reader) read(f field, ahead int) bool {
	switch {
	case f.letter == 0:
		return r.literal(f.literal)
	case f.letter == '[':
		before := *r
		before.numbers = maps.Clone(r.numbers)
		if !r.readAll(f.section) {
			*r = before
		}
		return true
	case f.isNumber():
		return r.readNumber(f, ahead)
	case f.isOneOf("ML"):
		return r.readName(f, 'M', 1, 12, func(i int) string { return time.Month(i).String() })
	case f.isOneOf("Eec"):
		return r.readName(f, isoWeekday, 1, 7, func(i int) string { return time.Weekday(i % 7).String() })
	case f.isOneOf("Qq"):
		return r.readName(field{width: 4}, 'Q', 1, 4, f.quarter)
	case f.letter == 'a':
		return r.readName(f, 'a', 0, 1, func(i int) string { return []string{"AM", "PM"}[i] })
	case f.letter == 'G':
		return r.readName(f, 'G', 0, 1, func(i int) string { return []string{"BC", "AD"}[i] })
	case f.isOneOf("fl"):
		if m := r.take(fractionText); m != nil {
			nanos, _ := strconv.Atoi((m[1] + "00000000")[:9])
			r.set('n', nanos)
		}
		return true
	case f.letter == bracketedZone:
		m := r.take(bracketText)
		return m == nil || r.region(m[1])
	}
	return r.readZone(f)
}

// readNumber takes all the digits that it may. Before another number, the legacy dialect takes as
// many as the field has letters, and the modern one leaves as many as the later fields have.
func (r *reader) readNumber(f field, ahead int) bool {
	negative := (r.legacy || f.letter == 'u') && r.literal("-")
	size := len(r.rest) - len(strings.TrimLeft(r.rest, "0123456789"))
	switch fixed := f.letter == 'S' || f.width == 2 && f.letter != 'D' || f.width == 3 && f.letter == 'D'; {
	case r.legacy && ahead > 0, !r.legacy && fixed:
		size = min(size, f.width)
	case !r.legacy:
		size = max(0, size-ahead)
	}
	digits := r.rest[:size]
	if r.rest = r.rest[size:]; !r.legacy && size < f.width {
		return false
	}
	letter := f.letter
	switch {
	case letter == 'L':
		letter = 'M'
	case letter == 'u' && r.legacy:
		letter = isoWeekday
	case letter == 'S' && !r.legacy:
		letter, digits = 'n', (digits + "00000000")[:9]
	}
	bits := 32
	if letter == 'N' {
		bits = strconv.IntSize
	}
	wide, err := strconv.ParseInt(digits, 10, bits)
	n := int(wide)
	if negative {
		n = -n
	} else if strings.IndexByte("yuY", letter) >= 0 && size == 2 && f.width == 2 || r.legacy && f.isOneOf("yY") && size == 2 && f.width == 1 {
		n += 2000
		r.numbers[twoDigitYear] = 1
	}
	r.set(letter, n)
	return err == nil
}

// twoDigitYear is set among the numbers if the year had no century.
const twoDigitYear = '2'

// readName takes the full or the short name in any case in the legacy dialect, and else only what it would write.
func (r *reader) readName(f field, letter byte, first, last int, name func(int) string) bool {
	for i := first; i <= last; i++ {
		full := name(i)
		forms := []string{full, full[:min(3, len(full))]}
		if !r.legacy && len(full) > 2 {
			forms = []string{f.name(full, false)}
		}
		for _, form := range forms {
			if front := r.rest[:min(len(form), len(r.rest))]; front == form || r.legacy && strings.EqualFold(front, form) {
				r.rest = r.rest[len(form):]
				r.set(letter, i)
				return true
			}
		}
	}
	return false
}

func (r *reader) region(id string) bool {
	zone, err := LoadZone(id)
	r.zone = zone
	return err == nil
}

func (r *reader) readOffset(shape *regexp.Regexp) bool {
	m := r.take(shape)
	if m == nil {
		return false
	}
	offset, ok := offsetOf(m[1:])
	r.offset = fixedZone(offset, "")
	return ok
}

func (r *reader) readZone(f field) bool {
	byName := f.isOneOf("zVOr") || f.letter == 'Z' && (r.legacy || f.width == 4)
	switch {
	case byName:
		return r.readOffset(gmtText) || r.readOffset(plainOffset) || !r.legacy && r.readOffset(colonOffset) || r.readZoneName(f)
	case !f.isOneOf("XxZ"):
		return false
	case (f.letter == 'X' || f.letter == 'Z' && f.width == 5) && r.literal("Z"):
		r.offset = fixedZone(0, "")
		return true
	case f.letter != 'Z' && f.width == 1 && r.legacy:
		return r.readOffset(hourOffset)
	case f.letter != 'Z' && f.width == 1:
		return r.readOffset(shortOffset)
	case f.width == 5 || f.letter != 'Z' && f.width == 3:
		return r.readOffset(colonOffset)
	}
	return r.readOffset(plainOffset)
}

func (r *reader) readZoneName(f field) bool {
	m := r.take(regionText)
	if m == nil {
		return false
	}
	if region, ok := regions[m[0]]; ok && r.recent && f.letter != 'V' {
		r.offset = fixedZone(abbreviations[m[0]].minutes*60, m[0])
		return r.region(region)
	}
	if known, ok := abbreviations[strings.ToUpper(m[0])]; ok && f.letter != 'V' {
		r.offset = fixedZone(known.minutes*60, m[0])
		r.zone = r.offset
		return true
	}
	return !r.legacy && r.region(m[0])
}
