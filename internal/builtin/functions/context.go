package functions

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"graphd/internal/builtin/functions/regex"
	"graphd/internal/guard"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Clocks holds the instants at which a transaction and its statement began.
type Clocks struct {
	TransactionStart, StatementStart time.Time
}

// Transaction returns the reading of the transaction clock.
func (c *Clocks) Transaction() time.Time { return c.TransactionStart }

// Statement returns the reading of the statement clock.
func (c *Clocks) Statement() time.Time { return c.StatementStart }

// Context is what a function may know besides its arguments. A copy may be given
// to another goroutine.
type Context struct {
	Graph        *storage.Graph
	Guard        *guard.Guard
	Clocks       *Clocks
	DatabaseID   string
	DatabaseName string
	// Deleted, if set, tells the missing entities that this transaction has deleted from those
	// that another has. It is for a batch, whose rows were found before it began.
	Deleted func(isRel bool, id uint32) bool
	// Caller is the statement's procedures.Host, or nil. A function that uses it is volatile.
	Caller any
	// File and Line tell where LOAD CSV is; File is empty outside it.
	File string
	Line int64

	characters  characters
	lastPattern *regex.Pattern // saves most rows a look in the shared cache
}

// Reserve fails unless a value of so many bytes may be built.
func (c *Context) Reserve(bytes int64) error {
	if err := types.CheckSize(bytes); err != nil {
		return err
	}
	return c.Guard.Allow(bytes)
}

// ReserveItems fails unless a list of n items may be built.
func (c *Context) ReserveItems(n int) error {
	return c.Reserve(min(int64(n), types.MaxSize) * types.ValueSize)
}

// Property returns v.key for a value of any kind.
func (c *Context) Property(v types.Value, key string) (types.Value, error) {
	if v.Kind() != types.KindNode && v.Kind() != types.KindRel {
		return types.Field(v, key)
	}
	if e := v.Virtual(); e != nil {
		return types.Field(virtualProperties(e), key)
	}
	id := c.Graph.Names().Key(key)
	if value := c.props(v).Get(id); !value.IsNull() || id == storage.NoKey {
		return value, nil
	}
	return types.Null, c.CheckExists(v)
}

// Properties returns a node's or relationship's properties as a map. A map and
// null are returned as they are.
func (c *Context) Properties(v types.Value) (types.Value, error) {
	switch {
	case v.IsNull() || v.Kind() == types.KindMap:
		return v, nil
	case v.Kind() != types.KindNode && v.Kind() != types.KindRel:
		return types.Null, types.Errorf(types.TypeError, "InvalidArgumentType", "Type mismatch: expected a map but was %s", v.Brief())
	case v.Virtual() != nil:
		return virtualProperties(v.Virtual()), nil
	case v.Kind() == types.KindRel: // as in Neo4j, a deleted node has no properties rather than failing
		if err := c.CheckExists(v); err != nil {
			return types.Null, err
		}
	}
	type entry struct {
		key   string
		value types.Value
	}
	entries := make([]entry, 0, 16)
	for id, value := range c.props(v).All() {
		entries = append(entries, entry{c.Graph.Names().KeyName(id), value})
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.key, b.key) })
	m := &types.Map{Keys: make([]string, len(entries)), Values: make([]types.Value, len(entries))}
	for i, e := range entries {
		m.Keys[i], m.Values[i] = e.key, e.value
	}
	return types.MapValue(m), nil
}

func (c *Context) props(entity types.Value) storage.Props {
	if entity.Kind() == types.KindNode {
		return c.Graph.NodeProps(entity.NodeID())
	}
	return c.Graph.RelProps(entity.RelID())
}

func virtualProperties(e *types.Virtual) types.Value {
	if e.Props == nil {
		return types.MapValue(&types.Map{})
	}
	return types.MapValue(e.Props)
}

// CheckExists fails if a stored node or relationship has been deleted. As in Neo4j, one that
// another transaction has deleted merely has no properties.
func (c *Context) CheckExists(entity types.Value) error {
	noun := "Node"
	if entity.Kind() == types.KindRel {
		if c.Graph.RelExists(entity.RelID()) {
			return nil
		}
		noun = "Relationship"
	} else if c.Graph.NodeExists(entity.NodeID()) {
		return nil
	}
	if c.Deleted != nil && !c.Deleted(entity.Kind() == types.KindRel, uint32(entity.EntityID())) {
		return nil
	}
	return types.Errorf(types.EntityNotFound, "DeletedEntityAccess",
		"%s with id %d has been deleted in this transaction", noun, entity.EntityID())
}

// The prefixes of element ids, which have the form prefix, database id, colon, id.
const (
	nodeIDPrefix = "4:"
	relIDPrefix  = "5:"
)

// AppendElementID appends what elementId() gives for a node or relationship.
func AppendElementID(buf []byte, databaseID string, entity types.Value) []byte {
	if entity.Virtual() == nil {
		prefix := nodeIDPrefix
		if entity.Kind() == types.KindRel {
			prefix = relIDPrefix
		}
		buf = append(append(append(buf, prefix...), databaseID...), ':')
	}
	return strconv.AppendInt(buf, entity.EntityID(), 10)
}

// ElementID returns what elementId() gives for a node or relationship.
func ElementID(databaseID string, entity types.Value) string {
	return string(AppendElementID(make([]byte, 0, 64), databaseID, entity))
}

// ParseElementID returns the kind and id of the entity, existing or not, whose
// ElementID in the given database is exactly text.
func ParseElementID(databaseID, text string) (kind types.Kind, id uint32, ok bool) {
	kind = types.KindNode
	rest, ok := strings.CutPrefix(text, nodeIDPrefix)
	if !ok {
		kind = types.KindRel
		rest, ok = strings.CutPrefix(text, relIDPrefix)
	}
	database, digits, _ := strings.Cut(rest, ":")
	n, err := strconv.ParseUint(digits, 10, 32)
	if !ok || database != databaseID || err != nil || len(digits) > 1 && digits[0] == '0' {
		return types.KindNull, 0, false
	}
	return kind, uint32(n), true
}
