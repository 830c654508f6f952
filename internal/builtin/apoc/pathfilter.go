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

func parseRelFilter(names *storage.Names, text string) (f relFilter) {
	for part := range strings.SplitSeq(text, "|") {
		out, in := strings.Contains(part, ">"), strings.Contains(part, "<")
		name := filterName(strings.Trim(part, "<>: \t\r\n"))
		if name == "" && !out && !in && strings.TrimSpace(text) != "" {
			continue // a stray bar
		}
		for dir, wanted := range [2]bool{storage.Out: out || !in, storage.In: in || !out} {
			if h := (hop{names.Type(name), storage.Direction(dir)}); wanted && name == "" {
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
func (f *relFilter) steps(g *storage.Graph, node types.NodeID) iter.Seq2[storage.Edge, types.TypeID] {
	return func(yield func(storage.Edge, types.TypeID) bool) {
		var room [8]types.TypeID
		for _, dir := range directions {
			for _, t := range g.EdgeTypes(node, dir, room[:0]) {
				if !f.allows(hop{t, dir}) {
					continue
				}
				loopsSeen := dir == storage.In && f.allows(hop{t, storage.Out})
				for edge := range edges(g, node, dir, t) {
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

func parseLabelFilter(names *storage.Names, text string) (f labelFilter) {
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
		for label := range strings.SplitSeq(strings.TrimPrefix(part, ":"), ":") {
			if label = filterName(label); label != "*" {
				set = append(set, names.Label(label))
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
		return true, s.allowed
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
