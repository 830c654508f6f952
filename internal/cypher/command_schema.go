package cypher

import (
	"cmp"
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// schemaName is the optional name of a new index or constraint, up to the word that
// introduces its pattern.
type schemaName struct {
	Name        commandName `parser:"( (?! 'FOR' '(' | 'IF' 'NOT' | 'ON' ('(' | ':')) @@ )?"`
	IfNotExists bool        `parser:"('IF' 'NOT' @'EXISTS')?"`
}

type createIndex struct {
	extent
	Replace bool       `parser:"'CREATE' ('OR' @'REPLACE')?"`
	Kind    string     `parser:"@('RANGE' | 'TEXT' | 'POINT' | 'LOOKUP' | 'FULLTEXT' | 'VECTOR' | 'BTREE')? 'INDEX'"`
	Name    schemaName `parser:"@@"`
	Old     bool       `parser:"( @'ON'"`
	Pattern *chain     `parser:"| 'FOR' @@ 'ON'"`
	Each    bool       `parser:"  ( (?! 'EACH' '.') @'EACH' )?"`
	Keys    keyList    `parser:"  @@"`
	With    ast.Expr   `parser:"  ('WITH' @@)?"`
	Options properties `parser:"  ('OPTIONS' @@)? )"`
}

// keyList is n.key or (n.key, ...). An index also has [n.key, ...] and labels(n) here.
type keyList struct {
	Items []target `parser:"'(' @@ (',' @@)* ')' | @@"`
}

func (g *createIndex) build(p *parser) ast.Statement {
	switch {
	case g.Old:
		p.rejectAs("42I52", p.at-1, "Invalid create index syntax, use `CREATE INDEX FOR ...` instead.")
	case g.Replace:
		p.rejectAs("42N14", g.first(), "Failed to create index: `OR REPLACE` cannot be used together with this command.")
	case g.Kind == "BTREE":
		p.rejectAs("42I52", g.first()+1, "Invalid index type b-tree, use range, point or text index instead.")
	}
	c := &ast.CreateIndex{
		Span: g.span(p), Kind: cmp.Or(ast.IndexKind(g.Kind), ast.RangeIndex), Language: p.language,
		Name: g.Name.Name.node, IfNotExists: g.Name.IfNotExists, Options: g.Options.node,
	}
	p.checkOptions(c.Options)
	subject := p.schemaPattern(g.Pattern, &c.SchemaTarget, c.Kind)
	keys := buildAll(p, g.Keys.Items)
	var filterKeys []ast.Expr
	if g.With != nil {
		filterKeys = p.filterKeys(c.Kind, g.With)
	}
	if c.Kind == ast.VectorIndex && (g.With != nil || len(c.Tokens) > 1) {
		p.require(ast.VectorFilters, g.Pattern.Node.first())
	}
	switch {
	case c.Kind == ast.LookupIndex:
		p.checkLookup(c, subject, keys, g.Each)
		return c
	case c.Kind == ast.FulltextIndex:
		list, ok := keys[0].(*ast.ListLiteral)
		if !ok || !g.Each || len(keys) > 1 || len(list.Items) == 0 {
			p.rejectNode(keys[0], "Invalid input: expected ON EACH [variable.key, ...]")
		}
		keys = list.Items
	case g.Each:
		p.rejectNode(keys[0], "Invalid input 'EACH': expected ON (variable.key, ...)")
	case c.Kind != ast.RangeIndex && len(keys) > 1:
		p.rejectNodeAs("42N16", keys[1], "Only single property %s indexes are supported", strings.ToLower(g.Kind))
	}
	c.Keys = p.schemaKeys(subject, append(keys, filterKeys...))
	return c
}

func (p *parser) checkOptions(options ast.Expr) {
	m, ok := options.(*ast.MapLiteral)
	if ok && slices.ContainsFunc(m.Keys, func(key string) bool { return strings.EqualFold(key, "indexProvider") }) {
		p.require(ast.IndexProvider, p.at-1)
	}
}

func (t target) build(*parser) ast.Expr { return t.node }

// schemaPattern reads (n:Label) or ()-[r:TYPE]-() into target, and returns the variable.
func (p *parser) schemaPattern(g *chain, target *ast.SchemaTarget, kind ast.IndexKind) *ast.Variable {
	head, valid := g.Node.Head, g.Node.Props.node == nil && g.Node.Filter == nil
	if target.OnRels = len(g.Hops) > 0; target.OnRels {
		hop := g.Hops[0]
		head = hop.Rel.Head
		isEmpty := func(n *nodePattern) bool { return n.EndPos.Offset == n.first()+2 }
		valid = len(g.Hops) == 1 && isEmpty(g.Node) && isEmpty(hop.Node) && hop.Quantifier == nil &&
			hop.Rel.Length == nil && hop.Rel.Props.node == nil && hop.Rel.Filter == nil
	}
	var labels []*ast.LabelExpr
	if head.labels != nil && head.labels.Op == ast.LabelOr && (kind == ast.FulltextIndex || kind == ast.VectorIndex) {
		labels = head.labels.Operands
	} else if head.labels != nil {
		labels = []*ast.LabelExpr{head.labels}
	}
	for _, label := range labels {
		valid = valid && label.Op == ast.LabelName
		target.Tokens = append(target.Tokens, label.Name)
	}
	if isLookup := kind == ast.LookupIndex; !valid || head.variable == nil || isLookup != (labels == nil) {
		if isLookup {
			p.reject(g.Node.first(), "Invalid pattern: expected (variable) or ()-[variable]-()")
		}
		p.reject(g.Node.first(), "Invalid pattern: expected (variable:Label) or ()-[variable:TYPE]-()")
	}
	return head.variable
}

func (p *parser) schemaKeys(subject *ast.Variable, exprs []ast.Expr) []string {
	keys := make([]string, len(exprs))
	for i, e := range exprs {
		property, ok := e.(*ast.Property)
		if !ok {
			p.rejectNode(e, "Invalid input: expected a property, as in variable.key")
		}
		p.checkSubject(subject, property.Subject)
		keys[i] = property.Key
	}
	return keys
}

func (p *parser) checkSubject(subject *ast.Variable, e ast.Expr) {
	v, ok := e.(*ast.Variable)
	if !ok {
		p.rejectNode(e, "Invalid input: expected a variable name")
	}
	if v.Name != subject.Name {
		p.fail(syntaxError(v.Pos, undefinedVariable, "Variable `%s` not defined", v.Name))
	}
}

func (p *parser) checkLookup(c *ast.CreateIndex, subject *ast.Variable, keys []ast.Expr, each bool) {
	entity, function := "node", "labels"
	if c.OnRels {
		entity, function = "relationship", "type"
	}
	call, ok := keys[0].(*ast.FunctionCall)
	if !ok || len(keys) > 1 || len(call.Args) != 1 || !each && !c.OnRels {
		p.rejectNode(keys[0], "Invalid input: expected ON EACH %s(variable)", function)
	}
	if !strings.EqualFold(call.Name, function) {
		p.rejectNode(call, "Failed to create %s lookup index: Function '%s' is not allowed, valid function is '%s'.", entity, call.Name, function)
	}
	p.checkSubject(subject, call.Args[0])
}

type createConstraint struct {
	extent
	Replace bool       `parser:"'CREATE' ('OR' @'REPLACE')? 'CONSTRAINT'"`
	Name    schemaName `parser:"@@"`
	Old     bool       `parser:"( @'ON' | 'FOR'"`
	Pattern *chain     `parser:"  @@"`
	Assert  bool       `parser:"  ( @'ASSERT' | 'REQUIRE'"`
	Keys    []*key     `parser:"    ( '(' @@ (',' @@)* ')' | @@ )"`
	Type    *typeTerm  `parser:"    ( '::' @@ | 'IS' ( ('::' | 'TYPED') @@"`
	NotNull bool       `parser:"                     | 'NOT' @'NULL'"`
	Kind    string     `parser:"                     | @('UNIQUE' | 'KEY')"`
	Entity  string     `parser:"                     | @('NODE' | 'RELATIONSHIP' | 'REL')"`
	OfKind  string     `parser:"                       @('UNIQUE' | 'KEY') ) )"`
	Options properties `parser:"    ('OPTIONS' @@)? ) )"`
}

type key struct {
	Var variable   `parser:"@@ '.'"`
	Key identifier `parser:"@@"`
}

func (g *key) build(*parser) ast.Expr {
	return &ast.Property{Span: g.Var.node.Span, Subject: g.Var.node, Key: g.Key.text}
}

func (g *createConstraint) build(p *parser) ast.Statement {
	if g.Old || g.Assert {
		p.rejectAs("42I52", p.at-1, "Invalid constraint syntax, ON and ASSERT should not be used. Replace ON with FOR and ASSERT with REQUIRE.")
	}
	if g.Replace {
		p.rejectAs("42N14", g.first(), "Failed to create constraint: `OR REPLACE` cannot be used together with this command.")
	}
	c := &ast.CreateConstraint{
		Span: g.span(p), Kind: ast.ConstraintKind(g.Kind + g.OfKind),
		Name: g.Name.Name.node, IfNotExists: g.Name.IfNotExists, Options: g.Options.node,
	}
	p.checkOptions(c.Options)
	c.Keys = p.schemaKeys(p.schemaPattern(g.Pattern, &c.SchemaTarget, ast.RangeIndex), buildAll(p, g.Keys))
	entity := "node"
	if c.OnRels {
		entity = "relationship"
	}
	switch {
	case g.Entity != "" && c.OnRels == (g.Entity == "NODE"):
		p.rejectAs("42001 22N04", g.Pattern.Node.first(), "'IS %s %s' does not allow %s patterns", g.Entity, c.Kind, entity)
	case g.NotNull:
		c.Kind = ast.ExistenceConstraint
	case g.Type != nil:
		if p.has(ast.VectorValues) {
			p.checkVectorConstraint(c, g.Type.typ)
		}
		if c.Kind, c.Type = ast.TypeConstraint, g.Type.typ; !isConstraintType(c.Type) {
			p.rejectNodeAs("50N11 22N90", c, "Failed to create %s property type constraint: Invalid property type `%s`.", entity, c.Type)
		}
	}
	if len(c.Keys) > 1 && (g.NotNull || g.Type != nil) {
		p.rejectNodeAs("42N16", g.Keys[1].Var.node, "Constraint type 'IS %s' does not allow multiple properties", c.Kind)
	}
	return c
}

// isConstraintType reports whether t is a nullable union of property types and of lists
// of one such type without nulls.
func isConstraintType(t types.Type) bool {
	allowed := types.TypeOf(propertyKinds...).Kinds | types.ListType.Kinds | types.VectorType.Kinds
	if t.Kinds&^allowed != 0 || !t.Kinds.Has(types.KindNull) || t.Kinds == types.TypeOf().Kinds {
		return false
	}
	for _, elem := range t.Elems {
		if !slices.ContainsFunc(propertyKinds, func(k types.Kind) bool { return elem.Kinds == 1<<k }) {
			return false
		}
	}
	return t.Kinds.Has(types.KindList) == (len(t.Elems) > 0)
}
