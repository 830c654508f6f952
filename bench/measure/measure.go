package measure

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"graphd/bench/system"
	"graphd/bench/workload"
)

// maxRuns bounds a loop whatever its budget.
const maxRuns = 5_000_000

// Budget is the time that one workload gets.
type Budget struct {
	WarmUp, Timed time.Duration
	Limit         time.Duration // for one run of a query, and for the first pass
}

// Run measures a workload. A failure is part of the result.
func Run(ctx context.Context, s *system.Server, w workload.Workload, b Budget) Result {
	run := read
	if w.Next != nil {
		run = load
	}
	result, err := run(ctx, s, w, b)
	if err != nil {
		result = Result{Error: err.Error()}
	}
	result.Fingerprint = w.Fingerprint(s.Name)
	return result
}

// steady hides ctx's cancellation from the driver, which would start a goroutine
// for each read and write of the socket. The loops check ctx themselves.
func steady(ctx context.Context) context.Context { return context.WithoutCancel(ctx) }

// read makes a first pass under the time limit, for the answers. If that was
// slow it is the measurement; otherwise a warm-up and the timed passes follow.
func read(ctx context.Context, s *system.Server, w workload.Workload, b Budget) (Result, error) {
	text := w.TextFor(s.Name)
	if s.Name == workload.Neo4j { // its planner is slow enough to distort a first pass
		if _, err := s.Clients[0].Run(steady(ctx), "EXPLAIN "+text, w.Params[:1], 0); err != nil {
			return Result{}, err
		}
	}
	first, err := s.Clients[0].Run(steady(ctx), text, w.Params, b.Limit)
	if err != nil {
		return Result{}, err
	}
	answers, times, timedOut, err := examine(first, w.Ordered, b.Limit)
	if err != nil {
		return Result{}, err
	}
	result := Summarize(times)
	spent := time.Duration(float64(result.Runs) / result.PerSecond * float64(time.Second))
	switch {
	case timedOut:
		result.TimedOut = true
	case w.Clients > 1:
		l := loop{clients: s.Clients[:w.Clients], next: func(i int) (string, workload.Params) { return text, w.Params[i%len(w.Params)] }}
		result, err = l.warmAndTime(ctx, b)
	case spent < b.Limit/3:
		if _, err = passes(ctx, s.Clients[0], text, w.Params, b.WarmUp-spent); err == nil {
			times, err = passes(ctx, s.Clients[0], text, w.Params, b.Timed)
		}
		if err == nil {
			result = Summarize(times)
		}
	}
	if w.Nearest != nil {
		result.Recall = recall(answers, w.Nearest())
	} else {
		result.Answers = answers
	}
	return result, err
}

// examine reads a first pass up to its first time-out, which counts as taking the limit.
func examine(replies []system.Reply, ordered bool, limit time.Duration) (answers []Answer, times []time.Duration, timedOut bool, err error) {
	for _, reply := range replies {
		if reply.TimedOut {
			return answers, append(times, limit), true, nil
		}
		answer, err := NewAnswer(reply.Rows, ordered)
		if err != nil {
			return nil, nil, false, err
		}
		answers, times = append(answers, answer), append(times, reply.Took)
	}
	return answers, times, false, nil
}

// passes makes only whole passes, so that every system is timed on the same mix of parameters.
func passes(ctx context.Context, c system.Client, text string, params []workload.Params, d time.Duration) ([]time.Duration, error) {
	var times []time.Duration
	for began := time.Now(); d > 0 && (times == nil || time.Since(began) < d) && len(times) < maxRuns; {
		replies, err := c.Run(steady(ctx), text, params, 0)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		for _, reply := range replies {
			times = append(times, reply.Took)
		}
	}
	return times, nil
}

// loop has each client send its next statement as soon as the last is answered.
type loop struct {
	clients []system.Client
	next    func(i int) (string, workload.Params)
	sent    atomic.Int64
}

func (l *loop) warmAndTime(ctx context.Context, b Budget) (Result, error) {
	if _, err := l.run(ctx, b.WarmUp); err != nil {
		return Result{}, err
	}
	return l.run(ctx, b.Timed)
}

func (l *loop) run(ctx context.Context, d time.Duration) (Result, error) {
	times, errs := make([][]time.Duration, len(l.clients)), make([]error, len(l.clients))
	var wg sync.WaitGroup
	began, unwatched := time.Now(), steady(ctx)
	for c, client := range l.clients {
		wg.Go(func() {
			for range maxRuns / len(l.clients) {
				text, params := l.next(int(l.sent.Add(1) - 1))
				replies, err := client.Run(unwatched, text, []workload.Params{params}, 0)
				if errs[c] = errors.Join(err, ctx.Err()); errs[c] != nil {
					return
				}
				if times[c] = append(times[c], replies[0].Took); time.Since(began) >= d {
					return
				}
			}
		})
	}
	wg.Wait()
	elapsed := time.Since(began)
	for _, err := range errs {
		if err != nil {
			return Result{}, err
		}
	}
	result := Summarize(slices.Concat(times...))
	if len(l.clients) > 1 {
		result.PerSecond = float64(result.Runs) / elapsed.Seconds()
	}
	return result, nil
}

// load times a workload that writes, then checks that each statement had its effect, once.
func load(ctx context.Context, s *system.Server, w workload.Workload, b Budget) (Result, error) {
	l := loop{clients: s.Clients[:max(w.Clients, 1)], next: w.Next}
	stop := func() error { return nil }
	if w.Background != "" {
		b.Timed *= 2
		stop = repeat(ctx, s.Clients[workload.Clients], w.Background, b.Limit)
	}
	result, err := l.warmAndTime(ctx, b)
	if err = errors.Join(err, stop()); err != nil {
		return Result{}, err
	}
	replies, err := s.Clients[0].Run(ctx, w.Check, []workload.Params{nil}, time.Hour)
	if err != nil {
		return Result{}, err
	}
	sent := int(l.sent.Load())
	if got, want := fmt.Sprint(replies[0].Rows), fmt.Sprintf("[[%d]]", w.Want(sent)); got != want {
		return Result{}, fmt.Errorf("after %d statements, %s gave %s instead of %s", sent, w.Check, got, want)
	}
	return result, nil
}

// repeat runs a query again and again until stop is called, which hangs up on the last run.
func repeat(ctx context.Context, c system.Client, text string, limit time.Duration) (stop func() error) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan error)
	go func() {
		var err error
		for i := 0; i < maxRuns && err == nil; i++ {
			_, err = c.Run(ctx, text, []workload.Params{nil}, limit)
		}
		if ctx.Err() != nil {
			err = nil
		}
		done <- err
	}()
	return func() error {
		cancel()
		return <-done
	}
}

// Exercise runs the short reads among workloads for d, so that a JVM compiles its hot paths.
func Exercise(ctx context.Context, s *system.Server, workloads []workload.Workload, d time.Duration) error {
	reads := slices.DeleteFunc(slices.Clone(workloads), func(w workload.Workload) bool {
		return !w.Short() && w.Class() != "vector" && w.Class() != "text"
	})
	// Two clients leave time to the compiler.
	l := loop{clients: s.Clients[:2], next: func(i int) (string, workload.Params) {
		w := reads[i%len(reads)]
		return w.Text, w.Params[i/len(reads)%len(w.Params)]
	}}
	_, err := l.run(ctx, d)
	return err
}
