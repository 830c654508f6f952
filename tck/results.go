package tck

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"graphd/tck/notation"
)

const rowsShown = 8

// succeeded returns the latest outcome, which must not be an error.
func (x *execution) succeeded() (*outcome, error) {
	x.outcome.judged = true
	if x.outcome.err != nil {
		return nil, fmt.Errorf("unexpected %s", describe(x.outcome.err))
	}
	return x.outcome, nil
}

func (x *execution) checkEmpty(call) error {
	o, err := x.succeeded()
	if err != nil || len(o.rows) == 0 {
		return err
	}
	return fmt.Errorf("want no rows, got %s", showRows(formatRows(notation.Style{}, o.rows)))
}

func (x *execution) checkRows(c call) error {
	o, err := x.succeeded()
	if err != nil {
		return err
	}
	if len(c.Table) == 0 {
		return errors.New("the step has no table")
	}
	if !slices.Equal(o.columns, c.Table[0]) {
		return fmt.Errorf("want columns %q, got %q", c.Table[0], o.columns)
	}
	rows, err := parseRows(c.Table[1:])
	if err != nil {
		return err
	}
	// The TCK writes the result of RETURN -0.0 as 0.0.
	style := notation.Style{SortLists: c.args[1] != "", TemporalAsString: true, UnsignedZero: true}
	want, got := formatRows(style, rows), formatRows(style, o.rows)
	if c.args[0] != ", in order" {
		slices.Sort(want)
		slices.Sort(got)
	}
	same := 0
	for same < min(len(want), len(got)) && want[same] == got[same] {
		same++
	}
	switch {
	case same == len(want) && same == len(got):
		return nil
	case same >= rowsShown:
		return fmt.Errorf("after %d equal rows\nwant %s\ngot  %s", same, showRows(want[same:]), showRows(got[same:]))
	}
	return fmt.Errorf("want %s\ngot  %s", showRows(want), showRows(got))
}

func parseRows(table [][]string) ([][]any, error) {
	rows := make([][]any, len(table))
	for i, cells := range table {
		for _, cell := range cells {
			v, err := notation.Parse(cell)
			if err != nil {
				return nil, err
			}
			rows[i] = append(rows[i], v)
		}
	}
	return rows, nil
}

func formatRows(style notation.Style, rows [][]any) []string {
	texts := make([]string, len(rows))
	for i, row := range rows {
		cells := make([]string, len(row))
		for j, v := range row {
			cells[j] = style.Format(v)
		}
		texts[i] = strings.Join(cells, " | ")
	}
	return texts
}

func showRows(rows []string) string {
	switch {
	case len(rows) == 0:
		return "no rows"
	case len(rows) > rowsShown:
		return fmt.Sprintf("%s ; and %d more", showRows(rows[:rowsShown]), len(rows)-rowsShown)
	}
	return strings.Join(rows, " ; ")
}

func (x *execution) checkCounters(c call) error {
	o, err := x.succeeded()
	if err != nil {
		return err
	}
	counters := o.summary.Counters()
	return compareCounts("counters", c.Table, map[string]int{
		"nodes-created":         counters.NodesCreated(),
		"nodes-deleted":         counters.NodesDeleted(),
		"relationships-created": counters.RelationshipsCreated(),
		"relationships-deleted": counters.RelationshipsDeleted(),
		"properties-set":        counters.PropertiesSet(),
		"labels-added":          counters.LabelsAdded(),
		"labels-removed":        counters.LabelsRemoved(),
		"indexes-added":         counters.IndexesAdded(),
		"indexes-removed":       counters.IndexesRemoved(),
		"constraints-added":     counters.ConstraintsAdded(),
		"constraints-removed":   counters.ConstraintsRemoved(),
	})
}

// compareCounts compares a table of names and numbers with got. A name that
// either side leaves out counts as zero.
func compareCounts(what string, table [][]string, got map[string]int) (err error) {
	want := map[string]int{}
	for _, row := range table {
		if len(row) != 2 {
			return fmt.Errorf("a row of %s has a name and a number", what)
		}
		if want[row[0]], err = strconv.Atoi(row[1]); err != nil {
			return err
		}
	}
	if want, got = withoutZeros(want), withoutZeros(got); !maps.Equal(want, got) {
		return fmt.Errorf("want %s %v, got %v", what, want, got)
	}
	return nil
}

func withoutZeros(counts map[string]int) map[string]int {
	maps.DeleteFunc(counts, func(_ string, n int) bool { return n == 0 })
	return counts
}

func (x *execution) checkNotifications(c call) error {
	o, err := x.succeeded()
	if err != nil {
		return err
	}
	want := slices.Concat(c.Table...)
	var got []string
	for _, n := range o.summary.Notifications() {
		got = append(got, n.Code())
	}
	slices.Sort(want)
	slices.Sort(got)
	if !slices.Equal(want, got) {
		return fmt.Errorf("want notifications %v, got %v", want, got)
	}
	return nil
}
