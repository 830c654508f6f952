package exec

import (
	"slices"

	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// deferFrom is the size from which a value that is extended again is held instead of stored.
const deferFrom = 1 << 10

// appender runs an Update with Extended. The first write to an entity is always made, so the
// entity is locked before any is put off.
type appender struct {
	account
	*planner.Update
	key    types.KeyID
	target expr.Expr
	stored expr.Expr
	list   propList

	props  []storage.Prop
	places map[types.Value]int // in held, by entity
	held   []heldValue
}

type heldValue struct {
	entity, value types.Value
	writes        int64 // that were put off; with none, the value is in the graph
}

func (c *compiler) deferredUpdate(op *planner.Update) operator {
	compiled := appender{
		Update: op, key: c.names.Key(op.Extended.Key),
		target: c.expr(op.Extended.Subject), stored: c.expr(op.Extended), list: c.updatedProps(op.Items),
	}
	return func(m *machine, next step) stage {
		a := compiled
		a.m = m
		m.onEnd(a.clear)
		s := writing(func(*machine) step { return a.push })(m, next)
		s.open, s.flush = func() error { a.clear(); return nil }, a.flush
		return s
	}
}

func (a *appender) clear() {
	a.places, a.held, a.props = nil, nil, emptied(a.props)
	a.release()
}

func (a *appender) push() error {
	m := a.m
	entity, err := a.target(m.Frame)
	if err != nil || entity.IsNull() {
		return err
	}
	if err := checkUpdatable(entity, a.Extended.Subject); err != nil {
		return err
	}
	h, err := a.recall(entity)
	if err != nil {
		return err
	}
	if a.props, err = a.list(m, a.props[:0]); err != nil {
		return err
	}
	at := slices.IndexFunc(a.props, func(p storage.Prop) bool { return p.Key == a.key })
	if h != nil && extendsAlike(m.row[a.Running.ID], a.props[at].Value) {
		return a.putOff(h, at)
	}
	if h != nil {
		m.tx.CountPropertiesSet(h.writes)
		h.value, h.writes = types.Null, 0
	}
	if err := m.setProps(entity, a.props, false); err != nil || h != nil || a.props[at].Value.Size() < deferFrom {
		return err
	}
	return a.remember(entity)
}

// recall puts an entity's value into the slot of Running, and returns its entry if it has one.
func (a *appender) recall(entity types.Value) (h *heldValue, err error) {
	if place, ok := a.places[entity]; ok {
		if h = &a.held[place]; h.writes > 0 {
			a.m.row[a.Running.ID] = h.value
			return h, nil
		}
	}
	a.m.row[a.Running.ID], err = a.stored(a.m.Frame)
	return h, err
}

// extendsAlike reports whether a value with something added at its ends would be stored as it is. A
// list with an item of another kind is converted or refused.
func extendsAlike(old, extended types.Value) bool {
	if old.Kind() != extended.Kind() || !old.IsList() || old.Len() == 0 {
		return old.Kind() == types.KindString && extended.Kind() == types.KindString
	}
	kind, n := old.At(0).Kind(), extended.Len()
	for i := range n - old.Len() {
		if extended.At(i).Kind() != kind || extended.At(n-1-i).Kind() != kind {
			return false
		}
	}
	return true
}

func (a *appender) remember(entity types.Value) error {
	const mostHeld = 4096
	if len(a.held) == mostHeld {
		if err := a.flush(); err != nil {
			return err
		}
	}
	if a.places == nil {
		a.places = map[types.Value]int{}
	}
	a.places[entity], a.held = len(a.held), append(a.held, heldValue{entity: entity})
	return nil
}

// putOff holds props[at], and writes the others.
func (a *appender) putOff(h *heldValue, at int) error {
	grown := a.props[at].Value.Size() - h.value.Size()
	h.value, h.writes = a.props[at].Value, h.writes+1
	if err := a.charge(grown); err != nil || len(a.props) == 1 {
		return err
	}
	return a.m.setProps(h.entity, slices.Delete(a.props, at, at+1), false)
}

func (a *appender) flush() error {
	for _, h := range a.held {
		if h.writes == 0 {
			continue
		}
		a.m.tx.CountPropertiesSet(h.writes - 1)
		if err := a.m.setProps(h.entity, []storage.Prop{{Key: a.key, Value: h.value}}, false); err != nil {
			return err
		}
		a.m.changed()
	}
	a.clear()
	return nil
}
