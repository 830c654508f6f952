package exec

import "graphd/internal/planner"

// source is a compiled Scan together with the Filters that it vectorizes.
type source struct {
	scanner
	op                     planner.Scan
	filters                *blueprint
	vectorFilters, kernels []func(*machine) kernel
}

// source compiles the head of ops, which is a Scan.
func (c *compiler) source(ops planner.Pipeline) *source {
	s := &source{op: ops[0].(planner.Scan)}
	if rels, ok := s.op.(*planner.RelScan); ok {
		s.scanner = c.relScanner(rels)
	} else {
		s.scanner = c.scanner(s.op.(*planner.NodeScan))
	}
	_, vectorized := s.op.Vectorized()
	s.filters = c.pipeline(ops[1 : 1+vectorized.Replaces])
	for _, vectorFilter := range vectorized.Filters {
		s.vectorFilters = append(s.vectorFilters, c.vectorFilter(vectorFilter, s.subject))
	}
	if columns, _ := c.columns(vectorized.Distinguishing, s.isRel); len(columns) > 0 {
		s.kernels = append(s.kernels, func(m *machine) kernel { return firstOfEach{newMemo(m, s.subject, columns, nil)} })
	}
	return s
}

// build makes the scan for a machine. Under PROFILE it vectorizes nothing, so that each
// operator sees and counts its own rows.
func (s *source) build(m *machine, next step) *scan {
	built := &scan{scanner: s.scanner, m: m, next: next, filters: m.counted(s.op, s.filters.build(m, next).push)}
	if s.isRel {
		built.ends = &endLabels{m, *s.rels}
		built.next, built.filters = s.rels.bindingEnds(m, s.slot, built.next), s.rels.bindingEnds(m, s.slot, built.filters)
	}
	if m.profile != nil {
		built.next = built.filters
		return built
	}
	for _, newFilter := range s.vectorFilters {
		built.vectorFilters = append(built.vectorFilters, newFilter(m))
	}
	for _, newKernel := range s.kernels {
		built.kernels = append(built.kernels, newKernel(m))
	}
	return built
}

func (s *source) operator(m *machine, next step) stage { return stage{push: s.build(m, next).all} }
