// Package semantic checks a parsed query and prepares it for the planner. It
// resolves variables to symbols, infers types, raises every compile-time error
// other than the parser's and a missing parameter, and normalises the tree as the
// "checked" comments in package ast promise. It imports types and ast.
//
// Check and Lift change the tree in place, so they need it to themselves. They
// keep no state between calls. After Check:
//   - exactly one place binds each symbol, and no expression node is shared;
//   - a symbol's Type holds every value that its slot can hold, null included.
package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// Catalog names what a query may call. A lookup returns nil for an unknown name.
type Catalog interface {
	// Function ignores case.
	Function(name string) *types.FunctionSignature
	Procedure(name string) *types.ProcedureSignature
	// FunctionNames and ProcedureNames feed "did you mean".
	FunctionNames() []string
	ProcedureNames() []string
}

// Info is what Check learns of a query.
type Info struct {
	Symbols []*ast.Symbol // by ID
	// Parameters lists the query's own parameters by Index. Lift's values follow.
	Parameters []string
	// Defaults holds the value of each parameter that the client may leave out: an
	// optional argument of a procedure that is called without parentheses.
	Defaults map[string]types.Value
	Columns  []string
	// Reads and Writes tell whether the query reads and changes the graph; Schema,
	// whether it calls a procedure that changes the schema.
	Reads, Writes, Schema bool
	// Batches is set by CALL { } IN TRANSACTIONS.
	Batches bool
	// Database is the name after USE, or empty.
	Database      string
	Names         []Name
	Notifications []types.Notification
}

// NameKind tells labels, relationship types and property keys apart.
type NameKind uint8

// The kinds of name.
const (
	LabelName NameKind = iota
	TypeName
	KeyName
	// LabelOrTypeName is x:Name where x may be a node or a relationship.
	LabelOrTypeName
)

// Name is a label, type or key that the query reads from the graph. Info lists
// each once, at its first read.
type Name struct {
	Kind NameKind
	Text string
	Pos  types.Pos
	// Created tells that the query also writes the name, so it need not exist.
	Created bool
}

// Check annotates and normalises q. Its error is a *types.Error, after which q
// is of no use.
func Check(q *ast.Query, c Catalog) (*Info, error) {
	return nil, types.Errorf(types.InternalError, "", "the query cannot be checked")
}

// Lift replaces the literals of a checked query by parameters, whose values it
// returns; their indexes follow info.Parameters. Queries with equal keys may
// share a plan.
func Lift(q *ast.Query, info *Info) (key string, values []types.Value) {
	return "", nil
}
