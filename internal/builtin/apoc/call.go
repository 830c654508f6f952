package apoc

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"graphd/internal/auth"
	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

// abort is the panic that ends a call. It never leaves the package; see the package's comment.
type abort struct {
	err error
	// downstream errors come from the clauses after a procedure, and go back as they are.
	downstream bool
}

// must ends the call unless err is nil.
func must(err error) {
	if err != nil {
		panic(&abort{err: err})
	}
}

// got returns v, or ends the call with err.
func got[T any](v T, err error) T {
	must(err)
	return v
}

// try runs work, and returns the abort that ended it, or nil.
func try(work func()) (ended *abort) {
	defer func() {
		if cause := recover(); cause != nil {
			var ours bool
			if ended, ours = cause.(*abort); !ours {
				panic(cause)
			}
		}
	}()
	work()
	return nil
}

// shielded runs code of another package that calls back. Each callback does its work inside
// protect, so an abort crosses that code as an error, and goes on from here.
func shielded(foreign func(protect func(work func()) error) error) {
	var ended *abort
	err := foreign(func(work func()) error {
		if ended = try(work); ended != nil {
			return ended.err
		}
		return nil
	})
	if ended != nil && err != nil {
		panic(ended)
	}
	must(err)
}

// refuse ends the call for a fault in its arguments.
func refuse(format string, args ...any) { must(refusal(fmt.Sprintf(format, args...))) }

type refusal string

func (r refusal) Error() string { return string(r) }

// valid returns v, or refuses the call for the reason that a library gave.
func valid[T any](v T, err error) T {
	if _, typed := errors.AsType[*types.Error](err); err != nil && !typed {
		refuse("%v", err)
	}
	return got(v, err)
}

// isFault tells a fault in a call, or in a query that it runs, from the errors that keep
// their class: those of limits, roles, constraints and conflicts.
func isFault(err error) bool {
	if _, refused := errors.AsType[refusal](err); refused {
		return true
	}
	e, typed := errors.AsType[*types.Error](err)
	return typed && (strings.HasPrefix(string(e.Class), "Neo.ClientError.Statement.") || e.Class == types.ProcedureNotFound)
}

// clientError words a fault as Neo4j does a plug-in's exception, which frameworks search for.
func (a *abort) clientError(kind, name string) error {
	switch {
	case a == nil:
		return nil
	case a.downstream || !isFault(a.err):
		return a.err
	}
	return types.Errorf(types.ProcedureCallFailed, "", "Failed to invoke %s `%s`: Caused by: java.lang.RuntimeException: %v", kind, name, a.err)
}

// call is one run of a function or procedure, and the account of its memory.
type call struct {
	*functions.Context
	held, charged int64
}

// entrySize is about the bytes of an entry in a Go map, or of a small list or map of Cypher's.
const entrySize = 96

// hold says that the call keeps so many more bytes until it ends. Like all
// the methods below, it ends a call that is cancelled or over the memory limit.
func (c *call) hold(bytes int) {
	const step = 64 << 10
	if c.held += int64(bytes); c.held < c.charged+step {
		c.step()
		return
	}
	more := c.held - c.charged
	c.charged = c.held
	must(c.Guard.Charge(more))
}

// keep is hold for a value in a growing list.
func (c *call) keep(v value) value {
	c.hold(2*types.ValueSize + int(v.Footprint()))
	return v
}

// releaseTo gives back what was held since c.held was mark.
func (c *call) releaseTo(mark int64) {
	if c.held = mark; c.charged > mark {
		c.Guard.Release(c.charged - mark)
		c.charged = mark
	}
}

// step is for a turn of a loop that keeps nothing.
func (c *call) step() { must(c.Guard.Err()) }

// reserve comes before one large allocation.
func (c *call) reserve(bytes int) { must(c.Reserve(int64(bytes))) }

// host returns the server, to a function that reads more of the graph than it was given.
func (c *call) host() procedures.Host {
	host, _ := c.Caller.(procedures.Host)
	if host == nil || c.Graph == nil || !host.User().Can(auth.Read) {
		must(types.Errorf(types.Forbidden, "", "This function reads the graph, which needs the role reader."))
	}
	return host
}

// items returns the items of a list, and none for null. It leaves room for a copy or two.
func (c *call) items(list value) []value {
	if list.IsNull() {
		return nil
	}
	must(c.ReserveItems(3 * min(list.Len(), types.MaxSize/types.ValueSize)))
	return list.Items()
}

// listOf returns the list of f's results, for each of which it holds a little memory.
func listOf[T any](c *call, from []T, f func(T) value) value {
	must(c.ReserveItems(len(from)))
	to := make([]value, len(from))
	for i, item := range from {
		c.hold(entrySize)
		to[i] = f(item)
	}
	return types.List(to)
}

// filter returns a new slice of the items to keep.
func filter[T any](c *call, from []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(from), func(item T) bool {
		c.step()
		return !keep(item)
	})
}

// sortStable sorts in place, and returns its argument.
func sortStable[T any](c *call, all []T, compare func(a, b T) int) []T {
	slices.SortStableFunc(all, func(a, b T) int {
		c.step()
		return compare(a, b)
	})
	return all
}

// builder makes a text under the call's limits.
type builder struct {
	c         *call
	sortsKeys bool // display shows a map in order of key
	strings.Builder
}

func (b *builder) add(pieces ...string) {
	for _, piece := range pieces {
		if b.c.step(); b.Len()+len(piece) > b.Cap() {
			b.c.reserve(2*b.Cap() + len(piece))
			b.Grow(len(piece))
		}
		b.WriteString(piece)
	}
}

// separate adds a delimiter before each item but the first.
func (b *builder) separate(index int, delimiter string) {
	if index > 0 {
		b.add(delimiter)
	}
}

// proc is one run of a procedure.
type proc struct {
	*call
	outer *procedures.Context
	emit  procedures.Yield
}

func (p *proc) yield(row ...value) {
	p.step()
	if err := p.emit(row); err != nil {
		panic(&abort{err: err, downstream: true})
	}
}

func (p *proc) yieldEach(values []value) {
	for i := range values {
		p.yield(values[i : i+1]...)
	}
}

// run runs a query as a part of the statement.
func (p *proc) run(q procedures.Nested, each func(columns []string, row []value)) {
	shielded(func(protect func(func()) error) error {
		return p.outer.Host.RunNested(p.outer, q, func(columns []string, row []value) error {
			return protect(func() { each(columns, row) })
		})
	})
}
