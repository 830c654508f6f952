package storage

// Usage numbers, without gaps and in their order, the names that a graph's entities use. A
// snapshot stores only those; the indexes and constraints bring their own.
type Usage struct {
	Labels, Types, Keys []string
	labels, types, keys []uint32 // the new number of each id
}

// Usage reads the whole graph.
func (g *Graph) Usage() *Usage {
	var keys idSet
	note := func(p Props) {
		for key := range p.encoded {
			keys.add(uint32(key))
		}
	}
	for id := range g.Nodes() {
		note(g.NodeProps(id))
	}
	diffTables(&g.relProps, &table[[relGroup]blob]{}, func(_ uint32, group [relGroup]blob) bool {
		for _, b := range group {
			note(b.props())
		}
		return true
	})
	u := &Usage{}
	u.Labels, u.labels = renumber(g.names.Labels(), func(id uint32) bool { return g.LabelCount(LabelID(id)) > 0 })
	u.Types, u.types = renumber(g.names.Types(), func(id uint32) bool { return g.TypeCount(TypeID(id)) > 0 })
	u.Keys, u.keys = renumber(g.names.Keys(), keys.has)
	return u
}

func renumber(all []string, isUsed func(id uint32) bool) (used []string, numbers []uint32) {
	numbers = make([]uint32, len(all))
	for id, name := range all {
		if numbers[id] = uint32(len(used)); isUsed(uint32(id)) {
			used = append(used, name)
		}
	}
	return used, numbers
}

// Label returns the number of a label that is in use.
func (u *Usage) Label(l LabelID) uint32 { return u.labels[l] }

// Type returns the number of a type that is in use.
func (u *Usage) Type(t TypeID) uint32 { return u.types[t] }

// AppendProps appends the encoding of p under the numbers of its keys.
func (u *Usage) AppendProps(buf []byte, p Props) []byte {
	for key, stored := range p.encoded {
		buf = appendProp(buf, KeyID(u.keys[key]), stored)
	}
	return buf
}
