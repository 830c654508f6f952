package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
)

// implication says that every node with a relationship on a route has a label. The counts
// of a graph prove it or not, in a few steps.
type implication struct {
	route Route
	label string
}

func (i implication) holdsIn(g *storage.Graph) bool {
	label := g.Names().Label(i.label)
	for _, name := range i.route.Types {
		t := g.Names().Type(name)
		if i.route.Direction != ast.Incoming && g.EndCount(label, t, storage.Out) != g.TypeCount(t) ||
			i.route.Direction != ast.Outgoing && g.EndCount(label, t, storage.In) != g.TypeCount(t) {
			return false
		}
	}
	return true
}

// Holds reports whether g is a graph on which the plan gives right answers.
func (p *Plan) Holds(g *storage.Graph) bool {
	return p.Schema == g.Schema() && (!p.needsConstraints || g.Breaches() == 0) &&
		!slices.ContainsFunc(p.relies, func(i implication) bool { return !i.holdsIn(g) })
}

// implied returns what the graph's counts prove of the nodes that a route leaves from.
func (s *statistics) implied(route Route) (found []implication) {
	const mostLabels = 500 // that are tried, so that planning stays quick
	g := s.graph
	if !slices.ContainsFunc(route.Types, func(name string) bool { return g.TypeCount(g.Names().Type(name)) > 0 }) {
		return nil
	}
	labels := g.Names().Labels()
	for _, label := range labels[:min(len(labels), mostLabels)] {
		if i := (implication{route, label}); i.holdsIn(g) {
			found = append(found, i)
		}
	}
	return found
}

func labelsIn(implications []implication) []string {
	var labels []string
	for _, i := range implications {
		labels = append(labels, i.label)
	}
	return labels
}

// inferLabels finds the labels that nodes written without one must have. In
// (a {id: 1})-[:KNOWS]->()-[:KNOWS]->(c), the steps then fan out as those of persons do, not
// as those of all nodes, and an index on persons finds a.
func (p *pattern) inferLabels() {
	if !p.rules.on(InferLabels) || len(p.nodes) > mostMerged {
		return
	}
	infer := func(node *patternNode, route Route) {
		if len(node.labels)+len(p.labels[node.sym]) == 0 {
			node.implied = append(node.implied, p.stats.implied(route)...)
		}
	}
	for _, edge := range p.edges {
		switch r := edge.repeat; {
		case edge.rel != nil:
			infer(edge.left, edge.Route)
			infer(edge.right, edge.reversed())
		case r != nil && r.min > 0:
			infer(edge.left, r.links[0].Route)
			infer(edge.right, r.links[len(r.links)-1].reversed())
		}
	}
}

// startLabels returns the labels by which a node may be looked up. A statement that writes
// may break an implication as it runs, so it relies on none.
func (p *pattern) startLabels(node *patternNode) []string {
	if len(node.implied) == 0 || p.plan.Writes {
		return node.labels
	}
	return labelsIn(node.implied)
}

// relyOnLabels notes that the plan starts at a node by its startLabels.
func (p *pattern) relyOnLabels(node *patternNode) {
	if node != nil && len(node.implied) > 0 && !p.plan.Writes && p.rules.fire(InferLabels) {
		p.plan.relies = append(p.plan.relies, node.implied...)
	}
}
