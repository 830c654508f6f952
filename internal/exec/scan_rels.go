package exec

import (
	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// relScanner is what a scanner of relationships has beyond one of nodes.
type relScanner struct {
	typ types.TypeID
	// The slots, and the labels that are required, of the start and of the end.
	ends      [2]int
	labels    [2]labelCheck
	bindsEnds bool
}

func (c *compiler) relScanner(op *planner.RelScan) scanner {
	return scanner{subject: subject{slot: op.Rel.ID, isRel: true}, onward: c.scanPrefetcher(op.OfRel, true), rels: &relScanner{
		typ:       c.names.Type(op.Type),
		ends:      [2]int{slotOf(op.Start), slotOf(op.End)},
		bindsEnds: op.BindsEnds,
		labels:    [2]labelCheck{c.labelCheck(op.StartLabels), c.labelCheck(op.EndLabels)},
	}}
}

// bindingEnds returns next, made to bind the ends of the current relationship first.
func (r *relScanner) bindingEnds(m *machine, slot int, next step) step {
	if !r.bindsEnds {
		return next
	}
	return func() error {
		start, end, _ := m.Graph.RelEnds(m.row[slot].RelID())
		m.row[r.ends[0]], m.row[r.ends[1]] = types.Node(start), types.Node(end)
		return next()
	}
}

// endLabels keeps the relationships whose ends have their labels.
type endLabels struct {
	m *machine
	relScanner
}

func (e *endLabels) prepare() {
	for i, toward := range [2]storage.Direction{storage.In, storage.Out} {
		e.labels[i].prepare(e.m, &route{directions: []storage.Direction{toward}, types: []types.TypeID{e.typ}})
	}
}

func (e *endLabels) keep(ids []uint32) []uint32 {
	if e == nil || len(e.labels[0].needed)+len(e.labels[1].needed) == 0 {
		return ids
	}
	n, g := 0, e.m.Graph
	for _, id := range ids {
		if start, end, _ := g.RelEnds(types.RelID(id)); e.labels[0].passes(g, start) && e.labels[1].passes(g, end) {
			ids[n] = id
			n++
		}
	}
	return ids[:n]
}
