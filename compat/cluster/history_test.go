//go:build compat && linux

package cluster

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/anishathalye/porcupine"
)

// The clients append unique ids to lists. A version stands for a list by its length and a digest.
type version struct{ length, digest int64 }

// with is the arithmetic of appendQuery.
func (v version) with(id int64) version {
	return version{v.length + 1, (v.digest*1000003 + id) % 2147483647}
}

type action int

const (
	appending action = iota
	// confirming reads in a write transaction, which must not be answered from a stale state.
	confirming
	// glancing reads on any member. It may see any prefix that holds what its bookmark stands for.
	glancing
)

type outcome int

const (
	acknowledged outcome = iota
	refused              // with an error that invites the client to try again
	unknown
)

// event is one call by a client. The times are nanoseconds on the test's clock.
type event struct {
	client     string
	action     action
	list, id   int64
	atLeast    int64 // the length that the bookmark stands for
	start, end int64
	outcome    outcome
	saw        version
}

var listModel = porcupine.Model{
	Init: func() any { return version{} },
	Step: func(state, input, _ any) (bool, any) {
		v, e := state.(version), input.(event)
		if e.action == appending {
			v = v.with(e.id)
		}
		return v == e.saw, v
	},
}

// checkHistory judges the events by the lists as they stand at the end.
func checkHistory(events []event, final map[int64][]int64) error {
	byList := map[int64][]event{}
	for list := range final {
		byList[list] = nil
	}
	for _, e := range events {
		byList[e.list] = append(byList[e.list], e)
	}
	var faults []error
	for list, events := range byList {
		if err := checkList(events, final[list]); err != nil {
			faults = append(faults, fmt.Errorf("list %d: %w", list, err))
		}
	}
	return errors.Join(faults...)
}

func checkList(events []event, final []int64) error {
	prefixes := []version{{}}
	made := map[int64]version{}
	for i, id := range final {
		if _, twice := made[id]; twice {
			return fmt.Errorf("applied twice: id %d", id)
		}
		made[id] = prefixes[i].with(id)
		prefixes = append(prefixes, made[id])
	}
	const never = math.MaxInt64
	operations := []porcupine.Operation{{Input: event{action: confirming, saw: prefixes[len(final)]}, Call: never - 1, Return: never}}
	for _, e := range events {
		result, applied := made[e.id]
		switch {
		case e.action == appending && e.outcome == acknowledged && !applied:
			return fmt.Errorf("lost: %+v", e)
		case e.outcome == refused && applied:
			return fmt.Errorf("refused, yet applied: %+v", e)
		case e.outcome == unknown && applied:
			// It may have taken effect at any time after its start. Knowing where keeps the search small.
			e.saw, e.end = result, never-2
		case e.outcome != acknowledged:
			continue
		case e.action == glancing && e.saw.length < e.atLeast:
			return fmt.Errorf("older than its bookmark: %+v", e)
		case e.action == glancing && !slices.Contains(prefixes, e.saw):
			return fmt.Errorf("not a prefix of the commits: %+v", e)
		case e.action == glancing:
			continue
		}
		operations = append(operations, porcupine.Operation{Input: e, Call: e.start, Return: e.end})
	}
	if verdict := porcupine.CheckOperationsTimeout(listModel, operations, patience); verdict != porcupine.Ok {
		return fmt.Errorf("not linearizable (%s)%s", verdict, staleAnswer(operations))
	}
	return nil
}

// staleAnswer names the usual cause of a history that is not linearizable, if it is there.
func staleAnswer(operations []porcupine.Operation) string {
	for _, earlier := range operations {
		for _, later := range operations {
			if a, b := earlier.Input.(event), later.Input.(event); earlier.Return < later.Call && a.saw.length > b.saw.length {
				return fmt.Sprintf(": %+v came after %+v", b, a)
			}
		}
	}
	return ""
}

func TestTheCheckFindsEachAnomaly(t *testing.T) {
	one := version{}.with(1)
	first := event{id: 1, start: 1, end: 2, saw: one}
	for _, c := range []struct {
		want   string
		second event
		final  []int64
	}{
		{"", event{id: 2, saw: one.with(2)}, []int64{1, 2}},
		{"", event{id: 2, outcome: unknown}, []int64{1, 2}},
		{"", event{id: 2, outcome: unknown}, []int64{1}},
		{"", event{action: glancing}, []int64{1}},
		{"lost", event{id: 2, saw: one.with(2)}, []int64{1}},
		{"applied twice", event{id: 2, saw: one.with(2)}, []int64{1, 2, 2}},
		{"refused, yet applied", event{id: 2, outcome: refused}, []int64{1, 2}},
		{"older than its bookmark", event{action: glancing, atLeast: 1}, []int64{1}},
		{"not a prefix", event{action: glancing, saw: one.with(9)}, []int64{1}},
		{"not linearizable", event{action: confirming}, []int64{1}},
		{"not linearizable", event{id: 2, outcome: unknown}, []int64{2, 1}},
		{"not linearizable", event{id: 2, saw: version{}.with(2)}, []int64{1, 2}},
		{"not linearizable", event{action: confirming, saw: one}, []int64{1, 9}},
	} {
		c.second.start, c.second.end = 3, 4
		err := checkHistory([]event{first, c.second}, map[int64][]int64{0: c.final})
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v with %v at the end: got %v, want %q", c.second, c.final, err, c.want)
		}
	}
}
