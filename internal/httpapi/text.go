package httpapi

import (
	"encoding/base64"
	"fmt"
	"strconv"
	"strings"
	"time"

	"graphd/internal/types"
	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
)

// textOf returns the string that stands for a value in JSON. Times differ from
// Cypher's: they always have seconds, and no zeros at the end of a fraction.
// Plain JSON leaves out the name of a zone, as in Neo4j.
func textOf(v types.Value, typed bool) string {
	switch v.Kind() {
	case types.KindInt:
		return strconv.FormatInt(v.Int(), 10)
	case types.KindFloat:
		return types.FormatFloat(v.Float())
	case types.KindBytes:
		return base64.StdEncoding.EncodeToString(v.Bytes())
	case types.KindLocalTime:
		return clockText(int64(v.LocalTime()))
	case types.KindTime:
		return clockText(v.Time().Nanos) + temporal.FixedZone(v.Time().Offset).String()
	case types.KindLocalDateTime:
		return localText(v.LocalDateTime())
	case types.KindDateTime:
		t := v.DateTime()
		text := localText(t.Local()) + temporal.FixedZone(t.Offset()).String()
		if typed && t.Zone.Name() != "" {
			text += "[" + t.Zone.Name() + "]"
		}
		return text
	case types.KindPoint:
		return pointText(v.Point())
	}
	text, _ := v.Text() // a date, a duration or a UUID
	return text
}

const clockLayout = "15:04:05.999999999"

func clockText(nanos int64) string { return time.Unix(0, nanos).UTC().Format(clockLayout) }

func localText(t temporal.LocalDateTime) string {
	date, _, _ := strings.Cut(t.String(), "T")
	return date + "T" + time.Unix(t.Seconds, int64(t.Nanos)).UTC().Format(clockLayout)
}

func pointText(p spatial.Point) string {
	x, y := types.FormatFloat(p.X), types.FormatFloat(p.Y)
	if p.Dimensions() == 2 {
		return fmt.Sprintf("SRID=%d;POINT (%s %s)", p.SRID, x, y)
	}
	return fmt.Sprintf("SRID=%d;POINT Z (%s %s %s)", p.SRID, x, y, types.FormatFloat(p.Z))
}
