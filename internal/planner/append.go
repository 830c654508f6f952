package planner

import (
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// deferAppends finds SET n.log = n.log + x on many rows, which would store the whole list anew for
// each. Nothing can see that the stores are put off: the step both reads and writes the key, so
// an Eager parts it from every other clause that does either.
func (s *sequence) deferAppends(op *Update) *Update {
	if s.single || !setsPropertyOf(op.Items[0], op.Items[0]) || !isEntity(op.Items[0].Target) || !s.rules.on(DeferAppends) {
		return op
	}
	at := slices.IndexFunc(op.Items, extendsItself)
	if at < 0 {
		return op
	}
	extended := &ast.Property{Subject: op.Items[at].Target, Key: op.Items[at].Key}
	deferred := &Update{estimated: op.estimated, Extended: extended, Running: s.temporary(types.AnyType)}
	for i, item := range op.Items {
		own := *item
		own.Value = substitute(own.Value, extended, variable(deferred.Running))
		if read := s.effectsOf(own.Value).read.keys; read.all || read.set[extended.Key] || i != at && item.Key == extended.Key {
			return op
		}
		deferred.Items = append(deferred.Items, &own)
	}
	s.rules.fire(DeferAppends)
	return deferred
}

// onlyUpdate returns the operator of a pipeline that is one Update, or nil.
func onlyUpdate(p Pipeline) *Update {
	if len(p) != 1 {
		return nil
	}
	update, _ := p[0].(*Update)
	return update
}

// deferAppendsOnMatch is deferAppends for ON MATCH SET. The rest of the MERGE may not read the key, and
// may write it only to what it creates.
func (s *sequence) deferAppendsOnMatch(op *Merge, c *ast.Merge) {
	update := onlyUpdate(op.OnMatch)
	if update == nil {
		return
	}
	rest := s.effectsOf(&ast.Merge{Path: c.Path, OnCreate: c.OnCreate}).read.keys
	isOld := func(item *ast.Update) bool {
		return !slices.ContainsFunc(op.Entities, func(e NewEntity) bool { return e.Sym == symbolOf(item.Target) })
	}
	if !rest.all && !slices.ContainsFunc(update.Items, func(item *ast.Update) bool { return rest.set[item.Key] }) &&
		!slices.ContainsFunc(c.OnCreate, func(set *ast.Set) bool { return slices.ContainsFunc(set.Updates, isOld) }) {
		op.OnMatch[0] = s.deferAppends(update)
	}
}

// extendsItself reports whether an item's value is a sum, perhaps not of numbers, with the old value as a term.
func extendsItself(item *ast.Update) bool {
	sum, ok := item.Value.(*ast.Binary)
	if !ok {
		return false
	}
	if step, ok := sum.Right.(*ast.Parameter); ok && (step.Type.Is(types.KindInt) || step.Type.Is(types.KindFloat)) {
		return false
	}
	var isTerm func(ast.Expr) bool
	isTerm = func(e ast.Expr) bool {
		if sum, ok := e.(*ast.Binary); ok && sum.Op == ast.OpAdd {
			return isTerm(sum.Left) || isTerm(sum.Right)
		}
		if args, ok := callOf(e, "coalesce"); ok {
			e = args[0]
		}
		key, ok := propertyOf(e, symbolOf(item.Target))
		return ok && key == item.Key
	}
	return isTerm(sum)
}

// substitute returns a copy of e that has another expression for a property, as far as operators and calls lead to it.
func substitute(e ast.Expr, property *ast.Property, with ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.Property:
		if e.Key == property.Key && symbolOf(e.Subject) == symbolOf(property.Subject) {
			return with
		}
	case *ast.Binary:
		own := *e
		own.Left, own.Right = substitute(e.Left, property, with), substitute(e.Right, property, with)
		return &own
	case *ast.FunctionCall:
		own := *e
		own.Args = slices.Clone(e.Args)
		for i, arg := range own.Args {
			own.Args[i] = substitute(arg, property, with)
		}
		return &own
	}
	return e
}

// DefersOnMatch reports whether OnMatch is one step that puts its writes off until all rows have passed.
func (o *Merge) DefersOnMatch() bool {
	update := onlyUpdate(o.OnMatch)
	return update != nil && update.Extended != nil
}
