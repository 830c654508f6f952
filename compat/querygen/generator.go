// Package querygen makes small graphs, indexes and Cypher queries from a seed.
// It depends only on the Go driver's values, and shares no code with the server.
//
// A query has one right answer on any graph from this package, and raises no
// error: operands have the types that their operators need, a LIMIT follows a
// total order, only the length is read of a path that was picked among equals,
// and a write depends on the order of rows only after they have been sorted.
// Query says which freedoms remain.
//
// A Generator belongs to one goroutine.
package querygen

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	"graphd/tck/notation"
)

// BagPrefix starts the name of each column that holds a list in no particular order.
const BagPrefix = "bag"

// Query is a statement, with what a comparison of its answers must know.
type Query struct {
	Text   string
	Params map[string]any
	// SortedBy is the number of leading columns whose order of rows is defined.
	SortedBy int
	// Loose says that either of two equal numbers, such as 1 and 1.0, may stand for both.
	Loose  bool
	Writes bool
	// Commits says that the query commits by itself, so that it cannot be rolled back.
	Commits bool
}

func (q Query) String() string {
	if len(q.Params) == 0 {
		return q.Text
	}
	return q.Text + "\n// with " + notation.Format(q.Params)
}

// Generator is a stream of graphs and queries.
type Generator struct {
	// UnsignedZero leaves out -0.0, which Neo4j takes to be both equal to 0 and less.
	UnsignedZero bool
	// Cypher25 gives queries that prefix, and the forms that only that language has.
	Cypher25 bool

	rand  *rand.Rand
	query Query // being built
	names int
	depth int // of subqueries and nested predicates
}

// New returns the generator for one round of a seed.
func New(seed uint64, round int) *Generator {
	return &Generator{rand: rand.New(rand.NewPCG(seed, uint64(round)))}
}

// Query returns a query for the graphs of Graph. About one in five writes.
func (g *Generator) Query() Query {
	return g.build(func() string {
		return g.oneOf(option{9, g.readQuery}, option{1, g.unionQuery}, option{8 - g.in25(7), g.shapedQuery}, option{4, g.writeQuery},
			option{g.in25(9), func() string { return g.composed(newScope()) }})
	})
}

func (g *Generator) build(text func() string) Query {
	g.query, g.names = Query{Params: map[string]any{}}, 0
	g.query.Text = text()
	if g.Cypher25 {
		g.query.Text = "CYPHER 25 " + withoutModesBesideShortestPath(g.query.Text)
	}
	return g.query
}

// Partition returns a query for all of some rows, and three for those on which a
// predicate is true, false and null.
func (g *Generator) Partition() (all Query, parts []Query) {
	var head, predicate, tail string
	all = g.build(func() string {
		s := newScope()
		if g.chance(30) {
			head = g.readClause(s) + " "
		}
		head += "MATCH " + g.patterns(s)
		predicate = g.oneOf(option{2, func() string { return g.predicate(s) }}, option{1, func() string { return g.seekable(s) }})
		tail = " RETURN " + s.identities()
		return head + tail
	})
	for _, form := range []string{"%s", "NOT (%s)", "((%s) OR false) IS NULL"} {
		part := all
		part.Text = head + " WHERE " + fmt.Sprintf(form, predicate) + tail
		parts = append(parts, part)
	}
	return all, parts
}

// option is one way to go on, with its share of the chances.
type option struct {
	weight int
	text   func() string
}

// oneOf takes one of the options. An option that does not apply returns "", and
// then another is taken; one of them must always apply.
func (g *Generator) oneOf(options ...option) string {
	total := 0
	for _, o := range options {
		total += o.weight
	}
	for {
		n := g.rand.IntN(total)
		for _, o := range options {
			if n -= o.weight; n < 0 {
				if text := o.text(); text != "" {
					return text
				}
				break
			}
		}
	}
}

func (g *Generator) chance(percent int) bool { return g.rand.IntN(100) < percent }

// maybe returns text with the given chance, and otherwise nothing.
func (g *Generator) maybe(percent int, text string) string {
	if g.chance(percent) {
		return text
	}
	return ""
}

func (g *Generator) pick(texts ...string) string { return pickFrom(g, texts) }

func pickFrom[T any](g *Generator, items []T) T { return items[g.rand.IntN(len(items))] }

// between returns a number from low to high, both included.
func (g *Generator) between(low, high int) int { return low + g.rand.IntN(high-low+1) }

// several joins from low to high texts.
func (g *Generator) several(low, high int, separator string, text func() string) string {
	texts := make([]string, g.between(low, high))
	for i := range texts {
		texts[i] = text()
	}
	return strings.Join(texts, separator)
}

// maxDepth bounds the nesting of subqueries and compound expressions.
const maxDepth = 2

// nested builds a text one level deeper, or returns "" at the deepest.
func (g *Generator) nested(text func() string) string {
	if g.depth >= maxDepth {
		return ""
	}
	g.depth++
	defer func() { g.depth-- }()
	return text()
}

func (g *Generator) newName(prefix string) string {
	g.names++
	return prefix + strconv.Itoa(g.names)
}

// constant writes a value as a literal or as a parameter.
func (g *Generator) constant(v any) string {
	if g.chance(70) {
		return notation.Format(v)
	}
	name := g.newName("c")
	g.query.Params[name] = v
	return "$" + name
}
