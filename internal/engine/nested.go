package engine

import (
	"errors"
	"strings"

	"graphd/internal/auth"
	"graphd/internal/builtin/procedures"
	"graphd/internal/exec"
	"graphd/internal/storage"
	"graphd/internal/types"
	"graphd/internal/urlopen"
)

// maxNesting bounds queries that run queries, which could otherwise recurse for ever.
const maxNesting = 32

// nestedHost is the host of a query that a procedure runs, or of a concurrent batch.
type nestedHost struct {
	*host
	depth   int
	effects *effects
}

func (h nestedHost) Revocable(undo, keep func()) { h.effects.add(undo, keep) }

type nestedEmit = func(columns []string, row []types.Value) error

func (h *host) Files() urlopen.Policy { return h.engine().options.Files.Policy }

func (h *host) Columns(text string) ([]string, error) {
	stmt, err := h.prepareNested(text)
	if err != nil {
		return nil, err
	}
	return stmt.columns, nil
}

func (h *host) prepareNested(text string) (*statement, error) {
	stmt, err := (*transaction)(h).prepare(text, nil)
	if err != nil {
		return nil, err
	}
	db, what := h.db.Load(), ""
	switch {
	case stmt.command != nil || stmt.kind >= schemaCommand:
		what = "a schema or administration command"
	case stmt.batches:
		what = "CALL { ... } IN TRANSACTIONS"
	case stmt.explain || stmt.profile:
		what = "EXPLAIN or PROFILE"
	case stmt.database != "" && !strings.EqualFold(stmt.database, db.name):
		what = "a query on another database"
	default:
		return stmt, authorize(h.User(), stmt, db)
	}
	return nil, types.Errorf(types.ProcedureCallFailed, "", "A procedure cannot run %s.", what)
}

func (h *host) RunNested(ctx *procedures.Context, q procedures.Nested, emit nestedEmit) error {
	return nestedHost{host: h, effects: &h.effects}.RunNested(ctx, q, emit)
}

func (h nestedHost) RunNested(ctx *procedures.Context, q procedures.Nested, emit nestedEmit) error {
	if h.depth == maxNesting {
		return types.Errorf(types.ProcedureCallFailed, "", "Queries that procedures run are nested more than %d deep.", maxNesting)
	}
	stmt, err := h.prepareNested(q.Text)
	if err != nil {
		return err
	}
	r := &Result{tx: (*transaction)(h.host), stmt: stmt, db: h.db.Load(), params: q.Params, run: &run{}}
	r.request = exec.Request{
		Graph: ctx.Graph, Guard: ctx.Guard, Clocks: ctx.Clocks, DatabaseID: r.db.id, DatabaseName: r.db.name,
		Host: nestedHost{h.host, h.depth + 1, h.effects}, Notify: func(types.Notification) {}, Files: &h.engine().options.Files,
	}
	if stmt.writes {
		if !q.Writes || ctx.Tx == nil {
			return types.Errorf(types.Forbidden, "", "Writing is not allowed in a query that a procedure runs for reading.")
		}
		r.request.Tx = ctx.Tx
	}
	if ctx.Tx != nil && !q.WritesFirst {
		r.request.Graph = ctx.Tx.Freeze()
	}
	if !h.User().Can(auth.CreateName) {
		r.request.AllowName = h.AllowName
	}
	if err := r.bind(); err != nil {
		return err
	}
	program, err := r.programFor(r.request.Graph)
	if err != nil {
		return err
	}
	return program.Run(&r.request, func(_ *storage.Graph, row []types.Value) error { return emit(stmt.columns, row) })
}

func (h *host) InBatches(ctx *procedures.Context, work func(procedures.Batch) error) error {
	if ctx.Tx == nil || ctx.Tx != h.writer {
		return types.Errorf(types.ProcedureCallFailed, "", "A procedure that commits batches cannot run inside a batch.")
	}
	err := h.writer.StandAside(func() error {
		return work(func(body func(*procedures.Context) error) (storage.Counters, error) { return h.runBatch(ctx, body) })
	})
	h.stoodAside = true
	if errors.Is(err, storage.ErrHasWritten) {
		return &types.Error{
			Class: types.ProcedureCallFailed, Msg: "A procedure that commits batches cannot run in a transaction that has written",
			Hint: "Commit first, and call it in a transaction of its own",
		}
	}
	return err
}

func (h *host) runBatch(ctx *procedures.Context, body func(*procedures.Context) error) (storage.Counters, error) {
	return (*transaction)(h).commitBatch(&h.effects, func(writer *storage.Tx) error {
		inner := *ctx.Context
		inner.Graph, inner.Deleted = writer.Graph(), writer.Deleted
		return body(&procedures.Context{Context: &inner, Tx: writer, Host: ctx.Host})
	})
}

// errBatchesNotRepeated is not transient, or a driver would commit the batches again.
var errBatchesNotRepeated = &types.Error{
	Class: types.ProcedureCallFailed,
	Msg:   "The statement met a conflict after a procedure had committed batches, so it cannot be run again",
	Hint:  "The batches stay committed. Put the writes that follow the call in a statement of their own",
}
