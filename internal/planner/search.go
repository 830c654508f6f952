package planner

import (
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// The classes of the errors of a SEARCH that does not fit its index.
const (
	IndexNotFound    types.Class = "Neo.ClientError.Schema.IndexNotFound"
	propertyNotFound types.Class = "Neo.ClientError.Statement.PropertyNotFound"
)

// VectorSearch binds the entities that a SEARCH finds, the nearest first, and their scores. Unlike a
// seek it decides which entities there are, so no rule may replace it or move a predicate into it.
type VectorSearch struct {
	estimated
	Search *ast.Search
	Index  *storage.Index
	// Places has, for each of the search's tests, the place of its property among the index's Keys.
	Places []int
	// Bound says that the row has the entity already, and is kept if that is among those found.
	Bound bool
}

func (o *VectorSearch) flow(f *flow) {
	f.expr(o.Search.Query, o.Search.Limit)
	for _, test := range o.Search.Tests {
		f.expr(test.Value)
	}
	f.readOrBind(o.Bound, o.Search.Var.Sym)
	if o.Search.Score != nil {
		f.bind(o.Search.Score.Sym)
	}
}

func (o *VectorSearch) describe() (operator, details string) {
	if operator = "NodeVectorIndexSearch"; o.Index.OnRels {
		operator = "RelationshipVectorIndexSearch"
	}
	return operator, ast.FormatSearch(o.Search)
}

// vectorSearch plans the SEARCH of a MATCH, if it has one. The pattern then finds its entity bound.
func (s *sequence) vectorSearch(c *ast.Match) {
	search := c.Search
	if search == nil {
		return
	}
	op := &VectorSearch{Search: search, Index: s.stats.graph.Schema().Index(search.Index), Bound: s.bound[search.Var.Sym]}
	onRels := slices.ContainsFunc(c.Paths[0].Elements, func(e ast.Element) bool {
		rel, ok := e.(*ast.RelPattern)
		return ok && rel.Var.Sym == search.Var.Sym
	})
	if err := op.resolve(s.stats.graph.Names(), onRels); err != nil {
		s.fail(err)
		return
	}
	s.subqueriesIn(search)
	if op.Bound {
		s.add(op, defaultSelectivity)
	} else {
		s.addMany(op, listLength)
	}
}

// ErrNoSuchIndex returns the error for a SEARCH in an index that does not exist.
func ErrNoSuchIndex(name string) error {
	return types.Errorf(IndexNotFound, "", "The index '%s' does not exist.", name)
}

func (o *VectorSearch) resolve(names *storage.Names, onRels bool) error {
	entities := map[bool]string{false: "NODE", true: "RELATIONSHIP"}
	switch ix := o.Index; {
	case ix == nil:
		return ErrNoSuchIndex(o.Search.Index)
	case ix.Kind != storage.Vector:
		return types.Errorf(types.ArgumentError, types.Status("22NCG"), "Expected the index `%s` to be a vector index but was a %s index.", ix.Name, strings.ToLower(ix.Kind.String()))
	case ix.OnRels != onRels:
		return types.Errorf(types.TypeError, "InvalidArgumentType",
			"Expected the value `%s` to be of type %s, but was of type %s.", o.Search.Var.Name, entities[ix.OnRels], entities[onRels])
	}
	for _, test := range o.Search.Tests {
		place := slices.Index(o.Index.Keys, names.Key(test.Key))
		if place < 1 {
			err := types.Errorf(propertyNotFound, types.Status("22ND3"),
				"The property `%s` is not an additional property for vector search with filters on the vector index `%s`", test.Key, o.Index.Name)
			err.Hint = "Create the index with the property after WITH"
			return err
		}
		o.Places = append(o.Places, place)
	}
	return nil
}
