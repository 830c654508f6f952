package storage

import (
	"encoding/binary"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"weak"

	"graphd/internal/types"
)

// The ids of entities and names, as types declares them.
type (
	// NodeID addresses a node.
	NodeID = types.NodeID
	// RelID addresses a relationship.
	RelID = types.RelID
	// LabelID is an interned label.
	LabelID = types.LabelID
	// TypeID is an interned relationship type.
	TypeID = types.TypeID
	// KeyID is an interned property key.
	KeyID = types.KeyID
)

// The ids of names that were never interned. Every read accepts them and finds
// nothing.
const (
	NoLabel = ^LabelID(0)
	NoType  = ^TypeID(0)
	NoKey   = ^KeyID(0)
)

const noID = ^uint32(0)

// Names interns the labels, relationship types and property keys of one database.
// It only grows, also when a transaction rolls back. All methods are safe for
// concurrent use, and reads take no lock.
type Names struct {
	labels, types, keys dictionary

	sets struct {
		sync.Mutex
		byKey map[string]weak.Pointer[labelSet]
	}
}

// Label returns the id of a label, or NoLabel.
func (n *Names) Label(name string) LabelID { return LabelID(n.labels.id(name)) }

// InternLabel returns the id of a label, giving it one if it has none.
func (n *Names) InternLabel(name string) LabelID { return LabelID(n.labels.intern(name)) }

// LabelName returns the name of a label, or "" for an unknown id.
func (n *Names) LabelName(id LabelID) string { return n.labels.name(uint32(id)) }

// Labels returns all labels, by id. The caller must not write to the slice.
func (n *Names) Labels() []string { return n.labels.all() }

// Type returns the id of a relationship type, or NoType.
func (n *Names) Type(name string) TypeID { return TypeID(n.types.id(name)) }

// InternType returns the id of a relationship type, giving it one if it has none.
func (n *Names) InternType(name string) TypeID { return TypeID(n.types.intern(name)) }

// TypeName returns the name of a relationship type, or "" for an unknown id.
func (n *Names) TypeName(id TypeID) string { return n.types.name(uint32(id)) }

// Types returns all relationship types, by id. The caller must not write to the slice.
func (n *Names) Types() []string { return n.types.all() }

// Key returns the id of a property key, or NoKey.
func (n *Names) Key(name string) KeyID { return KeyID(n.keys.id(name)) }

// InternKey returns the id of a property key, giving it one if it has none.
func (n *Names) InternKey(name string) KeyID { return KeyID(n.keys.intern(name)) }

// KeyName returns the name of a property key, or "" for an unknown id.
func (n *Names) KeyName(id KeyID) string { return n.keys.name(uint32(id)) }

// Keys returns all property keys, by id. The caller must not write to the slice.
func (n *Names) Keys() []string { return n.keys.all() }

// Count returns the number of labels, types and keys together. A name can be looked
// up before it is counted, so a count taken before a failed look-up is exceeded once
// the name appears.
func (n *Names) Count() int {
	return int(n.labels.count.Load() + n.types.count.Load() + n.keys.count.Load())
}

// tokens returns the dictionary of relationship types or of labels.
func (n *Names) tokens(onRels bool) *dictionary {
	if onRels {
		return &n.types
	}
	return &n.labels
}

// dictionary numbers strings from 0.
type dictionary struct {
	mu    sync.Mutex // held to add a name
	ids   sync.Map
	names atomic.Pointer[[]string]
	count atomic.Int64
}

func (d *dictionary) id(name string) uint32 {
	found, _ := d.ids.Load(name)
	if id, ok := found.(uint32); ok {
		return id
	}
	return noID
}

func (d *dictionary) intern(name string) uint32 {
	if id := d.id(name); id != noID {
		return id
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if id := d.id(name); id != noID {
		return id
	}
	var names []string
	if old := d.names.Load(); old != nil {
		names = *old
	}
	id := uint32(len(names))
	owned := strings.Clone(name) // name may be a slice of a large query or message
	names = append(names, owned)
	d.names.Store(&names)
	d.ids.Store(owned, id)
	d.count.Add(1)
	return id
}

func (d *dictionary) all() []string {
	if names := d.names.Load(); names != nil {
		return slices.Clip(*names)
	}
	return nil
}

func (d *dictionary) has(id uint32) bool { return uint(id) < uint(len(d.all())) }

func (d *dictionary) name(id uint32) string {
	if names := d.all(); uint(id) < uint(len(names)) {
		return names[id]
	}
	return ""
}

// labelSet is the labels of a node, sorted. Equal sets are one pointer.
type labelSet struct {
	names atomic.Pointer[types.Value] // made when first asked for
	ids   []LabelID
}

func (s *labelSet) has(l LabelID) bool { return slices.Contains(s.ids, l) }

// labelSet interns a set of labels, given in any order and with any repeats.
func (n *Names) labelSet(labels []LabelID) *labelSet {
	ids := append(make([]LabelID, 0, 8), labels...)
	slices.Sort(ids)
	ids = slices.Compact(ids)
	key := make([]byte, 0, 32)
	for _, id := range ids {
		key = binary.LittleEndian.AppendUint32(key, uint32(id))
	}

	n.sets.Lock()
	defer n.sets.Unlock()
	set := n.sets.byKey[string(key)].Value()
	if set == nil {
		if n.sets.byKey == nil {
			n.sets.byKey = map[string]weak.Pointer[labelSet]{}
		}
		set = &labelSet{ids: make([]LabelID, len(ids))}
		copy(set.ids, ids)
		owned := string(key)
		n.sets.byKey[owned] = weak.Make(set)
		runtime.AddCleanup(set, n.forgetSet, owned)
	}
	return set
}

// forgetSet drops a set that no node has any more. Giving a node n labels one by one
// makes n sets, which would otherwise stay for ever.
func (n *Names) forgetSet(key string) {
	n.sets.Lock()
	defer n.sets.Unlock()
	if n.sets.byKey[key].Value() == nil {
		delete(n.sets.byKey, key)
	}
}

// checkedLabelSet is labelSet for labels from outside the package.
func (n *Names) checkedLabelSet(labels []LabelID) (*labelSet, error) {
	for _, l := range labels {
		if !n.labels.has(uint32(l)) {
			return nil, notInterned("label", uint32(l))
		}
	}
	return n.labelSet(labels), nil
}
