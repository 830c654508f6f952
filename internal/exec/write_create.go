package exec

import (
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// newEntity is a compiled planner.NewEntity.
type newEntity struct {
	*planner.NewEntity
	labels nameList[types.LabelID]
	types  nameList[types.TypeID]
	props  propList
}

func (c *compiler) newEntities(entities []planner.NewEntity) []newEntity {
	compiled := make([]newEntity, len(entities))
	for i := range entities {
		e := &entities[i]
		compiled[i] = newEntity{NewEntity: e, props: c.props(e.Props)}
		if e.Start == nil {
			compiled[i].labels = compileNames(c, e.Names, labelNames, c.names.Label, true)
		} else {
			compiled[i].types = compileNames(c, e.Names, typeNames, c.names.Type, true)
		}
	}
	return compiled
}

// create stores the entity with the given properties, and binds it.
func (e *newEntity) create(m *machine, props []storage.Prop) error {
	if e.Start != nil {
		return e.createRel(m, props)
	}
	labels, err := e.labels(m)
	if err != nil {
		return err
	}
	id, err := m.tx.CreateNode(labels, props)
	m.row[e.Sym.ID] = types.Node(id)
	return err
}

func (e *newEntity) createRel(m *machine, props []storage.Prop) error {
	ends, t, err := e.resolve(m)
	if err != nil {
		return err
	}
	id, err := m.tx.CreateRel(ends[0], ends[1], t, props)
	m.row[e.Sym.ID] = types.Rel(id, t)
	return err
}

// resolve returns the ends and the type of a relationship.
func (e *newEntity) resolve(m *machine) (ends [2]types.NodeID, t types.TypeID, err error) {
	for i, sym := range [2]*planner.Symbol{e.Start, e.End} {
		v, ok := m.row[sym.ID], false
		if ends[i], ok = storedNode(v); v.IsNull() {
			return ends, t, types.Errorf(types.ArgumentError, types.Status("22N01"), "Failed to create a relationship: node `%s` is missing", sym.Name)
		} else if !ok {
			return ends, t, errNotEntity(sym, types.KindNode, v)
		}
	}
	names, err := e.types(m)
	if err != nil {
		return ends, t, err
	}
	if len(names) != 1 {
		return ends, t, types.Errorf(types.ArgumentError, types.Status("50N00"), "Exactly one relationship type must be specified, but %d were found", len(names))
	}
	return ends, names[0], nil
}

func (c *compiler) create(op *planner.Create) operator {
	entities := c.newEntities(op.Entities)
	return writing(func(m *machine) step {
		var props []storage.Prop
		return func() (err error) {
			for i := range entities {
				if props, err = entities[i].props(m, props[:0]); err != nil {
					return err
				}
				if err = entities[i].create(m, props); err != nil {
					return err
				}
			}
			return m.Guard.Err()
		}
	})
}
