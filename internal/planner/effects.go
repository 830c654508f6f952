package planner

import (
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// names is a set of labels, types or keys; all stands for every name.
type names struct {
	all bool
	set map[string]bool
}

func (n *names) add(name string) {
	if n.set == nil {
		n.set = map[string]bool{}
	}
	n.set[name] = true
}

func (n *names) addLabels(e *ast.LabelExpr) {
	if e == nil {
		return
	}
	if e.Op == ast.LabelName {
		n.add(e.Name)
	}
	n.all = n.all || e.Dynamic != nil || e.Op == ast.LabelWildcard
	for _, operand := range e.Operands {
		n.addLabels(operand)
	}
}

// addMatched adds the names of which an entity that matches e must have one.
func (n *names) addMatched(e *ast.LabelExpr) {
	for _, part := range labelParts(e) {
		if alternatives(part) != nil {
			n.addLabels(part)
			return
		}
	}
	n.all = true
}

func (n *names) merge(other names) {
	n.all = n.all || other.all
	for name := range other.set {
		n.add(name)
	}
}

func (n *names) any() bool { return n.all || len(n.set) > 0 }

func (n *names) meets(other names) bool {
	if n.all || other.all {
		return n.any() && other.any()
	}
	for name := range other.set {
		if n.set[name] {
			return true
		}
	}
	return false
}

// footprint is the part of a graph that clauses read, or that they write.
type footprint struct {
	nodes  names // found or created, by label; "" is a node without one
	rels   names // found or created, by type
	labels names // tested or changed
	keys   names
}

var everything = footprint{names{all: true}, names{all: true}, names{all: true}, names{all: true}}

func (f *footprint) merge(other footprint) {
	f.nodes.merge(other.nodes)
	f.rels.merge(other.rels)
	f.labels.merge(other.labels)
	f.keys.merge(other.keys)
}

func (f *footprint) meets(other footprint) bool {
	return f.nodes.meets(other.nodes) || f.rels.meets(other.rels) || f.labels.meets(other.labels) || f.keys.meets(other.keys)
}

func (f *footprint) writes() bool { return f.meets(everything) }

// effects is what a clause does to the graph, and what it learns from it.
type effects struct {
	read, written footprint
	// scans is set if the clause may pass on a row while it is in the middle of
	// an index or a node's relationships, which a write would then disturb.
	scans   bool
	batches bool
}

func (e effects) writesDirectly() bool { return e.written.writes() && !e.batches }

// hazards is what a pipeline has done since its rows were last all gathered.
type hazards struct {
	effects
	sorted  *Sort // where they were gathered, if that is a sort
	writing bool  // a clause has written, or may have
	batched bool  // there was a CALL … IN TRANSACTIONS
}

// drained notes that the last operator holds all rows before it passes any on.
func (s *sequence) drained() { s.effects, s.sorted = effects{}, nil }

// order makes the next clause, with effects e, behave as if all earlier clauses
// had finished with all rows. It adds a barrier only where they can affect each
// other. In UNWIND [1, 2] AS i CREATE (:A) WITH i MATCH (a:A), both rows must
// find both nodes; with MATCH (b:B), the rows may stream.
func (s *sequence) order(e effects) {
	writes := e.written.writes()
	if s.top && !s.writing {
		if !writes {
			return
		}
		// What came before reads a snapshot, and is out of harm's way.
		s.drained()
		if !e.batches {
			s.add(&BeginWrites{}, 1)
		}
	} else if writes && s.sorted != nil {
		s.sorted.barrier = true
	}
	needed := writes && s.scans || !s.single && (s.written.meets(e.read) || s.read.meets(e.written))
	if needed || !s.single && s.written.writes() && !writes && e.scans && !s.rules.fire(StreamWrites) {
		s.add(&Eager{}, 1)
		s.drained()
	}
	s.read.merge(e.read)
	s.written.merge(e.written)
	s.scans = s.scans || e.scans
	s.writing = s.writing || writes
	s.batched = s.batched || e.batches
}

// readsOfResults is the effect of sending symbols to the client.
func readsOfResults(results []*Symbol) effects {
	entities := types.TypeOf(types.KindNode, types.KindRel, types.KindPath, types.KindList, types.KindMap).Kinds &^ (1 << types.KindNull)
	if slices.ContainsFunc(results, func(sym *Symbol) bool { return sym.Type.Kinds&entities != 0 }) {
		return effects{read: footprint{labels: names{all: true}, keys: names{all: true}}}
	}
	return effects{}
}

// effectsOf finds the effects of a clause or a query, subqueries included.
func (b *builder) effectsOf(root ast.Node) effects {
	var e effects
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch n := node.(type) {
		case *ast.Match:
			e.scans = true
			b.finds(&e, n.Paths)
		case *ast.Search:
			e.read.merge(everything) // whatever its index covers
		case *ast.Subquery:
			// It has finished before its row goes on.
			scans := e.scans
			ast.Walk(n.Body, visit)
			e.scans = scans
			return false
		case *ast.Merge:
			b.finds(&e, []*ast.PathPattern{n.Path})
			b.creates(&e, []*ast.PathPattern{n.Path})
		case *ast.Create:
			b.creates(&e, n.Paths)
		case *ast.Update:
			e.updates(n)
		case *ast.Delete:
			e.read.merge(everything) // it must wait for every write that needs what it deletes
			e.written.merge(everything)
		case *ast.CallProcedure:
			e.calls(n.Signature)
		case *ast.CallSubquery:
			e.batches = e.batches || n.Batching != nil
		case ast.Expr:
			e.evaluates(n)
		}
		return true
	}
	ast.Walk(root, visit)
	if e.batches && !e.written.writes() {
		e.written.nodes.add("") // so that a batch is always ordered as a write
	}
	return e
}

func (b *builder) finds(e *effects, paths []*ast.PathPattern) {
	for _, path := range paths {
		for _, element := range path.Elements {
			switch n := element.(type) {
			case *ast.NodePattern:
				// A new node shows in a longer path only through a new relationship.
				if !b.bound[n.Var.Sym] && mayStandAlone(path) {
					e.read.nodes.addMatched(n.Labels)
				}
				e.read.labels.addLabels(n.Labels)
				e.readsKeys(n.Props)
			case *ast.RelPattern:
				e.read.rels.addMatched(n.Types)
				e.readsKeys(n.Props)
			case *ast.Group:
				b.finds(e, []*ast.PathPattern{n.Path})
			}
		}
	}
}

// mayStandAlone reports whether a path can match without any relationship.
func mayStandAlone(path *ast.PathPattern) bool {
	return !slices.ContainsFunc(path.Elements, func(element ast.Element) bool {
		rel, ok := element.(*ast.RelPattern)
		return ok && (rel.Length == nil || rel.Length.Min > 0)
	})
}

func (e *effects) readsKeys(props ast.Expr) {
	if m, ok := props.(*ast.MapLiteral); ok {
		for _, key := range m.Keys {
			e.read.keys.add(key)
		}
	}
}

func (b *builder) creates(e *effects, paths []*ast.PathPattern) {
	for _, path := range paths {
		for _, element := range path.Elements {
			switch n := element.(type) {
			case *ast.NodePattern:
				if !b.bound[n.Var.Sym] {
					e.written.nodes.add("")
					e.written.nodes.addLabels(n.Labels)
				}
			case *ast.RelPattern:
				e.written.rels.addLabels(n.Types)
			}
		}
	}
}

func (e *effects) updates(u *ast.Update) {
	switch {
	case u.Labels != nil:
		e.written.labels.addLabels(u.Labels)
	case u.Kind == ast.ReplaceProps || u.Kind == ast.MergeProps:
		e.written.keys.all = true
		e.read.keys.all = e.read.keys.all || mayBeEntity(u.Value)
	case u.DynamicKey != nil:
		e.written.keys.all = true
	default:
		e.written.keys.add(u.Key)
	}
}

func (e *effects) calls(signature *types.ProcedureSignature) {
	e.read.merge(everything)
	e.scans = e.scans || len(signature.Columns) > 0
	if signature.Mode == types.ModeWrite || signature.Mode == types.ModeSchema {
		e.written.merge(everything)
	}
}

func (e *effects) evaluates(expr ast.Expr) {
	switch n := expr.(type) {
	case *ast.Property:
		if mayBeEntity(n.Subject) {
			e.read.keys.add(n.Key)
		}
	case *ast.Index:
		e.read.keys.all = e.read.keys.all || mayBeEntity(n.Subject)
	case *ast.MapProjection:
		e.read.keys.all = e.read.keys.all || n.All && mayBeEntity(n.Subject)
	case *ast.HasLabels:
		e.read.labels.addLabels(n.Labels)
	case *ast.FunctionCall:
		if inspectsEntity(n) {
			e.read.keys.all, e.read.labels.all = true, true
		}
		if reachesGraph(n) {
			e.read.merge(everything)
		}
	}
}

// reachesGraph reports whether a call of a function with a namespace may get an
// entity, even inside a collection or path. It may then read anything about it, its
// relationships too.
func reachesGraph(call *ast.FunctionCall) bool {
	sig := call.Signature
	if sig == nil || len(sig.Args) == 0 || !strings.Contains(sig.Name, ".") {
		return false
	}
	for i, arg := range call.Args {
		t := sig.Args[min(i, len(sig.Args)-1)].Type
		_, literal := arg.(*ast.Literal)
		if !literal && (admitsEntity(t) || admitsEntity(t.Elem()) || t.Elem().Kinds.Has(types.KindMap)) {
			return true
		}
	}
	return false
}

// inspectsEntity reports whether a call may look inside an entity, as keys(),
// labels() and properties() do. Of the functions without a namespace, only those
// that return a collection can; reachesGraph covers the others.
func inspectsEntity(call *ast.FunctionCall) bool {
	sig := call.Signature
	if sig == nil || sig.Aggregate || len(sig.Args) == 0 {
		return false
	}
	if !sig.Returns.Is(types.KindList) && !sig.Returns.Is(types.KindMap) {
		return false
	}
	for i, arg := range call.Args {
		if admitsEntity(sig.Args[min(i, len(sig.Args)-1)].Type) && mayBeEntity(arg) {
			return true
		}
	}
	return false
}

func admitsEntity(t types.Type) bool {
	return t.Kinds.Has(types.KindNode) || t.Kinds.Has(types.KindRel)
}

// mayBeEntity reports whether an expression may be a node or a relationship.
func mayBeEntity(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Parameter: // a procedure may pass one to a query that it runs
		return admitsEntity(e.Type)
	case *ast.Literal, *ast.MapLiteral, *ast.MapProjection, *ast.ListLiteral, *ast.Binary:
		return false
	case *ast.Variable:
		return admitsEntity(e.Sym.Type)
	}
	return true
}
