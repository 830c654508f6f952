package apoc

import (
	"cmp"
	"strings"
	"time"

	"graphd/internal/builtin/functions/javatime"
	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

const defaultDatePattern = "yyyy-MM-dd HH:mm:ss"

func dateFunctions() []function {
	unit, pattern, zone := optionalText("unit", "ms"), optionalText("format", defaultDatePattern), optionalText("timezone", "")
	const settings = "unit toUnit addUnit format timezone"
	return []function{
		{
			name: "date.format", args: params{intArg("time"), unit, pattern, zone}, returns: types.StringType, nullable: settings,
			doc:     "Writes a time since 1970, in `ms`, `s`, `m`, `h` or `d`, by a [legacy pattern](#dates), in UTC or the given zone.",
			example: "(86400, 's', 'EEE, d MMM yyyy HH:mm', 'Asia/Tokyo')", want: "'Fri, 2 Jan 1970 09:00'", eval: formatEpoch,
		},
		{
			name: "date.parse", args: params{textArg("time"), unit, pattern, zone}, returns: types.IntType, nullable: settings,
			doc:     "The reverse of `apoc.date.format`; null for a blank text.",
			example: "('03/01/1970', 'h', 'dd/MM/yyyy')", want: "48",
			eval: func(_ *call, args []value) value {
				if strings.TrimSpace(args[0].Str()) == "" {
					return types.Null
				}
				return convertUnit(epochMillis(parseLegacy(args[0], args[2], zoneOf(args[3]))), types.Null, args[1])
			},
		},
		{
			name: "date.convert", args: params{intArg("time"), textArg("unit"), textArg("toUnit")}, returns: types.IntType, nullable: settings,
			doc: "Converts a time to another unit, dropping the remainder.", example: "(150, 'm', 'h')", want: "2",
			eval: func(_ *call, args []value) value { return convertUnit(args[0], args[1], args[2]) },
		},
		{
			name: "date.add", args: params{intArg("time"), textArg("unit"), intArg("addValue"), textArg("addUnit")}, returns: types.IntType,
			nullable: settings, doc: "Adds an amount in another unit to a time.", example: "(100, 's', 2, 'm')", want: "220",
			eval: func(_ *call, args []value) value {
				return got(types.Add(args[0], convertUnit(args[2], args[3], args[1])))
			},
		},
		{
			name: "date.toISO8601", args: params{intArg("time"), unit}, returns: types.StringType, nullable: settings,
			doc: "A time since 1970 as ISO 8601, in UTC.", example: "(1, 'd')", want: "'1970-01-02T00:00:00.000Z'",
			eval: func(c *call, args []value) value {
				return formatEpoch(c, []value{args[0], args[1], types.String("yyyy-MM-dd'T'HH:mm:ss.SSSXXX"), types.Null})
			},
		},
		{
			name: "date.fromISO8601", args: params{textArg("time")}, returns: types.IntType,
			doc: "The milliseconds since 1970 of a date and time with seconds and an offset.", example: "('1970-01-01T00:00:01Z')", want: "1000",
			eval: func(_ *call, args []value) value {
				return epochMillis(valid(modern("iso_instant").Parse(args[0].Str())).Instant())
			},
		},
		{
			name: "date.field", args: params{intArg("time"), optionalText("unit", "d"), optionalText("timezone", "UTC")}, returns: types.IntType,
			doc:     "One part of a time in milliseconds since 1970: a unit, `weekday`, `month` or `year`.",
			example: "(1700000000000, 'month')", want: "11", eval: dateField,
		},
		{
			name: "date.fields", args: params{textArg("date"), optionalText("pattern", defaultDatePattern)}, returns: types.MapType, ifNull: emptyMap,
			nullable: "pattern", doc: "The parts of a date that a [modern pattern](#dates) reads.", eval: dateFields,
			example: "('2024-03', 'yyyy-MM')", want: "{years: 2024, months: 3, zoneid: 'UTC'}",
		},
		{
			name: "date.toYears", args: params{anyArg("value"), pattern}, returns: types.FloatType, nullable: settings,
			doc: "Milliseconds as years of 365 days; or for a date, 1970 plus those since then.", example: "(15768000000)", want: "0.5", eval: toYears,
		},
		{
			name: "date.currentTimestamp", returns: types.IntType, volatile: true,
			doc: "The milliseconds since 1970, at the moment of the call.", example: "() >= timestamp()", want: "true",
			eval: func(*call, []value) value { return epochMillis(time.Now()) },
		},
		{
			name: "date.systemTimezone", returns: types.StringType, doc: "The zone that graphd computes in.", example: "()", want: "'UTC'",
			eval: func(*call, []value) value { return types.String("UTC") },
		},
	}
}

// temporalFunctions are those that deal in dates and times, rather than in numbers since 1970.
func temporalFunctions() []function {
	return []function{
		{
			name: "date.convertFormat", returns: types.StringType,
			args:    params{textArg("temporal"), textArg("currentFormat"), optionalText("convertTo", "yyyy-MM-dd")},
			doc:     "Reads a date or time by one [modern pattern](#dates) and writes it by another.",
			example: "('2024-03-09T08:05+01:00[Europe/Oslo]', 'iso_zoned_date_time', 'iso_offset_date_time')",
			want:    "'2024-03-09T08:05:00+01:00'",
			eval: func(_ *call, args []value) value {
				if args[0].Str() == "" {
					return types.Null
				}
				return types.String(valid(modern(args[2].Str()).Format(valid(modern(args[1].Str()).Parse(args[0].Str())).Moment)))
			},
		},
		{
			name: "temporal.format", args: params{anyArg("temporal"), optionalText("format", "yyyy-MM-dd")}, returns: types.StringType,
			doc:     "Writes a date, time, datetime or duration by a [modern pattern](#dates), and anything else as text.",
			example: "(date('2024-03-09'), 'd MMMM yy')", want: "'9 March 24'", eval: formatTemporal,
		},
		{
			name: "temporal.formatDuration", args: params{anyArg("input"), textArg("format")}, returns: types.StringType,
			doc: "Writes the parts of a duration by a modern pattern.", example: "(duration('PT25H2M'), 'HH:mm')", want: "'25:02'",
			eval: func(c *call, args []value) value {
				if args[0].Kind() != types.KindDuration {
					refuse("expected a duration, but got %s", args[0].Brief())
				}
				return formatTemporal(c, args)
			},
		},
		{
			name: "temporal.toZonedTemporal", returns: types.TypeOf(types.KindDateTime), nullable: "format timezone",
			args:    params{textArg("time"), optionalText("format", defaultDatePattern), optionalText("timezone", "UTC")},
			doc:     "Reads a text as `apoc.date.parse` does, as a datetime in the zone.",
			example: "('9.3.2024', 'd.M.yyyy', 'Europe/Oslo')", want: "datetime('2024-03-09T00:00[Europe/Oslo]')",
			eval: func(_ *call, args []value) value {
				zone := zoneOf(args[2])
				instant := temporal.FromEpochMillis(epochMillis(parseLegacy(args[0], args[1], zone)).Int())
				if instant.Zone = zone.Zone; !instant.Valid() {
					refuse("the date is out of range")
				}
				return types.DateTime(instant)
			},
		},
	}
}

func modern(pattern string) javatime.Modern { return valid(javatime.NewModern(pattern)) }
func zoneOf(id value) *javatime.Zone        { return valid(javatime.LoadZone(textOf(id))) }

func legacy(pattern value) javatime.Legacy {
	return valid(javatime.NewLegacy(cmp.Or(textOf(pattern), defaultDatePattern)))
}

func parseLegacy(text, pattern value, zone *javatime.Zone) time.Time {
	return valid(legacy(pattern).Parse(text.Str(), zone, time.Now()))
}

func epochMillis(t time.Time) value {
	return got(types.Add(got(types.Mul(types.Int(t.Unix()), types.Int(1000))), integer(t.Nanosecond()/1e6)))
}

func formatEpoch(_ *call, args []value) value {
	return types.String(legacy(args[2]).Format(time.UnixMilli(convertUnit(args[0], args[1], types.Null).Int()), zoneOf(args[3])))
}

func formatTemporal(c *call, args []value) value {
	switch v := args[0]; {
	case v.IsInstant():
		return types.String(valid(modern(args[1].Str()).Format(javatime.MomentOf(v))))
	case v.Kind() == types.KindDuration:
		return types.String(valid(modern(args[1].Str()).FormatDuration(v.Duration())))
	}
	return types.String(c.display(args[0]))
}

func dateField(_ *call, args []value) value {
	t := javatime.At(time.UnixMilli(args[0].Int()), zoneOf(args[2])).Wall
	switch strings.ToLower(args[1].Str()) {
	case "w", "weekday", "weekdays":
		return integer(weekday(t))
	case "month", "months":
		return integer(int(t.Month()))
	case "year", "years":
		return integer(t.Year())
	}
	return integer(map[time.Duration]int{
		time.Millisecond: t.Nanosecond() / 1e6, time.Second: t.Second(), time.Minute: t.Minute(), time.Hour: t.Hour(), day: t.Day(),
	}[unitOf(args[1])])
}

// weekday counts from 1 on Monday.
func weekday(t time.Time) int { return (int(t.Weekday())+6)%7 + 1 }

func dateFields(_ *call, args []value) value {
	read := valid(modern(cmp.Or(textOf(args[1]), defaultDatePattern)).Parse(args[0].Str()))
	t, parts := read.Wall, fields{"zoneid": types.String("UTC")}
	if read.HasDate {
		read.Year, read.Month, parts["days"], parts["weekdays"] = t.Year(), int(t.Month()), integer(t.Day()), integer(weekday(t))
	}
	if read.HasTime {
		parts["hours"], parts["minutes"], parts["seconds"] = integer(t.Hour()), integer(t.Minute()), integer(t.Second())
	}
	if read.Year != 0 {
		parts["years"] = integer(read.Year)
	}
	if read.Month != 0 {
		parts["months"] = integer(read.Month)
	}
	if read.Named {
		parts["zoneid"] = types.String(read.ZoneName())
	}
	return types.MapOf(parts)
}

func toYears(c *call, args []value) value {
	const yearMillis = float64(365 * day / time.Millisecond)
	if args[0].IsNumber() {
		return types.Float(float64(args[0].Truncated()) / yearMillis)
	}
	return types.Float(1970 + epochMillis(parseLegacy(types.String(c.display(args[0])), args[1], zoneOf(types.Null))).Number()/yearMillis)
}

const day = 24 * time.Hour

// unitOf takes null for milliseconds.
func unitOf(name value) time.Duration {
	switch strings.ToLower(coalesce(name, types.String("ms")).Str()) {
	case "ms", "milli", "millis", "milliseconds":
		return time.Millisecond
	case "s", "second", "seconds":
		return time.Second
	case "m", "minute", "minutes":
		return time.Minute
	case "h", "hour", "hours":
		return time.Hour
	case "d", "day", "days":
		return day
	}
	refuse("the unit %s is none of ms, s, m, h and d", name.Brief())
	return 0
}

func convertUnit(amount, from, to value) value {
	have, want := unitOf(from), unitOf(to)
	if have >= want {
		return got(types.Mul(amount, types.Int(int64(have/want))))
	}
	return types.Int(amount.Int() / int64(want/have))
}
