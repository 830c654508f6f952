// Package report turns the benchmark's saved results into verdicts, tables and a
// chart. It imports measure and starts nothing. A Report never changes once loaded.
package report

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"graphd/bench/dataset"
	"graphd/bench/measure"
	"graphd/bench/workload"
)

// What WriteDocs writes stands between these two lines.
const (
	beginMarker = "<!-- begin results -->\n"
	endMarker   = "<!-- end results -->\n"
	chartFile   = "performance.svg"
)

// sheet holds every system's results on one graph.
type sheet struct {
	graph     dataset.Graph
	workloads []workload.Workload
	results   map[string]measure.Results
	small     measure.Results // of workload.SmallGraphd
	embedded  measure.Results // of workload.Embedded
}

// Report holds all results.
type Report struct {
	queried []sheet // the social graphs by size, then the documents
	idle    []sheet // the empty graph, then the plain ones by size
}

// Load reads the results in each graph's folder, without those of workloads that have changed since.
func Load(folder func(dataset.Graph) string, queried, idle []dataset.Graph) (*Report, error) {
	r := &Report{}
	for i, g := range slices.Concat(queried, idle) {
		s := sheet{graph: g, results: map[string]measure.Results{}}
		if i < len(queried) {
			s.workloads = workload.For(g)
		}
		for _, system := range workload.Systems {
			results, err := measure.Load(folder(g), system)
			if err != nil {
				return nil, fmt.Errorf("reading the results of %s on %s: %w", system, g.Name, err)
			}
			for _, w := range s.workloads {
				if result, ok := results[w.Name]; ok && result.Fingerprint != w.Fingerprint(system) {
					delete(results, w.Name)
				}
			}
			s.results[system] = results
		}
		var err error
		if s.small, err = measure.Load(folder(g), workload.SmallGraphd); err != nil {
			return nil, fmt.Errorf("reading the results of %s on %s: %w", workload.SmallGraphd, g.Name, err)
		}
		if s.embedded, err = measure.Load(folder(g), workload.Embedded); err != nil {
			return nil, fmt.Errorf("reading the results of embedded graphd on %s: %w", g.Name, err)
		}
		if i < len(queried) {
			r.queried = append(r.queried, s)
		} else {
			r.idle = append(r.idle, s)
		}
	}
	return r, nil
}

// compare leaves out the null server, which only repeats graphd.
func (s sheet) compare(w workload.Workload) (answered int, err error) {
	answers := map[string][]measure.Answer{}
	for system, results := range s.results {
		if system != workload.Null {
			answers[system] = results[w.Name].Answers
		}
	}
	return measure.Compare(answers)
}

// Check returns an error if two systems gave different answers, or graphd failed.
func (r *Report) Check() error {
	var errs []error
	for _, s := range r.queried {
		for _, w := range s.workloads {
			if _, err := s.compare(w); err != nil {
				errs = append(errs, fmt.Errorf("the answers to %s on %s differ: %w", w.Name, s.graph.Name, err))
			}
			if failure := s.results[workload.Graphd][w.Name].Error; failure != "" {
				errs = append(errs, fmt.Errorf("graphd failed on %s on %s: %s", w.Name, s.graph.Name, failure))
			}
		}
	}
	return errors.Join(errs...)
}

// Markdown returns the tables. Those of single workloads list the ones that match only.
func (r *Report) Markdown(only *regexp.Regexp) string {
	var out strings.Builder
	for _, s := range r.queried {
		s.targets().write(&out, "Targets on "+s.graph.Name)
	}
	r.footprint().write(&out, "Start and memory")
	for _, s := range r.queried {
		s.inProcess().write(&out, "Embedded, and branches, on "+s.graph.Name)
		s.latencies(only).write(&out, "One client on "+s.graph.Name+": median (p99)")
		s.throughputs(only).write(&out, "Statements a second on "+s.graph.Name+" (p99)")
	}
	r.growth(only).write(&out, "Growth from the smallest graph to the largest")
	r.versions().write(&out, "Versions and hardware")
	return out.String()
}

// WriteDocs replaces the results in a Markdown page, and writes the chart beside it.
func (r *Report) WriteDocs(path string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	before, rest, _ := bytes.Cut(page, []byte(beginMarker))
	_, after, found := bytes.Cut(rest, []byte(endMarker))
	if !found {
		return fmt.Errorf("%s lacks the lines %q and %q", path, beginMarker, endMarker)
	}
	results := r.Markdown(regexp.MustCompile(""))
	if social := r.social(); len(social) > 0 {
		chart := social[len(social)-1].chart()
		if err := os.WriteFile(filepath.Join(filepath.Dir(path), chartFile), []byte(chart), 0o644); err != nil {
			return err
		}
		results = "![How many times faster graphd is than each peer, by class of query](" + chartFile + ")\n\n" + results
	}
	return os.WriteFile(path, slices.Concat(before, []byte(beginMarker+"\n"+results+endMarker), after), 0o644)
}

// social lists the social graphs on which graphd has run.
func (r *Report) social() []sheet {
	return slices.DeleteFunc(slices.Clone(r.queried), func(s sheet) bool {
		return s.graph.Corpus != nil || len(s.results[workload.Graphd]) == 0
	})
}
