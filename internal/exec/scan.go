package exec

import (
	"math"

	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// morselSize is how many ids a scan takes at a time, unless its entities cost so little
// that it takes a whole block.
const morselSize = 512

// subject is the slot that a scan binds.
type subject struct {
	slot  int
	isRel bool
}

func (s subject) bind(m *machine, id uint32) { m.row[s.slot] = entityValue(m.Graph, id, s.isRel) }

// scanner binds all nodes, those with a label, or the relationships of a type.
type scanner struct {
	subject
	rels     *relScanner
	label    types.LabelID
	labelled bool
	whole    bool // a morsel is a block
	onward   *prefetcher
}

func (c *compiler) scanner(op *planner.NodeScan) scanner {
	s := scanner{subject: subject{slot: op.Node.ID}, labelled: op.Label != "", onward: c.scanPrefetcher(op.OfNode, false)}
	if s.labelled {
		s.label = c.names.Label(op.Label)
	}
	return s
}

func (s scanner) count(g *storage.Graph) int {
	switch {
	case s.isRel:
		return g.TypeCount(s.rels.typ)
	case s.labelled:
		return g.LabelCount(s.label)
	}
	return g.NodeCount()
}

func (s scanner) morselSize() uint32 {
	if s.whole {
		return storage.BlockSize
	}
	return morselSize
}

func (s scanner) morsels(g *storage.Graph) uint32 {
	size, limit := uint64(s.morselSize()), g.NodeIDLimit()
	if s.isRel {
		limit = g.RelIDLimit()
	}
	return uint32((uint64(limit) + size - 1) / size)
}

// span is the ids of a morsel. They lie in one block.
type span struct{ from, to uint32 }

func (s scanner) span(morsel uint32) span {
	from := morsel * s.morselSize()
	return span{from, from + min(s.morselSize(), math.MaxUint32-from)}
}

// scan is a scanner in one machine.
type scan struct {
	scanner
	m    *machine
	ends *endLabels // of relationships
	// What the vectorFilters keep goes through the kernels and then to next. Without them, as
	// rows, it goes to filters.
	vectorFilters, kernels []kernel
	next, filters          step
	nodeIDs                []types.NodeID
	relIDs                 []types.RelID
}

func (s *scan) open() {
	if s.ends != nil {
		s.ends.prepare()
	}
	for _, kernels := range [][]kernel{s.vectorFilters, s.kernels} {
		for _, p := range kernels {
			p.open()
		}
	}
}

// divide returns, in spans, morsels of about equal numbers of nodes, if there are too few for
// the usual ones to share out. A few nodes may each lead to much work.
func (s *scan) divide(spans []span) []span {
	const parts = 32
	count := s.count(s.m.Graph)
	if spans = spans[:0]; s.whole || s.isRel || count > parts*morselSize/4 {
		return spans
	}
	each, held := (count+parts-1)/parts, 0
	for _, id := range s.list(span{0, math.MaxUint32}) {
		if last := len(spans) - 1; held%each == 0 || id/storage.BlockSize != spans[last].from/storage.BlockSize {
			spans = append(spans, span{from: id})
		}
		spans[len(spans)-1].to, held = id+1, held+1
	}
	return spans
}

func (s *scan) list(morsel span) []uint32 {
	g, from, to := s.m.Graph, morsel.from, morsel.to
	switch {
	case s.isRel:
		s.relIDs = g.ScanType(s.rels.typ, types.RelID(from), types.RelID(to), s.relIDs[:0])
		return storage.Numbers(s.relIDs)
	case s.labelled:
		s.nodeIDs = g.ScanLabel(s.label, types.NodeID(from), types.NodeID(to), s.nodeIDs[:0])
	default:
		s.nodeIDs = g.ScanNodes(types.NodeID(from), types.NodeID(to), s.nodeIDs[:0])
	}
	return storage.Numbers(s.nodeIDs)
}

// take passes on the entities of one morsel, and tells how many it had at first. If a vectorFilter
// fails, the morsel is taken again row by row, so that the error comes where it would without
// vectorFilters, or not at all.
func (s *scan) take(morsel span) (found int, err error) {
	ids, next := s.list(morsel), s.next
	if found = len(ids); found == 0 {
		return 0, s.m.proceed(0)
	}
	if ids, err = through(s.vectorFilters, s.ends.keep(ids)); err != nil {
		ids, next = s.ends.keep(s.list(morsel)), s.filters
	} else if ids, err = through(s.kernels, ids); err != nil {
		return 0, err
	}
	for i, id := range ids {
		if i%fetchTogether == 0 {
			s.onward.fetchIDs(s.m, ids[i:min(i+fetchTogether, len(ids))])
		}
		s.bind(s.m, id)
		if err := next(); err != nil {
			return 0, err
		}
	}
	return found, s.m.proceed(found)
}

func through(kernels []kernel, ids []uint32) (_ []uint32, err error) {
	for i := 0; i < len(kernels) && len(ids) > 0 && err == nil; i++ {
		ids, err = kernels[i].keep(ids)
	}
	return ids, err
}

// all passes on every entity.
func (s *scan) all() error {
	s.open()
	left := s.count(s.m.Graph)
	for morsel, end := uint32(0), s.morsels(s.m.Graph); morsel < end && left > 0; morsel++ {
		n, err := s.take(s.span(morsel))
		if err != nil {
			return err
		}
		left -= n
	}
	return nil
}
