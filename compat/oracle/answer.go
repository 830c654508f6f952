package oracle

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/compat/querygen"
	"graphd/tck/notation"
)

// Answer is all that a client can learn from one statement, as text that is the
// same exactly when two answers mean the same.
type Answer struct {
	Err           error
	Columns       []string
	Rows          []string // sorted
	Order         []string // the sort keys of each row, in the order of arrival
	Counters      string
	Notifications []string // their codes, sorted
	Graph         []string // afterwards, if the statement may write
}

func readAnswer(ctx context.Context, q querygen.Query, result neo4j.ResultWithContext, err error) *Answer {
	records, err := neo4j.CollectWithContext(ctx, result, err)
	if err != nil {
		return &Answer{Err: err}
	}
	a := &Answer{}
	if a.Columns, err = result.Keys(); err != nil {
		return &Answer{Err: err}
	}
	for _, record := range records {
		cells := make([]string, len(record.Values))
		for i, value := range record.Values {
			if q.Loose {
				value = wholeAsInteger(value)
			}
			cells[i] = notation.Style{SortLists: strings.HasPrefix(a.Columns[i], querygen.BagPrefix)}.Format(value)
		}
		a.Rows = append(a.Rows, strings.Join(cells, " | "))
		if q.SortedBy > 0 {
			a.Order = append(a.Order, strings.Join(cells[:min(q.SortedBy, len(cells))], " | "))
		}
	}
	slices.Sort(a.Rows)
	summary, err := result.Consume(ctx)
	if err != nil {
		return &Answer{Err: err}
	}
	a.Counters = formatCounters(summary.Counters())
	for _, n := range summary.Notifications() { //nolint:staticcheck // its successor has no status codes
		a.Notifications = append(a.Notifications, n.Code())
	}
	slices.Sort(a.Notifications)
	a.Notifications = slices.Compact(a.Notifications)
	return a
}

// wholeAsInteger gives equal numbers one spelling.
func wholeAsInteger(value any) any {
	switch v := value.(type) {
	case float64:
		if v == math.Trunc(v) && math.Abs(v) < 1<<53 {
			return int64(v)
		}
	case []any:
		for i := range v {
			v[i] = wholeAsInteger(v[i])
		}
	}
	return value
}

func formatCounters(c neo4j.Counters) string {
	return fmt.Sprintf("nodes +%d -%d, relationships +%d -%d, properties %d, labels +%d -%d, indexes +%d -%d, constraints +%d -%d",
		c.NodesCreated(), c.NodesDeleted(), c.RelationshipsCreated(), c.RelationshipsDeleted(), c.PropertiesSet(),
		c.LabelsAdded(), c.LabelsRemoved(), c.IndexesAdded(), c.IndexesRemoved(), c.ConstraintsAdded(), c.ConstraintsRemoved())
}

// Code returns the status code of the statement's failure, or "" if it succeeded.
func (a *Answer) Code() string {
	if failure, ok := errors.AsType[*neo4j.Neo4jError](a.Err); ok {
		return failure.Code
	}
	if a.Err != nil {
		return a.Err.Error()
	}
	return ""
}

// Differences describes how two answers differ, or returns "". Lines that start
// with - are of a alone, and those with + of b alone.
func Differences(a, b *Answer) string {
	if a.Code() != b.Code() {
		return fmt.Sprintf("outcome:\n- %s\n+ %s\n", a.outcome(), b.outcome())
	}
	text := missing("rows", a.Rows, b.Rows)
	if text == "" {
		text = unequal("order", a.Order, b.Order)
	}
	return unequal("columns", a.Columns, b.Columns) + text + unequal("counters", []string{a.Counters}, []string{b.Counters}) +
		missing("notifications", a.Notifications, b.Notifications) + missing("graph", a.Graph, b.Graph)
}

func (a *Answer) outcome() string {
	if a.Err != nil {
		first, _, _ := strings.Cut(a.Err.Error(), "\n")
		return first
	}
	return fmt.Sprintf("%d rows: %.200s", len(a.Rows), strings.Join(a.Rows, "; "))
}

func unequal(what string, a, b []string) string {
	if slices.Equal(a, b) {
		return ""
	}
	return fmt.Sprintf("%s:\n- %s\n+ %s\n", what, strings.Join(a, "; "), strings.Join(b, "; "))
}

// missing lists the first few lines that only one of two sorted lists has.
func missing(what string, a, b []string) string {
	const shown = 4
	if slices.Equal(a, b) {
		return ""
	}
	text := fmt.Sprintf("%s (%d and %d):\n", what, len(a), len(b))
	for lines := 0; len(a)+len(b) > 0 && lines < shown; {
		switch {
		case len(b) == 0 || len(a) > 0 && a[0] < b[0]:
			text, a, lines = text+"- "+a[0]+"\n", a[1:], lines+1
		case len(a) == 0 || b[0] < a[0]:
			text, b, lines = text+"+ "+b[0]+"\n", b[1:], lines+1
		default:
			a, b = a[1:], b[1:]
		}
	}
	return text
}
