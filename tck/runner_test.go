package tck_test

import (
	"strings"
	"testing"

	"graphd/tck"
)

func TestRunnerFailsWrongScenarios(t *testing.T) {
	feature, err := tck.LoadFile("testdata/wrong.feature")
	if err != nil || len(feature.Scenarios) == 0 {
		t.Fatalf("loaded %d scenarios: %v", len(feature.Scenarios), err)
	}
	for _, mode := range []tck.Mode{tck.AutoCommit, tck.Explicit} {
		runner := &tck.Runner{Open: graphdOpener(t), Mode: mode}
		for _, s := range feature.Scenarios {
			if failure := runner.Run(s); failure == nil || !strings.Contains(failure.Err.Error(), s.Title) {
				t.Errorf("%s in %s: got %v, want a failure that says %q", s.ID, mode, failure, s.Title)
			}
		}
		runner.Close()
	}
}
