package apoc

import (
	"slices"
	"strings"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// branch is a path, which shares all but its last step with its parent.
type branch struct {
	parent  *branch
	node    types.NodeID
	rel     types.RelID
	relType types.TypeID
	depth   int32
}

// branchSize is about the bytes of a branch and of its place in a queue or set.
const branchSize = 48

func (b *branch) extend(edge storage.Edge, t types.TypeID) branch {
	return branch{parent: b, node: edge.Node, rel: edge.Rel, relType: t, depth: b.depth + 1}
}

func (b *branch) path() value {
	p := &types.Path{Nodes: make([]value, b.depth+1), Rels: make([]value, b.depth)}
	for ; b != nil; b = b.parent {
		if p.Nodes[b.depth] = types.Node(b.node); b.depth > 0 {
			p.Rels[b.depth-1] = types.Rel(b.rel, b.relType)
		}
	}
	return types.PathValue(p)
}

// expander walks the paths from some nodes that pass its filters.
type expander struct {
	*call
	minLevel, maxLevel, limit int64 // negative for none
	breadthFirst, optional    bool
	filterStart               bool

	// The filters are sequences that repeat. With lateStart the labels begin at the
	// second node, and firstRels is for the step that leads there.
	labels          []labelFilter
	rels            []relFilter
	firstRels       relFilter
	lateStart       bool
	onlyLabeledEnds bool
	nodes           nodeFilter

	uniqueOf, uniqueIn string // NODE, RELATIONSHIP or NONE; PATH, LEVEL, or else global
	seen               map[uint64]struct{}
	found              int64
}

const nodeGlobal = "NODE_GLOBAL"

// newExpander reads the options. For a subgraph each node is reached once.
func (c *call) newExpander(o config, subgraph bool) *expander {
	e := &expander{
		call: c, seen: map[uint64]struct{}{},
		minLevel: o.number("minLevel", -1, -1), maxLevel: o.number("maxLevel", -1, -1), limit: o.number("limit", -1, -1),
		breadthFirst: o.flag("bfs", true), optional: o.flag("optional", false),
		filterStart: o.flag("filterStartNode", false), lateStart: !o.flag("beginSequenceAtStart", true),
	}
	uniqueness := o.choice("uniqueness", "RELATIONSHIP_PATH", "RELATIONSHIP_LEVEL", "RELATIONSHIP_GLOBAL", "RELATIONSHIP_RECENT",
		"NODE_PATH", "NODE_LEVEL", nodeGlobal, "NODE_RECENT", "NONE")
	if subgraph {
		if uniqueness = nodeGlobal; e.minLevel > 1 {
			refuse("minLevel can only be 0 or 1 for a subgraph")
		}
	}
	e.uniqueOf, e.uniqueIn, _ = strings.Cut(uniqueness, "_")
	e.readSequences(o)
	nodes := func(keys ...string) map[types.NodeID]bool {
		set := map[types.NodeID]bool{}
		for _, node := range c.resolve(types.KindNode, o.get(types.AnyType, keys...)) {
			set[node.NodeID()] = true
		}
		return set
	}
	e.nodes = nodeFilter{
		allow: nodes("allowlistNodes", "whitelistNodes"), deny: nodes("denylistNodes", "blacklistNodes"),
		terminate: nodes("terminatorNodes"), end: nodes("endNodes"),
	}
	return e
}

func (e *expander) readSequences(o config) {
	if sequence := o.text("sequence", ""); sequence != "" {
		for part := range strings.SplitSeq(sequence, ",") {
			if ((len(e.labels)+len(e.rels))%2 == 0) != e.lateStart {
				e.labels = append(e.labels, e.parseLabelFilter(part))
			} else {
				e.rels = append(e.rels, e.parseRelFilter(part))
			}
		}
		if len(e.labels) == 0 || len(e.rels) == 0 {
			refuse("a sequence needs a label filter and a relationship filter")
		}
	} else {
		for part := range strings.SplitSeq(o.text("labelFilter", ""), ",") {
			e.labels = append(e.labels, e.parseLabelFilter(part))
		}
		for part := range strings.SplitSeq(o.text("relationshipFilter", ""), ",") {
			e.rels = append(e.rels, e.parseRelFilter(part))
		}
	}
	if e.firstRels = e.rels[0]; e.lateStart && len(e.rels) > 1 {
		e.rels = e.rels[1:]
	}
	e.onlyLabeledEnds = slices.ContainsFunc(e.labels, labelFilter.picksEnds)
}

// place returns where in the sequences a branch is; -1 is before their start.
func (e *expander) place(b *branch) int {
	if e.lateStart {
		return int(b.depth) - 1
	}
	return int(b.depth)
}

func (e *expander) relsAfter(b *branch) *relFilter {
	if at := e.place(b); at >= 0 {
		return &e.rels[at%len(e.rels)]
	}
	return &e.firstRels
}

// fresh reports whether the uniqueness rule admits a branch, and records it.
func (e *expander) fresh(b *branch) bool {
	byNode := e.uniqueOf == "NODE"
	switch {
	case b.depth > 1 && b.rel == b.parent.rel: // no rule lets a path turn straight back
		return false
	case e.uniqueIn == "" || !byNode && b.depth == 0:
		return true
	case e.uniqueIn == "PATH":
		for a := b.parent; a != nil; a = a.parent {
			if byNode && a.node == b.node || !byNode && a.depth > 0 && a.rel == b.rel {
				return false
			}
		}
		return true
	}
	key := uint64(b.rel)
	if byNode {
		key = uint64(b.node)
	}
	if e.uniqueIn == "LEVEL" {
		key |= uint64(b.depth) << 32
	}
	before := len(e.seen)
	e.seen[key] = struct{}{}
	return len(e.seen) > before
}

func (e *expander) judge(b *branch) (include, proceed bool) {
	byLabel, byNode := standing{allowed: true}, standing{allowed: true}
	if b.depth > 0 || e.filterStart {
		if byNode = e.nodes.standing(b.node); e.place(b) >= 0 {
			byLabel = e.labels[e.place(b)%len(e.labels)].standing(e.Graph, b.node)
		}
	}
	tooShort := int64(b.depth) < e.minLevel
	labelIncludes, labelProceeds := byLabel.verdict(e.onlyLabeledEnds, tooShort)
	nodeIncludes, nodeProceeds := byNode.verdict(e.nodes.picksEnds(), tooShort)
	return labelIncludes && nodeIncludes && !tooShort, labelProceeds && nodeProceeds && int64(b.depth) != e.maxLevel
}

// walk visits the results, until the limit.
func (e *expander) walk(starts []value, visit func(*branch)) {
	if e.breadthFirst {
		e.breadthFirstSearch(starts, visit)
	} else {
		e.depthFirstSearch(starts, visit)
	}
}

func (e *expander) finished() bool { return e.found == e.limit }

// arrive visits a branch if it is a result, and returns it if the walk goes on from it.
func (e *expander) arrive(b branch, visit func(*branch)) *branch {
	if e.step(); e.finished() || !e.fresh(&b) {
		return nil
	}
	kept := b // only a fresh branch is allocated
	include, proceed := e.judge(&kept)
	if include {
		visit(&kept)
		e.found++
	}
	if !proceed {
		return nil
	}
	return &kept
}

func (e *expander) breadthFirstSearch(starts []value, visit func(*branch)) {
	var queue []*branch
	reach := func(b branch) {
		if next := e.arrive(b, visit); next != nil {
			queue = append(queue, next)
			e.hold(branchSize) // for good, as it may be an ancestor of any later branch
		}
	}
	for _, start := range starts {
		reach(branch{node: start.NodeID()})
	}
	for ; len(queue) > 0; queue = queue[1:] {
		b := queue[0]
		for edge, t := range e.steps(e.relsAfter(b), b.node) {
			if reach(b.extend(edge, t)); e.finished() {
				return
			}
		}
	}
}

func (e *expander) depthFirstSearch(starts []value, visit func(*branch)) {
	var stack []branch
	for _, start := range slices.Backward(starts) {
		stack = append(stack, branch{node: start.NodeID()})
	}
	for most := 0; len(stack) > 0 && !e.finished(); {
		top := len(stack) - 1
		if size := len(stack) + len(e.seen) + int(stack[top].depth); size > most {
			e.hold((size - most) * branchSize)
			most = size
		}
		b := e.arrive(stack[top], visit)
		if stack = stack[:top]; b != nil {
			for edge, t := range e.steps(e.relsAfter(b), b.node) {
				stack = append(stack, b.extend(edge, t))
			}
			slices.Reverse(stack[top:])
		}
	}
}
