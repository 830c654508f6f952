package graphd

import (
	"context"
	"errors"

	"graphd/internal/types"
)

// ErrClosed is the error of a DB that was closed, or of a Tx that has ended.
var ErrClosed = errors.New("graphd: the database is closed, or the transaction has ended")

// Error is the failure of a statement or a commit. One that was stopped by its context fails
// with the context's error instead.
type Error struct {
	// Code is Neo4j's status code, such as Neo.ClientError.Statement.SyntaxError. A
	// transaction that fails with a Neo.TransientError is worth running again.
	Code    string
	Message string
}

func (e *Error) Error() string { return e.Code + ": " + e.Message }

// explain turns an error of the engine's into one of this package's.
func (c *conn) explain(ctx context.Context, err error) error {
	class := types.InternalError
	if known, ok := errors.AsType[*types.Error](err); ok {
		class = known.Class
	}
	switch {
	case class == types.Terminated && ctx.Err() != nil:
		return ctx.Err()
	case class == types.Terminated && c.txContext != nil && c.txContext.Err() != nil:
		return c.txContext.Err()
	case class == "Neo.TransientError.General.DatabaseUnavailable" && c.pool.closed.Load():
		return ErrClosed
	}
	return &Error{Code: string(class), Message: err.Error()}
}
