package report

import (
	"fmt"
	"math"
	"slices"

	"graphd/bench/dataset"
	"graphd/bench/measure"
	"graphd/bench/workload"
)

// figure is a cost: less is better.
type figure func(measure.Result) float64

func median(r measure.Result) float64       { return r.Median.Seconds() }
func p99(r measure.Result) float64          { return r.P99.Seconds() }
func perStatement(r measure.Result) float64 { return 1 / r.PerSecond }

// ratio says how many times better graphd is than a peer.
type ratio struct {
	value   float64
	atLeast bool // the peer timed out
	atMost  bool // graphd timed out
}

func (r ratio) String() string {
	switch {
	case r.atLeast && r.atMost:
		return "unknown"
	case r.atLeast:
		return ">" + number(r.value) + "x"
	case r.atMost:
		return "<" + number(r.value) + "x"
	}
	return number(r.value) + "x"
}

func (r ratio) verdict(goal float64) string {
	switch {
	case r.value >= goal && !r.atMost:
		return "met"
	case r.value < goal && !r.atLeast:
		return "**missed**"
	}
	return "undecided"
}

func ratioOf(ours, theirs measure.Result, cost figure) (r ratio, ok bool) {
	if ours.Runs == 0 || theirs.Runs == 0 {
		return ratio{}, false
	}
	return ratio{cost(theirs) / cost(ours), theirs.TimedOut, ours.TimedOut}, true
}

// group is a set of workloads that a target is about.
type group struct {
	name    string
	classes []string
	clients int
	cost    figure
}

var (
	shortAlone     = group{"Point read and one hop, 1 client", []string{"point", "hop"}, 1, perStatement}
	shortTogether  = group{"Point read and one hop, 8 clients", []string{"point", "hop"}, workload.Clients, perStatement}
	hops           = group{"2 to 4 hops", []string{"hops"}, 1, median}
	shortest       = group{"Shortest path", []string{"shortest"}, 1, median}
	scans          = group{"Scan, group, sort, top-k", []string{"scan"}, 1, median}
	shapes         = group{"The nine LSQB shapes", []string{"lsqb"}, 1, median}
	writes         = group{"Small durable writes, 8 clients", []string{"write"}, workload.Clients, perStatement}
	merges         = group{"UNWIND … MERGE loads", []string{"merge"}, 1, perStatement}
	mixed          = group{"p99 of reads and writes beside a long query", []string{"mixed"}, workload.Clients, p99}
	reads          = group{"All reads", []string{"point", "hop", "hops", "shortest", "scan", "lsqb"}, 1, median}
	vectorAlone    = group{"Vector search, 1 client", []string{"vector"}, 1, perStatement}
	vectorTogether = group{"Vector search, 8 clients", []string{"vector"}, workload.Clients, perStatement}
	fullText       = group{"Full-text search", []string{"text"}, 1, median}
)

const recallGoal = 0.95

var targets = []struct {
	group
	peer string
	goal float64
	each bool // the goal holds for the worst workload, not for the mean
}{
	{shortAlone, workload.Neo4j, 3, false},
	{shortAlone, workload.Null, 0.8, false},
	{shortTogether, workload.Neo4j, 3, false},
	{shortTogether, workload.Null, 0.8, false},
	{hops, workload.Neo4j, 5, false},
	{hops, workload.Ladybug, 1, false},
	{hops, workload.FalkorDB, 1, false},
	{shortest, workload.Neo4j, 5, false},
	{shortest, workload.Ladybug, 1, false},
	{shortest, workload.FalkorDB, 1, false},
	{scans, workload.Neo4j, 5, false},
	{scans, workload.Ladybug, 1, true},
	{shapes, workload.Neo4j, 20, false},
	{shapes, workload.Ladybug, 1, false},
	{writes, workload.Neo4j, 5, false},
	{merges, workload.Neo4j, 5, false},
	{mixed, workload.Neo4j, 2, false},
	{reads, workload.Ladybug, 2, false},
	{vectorAlone, workload.Neo4j, 2, false},
	{vectorTogether, workload.Neo4j, 2, false},
	{fullText, workload.Neo4j, 1, false},
}

// standing is how graphd does against a peer over a group.
type standing struct {
	mean, worst     ratio // the mean is geometric
	worstName       string
	measured, total int
}

func (s sheet) standing(g group, peer string) standing {
	var st standing
	var logs float64
	for _, w := range s.workloads {
		if !slices.Contains(g.classes, w.Class()) || max(w.Clients, 1) != g.clients || !w.RunsOn(peer) {
			continue
		}
		st.total++
		r, ok := ratioOf(s.results[workload.Graphd][w.Name], s.results[peer][w.Name], g.cost)
		if !ok {
			continue
		}
		if st.measured == 0 || r.value < st.worst.value {
			st.worst, st.worstName = r, w.Name
		}
		st.measured++
		logs += math.Log(r.value)
		st.mean = ratio{math.Exp(logs / float64(st.measured)), st.mean.atLeast || r.atLeast, st.mean.atMost || r.atMost}
	}
	return st
}

func (s sheet) targets() table {
	t := table{header: []string{"Work", "Against", "Target", "Geometric mean", "Worst", "Verdict"}}
	for _, target := range targets {
		st := s.standing(target.group, target.peer)
		if st.measured == 0 {
			continue
		}
		goal, verdict := fmt.Sprintf("%gx", target.goal), st.mean.verdict(target.goal)
		if target.each {
			worst := st.worst
			worst.atMost = st.mean.atMost
			goal, verdict = goal+" each", worst.verdict(target.goal)
		}
		if st.measured < st.total {
			verdict += fmt.Sprintf(" on %d of %d", st.measured, st.total)
		}
		t.add(target.name, titles[target.peer], goal, st.mean.String(), st.worst.String()+" "+st.worstName, verdict)
	}
	const nearest = "vector/nearest"
	if ours := s.results[workload.Graphd][nearest]; ours.Runs > 0 {
		t.add("Recall at 10", "brute force", fmt.Sprint(recallGoal), fmt.Sprintf("%.3f", ours.Recall), "", ratio{value: ours.Recall}.verdict(recallGoal))
	}
	return t
}

const startGoal = 50

// memoryGoals are in MiB, by the number of relationships.
var memoryGoals = map[dataset.Size]float64{0: 40, 1e6: 200, 1e7: 1024}

func (r *Report) footprint() table {
	t := table{header: []string{"Measure", "graphd", "Neo4j", "Target", "Verdict"}}
	for _, s := range r.idle {
		ours, theirs := s.results[workload.Graphd][measure.Start], s.results[workload.Neo4j][measure.Start]
		if sooner, ok := ratioOf(ours, theirs, median); ok {
			t.add("Start to first answer", duration(ours.Median), fmt.Sprintf("%s (%s)", duration(theirs.Median), sooner),
				fmt.Sprintf("%dx sooner", startGoal), sooner.verdict(startGoal))
		} else if ours.Runs > 0 {
			t.add("Start to first answer", duration(ours.Median), "", "", "")
		}
		mebibytes := float64(s.results[workload.Graphd][measure.Memory].Resident) / (1 << 20)
		if mebibytes == 0 {
			continue
		}
		target, verdict := "", ""
		if goal, ok := memoryGoals[s.graph.Size]; ok {
			target, verdict = fmt.Sprint(goal, " MiB"), ratio{value: goal / mebibytes}.verdict(1)
		}
		t.add("Resident memory, "+s.graph.Name, number(mebibytes)+" MiB", "", target, verdict)
	}
	return t
}
