package shell

import (
	"context"
	"fmt"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
)

func (s *Shell) print(ctx context.Context, result neo4j.ResultWithContext) error {
	keys, err := result.Keys()
	if err != nil {
		return err
	}
	rows := 0
	if !s.Tables {
		for ; result.Next(ctx); rows++ {
			if rows == 0 {
				fmt.Fprintln(s.out, strings.Join(keys, ", "))
			}
			fmt.Fprintln(s.out, strings.Join(s.cells(result.Record().Values), ", "))
		}
	} else if len(keys) > 0 {
		rows = s.printTable(ctx, keys, result)
	}
	summary, err := result.Consume(ctx)
	if err != nil {
		return err
	}
	s.printPlan(summary)
	if s.Tables {
		s.printStatistics(rows, summary)
	}
	if s.Notifications {
		for _, n := range summary.Notifications() {
			fmt.Fprintf(s.out, "\n%s: %s (%s)\n", strings.ToLower(n.RawSeverityLevel()), s.harmless(n.Description()), n.Code())
		}
	}
	return nil
}

func (s *Shell) cells(values []any) []string {
	cells := resultStyle.formatAll(values)
	for i, cell := range cells {
		cells[i] = s.harmless(cell)
	}
	return cells
}

// harmless keeps stored text from steering a terminal, by showing its control characters as symbols.
func (s *Shell) harmless(text string) string {
	if !s.OnTerminal {
		return text
	}
	return strings.Map(func(r rune) rune {
		switch {
		case r < ' ' && r != '\n':
			return '␀' + r
		case '\x7f' <= r && r <= '\u009f':
			return '␦'
		}
		return r
	}, text)
}

func (s *Shell) printTable(ctx context.Context, keys []string, result neo4j.ResultWithContext) (rows int) {
	var sample [][]string
	for len(sample) < s.SampleRows && result.Next(ctx) {
		sample = append(sample, s.cells(result.Record().Values))
	}
	if len(sample) == 0 && result.Err() != nil {
		return 0
	}
	t := startTable(s.out, keys, sample, s.Wrap)
	for rows = len(sample); len(sample) == s.SampleRows && result.Next(ctx); rows++ {
		t.row(s.cells(result.Record().Values))
	}
	if result.Err() == nil {
		t.end()
	}
	return rows
}

func (s *Shell) printStatistics(rows int, summary neo4j.ResultSummary) {
	noun := "rows"
	if rows == 1 {
		noun = "row"
	}
	fmt.Fprintf(s.out, "%d %s\nready to start consuming query after %d ms, results consumed after another %d ms\n",
		rows, noun, summary.ResultAvailableAfter().Milliseconds(), summary.ResultConsumedAfter().Milliseconds())
	c := summary.Counters()
	var changes []string
	for _, change := range []struct {
		format string
		n      int
	}{
		{"Added %d nodes", c.NodesCreated()}, {"Deleted %d nodes", c.NodesDeleted()},
		{"Created %d relationships", c.RelationshipsCreated()}, {"Deleted %d relationships", c.RelationshipsDeleted()},
		{"Set %d properties", c.PropertiesSet()}, {"Added %d labels", c.LabelsAdded()}, {"Removed %d labels", c.LabelsRemoved()},
		{"Added %d indexes", c.IndexesAdded()}, {"Removed %d indexes", c.IndexesRemoved()},
		{"Added %d constraints", c.ConstraintsAdded()}, {"Removed %d constraints", c.ConstraintsRemoved()},
	} {
		if change.n != 0 {
			changes = append(changes, fmt.Sprintf(change.format, change.n))
		}
	}
	if changes != nil {
		fmt.Fprintln(s.out, strings.Join(changes, ", "))
	}
}
