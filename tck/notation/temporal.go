package notation

import (
	"fmt"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"
)

// offsetZone is the name that the driver gives a zone that is only an offset.
const offsetZone = "Offset"

// temporal returns the Cypher function that makes a value like v, and v's text
// as Cypher's toString writes it.
func temporal(v any) (constructor, text string, ok bool) {
	switch v := v.(type) {
	case dbtype.Date:
		return "date", date(v.Time()), true
	case dbtype.LocalTime:
		return "localtime", clock(v.Time()), true
	case dbtype.Time:
		return "time", clock(v.Time()) + offset(v.Time()), true
	case dbtype.LocalDateTime:
		return "localdatetime", date(v.Time()) + "T" + clock(v.Time()), true
	case time.Time:
		text = date(v) + "T" + clock(v) + offset(v)
		if zone := v.Location().String(); zone != offsetZone {
			text += "[" + zone + "]"
		}
		return "datetime", text, true
	case dbtype.Duration:
		return "duration", duration(v), true
	}
	return "", "", false
}

func date(t time.Time) string {
	year, month, day := t.Date()
	if year < 0 || year > 9999 {
		return fmt.Sprintf("%+05d-%02d-%02d", year, month, day)
	}
	return fmt.Sprintf("%04d-%02d-%02d", year, month, day)
}

func clock(t time.Time) string {
	switch nanos := t.Nanosecond(); {
	case nanos%1e3 != 0:
		return t.Format("15:04:05.000000000")
	case nanos%1e6 != 0:
		return t.Format("15:04:05.000000")
	case nanos != 0:
		return t.Format("15:04:05.000")
	case t.Second() != 0:
		return t.Format("15:04:05")
	}
	return t.Format("15:04")
}

func offset(t time.Time) string {
	_, seconds := t.Zone()
	if seconds == 0 {
		return "Z"
	}
	sign := "+"
	if seconds < 0 {
		sign, seconds = "-", -seconds
	}
	text := fmt.Sprintf("%s%02d:%02d", sign, seconds/3600, seconds/60%60)
	if seconds%60 != 0 {
		text += fmt.Sprintf(":%02d", seconds%60)
	}
	return text
}

func duration(d dbtype.Duration) string {
	seconds, nanos := d.Seconds, int64(d.Nanos)
	if seconds < 0 && nanos > 0 { // on the wire nanoseconds are never negative; in text they share the sign
		seconds, nanos = seconds+1, nanos-1e9
	}
	days := component(d.Months/12, "Y") + component(d.Months%12, "M") + component(d.Days, "D")
	rest := component(seconds/3600, "H") + component(seconds/60%60, "M") + secondsComponent(seconds%60, nanos)
	switch {
	case rest != "":
		return "P" + days + "T" + rest
	case days != "":
		return "P" + days
	}
	return "PT0S"
}

func component(n int64, unit string) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprint(n, unit)
}

func secondsComponent(seconds, nanos int64) string {
	if nanos == 0 {
		return component(seconds, "S")
	}
	sign := ""
	if nanos < 0 {
		sign, seconds, nanos = "-", -seconds, -nanos
	}
	return strings.TrimRight(fmt.Sprintf("%s%d.%09d", sign, seconds, nanos), "0") + "S"
}
