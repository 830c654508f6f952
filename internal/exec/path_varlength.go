package exec

import (
	"slices"

	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// traverser finds the trails of a repeated pattern, depth first. It holds one
// trail, however many there are.
type traverser struct {
	*segment
	account
	op       *planner.Traverse
	next     step
	used     usedRels
	target   types.NodeID // with op.Into
	nodes    []types.NodeID
	trail    relStack
	passed   nodeStack // with op.Acyclic: the same nodes
	avoided  []types.NodeID
	states   []foldState
	frames   []*traverseFrame // by depth; kept from row to row
	reached  nodeSet          // with op.Distinct
	ahead    *prefetcher
	approach *approach // with op.Bidirectional
	// relList and nodeList make the trail's lists.
	relList, nodeList sharedTrail
}

// traverseFrame is the edges left to try from one node of the trail.
type traverseFrame struct {
	cursor
	left []storage.Edge
}

func (c *compiler) traverse(op *planner.Traverse) operator {
	seg, ahead := c.segment(&op.Segment), c.prefetcher(op.OfTo, planner.Uses{}, 0)
	return func(m *machine, next step) stage {
		t := &traverser{segment: seg, account: account{m: m}, op: op, next: next, used: newUsedRels(op.Unique), ahead: ahead}
		if op.Bidirectional {
			t.approach = &approach{account: account{m: m}, back: &t.hops[0].back}
			m.onEnd(t.approach.drop)
		}
		search := t.depthFirst
		if op.Distinct && op.IsBreadthFirst() {
			search = newReacher(t).reach
		}
		reset := func() {
			t.relList, t.nodeList = sharedTrail{backwards: op.Reversed}, sharedTrail{backwards: op.Reversed}
			t.passed.clear()
			t.states, t.avoided = emptied(t.states), emptied(t.avoided)
			if t.trail.clear(); len(t.frames) > keptCapacity {
				t.frames = nil
			}
			t.release()
		}
		reset()
		m.onEnd(reset)
		return stage{push: func() error { return t.push(search) }}
	}
}

func (t *traverser) push(search func(from types.NodeID) error) error {
	from, ok := storedNode(t.m.row[t.op.From.ID])
	if ok && t.op.Into {
		t.target, ok = storedNode(t.m.row[t.op.To.ID])
	}
	if !ok || t.shortest > t.longest {
		return nil
	}
	if t.used.load(t.m.row); t.approach != nil {
		t.approach.aim(t.target)
	}
	return search(from)
}

func (t *traverser) depthFirst(from types.NodeID) error {
	t.trail.clear()
	t.reached.clear()
	t.relList.cut(0)
	t.nodeList.cut(0)
	t.nodes = append(t.nodes[:0], from)
	if !t.beginFolds(from) {
		return nil
	}
	if t.Acyclic {
		t.beginAcyclic(from)
	}
	if err := t.arrive(); err != nil || t.longest == 0 || t.isDeadEnd(from, true) {
		return err
	}
	if err := t.descend(); err != nil {
		return err
	}
	for {
		depth := len(t.trail.rels)
		frame := t.frames[depth]
		if len(frame.left) > 0 {
			e := frame.left[0]
			frame.left = frame.left[1:]
			if err := t.try(frame, e); err != nil {
				return err
			}
			continue
		}
		if err := t.m.proceed(len(frame.edges)); err != nil {
			return err
		}
		switch {
		case frame.next():
			if err := t.begin(frame, depth); err != nil {
				return err
			}
		case depth == 0 || t.op.Into && len(t.reached.ids) > 0:
			return nil
		default:
			t.retreat()
		}
	}
}

// begin starts on the frame's next run of edges.
func (t *traverser) begin(frame *traverseFrame, depth int) error {
	frame.left = frame.edges
	if t.fetch(frame.edges, depth); t.approach == nil {
		return nil
	}
	return t.approach.keepUp(len(frame.edges)+1, t.longest)
}

// fetch looks ahead at the edges that may extend a trail of some length.
func (t *traverser) fetch(edges []storage.Edge, depth int) {
	edges = edges[:min(len(edges), fetchTogether)]
	t.hops[depth%len(t.hops)].ahead.fetch(t.m, edges)
	if depth+1 >= t.shortest {
		t.ahead.fetch(t.m, edges)
	}
	if depth+1 < t.longest && len(edges) > 1 {
		t.m.prefetchState.touched += t.m.Graph.PrefetchAdjacency(edges, t.hops[(depth+1)%len(t.hops)].route.directions)
	}
}

// try extends the trail by an edge, and leaves it extended if it may go further.
func (t *traverser) try(frame *traverseFrame, e storage.Edge) error {
	depth := len(t.trail.rels)
	isLast := depth+1 == t.longest
	if t.approach != nil && t.approach.excludes(e.Node, t.longest-depth-1) {
		return nil
	}
	if isLast && !t.wants(e.Node) || frame.skips(e) || t.repeats(e) || t.used.has(e.Rel) {
		return nil
	}
	rel := types.Rel(e.Rel, frame.typ)
	ok, err := t.hops[depth%len(t.hops)].allows(t.m, frame.node, rel, e.Node)
	if !ok || len(t.folds) > 0 && !t.advanceFolds(rel, e.Node) {
		return err
	}
	if t.trail.push(rel); t.Acyclic {
		t.passed.push(e.Node)
	}
	t.nodes = append(t.nodes, e.Node)
	if first := depth + 1 - len(t.hops); (depth+1)%len(t.hops) == 0 {
		if ok, err = t.allowsRepetition(t.m, t.nodes[first:], t.trail.rels[first:]); ok {
			err = t.arrive()
		}
	}
	if ok && err == nil && !isLast && !t.isDeadEnd(e.Node, false) {
		return t.descend()
	}
	t.retreat()
	return err
}

// repeats reports whether an edge would use again what the trail may use only once.
func (t *traverser) repeats(e storage.Edge) bool {
	if t.Acyclic {
		return t.passed.has(e.Node)
	}
	return !t.Repeats && t.trail.has(e.Rel)
}

func (t *traverser) beginAcyclic(from types.NodeID) {
	t.passed.clear()
	t.passed.push(from)
	t.avoided = t.avoided[:0]
	for _, sym := range t.op.Avoid {
		nodes := asList(t.m.row[sym.ID])
		for i := range nodes.Len() {
			if n, ok := storedNode(nodes.At(i)); ok {
				t.avoided = append(t.avoided, n)
			}
		}
	}
}

// isDeadEnd reports whether an acyclic path may end at a node, but not go on from it.
func (t *traverser) isDeadEnd(n types.NodeID, isFirst bool) bool {
	return t.Acyclic && (t.op.Into && n == t.target || !isFirst && slices.Contains(t.avoided, n))
}

func (t *traverser) wants(n types.NodeID) bool {
	return (!t.op.Into || n == t.target) && !t.reached.has(n)
}

// arrive passes on the trail, which has just ended a repetition, if it is a match.
func (t *traverser) arrive() error {
	end := t.nodes[len(t.nodes)-1]
	if len(t.trail.rels) < t.shortest || !t.wants(end) {
		return nil
	}
	if t.op.Distinct {
		t.reached.add(end)
	}
	row, rels := t.m.row, t.trail.rels
	if t.Rels != nil && !t.Measures {
		row[t.Rels.ID] = t.relList.list(len(rels), func(i int) types.Value { return rels[i] })
	}
	if t.Nodes != nil {
		row[t.Nodes.ID] = t.nodeList.list(len(t.nodes), func(i int) types.Value { return types.Node(t.nodes[i]) })
	}
	t.bindGroups(t.m, t.nodes, rels)
	return t.emit(end, len(rels))
}

func (t *traverser) emit(end types.NodeID, length int) error {
	if t.Measures {
		t.m.row[t.Rels.ID] = types.Int(int64(length))
	}
	t.m.row[t.op.To.ID] = types.Node(end)
	return t.next()
}

// descend starts on the edges of the trail's last node.
func (t *traverser) descend() (err error) {
	const frameSize = 256
	depth := len(t.trail.rels)
	if depth == len(t.frames) {
		t.frames = append(t.frames, &traverseFrame{})
		err = t.charge(frameSize)
	}
	frame, r := t.frames[depth], &t.hops[depth%len(t.hops)].route
	if frame.left = nil; t.op.Into && depth+1 == t.longest {
		frame.startInto(t.m.Graph, r, t.nodes[depth], t.target)
	} else {
		frame.start(t.m.Graph, r, t.nodes[depth])
	}
	return err
}

func (t *traverser) retreat() {
	if t.trail.pop(); t.Acyclic {
		t.passed.pop()
	}
	t.nodes = t.nodes[:len(t.nodes)-1]
	t.relList.cut(len(t.nodes) - 1)
	t.nodeList.cut(len(t.nodes))
}
