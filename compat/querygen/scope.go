package querygen

import (
	"slices"
	"strings"
)

// kind is the type of a variable. Each may also be null.
type kind uint8

const (
	node kind = iota
	rel
	path
	nodeList
	relList
	integer
	text
	mixed // any value that the property v may have
	integerList
	bag        // integers, in no particular order
	chosenPath // one of several equally short paths, so only its length may be read
)

var prefixes = [...]string{"n", "r", "p", "ns", "rs", "i", "s", "v", "is", BagPrefix, "q"}

type variable struct {
	name string
	kind kind
}

// identity is an expression that orders the variable's values, and is the same for
// two of them only if no query can tell them apart.
func (v variable) identity() string {
	switch v.kind {
	case node, rel:
		return v.name + ".id"
	case path:
		return "[x IN nodes(" + v.name + ") + relationships(" + v.name + ") | x.id]"
	case nodeList, relList:
		return "[x IN " + v.name + " | x.id]"
	case chosenPath:
		return "length(" + v.name + ")"
	case bag:
		return "COLLECT { UNWIND " + v.name + " AS x RETURN x ORDER BY x }"
	}
	return v.name
}

// scope is what a clause may read.
type scope struct {
	variables []variable
	// rows is a rough bound on the work so far, which keeps queries from exploding.
	rows float64
	// written is set after a write, when an entity may lack the id that orders it.
	written bool
	// inExpression is set inside COUNT { } and its like, where Neo4j mistakes an
	// aggregate for one of the enclosing projection.
	inExpression bool
	// repeatable is set while a pattern is written in which relationships may repeat, so that it needs bounds.
	repeatable bool
}

// crowded is the number of rows from which a query adds no further patterns.
const crowded = 150

func newScope() *scope { return &scope{rows: 1} }

func (s *scope) inner() *scope {
	return s.only(slices.Clone(s.variables)...)
}

func (s *scope) only(variables ...variable) *scope {
	return &scope{variables: variables, rows: s.rows, written: s.written, inExpression: s.inExpression}
}

func (s *scope) ofKind(kinds ...kind) []variable {
	return slices.DeleteFunc(slices.Clone(s.variables), func(v variable) bool { return !slices.Contains(kinds, v.kind) })
}

// identities lists the identity of each variable.
func (s *scope) identities() string {
	if len(s.variables) == 0 {
		return "0"
	}
	var keys []string
	for _, v := range s.variables {
		keys = append(keys, v.identity())
	}
	return strings.Join(keys, ", ")
}

func namesOf(variables []variable) string {
	names := make([]string, len(variables))
	for i, v := range variables {
		names[i] = v.name
	}
	return strings.Join(names, ", ")
}

func (g *Generator) newVariable(k kind) variable { return variable{g.newName(prefixes[k]), k} }

// declare adds a variable to a scope and returns its name.
func (g *Generator) declare(s *scope, k kind) string {
	s.variables = append(s.variables, g.newVariable(k))
	return s.variables[len(s.variables)-1].name
}

// using builds a text around a variable of one of the kinds, or returns "" if
// there is none.
func (g *Generator) using(s *scope, text func(name string) string, kinds ...kind) string {
	candidates := s.ofKind(kinds...)
	if len(candidates) == 0 {
		return ""
	}
	return text(pickFrom(g, candidates).name)
}

// on is the option to put a variable of one of the kinds in place of each @ of a form.
func (g *Generator) on(weight int, s *scope, form string, kinds ...kind) option {
	return option{weight, func() string {
		return g.using(s, func(name string) string { return strings.ReplaceAll(form, "@", name) }, kinds...)
	}}
}

// subset returns up to limit of the variables, in a random order.
func (g *Generator) subset(variables []variable, limit int) []variable {
	chosen := slices.Clone(variables)
	g.rand.Shuffle(len(chosen), func(i, j int) { chosen[i], chosen[j] = chosen[j], chosen[i] })
	return chosen[:min(len(chosen), limit)]
}
