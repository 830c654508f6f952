// Package semantic checks a parsed query and prepares it for the planner. It
// resolves variables to symbols, infers types, raises every compile-time error
// other than the parser's and a missing parameter, and normalises the tree as the
// "checked" comments in package ast promise. It imports types, ast and guard.
//
// Check and Lift change the tree in place, so they need it to themselves. They
// keep no state between calls. After Check:
//   - exactly one place binds each symbol, and no expression node is shared;
//   - a symbol's Type holds every value that its slot can hold, null included.
package semantic

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/guard"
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

// Bilingual is a Catalog that can tell whether the other language has a name that it lacks.
type Bilingual interface {
	Catalog
	Other() Catalog
}

// Info is what Check learns of a query.
type Info struct {
	Symbols []*ast.Symbol // by ID
	// Parameters lists the query's own parameters by Index. Lift's values follow.
	Parameters []string
	// ParameterUses lists the places that do not take a parameter of every type.
	ParameterUses []ParameterUse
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

// checker holds the state of one run of Check. Its methods report a fault by
// calling fail, which unwinds to Check.
type checker struct {
	language ast.Language
	catalog  Catalog
	meter    *guard.Meter
	info     *Info
	scope    *scope
	place    place
	// parameters maps a name to its index.
	parameters map[string]int
	// repeats holds the parts of ORDER BY and WHERE that are written like an item.
	repeats map[ast.Expr]repeat
	// unready holds the variables that are declared but may not be read here, each
	// with the message that says so.
	unready map[*ast.Symbol]reason
	style   labelStyle
	names   map[nameKey]nameUse
	// writes counts the updating clauses so far; batchedWrites, those of them that
	// are inside CALL { } IN TRANSACTIONS.
	writes, batchedWrites int
	// starred counts the variables that * has stood for.
	starred int
}

// place says what encloses the part of the query that is being checked. It is
// saved by value and restored on the way out.
type place struct {
	// subquery is the kind of the nearest subquery expression, if there is one.
	subquery ast.SubqueryKind
	// caller is the scope around the nearest CALL { }, if there is one.
	caller           *scope
	inBatch, inUnion bool
	expression
}

// expression is the part of a place that ends where a subquery begins.
type expression struct {
	// grouping is set where an aggregating function may be called.
	grouping *grouping
	// inAggregate is set in an aggregate's arguments, and inLoop in what is
	// evaluated for each item of a list.
	inAggregate, inLoop bool
	sorting             bool // in ORDER BY
	// constant names the clause, such as LIMIT, whose value may not depend on rows.
	constant    string
	caseSubject *ast.Symbol
}

// Check annotates and normalises q, which is Cypher 5. Its error is a *types.Error, after which q
// is of no use.
func Check(q *ast.Query, catalog Catalog) (*Info, error) {
	return CheckWith(q, ast.Cypher5, catalog, nil)
}

// CheckWith is Check in either language, bounded by a meter.
func CheckWith(q *ast.Query, language ast.Language, catalog Catalog, meter *guard.Meter) (info *Info, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case failure:
			info, err = nil, r.err
		default:
			panic(r)
		}
	}()
	c := &checker{language: language, catalog: catalog, meter: meter, info: &Info{}}
	c.completeStandaloneCall(q)
	c.info.Columns = c.query(q, body{})
	c.info.Writes = c.writes > 0
	c.markCreatedNames()
	c.advise(q)
	return c.info, nil
}
