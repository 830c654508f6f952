package measure

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"graphd/bench/system"
	"graphd/bench/workload"
)

// rounds is into how many parts the time of a workload is cut.
const rounds = 8

// Budget is the time that one workload gets.
type Budget struct {
	WarmUp, Timed time.Duration
	Limit         time.Duration // for one run of a query, and for the first pass
}

// Entry is a workload to be measured on a system.
type Entry struct {
	Server   *system.Server
	Workload workload.Workload
	Budget   Budget
}

// Run measures the entries, whose servers it leaves paused. They take turns, a round at a
// time, so that a slow spell of the machine falls on all alike. A failure is part of a result.
func Run(ctx context.Context, entries ...Entry) []Result {
	trials := make([]*trial, len(entries))
	for i, e := range entries {
		trials[i] = &trial{Entry: e}
		trials[i].turn(func(t *trial) error { return t.begin(ctx) })
	}
	for round := range time.Duration(rounds) {
		for _, t := range trials {
			if left := t.Budget.Timed*(round+1)/rounds - t.spent; left > 0 && !t.settled && t.err == nil {
				t.turn(func(t *trial) error { return t.sample(ctx, left) })
			}
		}
	}
	results := make([]Result, len(entries))
	for i, t := range trials {
		t.turn(func(t *trial) error { return t.end(ctx) })
		results[i] = t.result()
	}
	return results
}

// trial is the measurement of one entry.
type trial struct {
	Entry
	text           string
	loop           *loop // nil for a read by one client
	stopBackground func() error
	finished       atomic.Int64 // runs of the background query

	answers []Answer
	times   []time.Duration
	spent   time.Duration
	// settled says that the first pass was slow enough to be the measurement.
	settled, timedOut bool
	err               error
}

func (t *trial) turn(work func(*trial) error) {
	t.err = errors.Join(t.err, t.Server.Resume())
	t.err = errors.Join(t.err, work(t))
	t.err = errors.Join(t.err, t.Server.Pause())
}

func (t *trial) begin(ctx context.Context) error {
	w, clients := t.Workload, t.Server.Clients
	warmUp := t.Budget.WarmUp
	if w.Next != nil {
		t.loop = &loop{clients: clients[:max(w.Clients, 1)], next: w.Next}
		if w.Background != "" {
			t.stopBackground = repeat(ctx, clients[workload.Clients], w.Background, &t.finished)
		}
	} else {
		if err := t.firstPass(ctx); err != nil || t.settled {
			return err
		}
		if w.Clients > 1 {
			t.loop = &loop{clients: clients[:w.Clients], next: func(i int) (string, workload.Params) { return t.text, w.Params[i%len(w.Params)] }}
		} else {
			warmUp -= t.spent
		}
	}
	var err error
	if warmUp > 0 {
		err = t.sample(ctx, warmUp)
	}
	t.times, t.spent = nil, 0
	t.finished.Store(0)
	return err
}

// firstPass collects the answers of a read, under the time limit.
func (t *trial) firstPass(ctx context.Context) error {
	w, client := t.Workload, t.Server.Clients[0]
	t.text = w.TextFor(t.Server.Name)
	if t.Server.Name == workload.Neo4j { // its planner is slow enough to distort a first pass
		if _, err := client.Run(steady(ctx), "EXPLAIN "+t.text, w.Params[:1], 0); err != nil {
			return err
		}
	}
	replies, err := client.Run(steady(ctx), t.text, w.Params, t.Budget.Limit)
	if err != nil {
		return err
	}
	for _, reply := range replies {
		if t.timedOut = reply.TimedOut; t.timedOut {
			t.times = append(t.times, t.Budget.Limit)
			break
		}
		answer, err := NewAnswer(reply.Rows, w.Ordered)
		if err != nil {
			return err
		}
		t.answers, t.times, t.spent = append(t.answers, answer), append(t.times, reply.Took), t.spent+reply.Took
	}
	t.settled = t.timedOut || w.Clients <= 1 && t.spent >= t.Budget.Limit/3
	return nil
}

// sample runs the workload for at least d.
func (t *trial) sample(ctx context.Context, d time.Duration) (err error) {
	var times []time.Duration
	began := time.Now()
	if t.loop != nil {
		times, err = t.loop.run(ctx, d)
	} else {
		times, err = passes(ctx, t.Server.Clients[0], t.text, t.Workload.Params, d)
	}
	t.spent += time.Since(began)
	t.times = append(t.times, times...)
	return err
}

// end checks that each statement of a load had its effect, once.
func (t *trial) end(ctx context.Context) (err error) {
	if t.stopBackground != nil {
		err = t.stopBackground()
	}
	w := t.Workload
	if w.Next == nil || err != nil || t.err != nil {
		return err
	}
	replies, err := t.Server.Clients[0].Run(ctx, w.Check, []workload.Params{nil}, time.Hour)
	if err != nil {
		return err
	}
	sent := int(t.loop.sent.Load())
	if got, want := fmt.Sprint(replies[0].Rows), fmt.Sprintf("[[%d]]", w.Want(sent)); got != want {
		return fmt.Errorf("after %d statements, %s gave %s instead of %s", sent, w.Check, got, want)
	}
	return nil
}

func (t *trial) result() Result {
	w := t.Workload
	if t.err != nil {
		return Result{Error: t.err.Error(), Fingerprint: w.Fingerprint(t.Server.Name)}
	}
	r := Summarize(t.times)
	r.TimedOut, r.Fingerprint = t.timedOut, w.Fingerprint(t.Server.Name)
	if w.Clients > 1 && !t.settled {
		r.PerSecond = float64(r.Runs) / t.spent.Seconds()
	}
	if w.Background != "" {
		r.Background = new(t.finished.Load())
	}
	if w.Nearest != nil {
		r.Recall = recall(t.answers, w.Nearest())
	} else {
		r.Answers = t.answers
	}
	return r
}
