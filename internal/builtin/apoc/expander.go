package apoc

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"graphd/internal/builtin/functions"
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
	graph                     *storage.Graph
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

	uniqueOf, uniqueIn string // NODE, RELATIONSHIP or NONE; PATH, LEVEL or GLOBAL
	seen               map[uint64]struct{}
	held               holding
	found              int64
}

const nodeGlobal = "NODE_GLOBAL"

// newExpander reads the options. For a subgraph each node is reached once.
func newExpander(ctx *functions.Context, options value, subgraph bool) (*expander, error) {
	c := newConfig(options)
	e := &expander{
		graph: ctx.Graph, seen: map[uint64]struct{}{}, held: holding{guard: ctx.Guard},
		minLevel: c.number("minLevel", -1, -1), maxLevel: c.number("maxLevel", -1, -1), limit: c.number("limit", -1, -1),
		breadthFirst: c.flag("bfs", true), optional: c.flag("optional", false),
		filterStart: c.flag("filterStartNode", false), lateStart: !c.flag("beginSequenceAtStart", true),
	}
	uniqueness := c.choice("uniqueness",
		"RELATIONSHIP_PATH", "RELATIONSHIP_LEVEL", "RELATIONSHIP_GLOBAL", "NODE_PATH", "NODE_LEVEL", nodeGlobal, "NONE")
	if subgraph {
		if uniqueness = nodeGlobal; e.minLevel > 1 {
			c.fail("minLevel can only be 0 or 1 for a subgraph")
		}
	}
	e.uniqueOf, e.uniqueIn, _ = strings.Cut(uniqueness, "_")
	e.readSequences(c)
	e.nodes = nodeFilter{
		allow: readNodes(ctx, c, "allowlistNodes", "whitelistNodes"), deny: readNodes(ctx, c, "denylistNodes", "blacklistNodes"),
		terminate: readNodes(ctx, c, "terminatorNodes"), end: readNodes(ctx, c, "endNodes"),
	}
	return e, c.check()
}

func readNodes(ctx *functions.Context, c *config, keys ...string) map[types.NodeID]bool {
	nodes, err := resolve(ctx, types.KindNode, c.get(types.AnyType, keys...))
	c.err = cmp.Or(c.err, err)
	set := make(map[types.NodeID]bool, len(nodes))
	for _, node := range nodes {
		set[node.NodeID()] = true
	}
	return set
}

func (e *expander) readSequences(c *config) {
	labels, rels := strings.Split(c.text("labelFilter"), ","), strings.Split(c.text("relationshipFilter"), ",")
	if sequence := c.text("sequence"); sequence != "" {
		labels, rels = nil, nil
		for i, part := range strings.Split(sequence, ",") {
			if (i%2 == 0) != e.lateStart {
				labels = append(labels, part)
			} else {
				rels = append(rels, part)
			}
		}
		if len(labels) == 0 || len(rels) == 0 {
			c.fail("a sequence needs a label filter and a relationship filter")
			return
		}
	}
	for _, text := range labels {
		e.labels = append(e.labels, parseLabelFilter(e.graph.Names(), text))
	}
	for _, text := range rels {
		e.rels = append(e.rels, parseRelFilter(e.graph.Names(), text))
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
			byLabel = e.labels[e.place(b)%len(e.labels)].standing(e.graph, b.node)
		}
	}
	tooShort := int64(b.depth) < e.minLevel
	labelIncludes, labelProceeds := byLabel.verdict(e.onlyLabeledEnds, tooShort)
	nodeIncludes, nodeProceeds := byNode.verdict(e.nodes.picksEnds(), tooShort)
	return labelIncludes && nodeIncludes && !tooShort, labelProceeds && nodeProceeds && int64(b.depth) != e.maxLevel
}

var errLimitReached = errors.New("the limit is reached")

// walk visits the results, until the limit.
func (e *expander) walk(starts []value, visit func(*branch) error) error {
	defer e.held.release()
	search := e.depthFirstSearch
	if e.breadthFirst {
		search = e.breadthFirstSearch
	}
	if e.limit == 0 {
		return nil
	}
	if err := search(starts, visit); !errors.Is(err, errLimitReached) {
		return err
	}
	return nil
}

// arrive visits a branch if it is a result, and returns it if the walk goes on from it.
func (e *expander) arrive(b branch, visit func(*branch) error) (*branch, error) {
	if !e.fresh(&b) {
		return nil, nil
	}
	kept := b // only a fresh branch is allocated
	include, proceed := e.judge(&kept)
	if include {
		if err := visit(&kept); err != nil {
			return nil, err
		}
		if e.found++; e.found == e.limit {
			return nil, errLimitReached
		}
	}
	if !proceed {
		return nil, nil
	}
	return &kept, nil
}

func (e *expander) breadthFirstSearch(starts []value, visit func(*branch) error) error {
	var queue []*branch
	reach := func(b branch) error {
		next, err := e.arrive(b, visit)
		if next == nil {
			return cmp.Or(err, e.held.guard.Err())
		}
		queue = append(queue, next)
		return e.held.add(branchSize) // for good, as it may be an ancestor of any later branch
	}
	for _, start := range starts {
		if err := reach(branch{node: start.NodeID()}); err != nil {
			return err
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		b := queue[0]
		for edge, t := range e.relsAfter(b).steps(e.graph, b.node) {
			if err := reach(b.extend(edge, t)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (e *expander) depthFirstSearch(starts []value, visit func(*branch) error) error {
	var stack []branch
	for _, start := range slices.Backward(starts) {
		stack = append(stack, branch{node: start.NodeID()})
	}
	for len(stack) > 0 {
		top := len(stack) - 1
		if err := e.held.reach(int64(len(stack)+len(e.seen)+int(stack[top].depth)) * branchSize); err != nil {
			return err
		}
		b, err := e.arrive(stack[top], visit)
		if stack = stack[:top]; err != nil {
			return err
		}
		if b != nil {
			for edge, t := range e.relsAfter(b).steps(e.graph, b.node) {
				stack = append(stack, b.extend(edge, t))
			}
			slices.Reverse(stack[top:])
		}
	}
	return nil
}
