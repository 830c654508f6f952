// Package schema carries out the commands that create and drop indexes and
// constraints, and describes those of a graph by name. It stands between the
// syntax tree and storage, which knows only ids, and keeps no state.
//
// An index is stored with all its settings, defaults included, so that a later
// change of default leaves it as it was made.
package schema

import (
	"cmp"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

var constraintKinds = []ast.ConstraintKind{
	storage.UniqueConstraint: ast.UniqueConstraint, storage.KeyConstraint: ast.KeyConstraint,
	storage.ExistenceConstraint: ast.ExistenceConstraint, storage.TypeConstraint: ast.TypeConstraint,
}

// Target is what an index or a constraint covers.
type Target ast.SchemaTarget

// EntityType returns NODE or RELATIONSHIP.
func (t Target) EntityType() string {
	if t.OnRels {
		return "RELATIONSHIP"
	}
	return "NODE"
}

func describeTarget(names *storage.Names, onRels bool, tokens []uint32, keys []storage.KeyID) Target {
	if len(keys) == 0 { // a lookup index, for which SHOW INDEXES gives nulls
		return Target{OnRels: onRels}
	}
	return Target{OnRels: onRels, Tokens: names.TokenNames(onRels, tokens), Keys: names.KeyNames(keys)}
}

// Index describes an index.
type Index struct {
	Target
	ID     int64
	Name   string
	Kind   ast.IndexKind
	Config *types.Map
	Owner  *Constraint // the constraint that it backs, or nil
}

func describeIndex(g *storage.Graph, ix *storage.Index) *Index {
	described := &Index{
		Target: describeTarget(g.Names(), ix.OnRels, ix.Tokens, ix.Keys),
		ID:     int64(ix.ID), Name: ix.Name, Kind: indexKinds[ix.Kind], Config: ix.Options,
	}
	if ix.Unique {
		described.Owner = describeConstraint(g.Names(), g.Schema().Constraint(ix.Constraint))
	}
	return described
}

// Indexes describes the indexes of g, sorted by name.
func Indexes(g *storage.Graph) []*Index {
	var all []*Index
	for _, ix := range g.Schema().Indexes {
		all = append(all, describeIndex(g, ix).In(ast.Cypher5))
	}
	slices.SortFunc(all, func(a, b *Index) int { return cmp.Compare(a.Name, b.Name) })
	return all
}

// OwnerName returns the name of the constraint that the index backs, or "".
func (ix *Index) OwnerName() string {
	if ix.Owner == nil {
		return ""
	}
	return ix.Owner.Name
}

// Provider returns the name of Neo4j's implementation of this kind of index.
func (ix *Index) Provider() string { return providers[ix.Kind][0] }

// Options returns the provider and the settings, as OPTIONS takes them.
func (ix *Index) Options() types.Value {
	return types.MapOf(map[string]types.Value{providerKey: types.String(ix.Provider()), configKey: types.MapValue(ix.Config)})
}

// WithoutProvider returns options, which may be null, as Cypher 25 lists them.
func WithoutProvider(options types.Value) types.Value {
	if options.IsNull() {
		return options
	}
	config, _ := options.Map().Get(configKey)
	return types.MapOf(map[string]types.Value{configKey: config})
}

// Constraint describes a constraint.
type Constraint struct {
	Target
	ID       int64
	Name     string
	Kind     ast.ConstraintKind
	TypeName string     // as SHOW CONSTRAINTS spells Kind
	Type     types.Type // of a type constraint
}

func describeConstraint(names *storage.Names, c *storage.Constraint) *Constraint {
	return &Constraint{
		Target: describeTarget(names, c.OnRels, []uint32{c.Token}, c.Keys),
		ID:     int64(c.ID), Name: c.Name, Kind: constraintKinds[c.Kind], TypeName: c.TypeName(), Type: c.Type,
	}
}

// Constraints describes the constraints of g, sorted by name.
func Constraints(g *storage.Graph) []*Constraint {
	var all []*Constraint
	for _, c := range g.Schema().Constraints {
		all = append(all, describeConstraint(g.Names(), c))
	}
	slices.SortFunc(all, func(a, b *Constraint) int { return cmp.Compare(a.Name, b.Name) })
	return all
}

func (c *Constraint) hasIndex() bool {
	return c.Kind == ast.UniqueConstraint || c.Kind == ast.KeyConstraint
}

// IndexName returns the name of the index that backs the constraint, or "".
func (c *Constraint) IndexName() string {
	if !c.hasIndex() {
		return ""
	}
	return c.Name
}

// PropertyType returns the type that a type constraint demands, or "".
func (c *Constraint) PropertyType() string {
	if c.Kind != ast.TypeConstraint {
		return ""
	}
	return c.Type.String()
}

// Options returns the options of the constraint's index, or null if it has none.
func (c *Constraint) Options() types.Value {
	if !c.hasIndex() {
		return types.Null
	}
	return (&Index{Kind: ast.RangeIndex, Config: &types.Map{}}).Options()
}
