package algorithms

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// The targets: against OpenGDS as a geometric mean, and the most bytes for a relationship and direction.
const wantedSpeedUp, wantedBytes = 3, 10

// report writes a table in Markdown, and fails if an answer is wrong.
func report(out io.Writer, graph string, picked []workload, own, openGDS, networKit best) (err error) {
	fmt.Fprintf(out, "\n### Algorithms on %s, %d cores: seconds to project + to compute\n\n", graph, cores)
	fmt.Fprint(out, "| | graphd | OpenGDS | times faster | NetworKit | times faster |\n|---|--:|--:|--:|--:|--:|\n")
	var overGDS, overNetworKit []float64
	bytes := 0.0
	for _, w := range picked {
		mine, measured := own[w.name]
		if !measured {
			continue
		}
		judge := func(name string, theirs timing) {
			if mine.timedOut || !theirs.timedOut && !w.check(mine.Answer, theirs.Answer) {
				err = errors.Join(err, fmt.Errorf("%s on %s: graphd answers %v, and %s %v", w.name, graph, mine.Answer, name, theirs.Answer))
			}
		}
		gds, kit := " | ", " | "
		if theirs, has := openGDS[w.name]; has {
			judge("OpenGDS", theirs)
			overGDS = append(overGDS, theirs.total()/mine.total())
			over := map[bool]string{true: "over "}[theirs.timedOut]
			gds = fmt.Sprintf("%.3f + %s%.3f | %s%.1f", theirs.Project, over, theirs.Compute, over, theirs.total()/mine.total())
		}
		if theirs, has := networKit[w.name]; has {
			judge("NetworKit", theirs)
			overNetworKit = append(overNetworKit, theirs.Compute/mine.Compute)
			kit = fmt.Sprintf("%.3f | %.1f", theirs.Compute, theirs.Compute/mine.Compute)
		}
		bytes = max(bytes, mine.bytesPerRelationship)
		fmt.Fprintf(out, "| %s | %.3f + %.3f | %s | %s |\n", w.name, mine.Project, mine.Compute, gds, kit)
	}
	fmt.Fprintln(out)
	verdict := func(what string, figure float64, met bool) {
		fmt.Fprintf(out, "- %s: %.1f, %s\n", what, figure, map[bool]string{true: "met", false: "missed"}[met])
	}
	if overGDS != nil {
		mean := 1.0
		for _, ratio := range overGDS {
			mean *= math.Pow(ratio, 1/float64(len(overGDS)))
		}
		verdict("Geometric mean against OpenGDS", mean, mean >= wantedSpeedUp)
		verdict("Least against OpenGDS", slices.Min(overGDS), slices.Min(overGDS) >= 1)
	}
	if overNetworKit != nil {
		verdict("Least against NetworKit", slices.Min(overNetworKit), slices.Min(overNetworKit) >= 1)
	}
	if bytes > 0 {
		verdict("Bytes for each relationship and direction, nodes included", bytes, bytes <= wantedBytes)
	}
	return err
}
