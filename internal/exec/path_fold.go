package exec

import (
	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/types"
)

// fold is a compiled planner.Fold: an allReduce that is taken a step further as a trail grows.
type fold struct {
	*planner.Fold
	initial, step expr.Expr
	holds         expr.Predicate
}

// foldState is a fold's accumulator. Once it has failed, the fold prunes no more, and the error is
// left to the predicate that it came from.
type foldState struct {
	accumulator types.Value
	failed      bool
}

func (c *compiler) fold(op *planner.Fold) *fold {
	return &fold{op, c.expr(op.Reduce.Init), c.expr(op.Reduce.Step), c.predicate(op.Reduce.Filter)}
}

// begin returns the state at the first node, and false if no trail from it can pass.
func (f *fold) begin(m *machine, first types.NodeID) (state foldState, ok bool) {
	var err error
	state.accumulator, err = f.initial(m.Frame)
	state.failed = err != nil
	ok = !f.First || f.take(m, &state, types.Node(first))
	return state, ok
}

// advance takes one hop of a repetition into the state, and reports whether the trail may still pass.
func (f *fold) advance(m *machine, state *foldState, hop int, from types.NodeID, rel types.Value, to types.NodeID) bool {
	takes := f.Hops[hop]
	return (!takes.From || f.take(m, state, types.Node(from))) && (!takes.Rel || f.take(m, state, rel)) &&
		(!takes.To || f.take(m, state, types.Node(to)))
}

func (f *fold) take(m *machine, state *foldState, item types.Value) (ok bool) {
	if state.failed {
		return true
	}
	accumulator := &m.row[f.Reduce.Acc.Sym.ID]
	*accumulator, m.row[f.Reduce.Var.Sym.ID] = state.accumulator, item
	var err error
	if state.accumulator, err = f.step(m.Frame); err == nil {
		*accumulator = state.accumulator
		ok, err = f.holds(m.Frame)
	}
	state.failed = err != nil
	return ok || state.failed
}

// beginFolds starts the traverser's stack of states, which has those of all folds for each node of the trail.
func (t *traverser) beginFolds(from types.NodeID) bool {
	t.states = t.states[:0]
	for _, f := range t.folds {
		state, ok := f.begin(t.m, from)
		if !ok {
			return false
		}
		t.states = append(t.states, state)
	}
	return true
}

// advanceFolds puts the states for one more step on those of the trail's last node.
func (t *traverser) advanceFolds(rel types.Value, to types.NodeID) bool {
	depth, n := len(t.trail.rels), len(t.folds)
	t.states = append(t.states[:(depth+1)*n], t.states[depth*n:(depth+1)*n]...)
	for i, f := range t.folds {
		if !f.advance(t.m, &t.states[(depth+1)*n+i], depth%len(t.hops), t.nodes[depth], rel, to) {
			return false
		}
	}
	return true
}

// A search for the shortest paths lists them backwards, so it can test a fold only on the whole
// of each. That is the quickest way while most pass. Once many have been rejected it starts again,
// with the state of a segment's first fold as part of each place, and meets only walks that pass.

// mostRejected is how many paths may fail their check before that.
const mostRejected = 256

// foldStates numbers the states that a search has met. A place's state is 0 before the first step.
type foldStates struct {
	numbers map[foldState]uint32
	list    []foldState
	// wanted holds what the ends that were reached before the new start still need.
	wanted map[types.NodeID]int64
}

func (s *pathSearch) shouldFold() bool {
	return s.rejected > mostRejected && s.folding == nil && s.hasFolds
}

// startFolding prepares for the search to be run again.
func (s *pathSearch) startFolding() {
	s.folding = &foldStates{numbers: map[foldState]uint32{}, list: make([]foldState, 1), wanted: map[types.NodeID]int64{}}
	for _, v := range s.vertices {
		if int(v.segment) == len(s.segments) && !s.Into {
			s.folding.wanted[v.node] = 0
		}
	}
	for _, g := range s.goals {
		if !s.Into {
			s.folding.wanted[s.vertices[g.vertex].node] = g.wanted
		}
	}
}

// stateAfter returns the state that one step from a place leads to, and false if it fails the fold.
func (s *pathSearch) stateAfter(from place, rel types.Value, to types.NodeID) (_ uint32, ok bool, err error) {
	const stateSize = 96
	folds := s.segments[from.segment].folds
	if s.folding == nil || len(folds) == 0 {
		return 0, true, nil
	}
	state, ok := s.folding.list[from.state], true
	if from.state == 0 {
		state, ok = folds[0].begin(s.m, from.node)
	}
	if !ok || !folds[0].advance(s.m, &state, int(from.hop), from.node, rel, to) {
		return 0, false, nil
	}
	number, known := s.folding.numbers[state]
	if !known {
		number = uint32(len(s.folding.list))
		s.folding.numbers[state], s.folding.list = number, append(s.folding.list, state)
		err = s.held.charge(stateSize + state.accumulator.Footprint())
	}
	return number, err == nil, err
}
