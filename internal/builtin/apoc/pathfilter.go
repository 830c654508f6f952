package apoc

import (
	"iter"
	"slices"
	"strings"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// relFilter tells which relationships a step may follow: `A>|<B|C`, or `>` for any type.
type relFilter struct {
	anyType [2]bool // by direction
	hops    []hop
}

func filterName(text string) string { return strings.Trim(strings.TrimSpace(text), "`") }

var anyRel = relFilter{anyType: [2]bool{true, true}}

// hop is a type of relationship and a direction to follow it in.
type hop struct {
	relType types.TypeID
	dir     storage.Direction
}

// relPart is what stands between two bars of a filter.
type relPart struct {
	name string  // empty for any type
	dirs [2]bool // by direction
}

func (p relPart) String() string {
	switch {
	case !p.dirs[storage.In]:
		return p.name + ">"
	case !p.dirs[storage.Out]:
		return "<" + p.name
	}
	return p.name
}

func relParts(text string) iter.Seq[relPart] {
	return func(yield func(relPart) bool) {
		isBlank := strings.TrimSpace(text) == ""
		for part := range strings.SplitSeq(text, "|") {
			out, in := strings.Contains(part, ">"), strings.Contains(part, "<")
			name := filterName(strings.Trim(part, "<>: \t\r\n"))
			isStray := name == "" && !out && !in && !isBlank
			if !isStray && !yield(relPart{name, [2]bool{storage.Out: out || !in, storage.In: in || !out}}) {
				return
			}
		}
	}
}

func (c *call) parseRelFilter(text string) (f relFilter) {
	c.hold(entrySize)
	for part := range relParts(text) {
		c.step()
		for dir, wanted := range part.dirs {
			if h := (hop{c.Graph.Names().Type(part.name), storage.Direction(dir)}); wanted && part.name == "" {
				f.anyType[dir] = true
			} else if wanted && h.relType != storage.NoType && !slices.Contains(f.hops, h) {
				f.hops = append(f.hops, h)
			}
		}
	}
	return f
}

func (f *relFilter) allows(h hop) bool { return f.anyType[h.dir] || slices.Contains(f.hops, h) }

// steps yields each relationship that may be followed from a node, a loop only once.
func (c *call) steps(f *relFilter, node types.NodeID) iter.Seq2[storage.Edge, types.TypeID] {
	return func(yield func(storage.Edge, types.TypeID) bool) {
		var room [8]types.TypeID
		for _, dir := range directions {
			for _, t := range c.Graph.EdgeTypes(node, dir, room[:0]) {
				if !f.allows(hop{t, dir}) {
					continue
				}
				loopsSeen := dir == storage.In && f.allows(hop{t, storage.Out})
				for edge := range c.edges(node, dir, t) {
					if (edge.Node != node || !loopsSeen) && !yield(edge, t) {
						return
					}
				}
			}
		}
	}
}

// labelSets matches a node that has all the labels of any one set.
type labelSets [][]types.LabelID

func (s labelSets) match(g *storage.Graph, node types.NodeID) bool {
	return slices.ContainsFunc(s, func(set []types.LabelID) bool {
		return !slices.ContainsFunc(set, func(l types.LabelID) bool { return !g.HasLabel(node, l) })
	})
}

// labelFilter is `+A|-B|/C|>D`. A label without a sign is allowed, `A:B` needs both, and `*` is any node.
type labelFilter struct {
	allow, deny, terminate, end labelSets
}

func (c *call) parseLabelFilter(text string) (f labelFilter) {
	c.hold(2 * entrySize)
	for part := range strings.SplitSeq(text, "|") {
		if part = strings.TrimSpace(part); part == "" {
			continue
		}
		list, signed := map[byte]*labelSets{'+': &f.allow, '-': &f.deny, '/': &f.terminate, '>': &f.end}[part[0]]
		if signed {
			part = part[1:]
		} else {
			list = &f.allow
		}
		var set []types.LabelID
		c.hold(entrySize + 4*len(part))
		for label := range strings.SplitSeq(strings.TrimPrefix(part, ":"), ":") {
			if label = filterName(label); label != "*" {
				set = append(set, c.Graph.Names().Label(label))
			}
		}
		*list = append(*list, set)
	}
	return f
}

func (f labelFilter) picksEnds() bool { return len(f.end)+len(f.terminate) > 0 }

// standing is what one filter, of labels or of nodes, says of a node.
type standing struct {
	denied, allowed, terminates, ends bool
}

func (f labelFilter) standing(g *storage.Graph, node types.NodeID) standing {
	return standing{
		denied: f.deny.match(g, node), allowed: len(f.allow) == 0 || f.allow.match(g, node),
		terminates: f.terminate.match(g, node), ends: f.end.match(g, node),
	}
}

// verdict tells whether a path to the node is a result, and whether it may go on.
// A path that is still too short passes over ends and terminators.
func (s standing) verdict(onlyEnds, tooShort bool) (include, proceed bool) {
	switch {
	case s.denied:
		return false, false
	case s.terminates && !tooShort:
		return true, false
	case s.ends && !tooShort:
		return true, true
	}
	return s.allowed && !onlyEnds, s.allowed
}

// nodeFilter is labelFilter for given nodes. Ends and terminators are allowed too.
type nodeFilter struct {
	allow, deny, terminate, end map[types.NodeID]bool
}

func (f nodeFilter) picksEnds() bool { return len(f.end)+len(f.terminate) > 0 }

func (f nodeFilter) standing(node types.NodeID) standing {
	s := standing{denied: f.deny[node], terminates: f.terminate[node], ends: f.end[node]}
	s.allowed = len(f.allow) == 0 || f.allow[node] || s.terminates || s.ends
	return s
}
