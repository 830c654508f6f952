package semantic

import (
	"maps"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// scope maps names to symbols. The scope of a linear query holds what its clauses
// declare, and WITH replaces it; its parent holds what a subquery sees throughout.
// A comprehension or FOREACH has a child of the scope around it.
type scope struct {
	vars   map[string]*ast.Symbol
	parent *scope
	// hidden is the scope whose variables ended where this one began. It is read
	// only to explain an undefined variable, with the advice in whyHidden.
	hidden    *scope
	whyHidden reason
	// foreach marks the scope of a FOREACH, whose body may create an entity under a
	// name that is taken outside.
	foreach bool
	// grouped marks the scope of an aggregating item. Its vars and properties are
	// the grouping keys, and the variables of its parent have no single value.
	grouped    bool
	properties map[propertyName]*ast.Symbol
	readsOuter bool // an item of the grouped scope has read a variable from outside its subquery
	// incoming marks the variables that the branches of WHEN start with, which their RETURN may replace.
	incoming bool
}

// propertyName is variable.key.
type propertyName struct{ variable, key string }

// propertyNameOf recognises variable.key and variable['key'].
func propertyNameOf(expr ast.Expr) (propertyName, bool) {
	var subject ast.Expr
	var key string
	switch e := expr.(type) {
	case *ast.Property:
		subject, key = e.Subject, e.Key
	case *ast.Index:
		if literal, ok := e.Index.(*ast.Literal); ok && literal.Value.Kind() == types.KindString {
			subject, key = e.Subject, literal.Value.Str()
		}
	}
	if v, ok := subject.(*ast.Variable); ok {
		return propertyName{v.Name, key}, true
	}
	return propertyName{}, false
}

func (s *scope) bind(name string, sym *ast.Symbol) {
	if s.vars == nil {
		s.vars = map[string]*ast.Symbol{}
	}
	s.vars[name] = sym
}

// lookup returns the symbol of a name, or nil. It is not readable if it lies
// beyond a grouping of which it is no key.
func (s *scope) lookup(name string) (sym *ast.Symbol, readable bool) {
	readable = true
	for ; s != nil; s = s.parent {
		if sym := s.vars[name]; sym != nil {
			return sym, readable
		}
		readable = readable && !s.grouped
	}
	return nil, false
}

func (s *scope) has(name string) bool {
	sym, _ := s.lookup(name)
	return sym != nil
}

// groupingKey returns the symbol that holds e after grouping, if e is a property
// that is a grouping key.
func (s *scope) groupingKey(e ast.Expr) *ast.Symbol {
	p, ok := propertyNameOf(e)
	for ; ok && s != nil; s = s.parent {
		if s.grouped || s.vars[p.variable] != nil {
			return s.properties[p]
		}
	}
	return nil
}

// readableNames lists, in order, the names that may be read in s.
func (s *scope) readableNames() []string {
	var names []string
	for ; s != nil; s = s.parent {
		names = slices.AppendSeq(names, maps.Keys(s.vars))
		if s.grouped {
			break
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// adviceFor says how a name that s lacks might be mended.
func (s *scope) adviceFor(name string) reason {
	for inner := s; inner != nil; inner = inner.parent {
		if inner.hidden.has(name) {
			return inner.whyHidden
		}
	}
	return reason{text: didYouMean(name, s.readableNames())}
}

// enter makes s the current scope until the returned function is called, which
// also restores the place.
func (c *checker) enter(s *scope) (leave func()) {
	outer, place := c.scope, c.place
	c.scope = s
	return func() { c.scope, c.place = outer, place }
}

func (c *checker) newSymbol(name string, t types.Type) *ast.Symbol {
	const symbolSize = 256 // with its place in a scope
	c.meter.Step(symbolSize)
	sym := &ast.Symbol{ID: len(c.info.Symbols), Name: name, Type: t}
	c.info.Symbols = append(c.info.Symbols, sym)
	return sym
}

// reference returns a use of sym that needs no resolving.
func reference(sym *ast.Symbol, at ast.Node) *ast.Variable {
	return &ast.Variable{Span: at.Where(), Name: sym.Name, Sym: sym}
}

// shadow binds v to a new symbol, whatever its name meant before.
func (c *checker) shadow(v *ast.Variable, t types.Type) {
	if !c.place.inLoop {
		c.notifyIfNotImported(v)
	}
	v.Sym = c.newSymbol(v.Name, t)
	c.scope.bind(v.Name, v.Sym)
}

// declare binds v to a new symbol; its name must be free.
func (c *checker) declare(v *ast.Variable, t types.Type) {
	if c.scope.vars[v.Name] != nil {
		failRedeclared(v)
	}
	c.forbidShadowing(v.Name, v)
	c.shadow(v, t)
}

func failRedeclared(v *ast.Variable) {
	fail(v, variableAlreadyBound, "Variable `%s` already declared", v.Name)
}

func (c *checker) forbidShadowing(name string, at ast.Node) {
	if c.scope.parent.has(name) {
		fail(at, variableAlreadyBound.As("42N07"),
			"The variable `%s` is shadowing a variable with the same name from the outer scope and needs to be renamed", name)
	}
}

// resolve ties a use of a variable to its symbol.
func (c *checker) resolve(v *ast.Variable) *ast.Symbol {
	if v.Sym != nil {
		return v.Sym
	}
	sym, readable := c.scope.lookup(v.Name)
	switch {
	case sym == nil && c.place.constant != "":
		fail(v, nonConstantExpression,
			"It is not allowed to refer to variables in %[1]s, so that the value for %[1]s can be statically calculated.",
			c.place.constant)
	case sym == nil:
		advice := c.scope.adviceFor(v.Name)
		raise(fault(types.SyntaxError, v, undefinedVariable.As(advice.status), "Variable `%s` not defined", v.Name), advice.text)
	case c.unready[sym] != reason{}:
		fail(v, undefinedVariable.As(c.unready[sym].status), "The variable `%s` %s", v.Name, c.unready[sym].text)
	case !readable:
		c.readBeyondGrouping(v, sym)
	}
	v.Sym = sym
	return sym
}

// reason says why a variable cannot be read, with the GQL status if that is not the usual one.
type reason struct{ text, status string }

// withhold forbids reading v, for the given reason, until it is released.
func (c *checker) withhold(v *ast.Variable, status, why string) {
	if v == nil || v.Name == "" {
		return
	}
	if c.unready == nil {
		c.unready = map[*ast.Symbol]reason{}
	}
	c.unready[v.Sym] = reason{why, status}
}

func (c *checker) release(v *ast.Variable) {
	if v != nil {
		delete(c.unready, v.Sym)
	}
}
