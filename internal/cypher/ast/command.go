package ast

import "graphd/internal/types"

// Script is the whole text of one statement: its prefixes and what they apply to.
type Script struct {
	Span
	Statement        Statement
	Explain, Profile bool
	// Language is the one that the text was parsed in.
	Language Language
	// Options holds the pairs after CYPHER, in lower case; a version is under the
	// key "version".
	Options map[string]string
	// Database is the name in a USE that opens the statement. A query also keeps
	// its Use clauses.
	Database string
}

// Commands are the statements other than queries; the semantic pass does not see
// them. Where a command takes a name or a password, the field is a string *Literal
// or a *Parameter, or nil if it was left out. Options is a *MapLiteral, a
// *Parameter or nil.

// IndexKind is a kind of index, spelt as in Cypher.
type IndexKind string

// The kinds of index.
const (
	RangeIndex    IndexKind = "RANGE"
	TextIndex     IndexKind = "TEXT"
	PointIndex    IndexKind = "POINT"
	LookupIndex   IndexKind = "LOOKUP"
	FulltextIndex IndexKind = "FULLTEXT"
	VectorIndex   IndexKind = "VECTOR"
)

// SchemaTarget is what an index or a constraint covers. The parser has checked that
// the properties belong to the pattern's variable, and how many there may be.
type SchemaTarget struct {
	OnRels bool
	Tokens []string // labels or types: none for a lookup index, several only for a full-text or vector one
	Keys   []string // for a vector index, that of the vector and then those after WITH
}

// CreateIndex is CREATE INDEX.
type CreateIndex struct {
	Span
	SchemaTarget
	Kind        IndexKind
	Language    Language // some options are judged by it
	Name        Expr
	IfNotExists bool
	Options     Expr
}

// DropIndex is DROP INDEX.
type DropIndex struct {
	Span
	Name     Expr
	IfExists bool
}

// ConstraintKind is what a constraint requires, spelt as after IS.
type ConstraintKind string

// The kinds of constraint.
const (
	UniqueConstraint    ConstraintKind = "UNIQUE"
	KeyConstraint       ConstraintKind = "KEY"
	ExistenceConstraint ConstraintKind = "NOT NULL"
	TypeConstraint      ConstraintKind = "TYPED"
)

// CreateConstraint is CREATE CONSTRAINT.
type CreateConstraint struct {
	Span
	SchemaTarget
	Kind        ConstraintKind
	Type        types.Type // of a TypeConstraint, as written
	Name        Expr
	IfNotExists bool
	Options     Expr
}

// DropConstraint is DROP CONSTRAINT.
type DropConstraint struct {
	Span
	Name     Expr
	IfExists bool
}

// Listing is a SHOW or TERMINATE command. Only those on transactions have more
// than one step; each step runs once for every row of the steps before it.
type Listing struct {
	Span
	Steps  []*Show
	Return *Projection // nil without RETURN
}

// ShowKind says what a step of a Listing lists, spelt as in Cypher.
type ShowKind string

// The kinds of step.
const (
	ShowIndexes           ShowKind = "SHOW INDEXES"
	ShowConstraints       ShowKind = "SHOW CONSTRAINTS"
	ShowDatabases         ShowKind = "SHOW DATABASES"
	ShowDefaultDatabase   ShowKind = "SHOW DEFAULT DATABASE"
	ShowHomeDatabase      ShowKind = "SHOW HOME DATABASE"
	ShowFunctions         ShowKind = "SHOW FUNCTIONS"
	ShowProcedures        ShowKind = "SHOW PROCEDURES"
	ShowSettings          ShowKind = "SHOW SETTINGS"
	ShowTransactions      ShowKind = "SHOW TRANSACTIONS"
	ShowUsers             ShowKind = "SHOW USERS"
	ShowCurrentUser       ShowKind = "SHOW CURRENT USER"
	ShowServers           ShowKind = "SHOW SERVERS"
	ShowRoles             ShowKind = "SHOW ROLES"
	TerminateTransactions ShowKind = "TERMINATE TRANSACTIONS"
)

// Show is one step of a Listing. Without YIELD it gives the default columns.
type Show struct {
	Span
	Kind ShowKind
	// Only narrows the list, and is empty for ALL. For indexes it is an IndexKind,
	// for constraints a ConstraintKind, for functions "BUILT IN" or "USER DEFINED",
	// and for roles "POPULATED".
	Only string
	// Entity narrows constraints to "NODE" or "RELATIONSHIP".
	Entity string
	// Names picks a database, settings or transactions. It gives a string or a
	// list of strings, and may read the variables of earlier steps.
	Names      Expr
	Executable bool   // EXECUTABLE [BY ...]
	User       string // of EXECUTABLE BY; empty for the current user
	WithUsers  bool   // SHOW ROLES WITH USERS
	WithAuth   bool   // SHOW USERS WITH AUTH
	YieldAll   bool
	Yields     []*Yield
	// Then holds ORDER BY, SKIP, LIMIT and WHERE as a WITH *, or is nil.
	Then *Projection
}

// UserSettings is what CREATE USER and ALTER USER may set; nil leaves a setting alone.
type UserSettings struct {
	Password       Expr
	Encrypted      bool
	ChangeRequired *bool
	Suspended      *bool
	HomeDatabase   Expr
}

// CreateUser is CREATE [OR REPLACE] USER.
type CreateUser struct {
	Span
	UserSettings
	Name                 Expr
	Replace, IfNotExists bool
}

// AlterUser is ALTER USER.
type AlterUser struct {
	Span
	UserSettings
	Name               Expr
	IfExists           bool
	RemoveHomeDatabase bool
}

// RenameUser is RENAME USER.
type RenameUser struct {
	Span
	Name, To Expr
	IfExists bool
}

// DropUser is DROP USER.
type DropUser struct {
	Span
	Name     Expr
	IfExists bool
}

// ChangePassword is ALTER CURRENT USER SET PASSWORD FROM old TO new.
type ChangePassword struct {
	Span
	Old, New Expr
}

// GrantRoles is GRANT ROLE ... TO or REVOKE ROLE ... FROM.
type GrantRoles struct {
	Span
	Revoke       bool
	Roles, Users []Expr
}

// CreateDatabase is CREATE [OR REPLACE] DATABASE.
type CreateDatabase struct {
	Span
	Name                 Expr
	Replace, IfNotExists bool
	Source               Expr // after CLONE, or nil
	Options              Expr
	Wait                 bool
	Language             Language // after DEFAULT LANGUAGE
}

// AlterDatabase sets the default language of a database, or with AnyLanguage removes it.
type AlterDatabase struct {
	Span
	Name     Expr
	IfExists bool
	Language Language
	Wait     bool
}

// DropDatabase is DROP DATABASE.
type DropDatabase struct {
	Span
	Name     Expr
	IfExists bool
	Wait     bool
}

func (*CreateIndex) statement()      {}
func (*DropIndex) statement()        {}
func (*CreateConstraint) statement() {}
func (*DropConstraint) statement()   {}
func (*Listing) statement()          {}
func (*CreateUser) statement()       {}
func (*AlterUser) statement()        {}
func (*RenameUser) statement()       {}
func (*DropUser) statement()         {}
func (*ChangePassword) statement()   {}
func (*GrantRoles) statement()       {}
func (*CreateDatabase) statement()   {}
func (*AlterDatabase) statement()    {}
func (*DropDatabase) statement()     {}
