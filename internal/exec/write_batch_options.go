package exec

import (
	"math"
	"time"

	"graphd/internal/guard"
	"graphd/internal/types"
)

const (
	defaultBatchRows = 1000
	defaultRetry     = 30 * time.Second
	// mostLanes bounds the batches that one statement runs at once.
	mostLanes = 256
)

// batchOptions holds the values of the options of IN TRANSACTIONS for one run.
type batchOptions struct {
	size  int64
	width int // how many batches may run at once
	retry time.Duration
}

func (p *batchPlan) evalOptions(m *machine) (o batchOptions, err error) {
	if o.width, err = p.evalWidth(m); err != nil {
		return o, err
	}
	if o.size, err = p.evalSize(m); err != nil {
		return o, err
	}
	o.retry, err = p.evalRetry(m)
	return o, err
}

func badBatchOption(option string, v types.Value, wanted string) error {
	return types.Errorf(types.ArgumentError, types.Status("22N03"), "%s: Invalid input. '%s' is not a valid value. Must be %s.", option, v.Brief(), wanted)
}

// evalWidth accepts any integer: as in Neo4j, one below 1 counts back from the number of cores.
func (p *batchPlan) evalWidth(m *machine) (int, error) {
	switch {
	case !p.Options.Concurrent:
		return 1, nil
	case p.concurrency == nil:
		return guard.Cores(), nil
	}
	v, err := p.concurrency(m.Frame)
	switch {
	case err != nil:
		return 0, err
	case v.Kind() != types.KindInt:
		return 0, badBatchOption("IN … CONCURRENT TRANSACTIONS", v, "an integer")
	case v.Int() <= 0:
		return int(max(int64(guard.Cores())+v.Int(), 1)), nil
	}
	return int(min(v.Int(), mostLanes)), nil
}

func (p *batchPlan) evalSize(m *machine) (int64, error) {
	if p.rows == nil {
		return defaultBatchRows, nil
	}
	v, err := p.rows(m.Frame)
	if err == nil && (v.Kind() != types.KindInt || v.Int() <= 0) {
		err = badBatchOption("OF … ROWS", v, "a positive integer")
	}
	return v.Int(), err
}

func (p *batchPlan) evalRetry(m *machine) (time.Duration, error) {
	switch {
	case !p.Options.Retry:
		return 0, nil
	case p.retryFor == nil:
		return defaultRetry, nil
	}
	v, err := p.retryFor(m.Frame)
	switch {
	case err != nil:
		return 0, err
	case !v.IsNumber() || math.IsNaN(v.Number()) || v.Number() < 0:
		return 0, badBatchOption("FOR … SECONDS", v, "a non-negative number")
	}
	return time.Duration(min(v.Number(), math.MaxInt32) * float64(time.Second)), nil
}
