package types

// Arg is a parameter of a function or procedure, or a column of a procedure.
type Arg struct {
	Name string
	Type Type
	// Optional parameters come last. A procedure gets Default for one left out.
	Optional bool
	Default  Value
}

// FunctionSignature is what the checker knows of a function.
type FunctionSignature struct {
	Name     string // as documented; calls ignore case
	Args     []Arg
	Variadic bool // the last parameter repeats
	Returns  Type
	// Aggregate functions fold the rows of a group into one value.
	Aggregate bool
	// Volatile functions may answer differently for the same arguments.
	Volatile bool
	// Means names the function that the checker calls in place of this one, so that rules know one name.
	Means string
}

// Mode is the most that a procedure may do.
type Mode uint8

// The modes of procedures.
const (
	ModeRead Mode = iota
	ModeWrite
	ModeSchema
	ModeDBMS
)

// ProcedureSignature is what the checker knows of a procedure. One without
// columns is void: it passes each row through.
type ProcedureSignature struct {
	Name    string
	Args    []Arg
	Columns []Arg
	Mode    Mode
	// ReplacedBy is set if the procedure is deprecated. Warning is told to all who call it.
	ReplacedBy, Warning string
}

// Notification is advice that goes to the client with a result.
type Notification struct {
	Code        string // a Neo4j status code, Neo.ClientNotification.…
	GQLStatus   string
	Title       string
	Description string
	Severity    string // WARNING or INFORMATION
	Category    string // HINT, UNRECOGNIZED, PERFORMANCE, DEPRECATION, SCHEMA, GENERIC, …
	Pos         Pos
}
