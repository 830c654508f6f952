package exec

import (
	"cmp"
	"math"

	"graphd/internal/cypher/ast"
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/search/rank"
	"graphd/internal/search/vector"
	"graphd/internal/types"
)

// searcher runs a planner.VectorSearch.
type searcher struct {
	*planner.VectorSearch
	query, limit expr.Expr
	values       []expr.Expr // of the tests; nil for one that has none
}

func (c *compiler) vectorSearch(op *planner.VectorSearch) operator {
	s := &searcher{VectorSearch: op, query: c.expr(op.Search.Query), limit: c.expr(op.Search.Limit)}
	for _, test := range op.Search.Tests {
		s.values = append(s.values, c.expr(test.Value))
	}
	slot, score := op.Search.Var.Sym.ID, op.Search.Score
	return func(m *machine, next step) stage {
		return stage{push: func() error {
			hits, k, err := s.find(m)
			if err != nil {
				return err
			}
			for hit := range rank.Best(hits, 0, k) {
				entity := entityValue(m.Graph, hit.ID(), op.Index.OnRels)
				if !op.Bound {
					m.row[slot] = entity
				} else if !types.Equivalent(m.row[slot], entity) {
					continue
				}
				if score != nil {
					m.row[score.Sym.ID] = types.Float(float64(hit.Score()))
				}
				if err := next(); err != nil || m.Guard.Err() != nil {
					return cmp.Or(err, m.Guard.Err())
				}
			}
			return m.Guard.Err()
		}}
	}
}

// find returns candidates, of which the best k are the result.
func (s *searcher) find(m *machine) (hits []rank.Hit, k int64, err error) {
	if k, err = s.count(m); k == 0 || err != nil {
		return nil, 0, err
	}
	given, err := s.query(m.Frame)
	if given.IsNull() || err != nil {
		return nil, 0, err
	}
	content, err := m.Graph.SearchIndex(s.Index, m.Guard)
	index, exists := content.(*vector.Index)
	if !exists {
		return nil, 0, cmp.Or(err, planner.ErrNoSuchIndex(s.Index.Name))
	}
	query, err := s.prepare(m, index, given)
	if err != nil {
		return nil, 0, err
	}
	filter, err := s.filter(m)
	if err != nil {
		return nil, 0, err
	}
	hits, err = index.Search(m.Guard, query, int(k), filter)
	return hits, k, err
}

func (s *searcher) count(m *machine) (int64, error) {
	switch k, err := s.limit(m.Frame); {
	case err != nil:
		return 0, err
	case !k.IsNumber():
		return 0, types.Errorf(types.TypeError, "InvalidArgumentType", "Expected a numeric value but got: %s", k.Brief())
	case k.Truncated() < 0 || k.Truncated() > math.MaxInt32:
		return 0, types.Errorf(types.ArgumentError, types.Status("22N03"),
			"Invalid input. '%s' is not a valid value. Must be a non-negative integer smaller than or equal to %d.", k, math.MaxInt32)
	default:
		return k.Truncated(), nil // as in Neo4j, so that a count may be multiplied by a ratio
	}
}

func (s *searcher) prepare(m *machine, index *vector.Index, given types.Value) ([]float32, error) {
	list, config := given.AsList(), index.Config()
	switch {
	case !list.IsList():
		return nil, types.Errorf(types.TypeError, "InvalidArgumentType",
			"Wrong type. Expected LIST<INTEGER NOT NULL | FLOAT NOT NULL> or VECTOR, got %s", given.Brief())
	case config.Dimensions != 0 && list.Len() != config.Dimensions:
		return nil, types.Errorf(types.TypeError, types.Status("51N65"),
			"Vector index '%s' has a configured dimensionality of %d, but the provided vector has dimension %d.", s.Index.Name, config.Dimensions, list.Len())
	}
	if err := m.ReserveItems(list.Len()); err != nil {
		return nil, err
	}
	query := index.Prepare(list)
	if query == nil {
		return nil, types.Errorf(types.ArgumentError, types.Status("22NBG"), "%s", vector.WhyInvalid(given, !config.Euclidean))
	}
	return query, nil
}

func (s *searcher) filter(m *machine) (filter vector.Filter, err error) {
	var items []types.Value // which a chained test takes over from the one before
	for i, test := range s.Search.Tests {
		if s.values[i] != nil {
			if items, err = s.operands(m, i); err != nil {
				return filter, err
			}
		}
		switch op, place := test.Op, s.Places[i]; op {
		case ast.OpIsNull, ast.OpIsNotNull:
			filter.Null(place, op == ast.OpIsNull)
		case ast.OpGt, ast.OpGe:
			filter.Above(place, items[0], op == ast.OpGe)
		case ast.OpLt, ast.OpLe:
			filter.Below(place, items[0], op == ast.OpLe)
		default:
			filter.Among(m.Guard, place, items)
		}
	}
	return filter, m.Guard.Err()
}

// operands returns what a test compares with: one value, or the items of the list after IN.
func (s *searcher) operands(m *machine, i int) ([]types.Value, error) {
	v, err := s.values[i](m.Frame)
	switch {
	case err != nil:
		return nil, err
	case s.Search.Tests[i].Op != ast.OpIn:
		v = types.List([]types.Value{v})
	case !v.IsList():
		return nil, types.Errorf(types.TypeError, "InvalidArgumentType", "Expected list, got %s", v.Brief())
	}
	const itemsPerKey = 4 // what the filter takes for a value, besides a copy of its text
	if err := m.ReserveItems(min(v.Len(), math.MaxInt/itemsPerKey) * itemsPerKey); err != nil {
		return nil, err
	}
	items, text := v.Items(), int64(0)
	for _, item := range items {
		if !vector.Filterable(item) {
			return nil, types.Errorf(types.ArgumentError, types.Status("22N01"),
				"Expected a boolean, number, string or temporal value in the filter of SEARCH, but got %s", item.Brief())
		}
		text += item.Size()
	}
	return items, m.Reserve(2 * text) // a key is held as both ends of a range
}
