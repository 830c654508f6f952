package planner

import (
	"math"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Guesses for what no count tells.
const (
	defaultSelectivity  = 0.5
	equalSelectivity    = 0.05
	rangeSelectivity    = 0.3
	listLength          = 25
	fileLength          = 10_000
	unboundedRepetition = 6 // hops
	minRows             = 1e-6
	maxRows             = 1e18
	// leastCount stands in for smaller counts. A statement that fills an empty
	// graph must get the plan that suits the full one.
	leastCount = 20
)

// statistics answers the planner's questions from a graph's counts, and keeps
// the counts that it was asked for.
type statistics struct {
	graph    *storage.Graph
	observed []observedCount
	landings map[landing][]types.NodeID
}

// observedCount is the number of nodes with a label or of relationships with a
// type, or of all of them if the name is empty.
type observedCount struct {
	name   string
	ofRels bool
	count  int
}

func (o observedCount) on(g *storage.Graph) int {
	switch {
	case o.ofRels && o.name == "":
		return g.RelCount()
	case o.ofRels:
		return g.TypeCount(g.Names().Type(o.name))
	case o.name == "":
		return g.NodeCount()
	}
	return g.LabelCount(g.Names().Label(o.name))
}

// Drifted reports whether the graph's counts have moved so far from those that
// the plan was made for that another plan may be much faster.
func (p *Plan) Drifted(g *storage.Graph) bool {
	const factor, slack = 3, 100
	for _, o := range p.counts {
		if now := o.on(g); now > o.count*factor+slack || o.count > now*factor+slack {
			return true
		}
	}
	return false
}

func (s *statistics) observe(name string, ofRels bool) float64 {
	o := observedCount{name: name, ofRels: ofRels}
	o.count = o.on(s.graph)
	const mostObserved = 256 // each is compared with all others here, and checked before each run
	if len(s.observed) < mostObserved && !slices.Contains(s.observed, o) {
		s.observed = append(s.observed, o)
	}
	return float64(max(o.count, leastCount))
}

// rarest returns the label with the fewest nodes, and their number. Without
// labels it is "", which stands for all nodes.
func (s *statistics) rarest(labels []string) (string, float64) {
	if len(labels) == 0 {
		return "", s.observe("", false)
	}
	best, least := "", math.Inf(1)
	for _, label := range labels {
		if n := s.observe(label, false); n < least {
			best, least = label, n
		}
	}
	return best, least
}

func (s *statistics) nodes(labels []string) float64 {
	_, n := s.rarest(labels)
	return n
}

// rels estimates the relationships that a route follows from the nodes with one
// set of labels to those with another, taking the two ends as independent.
func (s *statistics) rels(from []string, route Route, to []string) float64 {
	if route.Direction == ast.Either {
		route.Direction = ast.Outgoing
		return s.rels(from, route, to) + s.rels(to, route, from)
	}
	if route.Direction == ast.Incoming {
		from, to = to, from
	}
	if route.Types == nil {
		return s.observe("", true) * s.nodes(from) / s.nodes(nil) * s.nodes(to) / s.nodes(nil)
	}
	sum := 0.0
	for _, name := range route.Types {
		sum += s.observe(name, true) * s.endShare(from, name, storage.Out) * s.endShare(to, name, storage.In)
	}
	return sum
}

// endShare is the share of a type's relationships that have the labels at one end.
func (s *statistics) endShare(labels []string, typeName string, end storage.Direction) float64 {
	g := s.graph
	t, share := g.Names().Type(typeName), 1.0
	for _, label := range labels {
		share = min(share, float64(g.EndCount(g.Names().Label(label), t, end)+1)/float64(g.TypeCount(t)+1))
	}
	return share
}

// fanOut estimates the relationships that a route follows from one node.
func (s *statistics) fanOut(from []string, route Route, to []string) float64 {
	return s.rels(from, route, to) / s.nodes(from)
}

// trails estimates the matches of a repetition from one node.
func (s *statistics) trails(from []string, r *repetition, reversed bool) float64 {
	// Only the first step leaves a node like from. The later ones leave whatever the route leads to,
	// and are taken to fan out alike in both directions, as both find the same trails.
	step, first := 1.0, 1.0
	for i, l := range r.links {
		typical := min(s.fanOut(labelsIn(s.implied(l.Route)), l.Route, nil), s.fanOut(labelsIn(s.implied(l.reversed())), l.reversed(), nil))
		if step *= max(typical, minRows); reversed && i == len(r.links)-1 {
			first = s.fanOut(from, l.reversed(), nil) / max(typical, minRows)
		} else if !reversed && i == 0 {
			first = s.fanOut(from, l.Route, nil) / max(typical, minRows)
		}
	}
	longest := r.max
	if longest == ast.Unbounded || longest-r.min > unboundedRepetition {
		longest = min(r.min, math.MaxInt64-unboundedRepetition) + unboundedRepetition
	}
	sum := 0.0
	for n := longest; n >= r.min && n >= 0; n-- {
		sum += math.Pow(step, float64(n))
	}
	return min(max(sum*first, 1), maxRows)
}

// perKey estimates the entries of an index that share all their keys.
func (s *statistics) perKey(index *storage.Index) float64 {
	if index.Unique {
		return 1
	}
	return max(float64(s.graph.IndexSize(index))/float64(max(s.graph.IndexDistinct(index), 1)), 1)
}

// selectivity guesses the share of rows that satisfy a predicate.
func selectivity(pred ast.Expr) float64 {
	binary, ok := pred.(*ast.Binary)
	if !ok {
		return defaultSelectivity
	}
	switch binary.Op {
	case ast.OpEq, ast.OpStartsWith, ast.OpEndsWith, ast.OpContains, ast.OpMatches:
		return equalSelectivity
	case ast.OpNe:
		return 1 - equalSelectivity
	}
	return rangeSelectivity
}
