package shell

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

// style is what differs between a result and a parameter's listing, which is closer to Cypher.
type style struct {
	yes, no, quote string
	calls          bool // a temporal value is shown as the call that makes it
}

var (
	resultStyle  = style{"TRUE", "FALSE", `"`, false}
	literalStyle = style{"true", "false", "'", true}
)

// format spells a value of the driver as cypher-shell does.
func (s style) format(x any) string {
	switch x := x.(type) {
	case nil:
		return "NULL"
	case bool:
		if x {
			return s.yes
		}
		return s.no
	case string:
		return s.quote + strings.ReplaceAll(x, s.quote, `\`+s.quote) + s.quote
	case float64:
		return types.FormatFloat(x)
	case []byte:
		return fmt.Sprintf("#%x", x)
	case []any:
		return "[" + strings.Join(s.formatAll(x), ", ") + "]"
	case map[string]any:
		if text, ok := x["text"].(string); ok && len(x) == 3 && x["reason"] == "UNKNOWN_TYPE" {
			return s.placeholder(text, x["originalType"] == "UUID")
		}
		return s.entries(x)
	case dbtype.Node:
		return "(" + s.entity(x.Labels, x.Props) + ")"
	case dbtype.Relationship:
		return "[" + s.entity([]string{x.Type}, x.Props) + "]"
	case dbtype.Path:
		return s.path(x)
	case dbtype.Point2D:
		return fmt.Sprintf("point({srid:%d, x:%s, y:%s})", x.SpatialRefId, s.format(x.X), s.format(x.Y))
	case dbtype.Point3D:
		return fmt.Sprintf("point({srid:%d, x:%s, y:%s, z:%s})", x.SpatialRefId, s.format(x.X), s.format(x.Y), s.format(x.Z))
	}
	function, text := formatTemporal(x)
	if s.calls && function != "" {
		return function + "('" + text + "')"
	}
	return text
}

// placeholder spells a vector or UUID. The driver has neither, so graphd sends this client their text in a map.
func (s style) placeholder(text string, isUUID bool) string {
	if isUUID && s.calls {
		return "uuid('" + text + "')"
	}
	return text
}

func (s style) formatAll(values []any) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = s.format(value)
	}
	return texts
}

// entries has the keys in the order of a Java hash table, as cypher-shell has.
func (s style) entries(m map[string]any) string {
	keys := slices.Sorted(maps.Keys(m))
	order, texts := types.ProjectionOrder(keys), make([]string, len(keys))
	for i := range keys {
		key := keys[order.Place(i)]
		texts[i] = types.QuoteName(key) + ": " + s.format(m[key])
	}
	return "{" + strings.Join(texts, ", ") + "}"
}

func (s style) entity(names []string, properties map[string]any) (text string) {
	for _, name := range names {
		text += ":" + types.QuoteName(name)
	}
	if len(properties) == 0 {
		return text
	}
	return strings.TrimPrefix(text+" "+s.entries(properties), " ")
}

func (s style) path(p dbtype.Path) string {
	// The driver lists each node once, in no order, but the relationships step by step.
	nodes := map[string]dbtype.Node{}
	for _, node := range p.Nodes {
		nodes[node.ElementId] = node
	}
	var text strings.Builder
	at := p.Nodes[0].ElementId
	text.WriteString(s.format(nodes[at]))
	for _, rel := range p.Relationships {
		if rel.StartElementId == at {
			at = rel.EndElementId
			text.WriteString("-" + s.format(rel) + "->")
		} else {
			at = rel.StartElementId
			text.WriteString("<-" + s.format(rel) + "-")
		}
		text.WriteString(s.format(nodes[at]))
	}
	return text.String()
}

// formatTemporal follows java.time, which leaves out seconds that are 0.
func formatTemporal(x any) (function, text string) {
	switch x := x.(type) {
	case dbtype.Date:
		return "date", date(x.Time())
	case dbtype.LocalTime:
		return "localtime", clock(x.Time())
	case dbtype.Time:
		return "time", clock(x.Time()) + offset(x.Time())
	case dbtype.LocalDateTime:
		return "localdatetime", date(x.Time()) + "T" + clock(x.Time())
	case time.Time:
		text = date(x) + "T" + clock(x) + offset(x)
		if name, _ := x.Zone(); name != "Offset" { // the driver's name for a zone that has none
			text += "[" + x.Location().String() + "]"
		}
		return "datetime", text
	case dbtype.Duration:
		if d, err := temporal.NewDuration(x.Months, x.Days, x.Seconds, int64(x.Nanos)); err == nil {
			return "duration", d.String()
		}
	}
	return "", fmt.Sprint(x)
}

func date(t time.Time) string {
	if t.Year() > 9999 {
		return "+" + t.Format(time.DateOnly)
	}
	return t.Format(time.DateOnly)
}

func clock(t time.Time) string {
	text := t.Format("15:04:05.000000000")
	for range 3 {
		text = strings.TrimSuffix(text, "000")
	}
	if whole, ok := strings.CutSuffix(text, "."); ok {
		return strings.TrimSuffix(whole, ":00")
	}
	return text
}

func offset(t time.Time) string { return strings.TrimSuffix(t.Format("Z07:00:00"), ":00") }
