package procedures

import (
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Nested is a query that a procedure runs as a part of its own statement.
type Nested struct {
	Text   string
	Params *types.Map
	// Writes allows the query to write, through the context's transaction.
	Writes bool
	// WritesFirst promises that it reads nothing before its first writing clause,
	// which spares the transaction a frozen view and the copying that follows one.
	WritesFirst bool
}

// Nester runs queries for procedures, with the roles and limits of their caller.
type Nester interface {
	// Columns checks a query without running it, and returns its columns.
	Columns(text string) ([]string, error)
	// RunNested runs q on the graph of ctx. While a query that writes is running,
	// emit must not pass rows on to the rest of the statement.
	RunNested(ctx *Context, q Nested, emit func(columns []string, row []types.Value) error) error
	// InBatches lets work commit transactions of its own, which the rest of the
	// statement then sees. It fails if the caller's transaction has written, as a
	// batch might wait for its locks for ever.
	InBatches(ctx *Context, work func(Batch) error) error
}

// Batch runs body, perhaps several times, as the one statement of a new
// transaction, and commits it.
type Batch func(body func(*Context) error) (storage.Counters, error)
