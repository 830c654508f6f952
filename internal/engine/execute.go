package engine

import (
	"errors"
	"fmt"
	"strings"

	"graphd/internal/auth"
	"graphd/internal/exec"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// openResultSize is about how many bytes an open result takes, with its paused stack.
const openResultSize = 8 << 10

// start prepares a statement and runs as much of it as must run before a pull.
func (r *Result) start(query string) (err error) {
	tx, e := r.tx, r.tx.session.engine
	defer e.recoverInto(&err)
	if err := tx.check(); err != nil {
		return err
	}
	tx.guard.SetDeleting(true) // it may be, for all that is known
	if r.stmt, err = tx.prepare(query, &r.clocks.StatementStart); err != nil {
		return err
	}
	if r.db, err = tx.enlist(r.stmt); err != nil {
		return err
	}
	r.list()
	tx.guard.SetDeleting(r.stmt.writes && !r.stmt.grows)
	r.summary.Database, r.summary.Type = r.db.name, r.stmt.typeOn(r.db)
	r.request = exec.Request{
		Guard: &tx.guard, Clocks: &r.clocks, DatabaseID: r.db.id, DatabaseName: r.db.name,
		Host: (*host)(tx), Profile: r.stmt.profile, Notify: r.hooks.notify, Files: &e.options.Files,
	}
	if !tx.user.Profile().Can(auth.CreateName) {
		r.request.AllowName = r.request.Host.AllowName
	}
	if err := r.bind(); err != nil {
		return err
	}
	if len(tx.open) > 1 {
		if err := r.charge(openResultSize); err != nil {
			return err
		}
	}
	r.adviseOnText()
	switch {
	case r.stmt.explain:
		return r.explain()
	case r.stmt.command != nil:
		return r.runCommand()
	case r.stmt.writes && !r.stmt.batches:
		return r.runWriter()
	}
	return r.startStream()
}

// bind lines up the client's parameters and the lifted literals.
func (r *Result) bind() error {
	args := r.argRoom[:0]
	var missing []string
	for _, name := range r.stmt.parameters {
		value, given := types.Null, false
		if r.params != nil {
			value, given = r.params.Get(name)
		}
		if !given {
			if value, given = r.stmt.defaults[name]; !given {
				missing = append(missing, name)
			}
		}
		args = append(args, value)
	}
	args = append(args, r.stmt.literals...)
	r.request.Params = args
	for _, use := range r.stmt.uses {
		if err := use.Check(args); err != nil {
			return r.stmt.compileError(err)
		}
	}
	switch {
	case missing == nil:
		return nil
	case r.stmt.explain:
		r.notify(parametersNotProvided(missing))
		return nil
	}
	err := types.Errorf(types.ParameterMissing, "MissingParameter", "Expected parameter(s): %s", strings.Join(missing, ", "))
	err.CompileTime = true
	return err
}

func (r *Result) charge(n int64) error {
	r.charged += n
	return r.tx.guard.Charge(n)
}

// view returns the graph that a reading statement sees. It never changes.
func (r *Result) view() (g *storage.Graph, err error) {
	switch tx := r.tx; {
	case tx.writer != nil:
		err = tx.writer.Statement(func() error {
			g = tx.writer.Freeze()
			return nil
		})
		return g, err
	case tx.pinned && !tx.readOnly && tx.leaderless == nil:
		r.pin = r.db.store.Pin()
		return r.pin.Graph(), nil
	default:
		return tx.snapshot(), nil
	}
}

// startStream readies a reader, or a query whose writes are all IN TRANSACTIONS.
func (r *Result) startStream() (err error) {
	if r.request.Graph, err = r.view(); err != nil {
		return err
	}
	program, err := r.programFor(r.request.Graph)
	if err != nil {
		return err
	}
	if r.stmt.batches {
		r.allowBatches()
	}
	r.program, r.running = program, true
	if len(r.stmt.columns) == 0 {
		r.runProgram()
		r.program = nil
	}
	return r.err
}

// runWriter runs a writing statement to its end and buffers its rows, as it may
// have to run again after a conflict.
func (r *Result) runWriter() error {
	keep := func(_ *storage.Graph, row []types.Value) error {
		size := int64(len(row)) * types.ValueSize
		for _, v := range row {
			size += v.Footprint()
		}
		if len(r.buffer)+len(row) > cap(r.buffer) {
			if err := r.tx.guard.Allow(int64(cap(r.buffer)) * types.ValueSize * 5 / 4); err != nil {
				return err
			}
		}
		r.buffer = append(r.buffer, row...)
		return r.charge(size)
	}
	err := r.tx.write(r.stmt, func(writer *storage.Tx) error {
		program, err := r.programFor(writer.Graph())
		if err != nil {
			return err
		}
		r.running, r.buffer = true, r.buffer[:0]
		r.request.Tx, r.request.Graph = writer, writer.Freeze()
		return program.Run(&r.request, keep)
	})
	if err != nil {
		return err
	}
	r.summary.Counters.add(r.tx.writer.Counters())
	r.request.Graph = r.tx.writer.Freeze()
	r.afterRun()
	return nil
}

// afterRun completes the outcome of a program that has ended.
func (r *Result) afterRun() {
	if failure, ok := errors.AsType[*types.Error](r.err); ok && r.stmt.batches {
		counted := *failure
		counted.Msg, counted.Hint = fmt.Sprintf("%s (Transactions committed: %d)", failure, r.batches), ""
		counted.Cause, r.err = failure, &counted
	}
	if r.request.Profiled != nil {
		r.summary.Profile = describePlan(r.request.Profiled, r.db.name, true)
	}
}

// runCommand evaluates a command's operands and carries it out.
func (r *Result) runCommand() (err error) {
	operands := operands{}
	if len(r.stmt.operands) > 0 {
		if r.request.Graph, err = r.view(); err != nil {
			return err
		}
		program, err := r.programFor(r.request.Graph)
		if err != nil {
			return err
		}
		err = program.Run(&r.request, func(_ *storage.Graph, row []types.Value) error {
			for i, operand := range r.stmt.operands {
				operands[operand] = row[i]
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	r.running = true
	if r.stmt.profile {
		r.summary.Profile = describePlan(r.stmt.describeCommand(), r.db.name, true)
	}
	return r.stmt.command(r, operands)
}
