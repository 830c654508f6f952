// Package procedures holds what CALL can run, and the listings behind the SHOW
// commands. It reads the graph through storage and the rest of the server
// through Host, which the engine implements.
//
// A Procedure and a Table never change, so any number of goroutines may share
// them. A table entry is the only place where a procedure is declared: the
// checker, the role checks, SHOW PROCEDURES and the reference all read it.
package procedures

import (
	"strings"

	"graphd/internal/auth"
	"graphd/internal/builtin/functions"
	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Yield takes one row, with a value for each column, and does not keep the slice.
// A procedure returns Yield's error as it is.
type Yield = func(row []types.Value) error

// Procedure is one entry of the table.
type Procedure struct {
	types.ProcedureSignature
	Doc string
	// Only is set if one language has the procedure. There it hides one of its name that both have.
	Only ast.Language
	// Admin procedures need the role admin. Public ones tell nothing about the
	// graph, so they need no role, like those in ModeDBMS.
	Admin, Public bool
	// CreatesNames procedures need the role publisher. Others that may bring in a
	// new label, type or key ask Host.AllowName first.
	CreatesNames bool
	// OnSystem procedures also run on the system database.
	OnSystem bool
	// Brief is set for a listing: the columns that it shows without YIELD.
	Brief []string
	// Call gets a value for each argument, of its type or null, and must not keep
	// the slice. A procedure without columns never yields.
	Call func(ctx *Context, args []types.Value, yield Yield) error

	inCypher25 *Procedure // takes its place there, if not nil
}

// Context is what a procedure runs in.
type Context struct {
	*functions.Context
	Tx   *storage.Tx // nil unless the statement writes
	Host Host
	// Unread, unless nil, marks the columns that the query does not yield, which may be left null.
	Unread []bool
}

// Needs returns the privileges that a caller must have.
func (p *Procedure) Needs() auth.Privilege {
	var needs auth.Privilege
	switch {
	case p.Mode == types.ModeWrite:
		needs = auth.Write
	case p.Mode == types.ModeSchema:
		needs = auth.Schema
	case p.Mode == types.ModeRead && !p.Public:
		needs = auth.Read
	}
	if p.Admin {
		needs |= auth.Admin
	}
	if p.CreatesNames {
		needs |= auth.CreateName
	}
	return needs
}

// ModeName returns the mode as SHOW PROCEDURES spells it.
func (p *Procedure) ModeName() string {
	return [...]string{
		types.ModeRead: "READ", types.ModeWrite: "WRITE", types.ModeSchema: "SCHEMA", types.ModeDBMS: "DBMS",
	}[p.Mode]
}

// Signature returns the name, arguments and columns as SHOW PROCEDURES spells them.
func (p *Procedure) Signature() string {
	if len(p.Columns) == 0 {
		return p.Name + argumentList(p.Args, true)
	}
	return p.Name + argumentList(p.Args, true) + " :: " + argumentList(p.Columns, false)
}

func argumentList(args []types.Arg, defaults bool) string {
	parts := make([]string, len(args))
	for i, arg := range args {
		parts[i] = arg.Name
		if defaults && arg.Optional {
			parts[i] += " = " + defaultText(arg)
		}
		parts[i] += " :: " + arg.Type.String()
	}
	return "(" + strings.Join(parts, ", ") + ")"
}

func defaultText(arg types.Arg) string {
	if arg.Default.Kind() == types.KindString {
		return arg.Default.Str()
	}
	return arg.Default.String()
}
