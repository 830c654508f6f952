package apoc

import (
	"regexp"
	"slices"
	"strconv"
	"time"

	"graphd/internal/builtin/procedures"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// batchColumns are those that batching.report begins with.
var batchColumns = params{
	intArg("batches"), intArg("total"), intArg("timeTaken"), intArg("committedOperations"), intArg("failedOperations"),
	intArg("failedBatches"), intArg("retries"), mapArg("errorMessages"), mapArg("batch"), mapArg("operations"),
}

func periodicProcedures() []procedure {
	return []procedure{
		{
			name: "periodic.iterate", args: params{textArg("cypherIterate"), textArg("cypherAction"), mapArg("config")}, writes: true,
			columns: slices.Concat(batchColumns, params{boolArg("wasTerminated"), mapArg("failedParams"), mapArg("updateStatistics")}),
			doc: "Runs the second query for each row of the first, committing in batches. Options: `batchSize` (10000), " +
				"`batchMode` (`BATCH`, `SINGLE`, `BATCH_SINGLE`), `iterateList`, `retries`, `params`, `failedParams`.",
			call: iterate,
		},
		{
			name: "periodic.commit", args: params{textArg("statement"), optionalMap("params")}, writes: true, call: commitRepeatedly,
			columns: params{
				intArg("updates"), intArg("executions"), intArg("runtime"), intArg("batches"), intArg("failedBatches"), mapArg("batchErrors"),
				intArg("failedCommits"), mapArg("commitErrors"), boolArg("wasTerminated"),
			},
			doc: "Runs and commits a query with a `LIMIT` again and again, until it fails or returns 0.",
		},
	}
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

// batching commits the items that it is given in batches, and counts how that went.
type batching struct {
	*proc
	started                        time.Time
	size, maxRetries, failedToKeep int64
	strict                         bool // a failed batch fails the call
	// act does the work of one batch.
	act func(inner *proc, items []value, retry int64)

	batches, failedBatches, total, failed, retries int64
	errors                                         map[string]int64
	failedParams                                   fields
	counters                                       storage.Counters
}

func (p *proc) newBatching(options config, size int64) *batching {
	return &batching{
		proc: p, started: time.Now(), errors: map[string]int64{}, failedParams: fields{},
		size: options.number("batchSize", size, 1), maxRetries: options.number("retries", 0, 0), failedToKeep: options.number("failedParams", -1, -1),
	}
}

// runOver commits what source gives. Like APOC, it counts an empty batch if there is no other.
func (b *batching) runOver(source func(take func(item value))) {
	b.inBatches(func(commit batch) {
		var pending []value
		batchMemory := &call{Context: b.Context}
		defer batchMemory.releaseTo(0)
		source(func(item value) {
			if pending = append(pending, batchMemory.keep(item)); int64(len(pending)) == b.size {
				b.flush(commit, pending)
				pending = nil
				batchMemory.releaseTo(0)
			}
		})
		if len(pending) > 0 {
			b.flush(commit, pending)
		}
		b.batches = max(b.batches, 1)
	})
}

func (b *batching) flush(commit batch, items []value) {
	for retry := int64(0); ; retry++ {
		counters, failure := commit(func(inner *proc) { b.act(inner, items, retry) })
		if b.step(); failure == nil {
			b.counters.Add(counters)
			break
		} else if b.strict {
			must(failure)
		} else if retry == b.maxRetries {
			b.noteFailure(failure, items)
			break
		}
		b.sleep(retryPause)
		b.retries++
	}
	b.batches++
	b.total += int64(len(items))
}

func (b *batching) noteFailure(failure error, items []value) {
	b.failedBatches++
	b.failed += int64(len(items))
	if message := failure.Error(); len(b.errors) < maxErrorMessages || b.errors[message] > 0 {
		b.errors[message]++
	}
	if b.failedToKeep >= 0 { // APOC keeps one more than it is asked to
		b.failedParams[strconv.FormatInt(b.batches, 10)] = b.keep(types.List(slices.Clone(items[:min(b.failedToKeep, int64(len(items)-1))+1])))
	}
}

func (b *batching) report(more ...value) {
	outcome := func(total, failed int64, prefix string) value {
		errors := map[string]int64{}
		for message, count := range b.errors {
			errors[prefix+message] = count
		}
		return types.MapOf(fields{"total": types.Int(total), "committed": types.Int(total - failed), "failed": types.Int(failed), "errors": countsMap(errors)})
	}
	b.yield(append([]value{
		types.Int(b.batches), types.Int(b.total), types.Int(int64(time.Since(b.started).Seconds())), types.Int(b.total - b.failed),
		types.Int(b.failed), types.Int(b.failedBatches), types.Int(b.retries), countsMap(b.errors),
		outcome(b.batches, b.failedBatches, "org.neo4j.graphdb.QueryExecutionException: "), outcome(b.total, b.failed, ""),
	}, more...)...)
}

var ownUnwind = regexp.MustCompile(`(?i)^\s*UNWIND\s+\$_batch\b`)

// iterate passes over parallel and concurrency: one batch after another is an order that parallel ones may take.
func iterate(p *proc, args []value) {
	options, source, action := p.config(args[2]), textOf(args[0]), textOf(args[1])
	b, shared, modes := p.newBatching(options, 10000), options.get(types.MapType, "params"), []string{unwindBatch, wholeBatch, eachItem}
	if !options.flag("iterateList", true) {
		slices.Reverse(modes)
	}
	mode, columns := options.choice("batchMode", modes...), got(p.outer.Host.Columns(source))
	switch {
	case mode == eachItem:
		action = p.binding("$", columns) + action
	case mode == unwindBatch && !ownUnwind.MatchString(action):
		action = "UNWIND $_batch AS _batch " + p.binding("_batch.", columns) + action
	}
	got(p.outer.Host.Columns(action)) // so that a mistake fails the call, not each batch
	b.act = func(inner *proc, items []value, retry int64) {
		run := func(count int, item value) {
			own := types.MapOf(fields{"_batch": types.List(items), "_count": types.Int(b.total + int64(count)), "_retry": types.Int(retry)})
			inner.run(procedures.Nested{Text: action, Params: inner.overlay(shared, own, item).Map(), Writes: true}, func([]string, []value) {})
			inner.releaseTo(0)
		}
		if mode != eachItem {
			run(len(items), types.Null)
			return
		}
		for i, item := range items {
			run(i, item)
		}
	}
	b.runOver(func(take func(value)) {
		p.run(procedures.Nested{Text: source, Params: entries(shared)}, func(columns []string, row []value) { take(rowMap(columns, row)) })
	})
	b.report(types.False, types.MapOf(b.failedParams), countsMap(counterFields(b.counters)))
}

var limitClause = regexp.MustCompile(`(?i)\blimit\b`)

func commitRepeatedly(p *proc, args []value) {
	started, text := time.Now(), textOf(args[0])
	if got(p.outer.Host.Columns(text)); !limitClause.MatchString(text) {
		refuse("the statement sent to apoc.periodic.commit must contain a `limit`")
	}
	var total, executions int64
	errors := map[string]int64{}
	p.inBatches(func(commit batch) {
		for updates := int64(1); updates > 0; {
			_, failure := commit(func(inner *proc) {
				own := types.MapOf(fields{"_count": types.Int(executions), "_total": types.Int(total)})
				updates = inner.runForCount(procedures.Nested{Text: text, Params: inner.overlay(args[1], own).Map(), Writes: true})
			})
			if p.step(); failure != nil {
				errors[failure.Error()], updates = 1, 0
			}
			total, executions = total+updates, executions+min(updates, 1)
		}
	})
	p.yield(types.Int(total), types.Int(executions), types.Int(int64(time.Since(started).Seconds())), types.Int(executions+1),
		integer(len(errors)), countsMap(errors), types.Int(0), emptyMap, types.False)
}

// runForCount returns the sum of a query's first column.
func (p *proc) runForCount(query procedures.Nested) (count int64) {
	if len(got(p.outer.Host.Columns(query.Text))) == 0 {
		refuse("the statement must return a count")
	}
	p.run(query, func(_ []string, row []value) {
		if !row[0].IsNumber() {
			refuse("the statement must return a count, but it returned %s", row[0].Brief())
		}
		count += row[0].Truncated()
	})
	return max(count, 0)
}
