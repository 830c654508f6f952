package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"
)

// comparison is one statement on graphd and on a peer.
type comparison struct {
	statement
	own, peer result
}

func (c comparison) speedUp() float64 { return float64(c.peer.Median) / float64(c.own.Median) }

// compare returns the statements that both systems ran. One that a peer gave up on counts with
// the time that it had taken. The error tells of those that graphd failed or answers otherwise.
func compare(statements []statement, own, peer results) (all []comparison, err error) {
	for _, st := range statements {
		a, ranOwn := own[st.text]
		b, ranPeer := peer[st.text]
		switch {
		case !ranOwn || !ranPeer:
			continue
		case a.Error != "":
			err = errors.Join(err, fmt.Errorf("graphd fails with %s: %s", a.Error, st.text))
		case b.Error != "" && !strings.Contains(b.Error, "TimedOut"):
			err = errors.Join(err, fmt.Errorf("the peer fails with %s: %s", b.Error, st.text))
		case b.Error == "" && a.Answer != b.Answer:
			err = errors.Join(err, fmt.Errorf("graphd has %s and the peer %s: %s", a.Answer, b.Answer, st.text))
		}
		all = append(all, comparison{st, a, b})
	}
	return all, err
}

func geometricMean(all []comparison) float64 {
	sum := 0.0
	for _, c := range all {
		sum += math.Log(c.speedUp())
	}
	return math.Exp(sum / float64(len(all)))
}

func reportTimes(w io.Writer, statements []statement, measured map[string]results) (err error) {
	const shown = 40
	for _, peer := range systems[1:] {
		all, faults := compare(statements, measured[systems[0].name], measured[peer.name])
		if err = errors.Join(err, faults); len(all) == 0 {
			continue
		}
		fmt.Fprintf(w, "\n## Times faster than %s\n\n| Group | Statements | Geometric mean |\n|---|--:|--:|\n", peer.name)
		for rest := all; len(rest) > 0; {
			group := slices.DeleteFunc(slices.Clone(rest), func(c comparison) bool { return c.group != rest[0].group })
			fmt.Fprintf(w, "| %s | %d | %.1f |\n", rest[0].group, len(group), geometricMean(group))
			rest = rest[len(group):]
		}
		fmt.Fprintf(w, "| all | %d | %.1f |\n\n| Times faster | graphd | Peer | The worst statements |\n|--:|--:|--:|---|\n", len(all), geometricMean(all))
		slices.SortFunc(all, func(a, b comparison) int { return cmp.Compare(a.speedUp(), b.speedUp()) })
		for _, c := range all[:min(shown, len(all))] {
			fmt.Fprintf(w, "| %.2f | %v | %v | `%s` |\n", c.speedUp(), c.own.Median.Round(time.Microsecond), c.peer.Median.Round(time.Microsecond), c.text)
		}
	}
	return err
}

// excessWork says how graphd's hits exceed the peer's, or is empty.
func (c comparison) excessWork() string {
	const factor, growthFactor, negligible = 10, 2, 100
	if len(c.own.Hits) < 2 || c.peer.Error != "" || c.own.Hits[1] < negligible {
		return ""
	}
	growth := func(hits []int64) float64 { return float64(hits[1]+1) / float64(hits[0]+1) }
	switch {
	case c.own.Hits[1] >= factor*c.peer.Hits[1]:
		return "ten times the work"
	case growth(c.own.Hits) > growthFactor*growth(c.peer.Hits):
		return "grows faster"
	}
	return ""
}

func reportWork(w io.Writer, statements []statement, measured map[string]results) (err error) {
	for _, peer := range systems[1:] {
		all, faults := compare(statements, measured[systems[0].name], measured[peer.name])
		if err = errors.Join(err, faults); len(all) == 0 {
			continue
		}
		fmt.Fprintf(w, "\n## Work beside %s, of %d reads\n\n| Excess | graphd's hits | The peer's | Statement |\n|---|--:|--:|---|\n", peer.name, len(all))
		for _, c := range all {
			if excess := c.excessWork(); excess != "" {
				fmt.Fprintf(w, "| %s | %v | %v | `%s` |\n", excess, c.own.Hits, c.peer.Hits, c.text)
			}
		}
	}
	return err
}
