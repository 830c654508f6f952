package storage

import (
	"slices"
	"strings"

	"graphd/internal/types"
)

// This file turns specs into definitions, and holds the rules on which indexes and
// constraints may exist together.

func (n *Names) defineIndex(spec *IndexSpec) (*Index, error) {
	ix := &Index{
		Name: strings.Clone(spec.Name), Kind: spec.Kind, OnRels: spec.OnRels,
		Keys: n.internKeys(spec.Keys), Options: spec.Options,
	}
	for _, token := range spec.Tokens {
		ix.Tokens = append(ix.Tokens, n.tokens(ix.OnRels).intern(token))
	}
	if ix.Options == nil {
		ix.Options = &types.Map{}
	}
	switch {
	case !ix.wellFormed():
		return nil, types.Errorf(types.SyntaxError, "", "This kind of index cannot be on %s.", n.indexPattern(ix))
	case repeats(ix.Keys):
		return nil, types.Errorf(repeatedProperty, "", "Index on %s includes a property more than once.", n.indexPattern(ix))
	case repeats(ix.Tokens) && ix.OnRels:
		return nil, types.Errorf(repeatedType, "", "Index on %s includes a relationship type more than once.", n.indexPattern(ix))
	case repeats(ix.Tokens):
		return nil, types.Errorf(repeatedLabel, "", "Index on %s includes a label more than once.", n.indexPattern(ix))
	case ix.Name != "":
	case ix.Kind == Lookup && ix.OnRels:
		ix.Name = relLookupName
	case ix.Kind == Lookup:
		ix.Name = nodeLookupName
	default:
		ix.Name = generatedName("index", spec.Kind, spec.OnRels, spec.Tokens, spec.Keys)
	}
	if err := checkRuleName(ix.Name); err != nil {
		return nil, err
	}
	return ix, checkOption(types.MapValue(ix.Options), 0)
}

func (n *Names) defineConstraint(spec *ConstraintSpec) (*Constraint, error) {
	c := &Constraint{
		Name: strings.Clone(spec.Name), Kind: spec.Kind, OnRels: spec.OnRels,
		Token: n.tokens(spec.OnRels).intern(spec.Token), Keys: n.internKeys(spec.Keys),
	}
	if c.Kind == TypeConstraint {
		c.Type = spec.Type
	}
	switch {
	case !c.wellFormed() || typeDepth(c.Type) > maxNesting:
		return nil, types.Errorf(types.SyntaxError, "", "This kind of constraint cannot be on %s.", n.constraintPattern(c))
	case repeats(c.Keys):
		return nil, types.Errorf(repeatedProperty, types.Status("22N75"), "Constraint on %s includes a property more than once.", n.constraintPattern(c))
	case c.Name == "":
		c.Name = generatedName("constraint", spec.Kind, spec.OnRels, spec.Token, spec.Keys, c.Type.String())
	}
	return c, checkRuleName(c.Name)
}

func (n *Names) internKeys(names []string) []KeyID {
	keys := make([]KeyID, len(names))
	for i, name := range names {
		keys[i] = n.InternKey(name)
	}
	return keys
}

func repeats[ID ~uint32](ids []ID) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(ids)))) < len(ids)
}

func typeDepth(t types.Type) int {
	depth := 0
	for _, elem := range t.Elems {
		depth = max(depth, typeDepth(elem)+1)
	}
	return depth
}

func checkRuleName(name string) error {
	if strings.TrimSpace(name) == "" {
		return types.Errorf(types.ExecutionFailed, "", "Schema rule name cannot be the empty string or only contain whitespace.")
	}
	return nil
}

// index returns the definition, without ID, of the index that c would own.
func (c *Constraint) index() *Index {
	return &Index{
		Name: c.Name, Kind: Range, OnRels: c.OnRels, Tokens: []uint32{c.Token}, Keys: c.Keys,
		Options: &types.Map{}, Constraint: c.Name, Unique: true,
	}
}

// indexLike returns the index with the kind, tokens and keys of ix, or nil.
func (s *Schema) indexLike(ix *Index) *Index {
	if i := slices.IndexFunc(s.Indexes, ix.sameContent); i >= 0 {
		return s.Indexes[i]
	}
	return nil
}

// constraintLike returns the constraint that demands the same as c, or nil.
func (s *Schema) constraintLike(c *Constraint) *Constraint {
	for _, other := range s.Constraints {
		if c.sameTarget(other) && c.Kind == other.Kind && c.Type.String() == other.Type.String() {
			return other
		}
	}
	return nil
}

func (c *Constraint) sameTarget(other *Constraint) bool {
	return c.OnRels == other.OnRels && c.Token == other.Token && slices.Equal(c.Keys, other.Keys)
}

func (g *Graph) checkNewIndex(ix *Index) error {
	like := g.schema.indexLike(ix)
	if like != nil && like.Name == ix.Name && !like.Unique {
		return types.Errorf(equivalentExists, "", "An equivalent index already exists, '%s'.", g.names.describeIndex(like))
	}
	if err := g.schema.checkNameFree(ix.Name); err != nil || like == nil {
		return err
	}
	if like.Unique {
		return types.Errorf(constraintExists, types.Status("22N74 22N70"),
			"There is a uniqueness constraint on %s, so an index is already created that matches this.", g.names.indexPattern(ix))
	}
	return types.Errorf(indexExists, "", "There already exists an index %s.", g.names.indexPattern(ix))
}

func (g *Graph) checkNewConstraint(c *Constraint) error {
	like := g.schema.constraintLike(c)
	if like != nil && like.Name == c.Name {
		return types.Errorf(equivalentExists, types.Status("22N65"), "An equivalent constraint already exists, '%s'.", g.describeConstraint(like, true))
	}
	if err := g.schema.checkNameFree(c.Name); err != nil {
		return err
	}
	if like != nil {
		return types.Errorf(constraintExists, "", "Constraint already exists: %s", g.describeConstraint(like, true))
	}
	for _, other := range g.schema.Constraints {
		if c.sameTarget(other) && (c.Kind == other.Kind || c.Kind.indexed() && other.Kind.indexed()) {
			return types.Errorf(constraintExists, "", "Conflicting constraint already exists: %s", g.describeConstraint(other, true))
		}
	}
	if c.Kind.indexed() && g.schema.indexLike(c.index()) != nil {
		return types.Errorf(indexExists, types.Status("22N73"),
			"There already exists an index %s. A constraint cannot be created until the index has been dropped.", g.names.constraintPattern(c))
	}
	return nil
}

func (s *Schema) checkNameFree(name string) error {
	switch {
	case s.Constraint(name) != nil:
		return types.Errorf(constraintNameExists, "", "There already exists a constraint called '%s'.", name)
	case s.Index(name) != nil:
		return types.Errorf(indexNameExists, "", "There already exists an index called '%s'.", name)
	}
	return nil
}
