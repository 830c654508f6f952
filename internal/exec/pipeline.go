package exec

import (
	"slices"

	"graphd/internal/planner"
)

// step handles the machine's current row.
type step func() error

// stage is an operator in one machine. Only push is required.
type stage struct {
	// open prepares for a new input. The last one may have ended at any point.
	open step
	push step
	// flush passes on what the stage has held back, once its input has ended.
	flush step
	// enough is the error by which the stage stops those before it.
	enough error
}

// operator is a compiled planner.Op: it makes a stage that passes rows to next.
type operator func(m *machine, next step) stage

// blueprint is a compiled pipeline.
type blueprint struct {
	ops       planner.Pipeline
	operators []operator
}

// add appends an operator. op is nil if it counts its own rows for PROFILE.
func (b *blueprint) add(op planner.Op, compiled operator) {
	b.ops, b.operators = append(b.ops, op), append(b.operators, compiled)
}

// pipeline is a blueprint built for one machine.
type pipeline struct {
	opens []step
	push  step
	ends  []stage // those with flush or enough, in order
}

// build makes the stages. Each row that comes out of the last goes to sink.
func (b *blueprint) build(m *machine, sink step) *pipeline {
	p := &pipeline{push: sink}
	for i, op := range slices.Backward(b.operators) {
		s := op(m, m.counted(b.ops[i], p.push))
		p.push = s.push
		if s.open != nil {
			p.opens = append(p.opens, s.open)
		}
		if s.flush != nil || s.enough != nil {
			p.ends = append(p.ends, s)
		}
	}
	slices.Reverse(p.ends)
	return p
}

// counted returns next, made to count an operator's rows if the run is profiled.
func (m *machine) counted(op planner.Op, next step) step {
	if m.profile == nil || op == nil {
		return next
	}
	rows := m.rowsOf(op)
	return func() error {
		*rows++
		return next()
	}
}

// rowsOf returns where to count an operator's rows.
func (m *machine) rowsOf(op planner.Op) *int64 { return &m.countsOf(op).Rows }

// examinedBy returns where to count the relationships that a search looks at.
func (m *machine) examinedBy(op planner.Op) *int64 { return &m.countsOf(op).Examined }

func (m *machine) countsOf(op planner.Op) *planner.Counts {
	if m.profile == nil {
		return new(planner.Counts)
	}
	if m.profile[op] == nil {
		m.profile[op] = new(planner.Counts)
	}
	return m.profile[op]
}

// run feeds the pipeline the current row, and finishes it.
func (p *pipeline) run() error {
	if err := p.open(); err != nil {
		return err
	}
	return p.finish(p.push())
}

// asStep returns run, or what does the same in fewer calls.
func (p *pipeline) asStep() step {
	if len(p.opens)+len(p.ends) == 0 {
		return p.push
	}
	return p.run
}

func (p *pipeline) open() error {
	for _, open := range p.opens {
		if err := open(); err != nil {
			return err
		}
	}
	return nil
}

// finish flushes the stages, given how pushing ended. A stage that has had enough
// cuts off those before it, and no others.
func (p *pipeline) finish(err error) error {
	for i := range p.ends {
		switch s := &p.ends[i]; {
		case err == nil && s.flush != nil:
			err = s.flush()
		case stopped(err, s.enough):
			err = nil
		}
	}
	return err
}

// stop is an error that only ends a loop early. Each user has its own, by address.
type stop struct{ _ byte }

func (*stop) Error() string { return "enough rows" }

func stopped(err, own error) bool {
	return err == own //nolint:errorlint // a stop is never wrapped, and this runs for each row
}

// unless returns err, or nil if it is the caller's own stop.
func unless(err, own error) error {
	if stopped(err, own) {
		return nil
	}
	return err
}
