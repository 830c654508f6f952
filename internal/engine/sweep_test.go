//go:build unix && !race

package engine_test

import (
	"fmt"
	"maps"
	"regexp"
	"runtime"
	"runtime/metrics"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"graphd/internal/builtin/procedures"
	"graphd/internal/engine"
	"graphd/internal/guard"
	"graphd/internal/servertest"
	"graphd/internal/types"
)

// The sweep calls every function and procedure that the server lists, with large arguments, so
// that none can forget the time-out or the memory limit. The arguments are computed beforehand
// and the clock starts when they are handed over, so the time and the memory are the call's own.

const (
	sweepRoom    = 64 << 20
	sweepTimeout = 10 * time.Millisecond
	// sweepPatience is time on a processor, to which a busy machine adds little.
	sweepPatience = time.Second
	// sweepSlack is for garbage, which the heap holds beyond the limit while the collector catches up.
	sweepSlack = 48 << 20
)

type sweep struct {
	*client
	limit int64
	whole string // the fingerprint of the graph that the inputs belong to

	mu     sync.Mutex
	inputs map[string]types.Value // by their expressions
	next   []types.Value          // the arguments of the next call
	clock  *time.Timer            // nil until that begins
}

func startSweep(t *testing.T) *sweep {
	runtime.GC()
	s := &sweep{limit: guard.LiveHeap()*3/2 + sweepRoom, inputs: map[string]types.Value{}}
	server, c, _ := start(t, servertest.WithEngine(func(o *engine.Options) { o.MaxMemory = s.limit }))
	s.client = c
	anything := func(name string) types.Arg { return types.Arg{Name: name, Type: types.AnyType} }
	server.Engine.RegisterProcedure(&procedures.Procedure{
		ProcedureSignature: types.ProcedureSignature{Name: "sweep.keep", Args: []types.Arg{anything("expression"), anything("value")}},
		Call: func(_ *procedures.Context, args []types.Value, _ procedures.Yield) error {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.inputs[args[0].Str()] = args[1]
			return nil
		},
	})
	server.Engine.RegisterProcedure(&procedures.Procedure{
		ProcedureSignature: types.ProcedureSignature{Name: "sweep.begin", Columns: []types.Arg{anything("args")}},
		Call: func(ctx *procedures.Context, _ []types.Value, yield procedures.Yield) error {
			g := ctx.Guard
			s.mu.Lock()
			args := types.List(s.next)
			s.clock = time.AfterFunc(sweepTimeout, func() { g.Cancel(types.Errorf(types.TimedOut, "", "The time is up.")) })
			s.mu.Unlock()
			return yield([]types.Value{args})
		},
	})
	return s
}

// restore makes the graph anew unless it is whole. Most calls are rolled back, but some commit batches.
func (s *sweep) restore() {
	const fingerprint = "MATCH (a:Clique)-[r:R]->() WITH count(a.i) AS n, sum(id(r) * (1 + id(a))) AS ids RETURN n, ids, COUNT { () }"
	if s.run(fingerprint) == s.whole {
		return
	}
	for _, statement := range sweepGraph {
		s.run(statement)
	}
	s.whole = s.run(fingerprint)
	s.mu.Lock()
	defer s.mu.Unlock()
	clear(s.inputs)
}

func (s *sweep) input(expression string) types.Value {
	s.mu.Lock()
	v, known := s.inputs[expression]
	s.mu.Unlock()
	if known {
		return v
	}
	if _, err := s.try(sweepScope+"CALL sweep.keep($text, "+expression+") RETURN 1", "text", expression); err != nil {
		s.t.Errorf("%s: %v", expression, err)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.inputs[expression]
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for bad arguments
	return time.Duration(usage.Utime.Nano())
}

// outcome is how one call went.
type outcome struct {
	err   error
	began bool
	spent time.Duration
	peak  int64 // of the heap, with its garbage
}

func (s *sweep) call(statement string, args []types.Value) (o outcome) {
	s.mu.Lock()
	s.next, s.clock = args, nil
	s.mu.Unlock()
	started, done := processorTime(), make(chan error, 1)
	go func() {
		s.begin()
		_, err := s.try(statement)
		s.rollback()
		done <- err
	}()
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	for running := true; running; {
		select {
		case o.err = <-done:
			running = false
		case <-time.After(2 * time.Millisecond):
		}
		metrics.Read(heap)
		o.peak, o.spent = max(o.peak, int64(heap[0].Value.Uint64())), processorTime()-started
		if o.spent > 30*sweepPatience {
			panic("this cannot be stopped: " + statement) // and so the server could not be closed
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if o.began = s.clock != nil; o.began {
		s.clock.Stop()
	}
	return o
}

var unexpectedKey = regexp.MustCompile(`Unexpected configuration key: .*The keys are: (.*)\.`)

// narrow takes from the maps among the arguments the keys that an error says are not known.
func narrow(args []types.Value, err error) (narrowed bool) {
	m := unexpectedKey.FindStringSubmatch(fmt.Sprint(err))
	for i, arg := range args {
		if m != nil && arg.Kind() == types.KindMap {
			known := map[string]types.Value{}
			for key := range strings.SplitSeq(m[1], ", ") {
				if v, given := arg.Map().Get(key); given {
					known[key] = v
				}
			}
			args[i], narrowed = types.MapOf(known), true
		}
	}
	return narrowed
}

// check makes one call, and returns the code of its error.
func (s *sweep) check(t *testing.T, statement string, inputs []string) string {
	args := make([]types.Value, len(inputs))
	for i, expression := range inputs {
		args[i] = s.input(expression)
	}
	o := s.call(statement, args)
	if narrow(args, o.err) {
		o = s.call(statement, args)
	}
	exceeds := func() bool { return o.spent > sweepPatience || o.peak > s.limit+sweepSlack }
	if exceeds() { // unless it does so again, that was the garbage of the calls before it
		runtime.GC()
		o = s.call(statement, args)
	}
	if exceeds() || !o.began || codeOf(o.err) == "UnknownError" {
		t.Errorf("%s\nwith %.300s\ntook %v and %d MiB under a limit of %d, and gave %.300v",
			statement, strings.Join(inputs, "; "), o.spent, o.peak>>20, s.limit>>20, o.err)
		runtime.GC()
	}
	return codeOf(o.err)
}

// sweepListings give each name, its signature, a statement with a gap for its call, and whether it may write.
// What binds a variable, as all() does, is syntax and no call. So is property_exists().
var sweepListings = []string{
	`SHOW FUNCTIONS YIELD name, signature, aggregating WHERE NOT signature CONTAINS 'VARIABLE' AND name <> 'property_exists'
		RETURN name, signature, CASE WHEN aggregating THEN 'UNWIND range(1, 2000000000) AS row ' ELSE '' END + 'WITH %s AS x RETURN x IS NULL', false`,
	`SHOW PROCEDURES YIELD name, signature, returnDescription AS columns, mode WHERE NOT name STARTS WITH 'sweep.'
		RETURN name, signature, 'CALL %s' + coalesce(' YIELD ` + "`' + columns[0].name + '`" + ` AS x', '') + ' RETURN count(*)', mode <> 'READ'`,
}

// entry makes the calls of one signature, and reports whether any got past the checks of its arguments.
func (s *sweep) entry(t *testing.T, language, name, signature, frame string, writes bool) (worked bool) {
	parameters, keyword := sweepParameters(signature)
	gaps := make([]string, len(parameters))
	for i := range gaps {
		gaps[i] = fmt.Sprintf("args[%d]", i)
	}
	statement := language + "CALL sweep.begin() YIELD args " + fmt.Sprintf(frame, name+"("+strings.Join(append(gaps, keyword...), ", ")+")")
	for _, inputs := range sweepCalls(parameters) {
		if strings.HasPrefix(name, "gds.") {
			s.run("CALL gds.graph.drop('g', false) YIELD graphName RETURN 1")
			s.run(sweepProjection)
		}
		code := s.check(t, statement, inputs)
		worked = worked || !slices.Contains(inputs, "null") && (code == "" || code == "TransactionTimedOut" || code == "MemoryPoolOutOfMemoryError")
		if writes {
			s.restore()
		}
	}
	return worked
}

// A signature that both languages have is called once.
func TestEveryFunctionAndProcedureHeedsTheLimits(t *testing.T) {
	s, worked, called := startSweep(t), map[string]bool{}, map[string]bool{}
	s.restore()
	for _, listing := range sweepListings {
		for _, language := range []string{"CYPHER 5 ", "CYPHER 25 "} {
			records, err := s.mustOpen(language + listing).Collect(ctx)
			if err != nil {
				t.Fatal(err)
			}
			for _, record := range records {
				row, name, signature := record.Values, record.Values[0].(string), record.Values[1].(string)
				if !called[signature] {
					called[signature] = true
					t.Run(name, func(t *testing.T) {
						worked[name] = s.entry(t, language, name, signature, row[2].(string), row[3].(bool)) || worked[name]
					})
				}
			}
		}
	}
	refusing := slices.DeleteFunc(slices.Sorted(maps.Keys(worked)), func(name string) bool { return worked[name] })
	t.Logf("%d of %d names refuse all their arguments: %v", len(refusing), len(worked), refusing)
	if len(refusing) > 10+len(worked)/8 {
		t.Error("too few calls do any work; sweepInputs needs entries that suit them")
	}
}

func TestTheFilterOfASearchHeedsTheLimits(t *testing.T) {
	s := startSweep(t)
	s.restore()
	s.run("CYPHER 25 CREATE VECTOR INDEX filtered FOR (n:Clique) ON n.vector WITH [n.i]")
	const statement = "CYPHER 25 CALL sweep.begin() YIELD args MATCH (n) SEARCH n IN (VECTOR INDEX filtered FOR [1, 0] WHERE n.i IN args[0] LIMIT 1) RETURN n.i"
	for _, list := range []string{vastRange, "range(1, 300000)", words, manyTexts} {
		s.check(t, statement, []string{list})
	}
}
