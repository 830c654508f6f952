package measure

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"graphd/bench/system"
	"graphd/bench/workload"
)

// maxRuns bounds a loop whatever its budget.
const maxRuns = 5_000_000

// steady hides ctx's cancellation from the driver, which would start a goroutine
// for each read and write of the socket. The loops check ctx themselves.
func steady(ctx context.Context) context.Context { return context.WithoutCancel(ctx) }

// passes makes only whole passes, so that every system is timed on the same mix of parameters.
func passes(ctx context.Context, c system.Client, text string, params []workload.Params, d time.Duration) ([]time.Duration, error) {
	var times []time.Duration
	for began := time.Now(); (times == nil || time.Since(began) < d) && len(times) < maxRuns; {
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

func (l *loop) run(ctx context.Context, d time.Duration) ([]time.Duration, error) {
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
	return slices.Concat(times...), cmp.Or(errs...)
}

// repeat runs a query again and again until stop is called, which hangs up on the last run.
// It counts the runs that finish.
func repeat(ctx context.Context, c system.Client, text string, finished *atomic.Int64) (stop func() error) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan error)
	go func() {
		var err error
		for i := 0; i < maxRuns && err == nil; i++ {
			if _, err = c.Run(ctx, text, []workload.Params{nil}, 0); err == nil {
				finished.Add(1)
			}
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
