package apoc

import (
	"regexp"
	"strconv"
	"time"

	"graphd/internal/builtin/procedures"
	"graphd/internal/storage"
	"graphd/internal/types"
)

func periodicProcedures() []procedure {
	return []procedure{{
		name: "periodic.iterate", args: params{textArg("cypherIterate"), textArg("cypherAction"), mapArg("config")}, writes: true,
		columns: params{
			intArg("batches"), intArg("total"), intArg("timeTaken"), intArg("committedOperations"), intArg("failedOperations"),
			intArg("failedBatches"), intArg("retries"), mapArg("errorMessages"), mapArg("batch"), mapArg("operations"),
			boolArg("wasTerminated"), mapArg("failedParams"), mapArg("updateStatistics"),
		},
		doc: "Runs the second query for each row of the first, committing in batches. Options: `batchSize` (10000), " +
			"`batchMode` (`BATCH`, `SINGLE`, `BATCH_SINGLE`), `iterateList`, `retries`, `params`, `failedParams`.",
		call: iterate,
	}}
}

// The ways to hand a batch to the action.
const (
	unwindBatch = "BATCH"        // one run, with a row for each item
	wholeBatch  = "BATCH_SINGLE" // one run, with the items in $_batch
	eachItem    = "SINGLE"       // one run for each item
)

const (
	retryPause = 100 * time.Millisecond
	// maxErrorMessages bounds the different messages that are counted.
	maxErrorMessages = 1000
)

var ownUnwind = regexp.MustCompile(`(?i)^\s*UNWIND\s+\$_batch\b`)

// iteration is one call of apoc.periodic.iterate.
type iteration struct {
	*procedures.Context
	action, mode                   string
	params                         *types.Map
	size, maxRetries, failedToKeep int64

	pending           []value // the items of the next batch, as maps
	pendingHeld, kept holding

	batches, failedBatches, total, failed, retries int64
	errors                                         map[string]int64
	failedParams                                   map[string]value
	counters                                       storage.Counters
}

func iterate(ctx *procedures.Context, args []value, yield procedures.Yield) error {
	started, source := time.Now(), textOf(args[0])
	it := &iteration{
		Context: ctx, pendingHeld: holding{guard: ctx.Guard}, kept: holding{guard: ctx.Guard},
		errors: map[string]int64{}, failedParams: map[string]value{},
	}
	defer it.pendingHeld.release()
	defer it.kept.release()
	if err := it.configure(args[2]); err != nil {
		return err
	}
	if err := it.prepare(source, textOf(args[1])); err != nil {
		return err
	}
	err := ctx.Host.InBatches(ctx, func(commit procedures.Batch) error {
		err := ctx.Host.RunNested(ctx, procedures.Nested{Text: source, Params: it.params}, func(columns []string, row []value) error {
			if err := it.take(columns, row); err != nil || int64(len(it.pending)) < it.size {
				return err
			}
			return it.flush(commit)
		})
		if err != nil || len(it.pending) == 0 {
			return err
		}
		return it.flush(commit)
	})
	if err != nil {
		return err
	}
	return yield(it.report(time.Since(started)))
}

func (it *iteration) configure(options value) error {
	c := newConfig(options)
	it.size, it.maxRetries, it.failedToKeep = c.number("batchSize", 10000, 1), c.number("retries", 0, 0), c.number("failedParams", -1, -1)
	it.params = entries(c.get(types.MapType, "params"))
	if c.flag("iterateList", true) {
		it.mode = c.choice("batchMode", unwindBatch, wholeBatch, eachItem)
	} else {
		it.mode = c.choice("batchMode", eachItem, unwindBatch, wholeBatch)
	}
	c.ignore("parallel", "concurrency", "planner") // one batch after another is an order that parallel ones may take
	return c.check()
}

// prepare checks both queries, so that a mistake in one fails the call, not each batch.
func (it *iteration) prepare(source, action string) error {
	columns, err := it.Host.Columns(source)
	if err != nil {
		return err
	}
	switch {
	case it.mode == eachItem:
		action = binding("$", columns) + action
	case it.mode == unwindBatch && !ownUnwind.MatchString(action):
		action = "UNWIND $_batch AS _batch " + binding("_batch.", columns) + action
	}
	it.action = action
	_, err = it.Host.Columns(action)
	return err
}

func (it *iteration) take(columns []string, row []value) error {
	item, err := rowMap(columns, row)
	if err != nil {
		return err
	}
	it.pending = append(it.pending, item)
	return it.pendingHeld.add(types.ValueSize + item.Footprint())
}

// flush commits the pending items. It fails only if the whole call must stop.
func (it *iteration) flush(commit procedures.Batch) error {
	var failure error
	for retry := int64(0); ; retry++ {
		var counters storage.Counters
		if counters, failure = commit(func(ctx *procedures.Context) error { return it.act(ctx, retry) }); failure == nil {
			it.counters.Add(counters)
		}
		if failure == nil || retry == it.maxRetries {
			break
		}
		if err := sleep(it.Guard, retryPause); err != nil {
			return err
		}
		it.retries++
	}
	if failure != nil {
		if err := it.noteFailure(failure); err != nil {
			return err
		}
	}
	it.batches++
	it.total += int64(len(it.pending))
	it.pending = nil
	it.pendingHeld.release()
	return it.Guard.Err()
}

func (it *iteration) act(ctx *procedures.Context, retry int64) error {
	shared := overlay(it.params, types.MapOf(map[string]value{
		"_batch": types.List(it.pending), "_count": types.Int(it.total), "_retry": types.Int(retry),
	}).Map()).Map()
	run := func(given *types.Map) error {
		return ctx.Host.RunNested(ctx, procedures.Nested{Text: it.action, Params: given, Writes: true},
			func([]string, []value) error { return nil })
	}
	if it.mode != eachItem {
		return run(shared)
	}
	for i, item := range it.pending {
		count := &types.Map{Keys: []string{"_count"}, Values: []value{types.Int(it.total + int64(i))}}
		if err := run(overlay(shared, count, item.Map()).Map()); err != nil {
			return err
		}
	}
	return nil
}

func (it *iteration) noteFailure(failure error) error {
	it.failedBatches++
	it.failed += int64(len(it.pending))
	if message := failure.Error(); len(it.errors) < maxErrorMessages || it.errors[message] > 0 {
		it.errors[message]++
	}
	if it.failedToKeep < 0 {
		return nil
	}
	kept := types.List(append([]value(nil), it.pending[:min(it.failedToKeep, int64(len(it.pending)))]...))
	it.failedParams[strconv.FormatInt(it.batches, 10)] = kept
	return it.kept.add(types.ValueSize + kept.Footprint())
}

func (it *iteration) report(took time.Duration) []value {
	errors, c := countsMap(it.errors), it.counters
	outcome := func(total, failed int64) value {
		return types.MapOf(map[string]value{
			"total": types.Int(total), "committed": types.Int(total - failed), "failed": types.Int(failed), "errors": errors,
		})
	}
	return []value{
		types.Int(it.batches), types.Int(it.total), types.Int(int64(took.Seconds())), types.Int(it.total - it.failed),
		types.Int(it.failed), types.Int(it.failedBatches), types.Int(it.retries), errors,
		outcome(it.batches, it.failedBatches), outcome(it.total, it.failed), types.False, types.MapOf(it.failedParams),
		countsMap(map[string]int64{
			"nodesCreated": c.NodesCreated, "nodesDeleted": c.NodesDeleted, "propertiesSet": c.PropertiesSet,
			"relationshipsCreated": c.RelsCreated, "relationshipsDeleted": c.RelsDeleted,
			"labelsAdded": c.LabelsAdded, "labelsRemoved": c.LabelsRemoved,
		}),
	}
}

func countsMap(counts map[string]int64) value {
	m := make(map[string]value, len(counts))
	for key, n := range counts {
		m[key] = types.Int(n)
	}
	return types.MapOf(m)
}
