package javatime

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"graphd/internal/types/temporal"
)

// Zone is a time zone, with the name that the letter z gives it if that is not its abbreviation.
type Zone struct {
	*temporal.Zone
	label string
}

func fixedZone(offset int32, label string) *Zone { return &Zone{temporal.FixedZone(offset), label} }

// shortIDs are the old ids of three letters that Java's TimeZone still takes.
var shortIDs = map[string]string{
	"ACT": "Australia/Darwin", "AET": "Australia/Sydney", "AGT": "America/Argentina/Buenos_Aires", "ART": "Africa/Cairo",
	"AST": "America/Anchorage", "BET": "America/Sao_Paulo", "BST": "Asia/Dhaka", "CAT": "Africa/Harare", "CNT": "America/St_Johns",
	"CST": "America/Chicago", "CTT": "Asia/Shanghai", "EAT": "Africa/Addis_Ababa", "ECT": "Europe/Paris", //nolint:misspell // an id
	"IET": "America/Indiana/Indianapolis", "IST": "Asia/Kolkata", "JST": "Asia/Tokyo", "MIT": "Pacific/Apia", "NET": "Asia/Yerevan",
	"NST": "Pacific/Auckland", "PLT": "Asia/Karachi", "PNT": "America/Phoenix", "PRT": "America/Puerto_Rico",
	"PST": "America/Los_Angeles", "SST": "Pacific/Guadalcanal", "VST": "Asia/Ho_Chi_Minh",
}

// abbreviations holds the common zones that a text may name, with their minutes from UTC and their long names.
var abbreviations = map[string]struct {
	minutes int32
	long    string
}{
	"UTC": {0, "Coordinated Universal Time"}, "GMT": {0, "Greenwich Mean Time"}, "BST": {60, "British Summer Time"},
	"WET": {0, "Western European Standard Time"}, "WEST": {60, "Western European Summer Time"},
	"CET": {60, "Central European Standard Time"}, "CEST": {120, "Central European Summer Time"},
	"EET": {120, "Eastern European Standard Time"}, "EEST": {180, "Eastern European Summer Time"}, "MSK": {180, "Moscow Standard Time"},
	"EST": {-300, "Eastern Standard Time"}, "EDT": {-240, "Eastern Daylight Time"},
	"CST": {-360, "Central Standard Time"}, "CDT": {-300, "Central Daylight Time"},
	"MST": {-420, "Mountain Standard Time"}, "MDT": {-360, "Mountain Daylight Time"},
	"PST": {-480, "Pacific Standard Time"}, "PDT": {-420, "Pacific Daylight Time"}, "HST": {-600, "Hawaii-Aleutian Standard Time"},
	"IST": {330, "India Standard Time"}, "JST": {540, "Japan Standard Time"}, "KST": {540, "Korean Standard Time"},
	"AEST": {600, "Australian Eastern Standard Time"}, "AEDT": {660, "Australian Eastern Daylight Time"},
	"NZST": {720, "New Zealand Standard Time"}, "NZDT": {780, "New Zealand Daylight Time"},
}

// regions holds the zones that Java takes some abbreviations for.
var regions = map[string]string{
	"CET": "Europe/Paris", "CEST": "Europe/Paris", "EET": "Europe/Bucharest", "EEST": "Europe/Bucharest", "JST": "Asia/Tokyo", "UTC": "UTC", "GMT": "GMT",
	"EST": "America/New_York", "EDT": "America/New_York", "CST": "America/Chicago", "CDT": "America/Chicago",
	"MST": "America/Denver", "MDT": "America/Denver", "PST": "America/Los_Angeles", "PDT": "America/Los_Angeles",
}

var offsetID = regexp.MustCompile(`^(?:GMT|UTC|UT)?([+-])(\d\d?)(?::?(\d\d))?$`)

// LoadZone returns the zone with an id: a region, an old short id, or an offset, alone or after GMT or UTC.
// The empty id is UTC.
func LoadZone(id string) (*Zone, error) {
	if m := offsetID.FindStringSubmatch(id); m != nil {
		if offset, ok := offsetOf(m[1:]); ok {
			return fixedZone(offset, "GMT"+offsetText(offset, ":", true)), nil
		}
	}
	switch id {
	case "Z":
		return fixedZone(0, "GMT"), nil
	case "EST", "MST", "HST":
		return fixedZone(abbreviations[id].minutes*60, id), nil
	}
	zone, err := temporal.ParseZone(cmp.Or(shortIDs[id], id, "UTC"))
	if err != nil {
		return nil, fmt.Errorf("there is no time zone %.50q", id)
	}
	return &Zone{Zone: zone}, nil
}

// legacyAt returns the zone as the legacy dialect knows it at a time: before 1900, with today's standard offset.
func (z *Zone) legacyAt(t time.Time) *Zone {
	if t.Year() >= 1900 {
		return z
	}
	in := func(month time.Month) int32 {
		return z.OffsetAt(time.Date(2025, month, 1, 0, 0, 0, 0, time.UTC).Unix())
	}
	return fixedZone(min(in(time.January), in(time.July)), At(time.Unix(0, 0), z).ZoneName())
}

// offsetOf takes a sign, and hours, minutes and seconds of which the last may be missing or empty.
func offsetOf(parts []string) (offset int32, ok bool) {
	for i, unit := range []int{3600, 60, 1}[:len(parts)-1] {
		n, _ := strconv.Atoi(parts[i+1])
		if offset += int32(n * unit); n > 59 {
			return 0, false
		}
	}
	if ok = offset <= 18*3600; parts[0] == "-" {
		offset = -offset
	}
	return offset, ok
}

func offsetText(offset int32, colon string, withMinutes bool) string {
	sign := "+"
	if offset < 0 {
		sign, offset = "-", -offset
	}
	if !withMinutes {
		return fmt.Sprintf("%s%02d", sign, offset/3600)
	}
	return fmt.Sprintf("%s%02d%s%02d", sign, offset/3600, colon, offset/60%60)
}

// ZoneName returns the short name of the Moment's zone, such as CET.
func (m Moment) ZoneName() string {
	if m.Zone.label != "" {
		return m.Zone.label
	}
	location, err := time.LoadLocation(m.Zone.Name())
	if m.Zone.Name() == "" || err != nil {
		return m.formatOffset(field{letter: 'X', width: 3})
	}
	if name, _ := m.Instant().In(location).Zone(); !strings.ContainsAny(name, "+-") {
		return name
	}
	return "GMT" + offsetText(m.offset, ":", true)
}

func (m Moment) formatZoneName(f field) string {
	short := m.ZoneName()
	if known, ok := abbreviations[short]; ok && f.width >= 4 && known.minutes*60 == m.offset {
		return known.long
	}
	return short
}

// formatGenericName names a zone whatever the season: ET, or Eastern Time.
func (m Moment) formatGenericName(f field) string {
	inMonth := func(month time.Month) Moment {
		return At(time.Date(m.Wall.Year(), month, 1, 0, 0, 0, 0, time.UTC), m.Zone)
	}
	standard := inMonth(time.January)
	if july := inMonth(time.July); july.offset < standard.offset {
		standard = july
	}
	name := strings.Replace(standard.formatZoneName(f), " Standard", "", 1)
	if slices.Contains([]string{"EST", "CST", "MST", "PST"}, name) && standard.offset < 0 {
		return name[:1] + "T"
	}
	return name
}

func (m Moment) formatOffset(f field) string {
	localized := f.letter == 'O' || f.letter == 'Z' && f.width == 4 && !m.julian
	switch {
	case m.offset == 0 && (localized || f.letter == gmtOrOffset):
		return "GMT"
	case localized && f.width == 1:
		text := offsetText(m.offset, ":", m.offset%3600 != 0)
		return "GMT" + text[:1] + strings.TrimPrefix(text[1:], "0")
	case localized:
		return "GMT" + offsetText(m.offset, ":", true)
	case f.letter == gmtOrOffset || f.letter == 'Z' && (f.width < 5 || m.julian):
		return offsetText(m.offset, "", true)
	case f.letter != 'x' && m.offset == 0:
		return "Z"
	}
	colon := ""
	if f.width == 3 || f.width == 5 {
		colon = ":"
	}
	text := offsetText(m.offset, colon, f.width > 1 || m.offset%3600 != 0 && !m.julian)
	if seconds := max(m.offset, -m.offset) % 60; f.width > 3 && seconds != 0 {
		text += fmt.Sprintf("%s%02d", colon, seconds)
	}
	return text
}
