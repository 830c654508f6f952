package report

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"graphd/bench/dataset"
	"graphd/bench/measure"
	"graphd/bench/workload"
)

// reportOn loads a report in which graphd and Neo4j have run lsqb/q1.
func reportOn(t *testing.T, ours, theirs measure.Result) *Report {
	t.Helper()
	dir, g := t.TempDir(), dataset.Social(20000, 1)
	all := workload.For(g)
	w := all[slices.IndexFunc(all, func(w workload.Workload) bool { return w.Name == "lsqb/q1" })]
	for system, r := range map[string]measure.Result{workload.Graphd: ours, workload.Neo4j: theirs} {
		if r.Fingerprint == "" {
			r.Fingerprint = w.Fingerprint(system)
		}
		if err := measure.Save(dir, system, measure.Results{w.Name: r}); err != nil {
			t.Fatal(err)
		}
	}
	r, err := Load(func(dataset.Graph) string { return dir }, []dataset.Graph{g}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func took(d time.Duration, row string) measure.Result {
	return measure.Result{Runs: 1, Median: d, Answers: []measure.Answer{{row}}}
}

func TestVerdicts(t *testing.T) {
	timedOut := measure.Result{Runs: 1, Median: 8 * time.Second, TimedOut: true}
	for _, c := range []struct {
		ours, theirs measure.Result
		want         string
	}{
		{took(time.Millisecond, "1"), took(time.Second, "1"), `(?s) 1000x .* met on 1 of 9.* 2 agree`},
		{took(time.Second, "1"), took(2*time.Second, "1"), ` 2.00x .*missed`},
		{took(100*time.Millisecond, "1"), timedOut, `(?s) >80.0x .* met .* >8.00 s .* unchecked`},
		{took(time.Second, "1"), timedOut, ` >8.00x .* undecided`},
		{timedOut, took(time.Second, "1"), ` <0.12x .*missed`},
		{timedOut, timedOut, ` unknown .* undecided`},
	} {
		r := reportOn(t, c.ours, c.theirs)
		if got := r.Markdown(regexp.MustCompile("")); !regexp.MustCompile(c.want).MatchString(got) || r.Check() != nil {
			t.Errorf("want %s and no error, got %v and\n%s", c.want, r.Check(), got)
		}
	}
}

func TestCheck(t *testing.T) {
	ours, other := took(time.Second, "1"), took(time.Second, "2")
	if reportOn(t, ours, other).Check() == nil {
		t.Error("different answers passed")
	}
	if reportOn(t, measure.Result{Error: "broken"}, other).Check() == nil {
		t.Error("a failure of graphd passed")
	}
	other.Fingerprint = "of another query"
	if err := reportOn(t, ours, other).Check(); err != nil {
		t.Errorf("a stale result was used: %v", err)
	}
}

func TestWriteDocsKeepsTheRestOfThePage(t *testing.T) {
	path := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(path, []byte("above\n"+beginMarker+"earlier\n"+endMarker+"below\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := reportOn(t, took(time.Millisecond, "1"), took(time.Second, "1")).WriteDocs(path); err != nil {
		t.Fatal(err)
	}
	page, _ := os.ReadFile(path)
	if !regexp.MustCompile(`(?s)^above\n<!--.*lsqb/q1.*-->\nbelow\n$`).Match(page) || strings.Contains(string(page), "earlier") {
		t.Errorf("got\n%s", page)
	}
	if chart, err := os.ReadFile(filepath.Join(filepath.Dir(path), chartFile)); !strings.Contains(string(chart), "LSQB") {
		t.Errorf("got the chart %s, %v", chart, err)
	}
}
