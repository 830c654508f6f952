package planner

import (
	"maps"
	"slices"

	"graphd/internal/cypher/ast"
)

// Uses is what later operators read of most of the nodes or relationships that a symbol holds,
// and so is worth fetching ahead. It has no bearing on an answer.
type Uses struct {
	Keys  []string
	Steps []Step
}

// Step is a use of a node's relationships.
type Step struct {
	Route
	// Narrow says that there are few of them; OfRel and OfTo are then set.
	Narrow      bool
	OfRel, OfTo Uses
}

// Any reports whether anything is read.
func (u Uses) Any() bool { return len(u.Keys)+len(u.Steps) > 0 }

// noteUses is called for each operator of a pipeline, from the last to the first.
func (b *builder) noteUses(op Op, f *flow, boundBefore func(*Symbol) bool) {
	const narrow, selective = 4, 0.2
	switch op := op.(type) {
	case *NodeScan:
		op.OfNode = b.uses[op.Node]
	case *RelScan:
		op.OfRel = b.uses[op.Rel]
	case *IndexSeek:
		op.OfVar = b.uses[op.Var]
	case *Expand:
		op.OfRel, op.OfTo = b.uses[op.Rel], b.uses[op.To]
		step := Step{Route: op.Route}
		if step.Narrow = !op.Into && op.walked <= narrow; step.Narrow {
			step.OfRel, step.OfTo = op.OfRel, op.OfTo
		}
		b.noteStep(op.From, step)
	case *Traverse:
		op.OfTo = b.uses[op.To]
		b.noteStep(op.From, Step{Route: op.Hops[0].Route})
		b.noteHops(op.Hops)
	case *Shortest:
		for _, segment := range op.Segments {
			b.noteHops(segment.Hops)
		}
	case *Filter:
		if op.growth < selective {
			for _, sym := range f.reads {
				delete(b.uses, sym)
			}
		}
	case *Sort:
		if op.Limit != nil { // what follows it sees few rows
			maps.DeleteFunc(b.uses, func(sym *Symbol, _ Uses) bool { return boundBefore(sym) })
		}
	}
	noteKeys(b.uses, f.inspected)
}

func (b *builder) noteStep(from *Symbol, step Step) {
	const mostSteps = 4
	if u := b.uses[from]; len(u.Steps) < mostSteps {
		u.Steps = append(slices.Clip(u.Steps), step)
		b.uses[from] = u
	}
}

func noteKeys(uses map[*Symbol]Uses, inspected []*ast.Property) {
	const mostKeys = 8
	for _, property := range inspected {
		sym := symbolOf(property.Subject)
		if u := uses[sym]; len(u.Keys) < mostKeys && !slices.Contains(u.Keys, property.Key) {
			u.Keys = append(slices.Clip(u.Keys), property.Key)
			uses[sym] = u
		}
	}
}

func (b *builder) noteHops(hops []Hop) {
	for i := range hops {
		f, uses := &flow{subqueries: b.plan.Subqueries}, map[*Symbol]Uses{}
		f.expr(hops[i].Filter)
		noteKeys(uses, f.inspected)
		hops[i].OfRel, hops[i].OfTo = uses[hops[i].Rel], uses[hops[i].To]
	}
}
