package storage

import "slices"

// ScanNodes appends the nodes with ids in [from, to) to buf, in order.
func (g *Graph) ScanNodes(from, to NodeID, buf []NodeID) []NodeID {
	to = min(to, NodeID(g.nodeLimit))
	for from < to {
		end := min(to-1, from|(pageSize-1)) + 1
		if p := g.nodes.page(uint32(from)); p != nil {
			for id := from; id < end; id++ {
				if p.items[id%pageSize].labels != nil {
					buf = append(buf, id)
				}
			}
		}
		from = end
	}
	return buf
}

// ScanLabel appends the nodes that have the label and ids in [from, to) to buf, in
// order.
func (g *Graph) ScanLabel(l LabelID, from, to NodeID, buf []NodeID) []NodeID {
	if data := g.label(l); data != nil {
		return data.members.appendRange(buf, from, min(to, NodeID(g.nodeLimit)))
	}
	return buf
}

// ScanRels appends the relationships with ids in [from, to) to buf, in order.
func (g *Graph) ScanRels(from, to RelID, buf []RelID) []RelID {
	return g.scanRels(from, to, buf, 1, 1)
}

// ScanType is ScanRels for the relationships of one type.
func (g *Graph) ScanType(t TypeID, from, to RelID, buf []RelID) []RelID {
	for to = min(to, RelID(g.relLimit)); from < to && g.TypeCount(t) > 0; {
		end := min(to-1, from|(markedRels-1)) + 1
		if g.isMarked(from, t) {
			buf = g.scanRels(from, end, buf, ^uint32(0), newRelRecord(0, 0, t).tag)
		}
		from = end
	}
	return buf
}

// TypeSpread returns about how many records ScanType looks at in all.
func (g *Graph) TypeSpread(t TypeID) (records int) {
	const mostLooks = 1024
	stride := (uint64(g.relLimit)/markedRels/mostLooks | 1) * markedRels
	for first := uint64(0); first < uint64(g.relLimit) && g.TypeCount(t) > 0; first += stride {
		if g.isMarked(RelID(first), t) {
			records += int(stride)
		}
	}
	return min(records, g.TypeCount(t)*markedRels)
}

// SampleType returns up to n relationships of a type, spread evenly over its ids. The same graph
// always gives the same ones.
func (g *Graph) SampleType(t TypeID, n int) (sample []RelID) {
	const mostLooks = 1 << 14
	var marked []RelID
	stride := (uint64(g.relLimit)/markedRels/mostLooks | 1) * markedRels
	for first := uint64(0); first < uint64(g.relLimit); first += stride {
		if g.isMarked(RelID(first), t) {
			marked = append(marked, RelID(first))
		}
	}
	var found []RelID
	for i := 0; i < n && len(marked) > 0; i++ {
		first := marked[i*len(marked)/n]
		if found = g.ScanType(t, first, first+min(markedRels, ^first), found[:0]); len(found) > 0 {
			sample = append(sample, found[i*97%len(found)])
		}
	}
	return sample
}

const markedRels = 256

// markOf returns the bit of a type or a label, which others may share.
func markOf[ID ~uint32](id ID) uint64 { return 1 << (id % 64) }

func (g *Graph) isMarked(id RelID, t TypeID) bool {
	marks := g.typeMarks.at(uint32(id / markedRels))
	return marks != nil && *marks&markOf(t) != 0
}

// scanRels appends the relationships whose tag, under mask, is want.
func (g *Graph) scanRels(from, to RelID, buf []RelID, mask, want uint32) []RelID {
	to = min(to, RelID(g.relLimit))
	for from < to {
		end := min(to-1, from|(pageSize*relGroup-1)) + 1
		if p := g.rels.page(uint32(from / relGroup)); p != nil {
			n := len(buf)
			buf = slices.Grow(buf, int(end-from))[:n+int(end-from)]
			for id := from; id < end; id++ {
				buf[n] = id
				n += oneIf(p.items[id/relGroup%pageSize][id%relGroup].tag&mask == want)
			}
			buf = buf[:n]
		}
		from = end
	}
	return buf
}
