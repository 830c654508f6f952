package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

func (s *sequence) create(c *ast.Create) {
	op := &Create{Entities: s.newEntities(c.Paths)}
	made := symbolSet{}
	s.scoped(func() {
		for _, e := range op.Entities {
			made.add(e.Sym)
			s.bind(e.Sym)
		}
		s.subqueriesIn(c)
	})
	for i, e := range op.Entities {
		if literal, ok := e.Props.(*ast.MapLiteral); ok && hasSubquery(literal) {
			own := *literal
			own.Values = slices.Clone(own.Values)
			for j, value := range own.Values {
				if hasSubquery(value) && !made.hasAny(s.reads(value)) {
					own.Values[j] = s.beforehand(value)
				}
			}
			op.Entities[i].Props = &own
		}
	}
	s.order(s.effectsOf(c))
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
	path := s.drawn(c.Path)
	op := &Merge{Entities: s.newEntities([]*ast.PathPattern{path})}
	match := s.nested(func(inner *sequence) {
		unnamed := *path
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
		op.OnCreate, op.OnMatch = s.actions(c.OnCreate), s.actions(c.OnMatch)
		s.deferAppendsOnMatch(op, c)
	})
	s.addMany(op, max(s.growth(match), 1))
}

// drawn returns a pattern whose random property values are drawn beforehand, so that MERGE
// creates what it has looked for.
func (s *sequence) drawn(path *ast.PathPattern) *ast.PathPattern {
	draw := func(props ast.Expr) ast.Expr {
		literal, ok := props.(*ast.MapLiteral)
		if !ok || !isVolatile(literal) || hasSubquery(literal) || !symbolSet(s.bound).hasAll(s.reads(literal)) {
			return props
		}
		own := *literal
		own.Values = slices.Clone(own.Values)
		for i, value := range own.Values {
			if isVolatile(value) {
				sym := s.temporary(types.AnyType)
				s.project(sym, value)
				own.Values[i] = variable(sym)
			}
		}
		return &own
	}
	own := *path
	own.Elements = slices.Clone(own.Elements)
	for i, element := range own.Elements {
		switch element := element.(type) {
		case *ast.NodePattern:
			node := *element
			node.Props, own.Elements[i] = draw(node.Props), &node
		case *ast.RelPattern:
			rel := *element
			rel.Props, own.Elements[i] = draw(rel.Props), &rel
		}
	}
	return &own
}

// actions plans the SET clauses of one outcome of MERGE.
func (s *sequence) actions(sets []*ast.Set) Pipeline {
	return s.nested(func(inner *sequence) {
		for _, set := range sets {
			inner.update(set)
		}
	}).ops
}

// update plans SET or REMOVE as steps, each of which is done for all rows before
// the next. Consecutive properties of one variable form one step, so that
// SET n.a = n.b, n.b = n.a swaps, as in Neo4j.
func (s *sequence) update(c *ast.Set) {
	items := slices.Clone(c.Updates)
	for i, item := range items {
		if item.Kind == ast.RemoveProperty && hasSubquery(item.Target) {
			own := *item
			own.Target = s.beforehand(item.Target)
			items[i] = &own
		}
	}
	for len(items) > 0 {
		n := 1
		for n < len(items) && setsPropertyOf(items[0], items[0]) && setsPropertyOf(items[n], items[0]) {
			n++
		}
		step := &ast.Set{Updates: items[:n]}
		s.order(s.effectsOf(step))
		s.subqueriesIn(step)
		s.add(s.deferAppends(&Update{Items: step.Updates}), 1)
		items = items[n:]
	}
}

func (s *sequence) delete(c *ast.Delete) {
	op := &Delete{Targets: slices.Clone(c.Targets), Detach: c.Detach}
	for i, target := range op.Targets {
		if symbolOf(target) == nil {
			op.Targets[i] = s.beforehand(target)
		}
	}
	s.order(s.effectsOf(c))
	s.add(op, 1)
}

// beforehand evaluates an operand of a writing clause in a step of its own, so that
// no row sees what the clause wrote for another. In UNWIND [1, 2] AS i
// CREATE (:A {n: COUNT { (:A) }}), both nodes get the same n.
func (s *sequence) beforehand(e ast.Expr) ast.Expr {
	s.order(s.effectsOf(e))
	value := s.temporary(types.AnyType)
	s.project(value, e)
	return variable(value)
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
		if update := onlyUpdate(body.ops); update != nil {
			each.add(each.deferAppends(update), 1)
		} else {
			each.add(&Apply{Body: body.ops, Unit: true}, 1)
		}
	})
	s.add(&Apply{Body: inner.ops, Unit: true}, 1)
}
