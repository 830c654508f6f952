// Package measure times workloads on running systems, keeps the results as
// JSON, and compares the systems' answers. It imports system and workload. One
// measurement runs at a time, since two would disturb each other.
package measure

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"
)

// Names of the results that belong to no workload.
const (
	Start  = "start/first-answer"
	Memory = "memory/idle"

	// Those of workload.Embedded, which also has Ladybug's on the same turns, behind a prefix.
	Clone      = "embedded/clone"
	TestServer = "embedded/graphdtest"
	TestBranch = "embedded/graphdtest-fixture"
	OfLadybug  = "ladybug:"
)

// Result is what one system did on one workload.
type Result struct {
	Version     string // of the system
	Machine     string
	Fingerprint string `json:",omitempty"` // of the workload
	Error       string `json:",omitempty"` // if set, there are no figures

	Runs        int
	Median, P99 time.Duration
	PerSecond   float64
	TimedOut    bool    `json:",omitempty"` // the times are lower bounds, and PerSecond an upper one
	Recall      float64 `json:",omitempty"` // of an approximate search
	Resident    int64   `json:",omitempty"` // bytes
	Background  *int64  `json:",omitempty"` // runs of the long query that finished beside a load
	Work        int64   `json:",omitempty"` // rows that graphd's operators pass on in one pass

	Answers []Answer `json:",omitempty"` // for the first sets of parameters
}

// Summarize gives the figures of runs that one client made in turn.
func Summarize(times []time.Duration) Result {
	var total time.Duration
	for _, t := range times {
		total += t
	}
	sorted := slices.Sorted(slices.Values(times))
	n := len(sorted)
	return Result{
		Runs:      n,
		Median:    (sorted[(n-1)/2] + sorted[n/2]) / 2,
		P99:       sorted[(n*99+99)/100-1],
		PerSecond: float64(n) / total.Seconds(),
	}
}

// Results are one system's on one graph, by the name of the workload.
type Results map[string]Result

func resultsFile(folder, system string) string { return filepath.Join(folder, system+".json") }

// Load reads a system's results from a graph's folder. There may be none.
func Load(folder, system string) (Results, error) {
	results := Results{}
	data, err := os.ReadFile(resultsFile(folder, system))
	if errors.Is(err, fs.ErrNotExist) {
		return results, nil
	}
	if err != nil {
		return nil, err
	}
	return results, json.Unmarshal(data, &results)
}

// Save replaces some of a system's results in a graph's folder, and keeps the others.
func Save(folder, system string, fresh Results) error {
	results, err := Load(folder, system)
	if err != nil {
		return err
	}
	for name, r := range fresh {
		results[name] = r
	}
	data, err := json.MarshalIndent(results, "", " ")
	if err != nil {
		return err
	}
	path := resultsFile(folder, system)
	if err := os.WriteFile(path+".partial", data, 0o600); err != nil {
		return err
	}
	return os.Rename(path+".partial", path)
}
