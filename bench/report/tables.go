package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"graphd/bench/measure"
	"graphd/bench/workload"
)

// minRunsForP99 is the least number of runs whose p99 is not just the slowest.
const minRunsForP99 = 100

var titles = map[string]string{
	workload.Graphd: "graphd", workload.Neo4j: "Neo4j", workload.Ladybug: "Ladybug",
	workload.FalkorDB: "FalkorDB", workload.Null: "null server",
}

type table struct {
	header []string
	rows   [][]string
}

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

// write pads the cells, so that the Markdown reads well on a terminal too. An empty table is left out.
func (t table) write(out *strings.Builder, title string) {
	if len(t.rows) == 0 {
		return
	}
	widths, rule := make([]int, len(t.header)), make([]string, len(t.header))
	for _, row := range append(t.rows, t.header) {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
			rule[i] = strings.Repeat("-", widths[i])
		}
	}
	fmt.Fprintf(out, "### %s\n\n", title)
	for _, row := range append([][]string{t.header, rule}, t.rows...) {
		for i, cell := range row {
			fmt.Fprintf(out, "| %-*s ", widths[i], cell)
		}
		out.WriteString("|\n")
	}
	out.WriteString("\n")
}

func number(x float64) string {
	switch {
	case x >= 100:
		return fmt.Sprintf("%.0f", x)
	case x >= 10:
		return fmt.Sprintf("%.1f", x)
	case x >= 0.1:
		return fmt.Sprintf("%.2f", x)
	}
	return fmt.Sprintf("%.2g", x)
}

func duration(d time.Duration) string {
	switch {
	case d >= time.Second:
		return number(d.Seconds()) + " s"
	case d >= time.Millisecond:
		return number(d.Seconds()*1e3) + " ms"
	}
	return number(d.Seconds()*1e6) + " µs"
}

// Line describes a result in a log.
func Line(r measure.Result) string {
	if r.Error != "" {
		return "failed: " + r.Error
	}
	return fmt.Sprintf("%-22s %9s/s  %d runs", latency(r), throughput(r), r.Runs)
}

func latency(r measure.Result) string {
	if r.TimedOut {
		return ">" + duration(r.Median)
	}
	return duration(r.Median) + details(r)
}

func throughput(r measure.Result) string {
	if r.TimedOut {
		return "<" + number(r.PerSecond)
	}
	return number(r.PerSecond)
}

func details(r measure.Result) (text string) {
	if r.Runs >= minRunsForP99 && !r.TimedOut {
		text = " (" + duration(r.P99) + ")"
	}
	if r.Background != nil {
		text += fmt.Sprintf(", %d long", *r.Background)
	}
	if r.Recall > 0 {
		text += fmt.Sprintf(", recall %.3f", r.Recall)
	}
	return text
}

func (s sheet) latencies(only *regexp.Regexp) table {
	return s.byWorkload([]string{workload.Neo4j, workload.Ladybug, workload.FalkorDB}, median, latency, func(w workload.Workload) bool {
		return only.MatchString(w.Name) && w.Clients <= 1 && w.Next == nil
	})
}

func (s sheet) throughputs(only *regexp.Regexp) table {
	show := func(r measure.Result) string { return throughput(r) + details(r) }
	return s.byWorkload([]string{workload.Neo4j, workload.Null}, perStatement, show, func(w workload.Workload) bool {
		return only.MatchString(w.Name) && (w.Short() || w.Next != nil || w.Nearest != nil)
	})
}

// byWorkload has a row for each workload, and two columns for each peer that has results.
func (s sheet) byWorkload(peers []string, cost figure, show func(measure.Result) string, pick func(workload.Workload) bool) table {
	peers = slices.DeleteFunc(peers, func(peer string) bool { return len(s.results[peer]) == 0 })
	t := table{header: []string{"Workload", "graphd"}}
	for _, peer := range peers {
		t.header = append(t.header, titles[peer], "Ratio")
	}
	t.header = append(t.header, "Answers")
	cell := func(r measure.Result) string {
		switch {
		case r.Error != "":
			return "failed"
		case r.Runs == 0:
			return ""
		}
		return show(r)
	}
	for _, w := range s.workloads {
		ours := s.results[workload.Graphd][w.Name]
		cells := []string{cell(ours)}
		for _, peer := range peers {
			theirs, gain := s.results[peer][w.Name], ""
			if r, ok := ratioOf(ours, theirs, cost); ok {
				gain = r.String()
			}
			cells = append(cells, cell(theirs), gain)
		}
		if pick(w) && strings.Join(cells, "") != "" {
			t.add(slices.Concat([]string{w.Name}, cells, []string{s.agreement(w)})...)
		}
	}
	return t
}

func (s sheet) agreement(w workload.Workload) string {
	switch answered, err := s.compare(w); {
	case w.Next != nil:
		return "counted"
	case w.Nearest != nil:
		return "approximate"
	case err != nil:
		return "**differ**"
	case answered < 2:
		return "unchecked"
	default:
		return fmt.Sprint(answered, " agree")
	}
}

// growth sets the growth of the time against that of the work, which for a write is none.
func (r *Report) growth(only *regexp.Regexp) table {
	social := r.social()
	if len(social) < 2 {
		return table{}
	}
	small, large := social[0], social[len(social)-1]
	t := table{header: []string{fmt.Sprintf("%s to %s", small.graph.Size, large.graph.Size), "Time", "Work", "Time for each unit of work"}}
	peers := []string{workload.Neo4j, workload.Ladybug, workload.FalkorDB}
	for _, peer := range peers {
		t.header = append(t.header, titles[peer]+"'s time")
	}
	for _, w := range small.workloads {
		before, after := large.small[w.Name], large.results[workload.Graphd][w.Name]
		cost, work := median, 1.0
		if w.Next != nil {
			cost = perStatement
		} else if work = 0; before.Work > 0 {
			work = float64(after.Work) / float64(before.Work)
		}
		growth, ok := ratioOf(before, after, cost)
		if ok && before.Fingerprint == w.Fingerprint(workload.Graphd) && only.MatchString(w.Name) && (w.Next != nil || w.Clients <= 1 && work > 0) {
			perUnit := growth
			perUnit.value /= work
			cells := []string{w.Name, growth.String(), ratio{value: work}.String(), perUnit.String()}
			for _, peer := range peers {
				cell := ""
				if theirs, ok := ratioOf(small.results[peer][w.Name], large.results[peer][w.Name], cost); ok {
					cell = theirs.String()
				}
				cells = append(cells, cell)
			}
			t.add(cells...)
		}
	}
	return t
}

// versions shows, too, whether the results mix several builds or machines.
func (r *Report) versions() table {
	t := table{header: []string{"System", "Machine"}}
	for _, s := range slices.Concat(r.queried, r.idle) {
		for _, results := range s.results {
			for _, result := range results {
				t.add(result.Version, result.Machine)
			}
		}
	}
	slices.SortFunc(t.rows, slices.Compare)
	t.rows = slices.CompactFunc(t.rows, slices.Equal)
	return t
}
