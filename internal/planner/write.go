package planner

import (
	"graphd/internal/cypher/ast"
)

func (s *sequence) create(c *ast.Create) {
	op := &Create{Entities: s.newEntities(c.Paths)}
	s.scoped(func() {
		for _, e := range op.Entities {
			s.bind(e.Sym)
		}
		s.subqueriesIn(c)
	})
	s.add(op, 1)
	for _, path := range c.Paths {
		if path.Var != nil {
			s.add(fixedPath(path), 1)
		}
	}
}

// newEntities lists what the patterns create: nodes before relationships, as the
// properties of a relationship may read either of its ends.
func (s *sequence) newEntities(paths []*ast.PathPattern) []NewEntity {
	var entities []NewEntity
	made := symbolSet{}
	for _, path := range paths {
		for i := 0; i < len(path.Elements); i += 2 {
			node := path.Elements[i].(*ast.NodePattern)
			if sym := node.Var.Sym; !s.bound[sym] && !made[sym] {
				made[sym] = true
				entities = append(entities, NewEntity{Sym: sym, Names: node.Labels, Props: node.Props})
			}
		}
		for i := 1; i < len(path.Elements); i += 2 {
			rel := path.Elements[i].(*ast.RelPattern)
			start, end := nodeAt(path, i-1), nodeAt(path, i+1)
			if rel.Direction == ast.Incoming {
				start, end = end, start
			}
			entities = append(entities, NewEntity{
				Sym: rel.Var.Sym, Names: rel.Types, Props: rel.Props,
				Start: start, End: end, Undirected: rel.Direction == ast.Either,
			})
		}
	}
	return entities
}

func nodeAt(path *ast.PathPattern, i int) *Symbol {
	return path.Elements[i].(*ast.NodePattern).Var.Sym
}

// fixedPath builds the path of a pattern that has only plain relationships.
func fixedPath(path *ast.PathPattern) *BuildPath {
	op := &BuildPath{Path: path.Var.Sym, Start: nodeAt(path, 0)}
	for i := 1; i < len(path.Elements); i += 2 {
		op.Parts = append(op.Parts, path.Elements[i].(*ast.RelPattern).Var.Sym)
	}
	return op
}

func (s *sequence) merge(c *ast.Merge) {
	paths := []*ast.PathPattern{c.Path}
	op := &Merge{Entities: s.newEntities(paths)}
	match := s.nested(func(inner *sequence) {
		unnamed := *c.Path
		unnamed.Var = nil
		inner.pending = newPattern(inner)
		inner.pending.clause(&ast.Match{Span: c.Span, Paths: []*ast.PathPattern{&unnamed}})
	})
	op.Match = match.ops
	if c.Path.Var != nil {
		op.Paths = Pipeline{fixedPath(c.Path)}
	}
	s.scoped(func() {
		s.bind(s.flowOf(op).binds...)
		op.OnCreate = s.nested(func(inner *sequence) { inner.update(c.OnCreate) }).ops
		op.OnMatch = s.nested(func(inner *sequence) { inner.update(c.OnMatch) }).ops
	})
	s.addMany(op, max(s.growth(match), 1))
}

// update plans the items of SET or REMOVE. Consecutive properties of one
// variable form one step, so that SET n.a = n.b, n.b = n.a swaps, as in Neo4j.
func (s *sequence) update(items []*ast.Update) {
	for len(items) > 0 {
		n := 1
		for n < len(items) && setsPropertyOf(items[0], items[0]) && setsPropertyOf(items[n], items[0]) {
			n++
		}
		for _, item := range items[:n] {
			s.subqueriesIn(item)
		}
		s.add(&Update{Items: items[:n]}, 1)
		items = items[n:]
	}
}

func setsPropertyOf(item, first *ast.Update) bool {
	target := symbolOf(item.Target)
	return item.Kind == ast.SetProperty && item.DynamicKey == nil && target != nil && target == symbolOf(first.Target)
}

// foreach runs its whole body for one item before the next.
func (s *sequence) foreach(c *ast.Foreach) {
	s.subqueriesIn(c.List)
	inner := s.nested(func(each *sequence) {
		each.addMany(&Unwind{Sym: c.Var.Sym, List: c.List}, listLength)
		body := each.nested(func(body *sequence) { body.clauses(c.Body, nil) })
		each.add(&Apply{Body: body.ops, Unit: true}, 1)
	})
	s.add(&Apply{Body: inner.ops, Unit: true}, 1)
}
