package measure

import (
	"context"
	"encoding/json"
	"slices"
	"strings"
	"testing"
	"time"

	"graphd/bench/system"
	"graphd/bench/workload"
)

func TestCompare(t *testing.T) {
	type rows = [][]any
	for _, c := range []struct {
		name    string
		a, b    rows
		ordered bool
		agree   bool
	}{
		{"an integer from Bolt and from Python", rows{{int64(7)}}, rows{{json.Number("7")}}, false, true},
		{"a node", rows{{map[string]any{"a": 1, "b": 2}}}, rows{{map[string]any{"b": 2, "a": 1}}}, false, true},
		{"another order", rows{{1}, {2}}, rows{{2}, {1}}, false, true},
		{"another order under ORDER BY", rows{{1}, {2}}, rows{{2}, {1}}, true, false},
		{"a repeated row", rows{{1}, {1}}, rows{{1}}, false, false},
		{"no rows", rows{}, rows{{nil}}, false, false},
		{"text for a number", rows{{"7"}}, rows{{7}}, false, false},
		{"large integers", rows{{int64(1 << 60)}}, rows{{int64(1<<60 + 1)}}, false, false},
	} {
		a, errA := NewAnswer(c.a, c.ordered)
		b, errB := NewAnswer(c.b, c.ordered)
		if errA != nil || errB != nil {
			t.Fatal(errA, errB)
		}
		// The first system timed out at once, and the last got further than the second.
		answered, err := Compare(map[string][]Answer{"a": nil, "b": {{"same"}, a}, "c": {{"same"}, b, {"extra"}}})
		if (err == nil) != c.agree || c.agree && answered != 2 {
			t.Errorf("%s: got %d, %v", c.name, answered, err)
		}
	}
}

// fixed answers every run alike.
type fixed system.Reply

func (f fixed) Run(context.Context, string, []workload.Params, time.Duration) ([]system.Reply, error) {
	return []system.Reply{system.Reply(f)}, nil
}

func runOn(t *testing.T, reply fixed, w workload.Workload) Result {
	s := &system.Server{Name: workload.Graphd, Clients: []system.Client{reply}}
	return Run(t.Context(), Entry{s, w, Budget{Timed: time.Millisecond, Limit: time.Second}})[0]
}

func TestATimeOutIsABoundWithNoAnswer(t *testing.T) {
	r := runOn(t, fixed{Took: 3 * time.Second, TimedOut: true}, workload.Workload{Params: []workload.Params{{}}})
	if !r.TimedOut || r.Median != time.Second || len(r.Answers) > 0 {
		t.Errorf("got %+v", r)
	}
}

func TestALostWriteFailsTheLoad(t *testing.T) {
	r := runOn(t, fixed{Took: time.Microsecond, Rows: [][]any{{1}}}, workload.Workload{
		Next: func(int) (string, workload.Params) { return "", nil },
		Want: func(statements int) int { return statements },
	})
	if !strings.Contains(r.Error, "gave [[1]] instead of") {
		t.Errorf("got %+v", r)
	}
}

// logged notes its name for each run.
type logged struct {
	name string
	log  *[]string
}

func (l logged) Run(context.Context, string, []workload.Params, time.Duration) ([]system.Reply, error) {
	*l.log = append(*l.log, l.name)
	return []system.Reply{{Took: time.Microsecond}}, nil
}

func TestSystemsTakeTurns(t *testing.T) {
	var log []string
	entry := func(name string) Entry {
		s := &system.Server{Name: workload.Graphd, Clients: []system.Client{logged{name, &log}}}
		return Entry{s, workload.Workload{Params: []workload.Params{{}}}, Budget{Timed: 20 * time.Millisecond, Limit: time.Second}}
	}
	results := Run(t.Context(), entry("a"), entry("b"))
	if timed := len(log) - 2; results[0].Runs+results[1].Runs != timed {
		t.Errorf("%d and %d runs were counted of %d", results[0].Runs, results[1].Runs, timed)
	}
	// A stalled machine may use up an entry's later rounds, but never its first.
	if turns := strings.Join(slices.Compact(log), ""); !strings.HasPrefix(turns, "abab") {
		t.Errorf("the turns were %s", turns)
	}
}

func TestSummarize(t *testing.T) {
	var times []time.Duration
	for ms := 200; ms > 0; ms-- {
		times = append(times, time.Duration(ms)*time.Millisecond)
	}
	if r := Summarize(times); r.Median != 100500*time.Microsecond || r.P99 != 198*time.Millisecond {
		t.Errorf("got %+v", r)
	}
}

func TestRecall(t *testing.T) {
	if got := recall([]Answer{{"[1]", "[22]"}, {"[3]", "[4]"}}, [][]int{{1, 2}, {4, 3}}); got != 0.75 {
		t.Errorf("got %v, want 0.75", got)
	}
}
