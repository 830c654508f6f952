package engine

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"go.uber.org/zap"

	"graphd/internal/cypher"
	"graphd/internal/types"
)

// The classes of error that only the engine raises.
const (
	authorizationExpired          types.Class = "Neo.ClientError.Security.AuthorizationExpired"
	bookmarkTimeout               types.Class = "Neo.TransientError.Transaction.BookmarkTimeout"
	databaseExists                types.Class = "Neo.ClientError.Database.ExistingDatabaseFound"
	databaseNotFound              types.Class = "Neo.ClientError.Database.DatabaseNotFound"
	databaseUnavailable           types.Class = "Neo.TransientError.General.DatabaseUnavailable"
	forbiddenDueToTransactionType types.Class = "Neo.ClientError.Transaction.ForbiddenDueToTransactionType"
	invalidBookmark               types.Class = "Neo.ClientError.Transaction.InvalidBookmark"
	timedOutByClient              types.Class = "Neo.ClientError.Transaction.TransactionTimedOutClientConfiguration"
	transactionStartFailed        types.Class = "Neo.DatabaseError.Transaction.TransactionStartFailed"
)

var (
	errInterrupted = terminated(types.Terminated, "The client reset or closed the connection.")
	errTerminated  = terminated(types.Terminated, "Explicitly terminated by the user.")
	errRolledBack  = types.Errorf(types.InvalidRequest, "", "The transaction has been rolled back.")
	errCommitted   = types.Errorf(types.InvalidRequest, "", "The transaction has been committed.")
)

func terminated(class types.Class, reason string, args ...any) *types.Error {
	return types.Errorf(class, "", "The transaction has been terminated. Retry your operation in a new transaction, "+
		"and you should see a successful result. "+reason, args...)
}

// clientError returns err as a *types.Error. Any other error is a fault of the
// server's, and is logged.
func (e *Engine) clientError(err error) error {
	if known, ok := errors.AsType[*types.Error](err); ok {
		return known
	}
	e.log.Error("A statement failed unexpectedly", zap.Error(err))
	return &types.Error{Class: types.InternalError, Msg: err.Error(), Cause: err}
}

// recoverInto, when deferred, turns a panic into the error of one statement.
func (e *Engine) recoverInto(err *error) {
	switch value := recover().(type) {
	case nil:
	case *types.Error: // raised by a walk over a value that has no way to return it
		*err = value
	default:
		e.tally.panics.Add(1)
		e.log.Error("A statement panicked", zap.Any("panic", value), zap.Stack("stack"))
		*err = &types.Error{
			Class: types.InternalError, Msg: fmt.Sprintf("The statement failed on a bug in graphd: %v", value),
			Hint: "Its transaction was rolled back, and the server's log has the details",
		}
	}
}

// compileError marks err as found before the query ran, and shows its place in
// text as Neo4j does. An empty text leaves the place out.
func compileError(err error, text string) error {
	found, ok := errors.AsType[*types.Error](err)
	if !ok {
		return err
	}
	marked := *found
	marked.CompileTime = true
	if text == "" || found.Pos.Line == 0 {
		marked.Pos = types.Pos{}
		return &marked
	}
	marked.Pos = clientPos(found.Pos, text)
	marked.Msg, marked.Hint = found.Error()+" "+describePos(marked.Pos)+"\n"+pointAt(text, found.Pos.Offset), ""
	return &marked
}

func (s *statement) compileError(err error) error {
	if s.secret {
		return compileError(err, "")
	}
	return compileError(err, s.text)
}

// misspeltPassword spots the password in a command too garbled for
// cypher.MaskPasswords. It passes over a property called password.
var misspeltPassword = regexp.MustCompile(`(?i)(^|[^.$\w'"])password\s*(['"]|from\b)`)

// parseError is compileError for text that nobody knows the meaning of.
func parseError(err error, text string) error {
	found, ok := errors.AsType[*types.Error](err)
	if !ok || found.Pos.Line == 0 || cypher.MaskPasswords(text) == text && !misspeltPassword.MatchString(text) {
		return compileError(err, text)
	}
	pos := clientPos(found.Pos, text)
	return &types.Error{Class: found.Class, Detail: found.Detail, Pos: pos, CompileTime: true, Msg: found.Error() + " " + describePos(pos)}
}

// clientPos returns pos with its offset in characters, as clients count.
func clientPos(pos types.Pos, text string) types.Pos {
	pos.Offset = utf8.RuneCountInString(text[:min(pos.Offset, len(text))])
	return pos
}

func describePos(pos types.Pos) string {
	return fmt.Sprintf("(line %d, column %d (offset: %d))", pos.Line, pos.Column, pos.Offset)
}

// pointAt quotes the line around a byte offset, with a caret under it. A very
// long line is cut on both sides.
func pointAt(text string, offset int) string {
	const reach = 200
	offset = min(offset, len(text))
	before := text[strings.LastIndexByte(text[:offset], '\n')+1 : offset]
	after, _, _ := strings.Cut(text[offset:], "\n")
	after = strings.TrimSuffix(after, "\r")
	if len(before) > reach {
		before = "..." + strings.ToValidUTF8(before[len(before)-reach:], "")
	}
	if len(after) > reach {
		after = strings.ToValidUTF8(after[:reach], "") + "..."
	}
	return `"` + before + after + "\"\n " + strings.Repeat(" ", utf8.RuneCountInString(before)) + "^"
}
