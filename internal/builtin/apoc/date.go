package apoc

import (
	"cmp"
	"strings"
	"time"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

func dateFunctions() []function {
	unit, pattern, zone := optionalText("unit", "ms"), optionalText("format", "yyyy-MM-dd HH:mm:ss"), optionalText("timezone", "")
	return []function{
		{
			name: "date.convertFormat", returns: types.StringType,
			args:    params{textArg("temporal"), textArg("currentFormat"), optionalText("convertTo", "yyyy-MM-dd")},
			doc:     "Reads a date or time in one format and writes it in another.",
			example: "('2024-03-09T08:05+01:00[Europe/Oslo]', 'iso_zoned_date_time', 'iso_offset_date_time')",
			want:    "'2024-03-09T08:05:00+01:00'", eval: convertFormat,
		},
		{
			name: "date.format", args: params{intArg("time"), unit, pattern, zone}, returns: types.StringType,
			doc:     "Writes a time since 1970, in `ms`, `s`, `m`, `h` or `d`, in UTC or the given zone.",
			example: "(86400, 's', 'EEE, d MMM yyyy HH:mm', 'Asia/Tokyo')", want: "'Fri, 2 Jan 1970 09:00'", eval: formatEpoch,
		},
		{
			name: "date.parse", args: params{textArg("time"), unit, pattern, zone}, returns: types.IntType,
			doc:     "Reads a date or time, in UTC or the given zone unless it has its own, as a time since 1970.",
			example: "('03/01/1970', 'h', 'dd/MM/yyyy')", want: "48", eval: parseEpoch,
		},
		{
			name: "date.convert", args: params{intArg("time"), textArg("unit"), textArg("toUnit")}, returns: types.IntType,
			doc: "Converts a time to another unit, dropping the remainder.", example: "(150, 'm', 'h')", want: "2",
			eval: func(_ *functions.Context, args []value) (value, error) {
				return convertUnit(args[0], args[1].Str(), args[2].Str())
			},
		},
		{
			name: "temporal.format", args: params{anyArg("temporal"), optionalText("format", "yyyy-MM-dd")}, returns: types.StringType,
			doc: "Writes a date, time or datetime in a format.", example: "(date('2024-03-09'), 'd MMMM yy')", want: "'9 March 24'",
			eval: func(_ *functions.Context, args []value) (value, error) {
				if !args[0].IsInstant() {
					return types.Null, refuse("expected a date, time or datetime, but got %s", args[0].Brief())
				}
				return formatInstant(args[0], args[1].Str())
			},
		},
	}
}

func convertFormat(_ *functions.Context, args []value) (value, error) {
	if args[0].Str() == "" {
		return types.Null, nil
	}
	instant, err := parseInstant(args[0].Str(), args[1].Str())
	if err != nil {
		return types.Null, err
	}
	return formatInstant(instant, args[2].Str())
}

func formatEpoch(_ *functions.Context, args []value) (value, error) {
	millis, err := convertUnit(args[0], args[1].Str(), "ms")
	if err != nil {
		return types.Null, err
	}
	instant := temporal.FromEpochMillis(millis.Int())
	if instant.Zone, err = temporal.ParseZone(cmp.Or(args[3].Str(), "UTC")); err != nil {
		return types.Null, types.Classify(err)
	}
	return formatInstant(types.DateTime(instant), args[2].Str())
}

func parseEpoch(_ *functions.Context, args []value) (value, error) {
	instant, err := parseInstant(args[0].Str(), args[2].Str())
	if err != nil {
		return types.Null, err
	}
	zone, err := temporal.ParseZone(cmp.Or(args[3].Str(), "UTC"))
	if err != nil {
		return types.Null, types.Classify(err)
	}
	m := momentOf(instant)
	if m.zone != nil {
		zone = m.zone
	}
	at := temporal.LocalDateTime{Seconds: m.wall.Unix()}.In(zone)
	if instant.Kind() == types.KindDateTime { // its wall clock may come twice in its zone
		at = instant.DateTime()
	}
	millis, err := types.Mul(types.Int(at.Seconds), types.Int(1000))
	if err != nil {
		return types.Null, err
	}
	return convertUnit(types.Int(millis.Int()+int64(m.wall.Nanosecond())/1e6), "ms", args[1].Str())
}

func unitMillis(name string) (int64, error) {
	switch strings.ToLower(name) {
	case "ms", "milli", "millis", "milliseconds":
		return 1, nil
	case "s", "second", "seconds":
		return time.Second.Milliseconds(), nil
	case "m", "minute", "minutes":
		return time.Minute.Milliseconds(), nil
	case "h", "hour", "hours":
		return time.Hour.Milliseconds(), nil
	case "d", "day", "days":
		return 24 * time.Hour.Milliseconds(), nil
	}
	return 1, refuse("the unit %s is none of ms, s, m, h and d", types.String(name).Brief())
}

func convertUnit(amount value, from, to string) (value, error) {
	have, fromErr := unitMillis(from)
	want, toErr := unitMillis(to)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return types.Null, err
	}
	if have >= want {
		return types.Mul(amount, types.Int(have/want))
	}
	return types.Int(amount.Int() / (want / have)), nil
}
