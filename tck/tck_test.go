package tck_test

import (
	"flag"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	_ "time/tzdata" // the driver looks up the zones that the server names

	"graphd/compat/publicdata"
	"graphd/tck"
)

const (
	knownFailuresFile = "known-failures.txt"
	tckScenarios      = 3897
)

var (
	only   = flag.String("only", "", "run the scenarios whose id or file path matches this regular expression")
	mode   = flag.String("mode", "", "run in one mode only: autocommit or explicit")
	show   = flag.Int("show", 40, "how many failures to print in full")
	update = flag.Bool("update", false, "rewrite "+knownFailuresFile+" from this run")
)

func TestTCK(t *testing.T) {
	dir := publicdata.TCK(t)
	features := load(t, filepath.Join(dir, "features"))
	total := 0
	for _, f := range features {
		total += len(f.Scenarios)
	}
	if total < tckScenarios {
		t.Errorf("%s has %d scenarios; the whole TCK has %d", dir, total, tckScenarios)
	}
	runSuite(t, "TCK", features, filepath.Join(dir, "graphs"))
}

func TestFeatures(t *testing.T) {
	runSuite(t, "features", load(t, "features"), "")
}

func load(t *testing.T, dir string) []tck.Feature {
	features, err := tck.Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	return features
}

// verdict is how one scenario fared in all its modes.
type verdict struct {
	*tck.Scenario
	feature  string
	ran      []tck.Mode
	failedIn []tck.Mode
	failure  *tck.Failure // the first
}

func runSuite(t *testing.T, name string, features []tck.Feature, graphDir string) {
	filter, err := regexp.Compile(*only)
	if err != nil {
		t.Fatal(err)
	}
	modes := []tck.Mode{tck.AutoCommit, tck.Explicit}
	if *mode != "" {
		if !slices.Contains(modes, tck.Mode(*mode)) {
			t.Fatalf("-mode is one of %v", modes)
		}
		modes = []tck.Mode{tck.Mode(*mode)}
	}
	target := chooseTarget(t)
	var all []*verdict
	var running sync.WaitGroup
	slots := make(chan struct{}, target.parallel)
	for _, feature := range features {
		var verdicts []*verdict
		for _, s := range feature.Scenarios {
			if (filter.MatchString(s.ID) || filter.MatchString(filepath.ToSlash(s.Path))) && target.suits(s) {
				verdicts = append(verdicts, &verdict{Scenario: s, feature: feature.Name})
			}
		}
		all = append(all, verdicts...)
		slots <- struct{}{}
		running.Go(func() {
			defer func() { <-slots }()
			for _, m := range modes {
				runFeature(&tck.Runner{Open: target.open, Mode: m, GraphDir: graphDir, CodesOnly: target.foreign}, verdicts)
			}
		})
	}
	running.Wait()
	report(t, name, all, knownFailures(t, target, all))
}

func runFeature(runner *tck.Runner, verdicts []*verdict) {
	defer runner.Close()
	for _, v := range verdicts {
		if runner.Mode == tck.Explicit && v.HasTag("@autocommit") || runner.Mode == tck.AutoCommit && v.HasTag("@explicit") {
			continue
		}
		v.ran = append(v.ran, runner.Mode)
		if failure := runner.Run(v.Scenario); failure != nil {
			v.failedIn = append(v.failedIn, runner.Mode)
			if v.failure == nil {
				v.failure = failure
			}
		}
	}
}

// knownFailures returns the scenarios that may fail, after -update has brought
// the list in line with this run.
func knownFailures(t *testing.T, target target, verdicts []*verdict) tck.KnownFailures {
	if target.foreign {
		return nil
	}
	known, err := tck.ReadKnownFailures(knownFailuresFile)
	if err != nil {
		t.Fatal(err)
	}
	if !*update {
		return known
	}
	for _, v := range verdicts {
		if v.failure == nil {
			delete(known, v.ID)
		} else if known[v.ID] == "" {
			known[v.ID] = oneLine(v.failure.Err.Error(), 160)
		}
	}
	if err := known.Write(knownFailuresFile); err != nil {
		t.Fatal(err)
	}
	return known
}

func report(t *testing.T, name string, verdicts []*verdict, known tck.KnownFailures) {
	var passed, expected, failed int
	byFeature := map[string]int{}
	for _, v := range verdicts {
		_, listed := known[v.ID]
		switch {
		case len(v.ran) == 0:
		case v.failure == nil && listed:
			t.Errorf("%s passes: take it out of %s", v.ID, knownFailuresFile)
		case v.failure == nil:
			passed++
		case listed:
			expected++
		default:
			byFeature[v.feature]++
			if failed++; failed <= *show {
				fmt.Print(v.describe())
			}
		}
	}
	if failed > 0 {
		var counts []string
		for _, feature := range slices.Sorted(maps.Keys(byFeature)) {
			counts = append(counts, fmt.Sprint(feature, ":", byFeature[feature]))
		}
		t.Errorf("failures by feature: %s", strings.Join(counts, " "))
	}
	if expected > 0 {
		fmt.Printf("%s: %d more failed as %s says\n", name, expected, knownFailuresFile)
	}
	fmt.Printf("%s: %d passed, %d failed\n", name, passed, failed)
}

func (v *verdict) describe() string {
	head := fmt.Sprintf("FAIL %s %s (%s:%d)", v.ID, v.Title, filepath.Base(v.Path), v.Line)
	if len(v.failedIn) < len(v.ran) {
		head += fmt.Sprint(" only in ", v.failedIn[0])
	}
	problem := strings.ReplaceAll(v.failure.Err.Error(), "\n", "\n    ")
	return fmt.Sprintf("%s\n    %s\n    %s\n", head, oneLine(v.failure.Query, 400), problem)
}

func oneLine(text string, limit int) string {
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > limit {
		return string(runes[:limit]) + "…"
	}
	return string(runes)
}
