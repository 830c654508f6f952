package types

import (
	"fmt"
	"strings"
)

// Class is the kind of an Error, for programs. Its value is the Neo4j status
// code, so a package may declare the classes that only it raises.
type Class string

// The classes that several packages raise.
const (
	SyntaxError         Class = "Neo.ClientError.Statement.SyntaxError"
	SemanticError       Class = "Neo.ClientError.Statement.SemanticError"
	TypeError           Class = "Neo.ClientError.Statement.TypeError"
	ArgumentError       Class = "Neo.ClientError.Statement.ArgumentError"
	ArithmeticError     Class = "Neo.ClientError.Statement.ArithmeticError"
	ParameterMissing    Class = "Neo.ClientError.Statement.ParameterMissing"
	EntityNotFound      Class = "Neo.ClientError.Statement.EntityNotFound"
	AccessMode          Class = "Neo.ClientError.Statement.AccessMode"
	ExternalResource    Class = "Neo.ClientError.Statement.ExternalResourceFailed"
	ExecutionFailed     Class = "Neo.DatabaseError.Statement.ExecutionFailed"
	ConstraintViolation Class = "Neo.ClientError.Schema.ConstraintValidationFailed"
	ProcedureNotFound   Class = "Neo.ClientError.Procedure.ProcedureNotFound"
	ProcedureCallFailed Class = "Neo.ClientError.Procedure.ProcedureCallFailed"
	Forbidden           Class = "Neo.ClientError.Security.Forbidden"
	Unauthorized        Class = "Neo.ClientError.Security.Unauthorized"
	InvalidRequest      Class = "Neo.ClientError.Request.Invalid"
	Terminated          Class = "Neo.ClientError.Transaction.Terminated"
	TimedOut            Class = "Neo.ClientError.Transaction.TransactionTimedOut"
	DeadlockDetected    Class = "Neo.TransientError.Transaction.DeadlockDetected"
	OutOfMemory         Class = "Neo.TransientError.General.MemoryPoolOutOfMemoryError"
	InternalError       Class = "Neo.DatabaseError.General.UnknownError"
)

// Transient reports whether the same work may succeed if it is tried again.
func (c Class) Transient() bool { return strings.HasPrefix(string(c), "Neo.TransientError.") }

// Detail names the exact fault as the openCypher TCK does, such as
// "UndefinedVariable". It is empty for a fault that the TCK has no name for.
//
// Package gql knows the GQL statuses of most errors by their class and detail. Where those do not
// settle them, the Detail carries them too.
type Detail string

// As returns the detail with GQL statuses, separated by spaces and outermost first. Those that
// the first always stands under may be left out.
func (d Detail) As(statuses string) Detail { return Detail(d.String() + "=" + statuses) }

// Status is As for a fault that the TCK has no name for.
func Status(statuses string) Detail { return Detail("").As(statuses) }

// String returns the name of the fault.
func (d Detail) String() string {
	name, _, _ := strings.Cut(string(d), "=")
	return name
}

// Statuses returns what was given to As, if anything.
func (d Detail) Statuses() string {
	_, statuses, _ := strings.Cut(string(d), "=")
	return statuses
}

// Pos is a place in a query's text. Offset counts bytes from 0; Line and Column
// count from 1, so the zero Pos means "unknown".
type Pos struct {
	Offset, Line, Column int
}

// Error is a failure that is reported to the client.
type Error struct {
	Class  Class
	Detail Detail
	Msg    string
	Hint   string // the way out, if there is one
	Pos    Pos
	// CompileTime is set on errors found before the query began to run.
	CompileTime bool
	Cause       error
}

// Errorf returns an Error with a formatted message.
func Errorf(class Class, detail Detail, format string, args ...any) *Error {
	return &Error{Class: class, Detail: detail, Msg: fmt.Sprintf(format, args...)}
}

func (e *Error) Error() string {
	if e.Hint == "" {
		return e.Msg
	}
	return e.Msg + ". " + e.Hint
}

// Unwrap returns the error's cause.
func (e *Error) Unwrap() error { return e.Cause }
