package storage

import "slices"

// labelData is the members and the statistics of one label.
type labelData struct {
	members bitmap
	count   int
	ends    []endCounts // sorted by type
	// endsOwner is apart from owner so that adding a node does not copy ends.
	owner, endsOwner generation
}

// endCounts counts, by Direction, the relationships of one type at a label's nodes.
type endCounts struct {
	typ   TypeID
	count [2]uint32
}

type typeCounts struct{ all, loops uint32 }

// NodeCount returns the number of nodes.
func (g *Graph) NodeCount() int { return g.nodeCount }

// RelCount returns the number of relationships.
func (g *Graph) RelCount() int { return g.relCount }

// LabelCount returns the number of nodes with a label.
func (g *Graph) LabelCount(l LabelID) int {
	if data := g.label(l); data != nil {
		return data.count
	}
	return 0
}

// TypeCount returns the number of relationships of a type.
func (g *Graph) TypeCount(t TypeID) int {
	if uint(t) < uint(len(g.types)) {
		return int(g.types[t].all)
	}
	return 0
}

// LoopCount returns the number of relationships of a type from a node to itself.
func (g *Graph) LoopCount(t TypeID) int {
	if uint(t) < uint(len(g.types)) {
		return int(g.types[t].loops)
	}
	return 0
}

// EndCount returns the number of relationships of type t whose start (Out) or end
// (In) has label l.
func (g *Graph) EndCount(l LabelID, t TypeID, dir Direction) int {
	if data := g.label(l); data != nil {
		if i, ok := data.findEnds(t); ok {
			return int(data.ends[i].count[dir])
		}
	}
	return 0
}

func (g *Graph) label(l LabelID) *labelData {
	if uint(l) < uint(len(g.labels)) {
		return g.labels[l]
	}
	return nil
}

func (d *labelData) findEnds(t TypeID) (int, bool) {
	lo, hi := 0, len(d.ends)
	for lo < hi {
		if mid := (lo + hi) / 2; d.ends[mid].typ < t {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return lo, lo < len(d.ends) && d.ends[lo].typ == t
}

func (g *Graph) editLabel(l LabelID) *labelData {
	data := g.label(l)
	if data == nil || data.owner != g.owner {
		data = cloneOrNew(data)
		data.owner = g.owner
		g.labels = ownSlice(g.labels, &g.stamps.labels, g.owner, int(l)+1)
		g.labels[l] = data
	}
	return data
}

func (g *Graph) countEnds(l LabelID, t TypeID, dir Direction, delta int) {
	data := g.editLabel(l)
	data.ends = ownSlice(data.ends, &data.endsOwner, g.owner, 0)
	i, ok := data.findEnds(t)
	if !ok {
		data.ends = slices.Insert(data.ends, i, endCounts{typ: t})
	}
	data.ends[i].count[dir] += uint32(delta)
}

// countType is the part of countRel that does not depend on the ends' labels.
func (g *Graph) countType(r relRecord, delta int) {
	t := r.typ()
	g.relCount += delta
	g.types = ownSlice(g.types, &g.stamps.types, g.owner, int(t)+1)
	g.types[t].all += uint32(delta)
	if r.start == r.end {
		g.types[t].loops += uint32(delta)
	}
}

// countRel adds a relationship to every count (delta 1) or takes it out (-1).
func (g *Graph) countRel(r relRecord, delta int) {
	g.countType(r, delta)
	t := r.typ()
	for _, l := range g.NodeLabels(r.start) {
		g.countEnds(l, t, Out, delta)
	}
	for _, l := range g.NodeLabels(r.end) {
		g.countEnds(l, t, In, delta)
	}
}

// countLabel enters a node among a label's members (delta 1) or takes it out (-1),
// along with the relationships that it has.
func (g *Graph) countLabel(id NodeID, l LabelID, delta int) {
	data := g.editLabel(l)
	data.count += delta
	if delta > 0 {
		data.members.add(g.owner, id)
	} else {
		data.members.remove(g.owner, id)
	}
	for dir := Out; dir <= In; dir++ {
		for _, s := range g.run(id, dir).spans() {
			g.countEnds(l, s.typ, dir, delta*int(s.count))
		}
	}
}
