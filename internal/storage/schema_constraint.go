package storage

import (
	"cmp"
	"fmt"
	"iter"
	"strings"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// breachedBy reports whether e lacks a property that c requires, or has one of the
// wrong type. Uniqueness is the business of c's index.
func (c *Constraint) breachedBy(e entity) bool {
	switch {
	case c.Kind == UniqueConstraint || !e.hasToken(c.OnRels, c.Token):
		return false
	case c.Kind.requires():
		return !e.hasAll(c.Keys)
	}
	v := e.props.Get(c.Keys[0])
	return !v.IsNull() && !c.Type.Contains(v)
}

// countBreaches gives up, with too low a count, once stop is cancelled.
func (g *Graph) countBreaches(c *Constraint, stop *guard.Guard) int {
	if c.Kind == UniqueConstraint {
		return 0
	}
	count := 0
	for _, e := range g.entitiesWith(c.OnRels, c.Token) {
		if stop.Err() != nil {
			break
		}
		if c.breachedBy(e) {
			count++
		}
	}
	return count
}

// violation is a constraint that does not hold, with the words for a writer of data
// and for the creator of the constraint.
type violation struct {
	constraint        *Constraint
	onWrite, onCreate string
}

// violated returns a constraint that g does not satisfy, or nil. It reads only counts
// unless there is one.
func (g *Graph) violated() *violation {
	for i, c := range g.schema.Constraints {
		if g.breaches[i] == 0 {
			continue
		}
		for id, e := range g.entitiesWith(c.OnRels, c.Token) {
			if c.breachedBy(e) {
				how := g.describeBreach(c, id, e)
				return &violation{constraint: c, onWrite: how, onCreate: how}
			}
		}
	}
	for _, data := range g.indexes {
		if ix := data.def; ix.Unique && data.distinct != data.entries.Len() {
			a, b := data.firstDuplicate()
			key := g.describeKey(ix, g.entity(ix.OnRels, a))
			return &violation{
				constraint: g.schema.Constraint(ix.Constraint),
				onWrite:    entityName(ix.OnRels, a) + " already exists with " + key,
				onCreate:   fmt.Sprintf("Both %s and %s have the %s", entityName(ix.OnRels, a), entityName(ix.OnRels, b), key),
			}
		}
	}
	return nil
}

// firstDuplicate returns two entities with the same key.
func (d *indexData) firstDuplicate() (a, b uint32) {
	previous := entry{id: noID}
	d.entries.Scan(func(e entry) bool {
		if previous.id != noID && compareKeys(previous, e) == 0 {
			a, b = previous.id, e.id
			return false
		}
		previous = e
		return true
	})
	return a, b
}

// checkDetached fails if any of the deleted nodes still has a relationship.
func (g *Graph) checkDetached(deleted iter.Seq[uint32]) error {
	for id := range deleted {
		if g.isLinked(NodeID(id)) {
			return types.Errorf(types.ConstraintViolation, "DeleteConnectedNode",
				"Cannot delete node<%d>, because it still has relationships. "+
					"To delete this node, you must first delete its relationships.", id)
		}
	}
	return nil
}

func constraintError(kind ConstraintKind, how string) error {
	status := map[ConstraintKind]string{ExistenceConstraint: "22N77", KeyConstraint: "22N77", TypeConstraint: "22N78"}[kind]
	return &types.Error{Class: types.ConstraintViolation, Detail: types.Status(cmp.Or(status, "22N80")), Msg: how}
}

func entityName(isRel bool, id uint32) string {
	if isRel {
		return fmt.Sprintf("Relationship(%d)", id)
	}
	return fmt.Sprintf("Node(%d)", id)
}

func (g *Graph) describeToken(onRels bool, token uint32) string {
	if onRels {
		return "type `" + g.names.types.name(token) + "`"
	}
	return "label `" + g.names.labels.name(token) + "`"
}

// describeKey gives "label `A` and property `x` = 1".
func (g *Graph) describeKey(ix *Index, e entity) string {
	parts := make([]string, len(ix.Keys))
	for i, key := range ix.Keys {
		parts[i] = fmt.Sprintf("`%s` = %s", g.names.KeyName(key), e.props.Get(key).String())
	}
	noun := " and property "
	if len(parts) > 1 {
		noun = " and properties "
	}
	return g.describeToken(ix.OnRels, ix.Tokens[0]) + noun + strings.Join(parts, ", ")
}

func (g *Graph) describeBreach(c *Constraint, id uint32, e entity) string {
	subject := entityName(c.OnRels, id) + " with " + g.describeToken(c.OnRels, c.Token)
	keys := strings.Join(g.names.KeyNames(c.Keys), "`, `")
	switch {
	case c.Kind == TypeConstraint:
		v := e.props.Get(c.Keys[0])
		found := v.Kind().String()
		if v.Kind() == types.KindVector {
			found = v.Vector().Shape().String()
		}
		return fmt.Sprintf("%s has property `%s` of wrong type `%s`. Allowed types: %s", subject, keys, found, c.Type)
	case len(c.Keys) > 1:
		return fmt.Sprintf("%s must have the properties (`%s`)", subject, keys)
	}
	return fmt.Sprintf("%s must have the property `%s`", subject, keys)
}

// Breaches counts the lapses against constraints of existence and type, which only an open
// transaction's graph can have.
func (g *Graph) Breaches() (n int) {
	for _, count := range g.breaches {
		n += count
	}
	return n
}
