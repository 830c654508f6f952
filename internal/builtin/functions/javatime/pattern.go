// Package javatime writes and reads dates by Java's patterns, in English. Java has two dialects of
// them, and APOC uses both: the lenient one of SimpleDateFormat, here Legacy, with its Julian calendar
// before October 1582, and the strict one of DateTimeFormatter, here Modern, which is also Cypher's.
// It keeps no state.
package javatime

import (
	"fmt"
	"strings"
)

// field is a run of one letter, a literal text, or an optional section.
type field struct {
	letter  byte // 0 for text, and '[' for a section
	width   int
	pad     int // the least characters to write
	literal string
	section []field
}

// Letters that Java's patterns lack, for the formats that it has names for.
const (
	shortestFraction = 'f' // a point and the digits that are needed, or nothing
	groupedFraction  = 'l' // the same in threes
	bracketedZone    = 'b' // the zone's name in brackets, or nothing
	gmtOrOffset      = 'r'
	isoWeekYear      = 'I'
	isoWeek          = 'i'
	isoWeekday       = 'j'
)

// widest holds the letters of a dialect, and the longest run of each.
type widest map[byte]int

func letters(runs string) widest {
	w := widest{}
	for run := range strings.FieldsSeq(runs) {
		if w[run[0]] = len(run); strings.HasSuffix(run, "+") {
			w[run[0]] = longestPattern
		}
	}
	return w
}

const (
	longestPattern = 1000
	modernRuns     = "GGGGG u+ y+ Y+ MMMMM LLLLL QQQQQ qqqqq ww W DDD dd F EEEEE eeeee ccccc a HH kk KK hh mm ss SSSSSSSSS n+ N+ A+ " +
		"VV zzzz OOOO XXXXX xxxxx ZZZZZ p+"
)

var (
	legacyLetters = letters("G+ y+ Y+ M+ L+ w+ W+ D+ d+ F+ E+ u+ a+ H+ k+ K+ h+ m+ s+ S+ z+ Z+ XXX")
	modernLetters = letters(modernRuns)
	namedLetters  = letters(modernRuns + " f l b r IIII ii j")
	cypherLetters = letters(modernRuns + " BBBBB g+ vvvv")
)

var errTooLong = fmt.Errorf("a date format may have at most %d bytes", longestPattern)

// splitter cuts a pattern into fields.
type splitter struct {
	pattern, rest string
	letters       widest
	modern        bool
}

func split(pattern string, letters widest, modern bool) ([]field, error) {
	if len(pattern) > longestPattern {
		return nil, errTooLong
	}
	s := splitter{pattern, pattern, letters, modern}
	fields, err := s.fields()
	if err == nil && s.rest != "" {
		err = s.fault("]")
	}
	return fields, err
}

func (s *splitter) fault(part string) error {
	return fmt.Errorf("%q is not valid in the date format %q", part, s.pattern)
}

// fields reads up to the end of the pattern or of a section.
func (s *splitter) fields() (all []field, err error) {
	for pad := 0; s.rest != "" && (s.rest[0] != ']' || !s.modern); {
		f, c := field{pad: pad}, s.rest[0]
		switch pad = 0; {
		case c == '\'':
			f.literal, err = s.quoted()
		case s.modern && c == '[':
			s.rest = s.rest[1:]
			f.letter = c
			f.section, err = s.fields()
			s.rest = strings.TrimPrefix(s.rest, "]")
		case 'a' <= c|0x20 && c|0x20 <= 'z' || s.modern && strings.IndexByte("#{}", c) >= 0:
			f.letter, f.width = c, len(s.rest)-len(strings.TrimLeft(s.rest, s.rest[:1]))
			if f.width > s.letters[c] {
				return nil, s.fault(s.rest[:f.width])
			}
			if s.rest = s.rest[f.width:]; c == 'p' {
				pad = f.width
				continue
			}
		default:
			f.literal, s.rest = s.rest[:1], s.rest[1:]
		}
		if err != nil {
			return nil, err
		}
		all = append(all, f)
	}
	return all, nil
}

// quoted reads a text in quotes, in which, as outside, two quotes stand for one.
func (s *splitter) quoted() (string, error) {
	if rest, isQuote := strings.CutPrefix(s.rest, "''"); isQuote {
		s.rest = rest
		return "'", nil
	}
	var pieces []string
	for strings.HasPrefix(s.rest, "'") {
		piece, rest, closed := strings.Cut(s.rest[1:], "'")
		if !closed {
			return "", s.fault(s.rest)
		}
		pieces, s.rest = append(pieces, piece), rest
	}
	return strings.Join(pieces, "'"), nil
}

func (f field) isOneOf(letters string) bool {
	return f.letter != 0 && strings.IndexByte(letters, f.letter) >= 0
}

func (f field) isNumber() bool {
	return f.isOneOf("yuYwWDdFgHkKhmsSnNAIij") || f.isOneOf("MLQqec") && f.width < 3
}

// named holds the formats that have names: Java's, and those that APOC takes from Elasticsearch.
var named = func() map[string]string {
	const date, clock, zoned = "uuuu-MM-dd", "HH:mm[:ssf]", "XXXXX"
	all := map[string]string{
		"basic_iso_date": "uuuuMMdd[XXXX]", "iso_date": date + "[XXXXX]", "iso_local_date": date, "iso_offset_date": date + zoned,
		"iso_time": clock + "[XXXXX]", "iso_local_time": clock, "iso_offset_time": clock + zoned,
		"iso_date_time": date + "'T'" + clock + "[XXXXXb]", "iso_local_date_time": date + "'T'" + clock,
		"iso_offset_date_time": date + "'T'" + clock + zoned, "iso_zoned_date_time": date + "'T'" + clock + zoned + "b",
		isoInstant: date + "'T'HH:mm:ssl" + zoned, "iso_ordinal_date": "uuuu-DDD[XXXXX]", "iso_week_date": "IIII-'W'ii-j[XXXXX]",
		"rfc_1123_date_time": "[EEE, ]d MMM uuuu HH:mm[:ss] r",
		"year":               "yyyy", "year_month": "yyyy-MM", "year_month_day": "yyyy-MM-dd",
		"weekyear": "IIII", "weekyear_week": "IIII-'W'ii", "weekyear_week_day": "IIII-'W'ii-j",
	}
	for name, pattern := range map[string]string{
		"hour": "HH", "hour_minute": "HH:mm", "hour_minute_second": "HH:mm:ss",
		"hour_minute_second_fraction": "HH:mm:ss.SSS", "hour_minute_second_millis": "HH:mm:ss.SSS",
	} {
		all[name], all["date_"+name] = pattern, "yyyy-MM-dd'T'"+pattern
	}
	for prefix, shorten := range map[string]*strings.Replacer{"": strings.NewReplacer(), "basic_": strings.NewReplacer("-", "", ":", "")} {
		for name, day := range map[string]string{"date": "yyyy-MM-dd", "ordinal_date": "yyyy-DDD", "week_date": "IIII-'W'ii-j"} {
			all[prefix+name] = shorten.Replace(day)
		}
		for name, start := range map[string]string{
			"": "", "t_": "'T'", "date_": all[prefix+"date"] + "'T'",
			"ordinal_date_": all[prefix+"ordinal_date"] + "'T'", "week_date_": all[prefix+"week_date"] + "'T'",
		} {
			all[prefix+name+"time"] = start + shorten.Replace("HH:mm:ss.SSSZ")
			all[prefix+name+"time_no_millis"] = start + shorten.Replace("HH:mm:ssZ")
		}
	}
	return all
}()

const isoInstant = "iso_instant"

// Modern is a pattern of DateTimeFormatter's, or a named format.
type Modern struct {
	source string
	fields []field
	recent bool // as Java has it from version 19, where F counts weeks
}

// NewPattern reads a pattern as Cypher does, which has more letters than APOC and no named formats.
func NewPattern(pattern string) (Modern, error) {
	fields, err := split(pattern, cypherLetters, true)
	return Modern{pattern, fields, true}, err
}

// NewModern reads a pattern, or the name of a format in any letter case.
func NewModern(pattern string) (Modern, error) {
	source, letters := pattern, modernLetters
	if known, ok := named[strings.ToLower(pattern)]; ok {
		source, pattern, letters = strings.ToLower(pattern), known, namedLetters
	}
	fields, err := split(pattern, letters, true)
	return Modern{source: source, fields: fields}, err
}

// Legacy is a pattern of SimpleDateFormat's.
type Legacy struct {
	source string
	fields []field
}

// NewLegacy reads a pattern.
func NewLegacy(pattern string) (Legacy, error) {
	fields, err := split(pattern, legacyLetters, false)
	return Legacy{pattern, fields}, err
}
