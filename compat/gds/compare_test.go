//go:build compat

package gds

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

var (
	// incidental names the columns and keys that depend on the machine, the moment or the layout in memory.
	incidental = regexp.MustCompile(`Millis$|Time$|[cC]oncurrency$|^(jobId|memoryUsage|sizeInBytes|requiredMemory|treeView|mapView|bytesM..|heapPercentageM..)$`)
	holdsIDs   = regexp.MustCompile(`^(nodeIds?|node[12ABC]|(source|target)Node(Id|s)?|parentId)$`)
)

// normal returns a value without what is incidental or ignored, and with each node's k in place of its id.
func (s *server) normal(key string, v any, ignored []string) any {
	switch v := v.(type) {
	case int64:
		if holdsIDs.MatchString(key) {
			return float64(slices.Index(s.ids, v))
		}
		return v
	case []any:
		items := make([]any, len(v))
		for i, item := range v {
			items[i] = s.normal(key, item, ignored)
		}
		return items
	case row:
		kept := row{}
		for key, item := range v {
			if kept[key] = "*"; !incidental.MatchString(key) && !slices.Contains(ignored, key) {
				kept[key] = s.normal(key, item, ignored)
			}
		}
		return kept
	case neo4j.Path:
		var steps []any
		for _, node := range v.Nodes {
			steps = append(steps, node.Props["k"])
		}
		for _, r := range v.Relationships {
			steps = append(steps, strings.TrimRight(r.Type, "0123456789"), r.Props)
		}
		return steps
	}
	return v
}

// difference describes the first, or returns "". OpenGDS keeps five digits in its distributions,
// and some of its messages between nodes in single precision.
func difference(path string, want, got any) string {
	switch want := want.(type) {
	case float64:
		tolerance := 1e-6
		if strings.Contains(path, "Distribution") {
			tolerance = 1e-4
		}
		if got, ok := got.(float64); ok && (got == want || math.IsNaN(want) && math.IsNaN(got) || math.Abs(got-want) <= tolerance*max(1, math.Abs(want))) {
			return ""
		}
	case []any:
		if got, ok := got.([]any); ok && len(got) == len(want) {
			for i := range want {
				if d := difference(fmt.Sprintf("%s[%d]", path, i), want[i], got[i]); d != "" {
					return d
				}
			}
			return ""
		}
	case row:
		if want["Error"] != nil && strings.HasSuffix(path, "Distribution") { // its histogram has a limited range
			return ""
		}
		if got, ok := got.(row); ok && len(got) == len(want) {
			for _, key := range slices.Sorted(maps.Keys(want)) {
				if d := difference(path+"."+key, want[key], got[key]); d != "" {
					return d
				}
			}
			return ""
		}
	default:
		if want == got {
			return ""
		}
	}
	return fmt.Sprintf("%s is %.700s, want %.700s", path, fmt.Sprintf("%v (%[1]T)", got), fmt.Sprintf("%v (%[1]T)", want))
}

// sortKey orders rows by their exact values first, so that rounding cannot reorder them.
func sortKey(r row) string {
	var exact, rounded strings.Builder
	for _, key := range slices.Sorted(maps.Keys(r)) {
		if x, isFloat := r[key].(float64); isFloat && !holdsIDs.MatchString(key) {
			fmt.Fprintf(&rounded, "%.4f ", x)
		} else if key != "path" && key != "costs" {
			fmt.Fprint(&exact, r[key], " ")
		}
	}
	return exact.String() + rounded.String()
}

// answer returns the rows in a normal form. The values of a column named group, whose
// numbers are arbitrary, become the least node that has them.
func (s *server) answer(rows []row, ignored []string) []any {
	least := map[any]float64{}
	for i := range rows {
		rows[i] = s.normal("", rows[i], ignored).(row)
		if group, has := rows[i]["group"]; has {
			if k, seen := least[group]; !seen || rows[i]["nodeId"].(float64) < k {
				least[group] = rows[i]["nodeId"].(float64)
			}
		}
	}
	for _, r := range rows {
		if group := r["group"]; group != nil {
			r["group"] = least[group]
		}
	}
	slices.SortFunc(rows, func(a, b row) int { return strings.Compare(sortKey(a), sortKey(b)) })
	answer := make([]any, len(rows))
	for i, r := range rows {
		answer[i] = r
	}
	return answer
}

// agree runs a query on both, and fails unless they give the same rows in any order.
func (both servers) agree(t *testing.T, query string, ignored ...string) {
	t.Helper()
	var answers [2][]any
	for i, s := range both {
		rows, err := s.try(t, query, nil)
		if err != nil {
			t.Errorf("%s: %s: %v", s.name, query, err)
			return
		}
		answers[i] = s.answer(rows, ignored)
	}
	if d := difference("rows", answers[0], answers[1]); d != "" {
		t.Errorf("%s\n%s", query, d)
	}
}

// refuse runs a query on both, and fails unless they raise the same class of error.
func (both servers) refuse(t *testing.T, query string) {
	t.Helper()
	var codes [2]string
	for i, s := range both {
		if _, err := s.try(t, query, nil); err != nil {
			codes[i] = strings.Fields(err.Error())[1]
		}
	}
	if codes[0] == "" || codes[0] != codes[1] {
		t.Errorf("%s failed with %q, want %q", query, codes[1], codes[0])
	}
}
