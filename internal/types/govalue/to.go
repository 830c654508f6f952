package govalue

import (
	"bytes"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"graphd/internal/types"
)

// offsetZone is the name by which the driver tells an offset from a named zone.
const offsetZone = "Offset"

// Entities converts nodes, relationships and paths, which takes a graph.
type Entities interface{ Entity(types.Value) any }

// To returns the Go value of v, whose size must have passed types.CheckSize.
func To(v types.Value, entities Entities) any {
	switch v.Kind() {
	case types.KindNull:
		return nil
	case types.KindBool:
		return v.Bool()
	case types.KindInt:
		return v.Int()
	case types.KindFloat:
		return v.Float()
	case types.KindString:
		return v.Str()
	case types.KindBytes:
		return bytes.Clone(v.Bytes())
	case types.KindList:
		items := make([]any, v.Len())
		for i := range items {
			items[i] = To(v.At(i), entities)
		}
		return items
	case types.KindMap:
		entries := make(map[string]any, len(v.Map().Keys))
		for i, key := range v.Map().Keys {
			entries[key] = To(v.Map().Values[i], entities)
		}
		return entries
	case types.KindNode, types.KindRel, types.KindPath:
		return entities.Entity(v)
	case types.KindPoint:
		p := v.Point()
		if p.Dimensions() == 3 {
			return dbtype.Point3D{X: p.X, Y: p.Y, Z: p.Z, SpatialRefId: p.SRID}
		}
		return dbtype.Point2D{X: p.X, Y: p.Y, SpatialRefId: p.SRID}
	case types.KindVector:
		return vectorMakers[v.Vector().Type](v.Vector())
	case types.KindUUID:
		return UUID(v.UUID())
	default:
		return toTemporal(v)
	}
}

// toTemporal puts what has no zone in UTC, where every wall-clock time exists.
func toTemporal(v types.Value) any {
	switch v.Kind() {
	case types.KindDate:
		return dbtype.Date(time.Unix(int64(v.Date())*secondsPerDay, 0).UTC())
	case types.KindLocalTime:
		return dbtype.LocalTime(time.Unix(0, int64(v.LocalTime())).UTC())
	case types.KindTime:
		t := v.Time()
		return dbtype.Time(time.Unix(0, t.UTCNanos()).In(time.FixedZone(offsetZone, int(t.Offset))))
	case types.KindLocalDateTime:
		t := v.LocalDateTime()
		return dbtype.LocalDateTime(time.Unix(t.Seconds, int64(t.Nanos)).UTC())
	case types.KindDateTime:
		t := v.DateTime()
		return time.Unix(t.Seconds, int64(t.Nanos)).In(t.Zone.Location(offsetZone))
	default:
		d := v.Duration()
		return dbtype.Duration{Months: d.Months, Days: d.Days, Seconds: d.Seconds, Nanos: int(d.Nanos)}
	}
}
