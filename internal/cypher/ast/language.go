package ast

import "strconv"

// Language is a version of Cypher.
type Language uint8

// The languages. AnyLanguage is the absence of a choice: a text without a prefix, a database
// without a default, or a function that both versions have.
const (
	AnyLanguage Language = 0
	Cypher5     Language = 5
	Cypher25    Language = 25
)

// String spells the language as its prefix does.
func (l Language) String() string { return "CYPHER " + strconv.Itoa(int(l)) }

// Other returns the language that l is not.
func (l Language) Other() Language {
	if l == Cypher25 {
		return Cypher5
	}
	return Cypher25
}

// Feature is something that only one language has.
type Feature struct {
	// Name is the subject of a sentence in an error.
	Name string
	Only Language
}

// Has reports whether the language, which must be a chosen one, has a feature.
func (l Language) Has(f *Feature) bool { return f.Only == l }

// Error says where the feature is to be had. A Feature is the Cause of an error that the other
// language would not have raised.
func (f *Feature) Error() string {
	if f.Only == Cypher5 {
		return f.Name + " is not supported in Cypher 25"
	}
	return f.Name + " needs Cypher 25"
}

// Refusal returns what to tell the client whose statement uses f in the other language.
func (f *Feature) Refusal() (message, hint string) {
	return f.Error(), "To choose the language, begin the statement with " + f.Only.String()
}

func added(name string) *Feature   { return &Feature{name, Cypher25} }
func removed(name string) *Feature { return &Feature{name, Cypher5} }

// All that the parser and the checker do differently in the two languages is listed here. The
// planner and the executor know no language. Functions and procedures say in their tables
// which language has them.
var (
	// NewSyntax stands for whatever makes a text parse only as Cypher 25.
	NewSyntax = added("The statement's syntax")

	ReadAfterWrite = added("Reading after writing without WITH")

	DisjointBatches = added("DISJOINT BY")

	VectorValues  = added("VECTOR or UUID")
	VectorSearch  = added("SEARCH")
	VectorFilters = added("A vector index with filters, or on several labels or types,")

	SetFromEntity = removed("Setting properties from a node or relationship")
)
