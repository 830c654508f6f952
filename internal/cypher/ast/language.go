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
	// Statuses are those of GQL for its refusal, if that is not one of syntax.
	Statuses string
	// Chosen is set if the openCypher TCK wants it refused. Using it then does not make a text
	// without a prefix Cypher 25.
	Chosen bool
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

// as gives the GQL statuses of the feature's refusal.
func (f *Feature) as(statuses string) *Feature {
	f.Statuses = statuses
	return f
}

func added(name string) *Feature   { return &Feature{Name: name, Only: Cypher25} }
func removed(name string) *Feature { return &Feature{Name: name, Only: Cypher5} }
func chosen(name string) *Feature  { return &Feature{Name: name, Only: Cypher25, Chosen: true} }

// All that the parser and the checker do differently in the two languages is listed here. The
// planner and the executor know no language. Functions and procedures say in their tables
// which language has them.
var (
	// NewSyntax stands for whatever makes a text parse only as Cypher 25.
	NewSyntax = added("The statement's syntax")

	GQLClauses           = added("LET, FILTER or FOR")
	Composition          = added("NEXT, WHEN or a query in braces")
	ShowAsClause         = added("SHOW among other clauses")
	ProjectAll           = added("RETURN ALL or WITH ALL")
	ExplicitGrouping     = added("GROUP BY")
	ReadAfterWrite       = added("Reading after writing without WITH")
	OuterBesideAggregate = added("Reading an outer variable beside an aggregate")
	UnreturnedAggregate  = added("An aggregate that is only in ORDER BY or WHERE")
	SortByDroppedInput   = chosen("Sorting by an aggregate of variables that are not returned")

	MatchModes           = added("A match mode").as("42N54")
	PathModes            = added("A path mode")
	SelectorParameter    = added("A parameter in a path selector")
	RepeatedRelationship = chosen("One relationship variable twice in a path")

	StringInterpolation = added("String interpolation")
	AllReduce           = added("allReduce")
	PropertyExists      = added("property_exists")
	Labeled             = added("IS LABELED or IS NOT before a label")
	DynamicLabelTest    = added("A dynamic label in an expression").as("42I59")
	MoreCaseTests       = added("IN, CONTAINS or a label after WHEN")
	SizedNumberTypes    = added("INT64")
	PropertyUniqueness  = added("PROPERTY UNIQUENESS")

	DisjointBatches = added("DISJOINT BY")

	VectorValues  = added("VECTOR or UUID")
	VectorSearch  = added("SEARCH")
	VectorFilters = added("A vector index with filters, or on several labels or types,")

	SetFromEntity     = removed("Setting properties from a node or relationship").as("22N27")
	ReadWhileCreating = removed("Reading an entity in the clause that creates it").as("42I58")
	DollarInName      = removed("A dollar sign in a name")
	WhereAsVariable   = removed("A variable called where before properties")
	IndexProvider     = removed("The option indexProvider").as("42001 22N04")
)
