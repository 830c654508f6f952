package report

import (
	"fmt"
	"time"

	"graphd/bench/measure"
)

const (
	embeddedGoal   = 5 // times as fast as Ladybug
	cloneGoal      = 100 * time.Millisecond
	cloneHeapGoal  = 5 << 20
	testServerGoal = 5 * time.Millisecond
)

// inProcess shows graphd as a Go package, and its branches.
func (s sheet) inProcess() table {
	t := table{header: []string{"Measure", "graphd", "Ladybug", "Target", "Verdict"}}
	for _, w := range s.workloads {
		ours, theirs := s.embedded[w.Name], s.embedded[measure.OfLadybug+w.Name]
		if faster, ok := ratioOf(ours, theirs, median); ok {
			t.add(w.Name, duration(ours.Median), fmt.Sprintf("%s (%s)", duration(theirs.Median), faster), fmt.Sprint(embeddedGoal, "x"), faster.verdict(embeddedGoal))
		}
	}
	within := func(title, name string, goal time.Duration) {
		if r := s.embedded[name]; r.Runs > 0 {
			t.add(title, duration(r.Median), "", duration(goal), ratio{value: float64(goal) / float64(r.Median)}.verdict(1))
		}
	}
	within("`graphdtest.New`, empty", measure.TestServer, testServerGoal)
	within("`graphdtest.New`, on a fixture of 100,000 relationships", measure.TestBranch, testServerGoal)
	within("A durable clone", measure.Clone, cloneGoal)
	if r := s.embedded[measure.Clone]; r.Runs > 0 {
		t.add("The heap that a clone keeps", number(float64(r.Resident)/(1<<10))+" KiB", "", fmt.Sprint(cloneHeapGoal>>20, " MiB"),
			ratio{value: cloneHeapGoal / float64(max(r.Resident, 1))}.verdict(1))
	}
	return t
}
