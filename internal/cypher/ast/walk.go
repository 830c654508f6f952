package ast

// Walk calls visit for node and, if that returns true, walks its children in the
// order of the text. It reaches everything: subqueries, the calls in Aggregates,
// and the variables that patterns, aliases and comprehensions declare. A nil
// expression has nothing to visit.
func Walk(node Node, visit func(Node) bool) {
	var c children
	c.node = func(n Node) {
		if visit(n) {
			c.of(n)
		}
	}
	c.expr = func(e *Expr) { c.node(*e) }
	if node != nil {
		c.node(node)
	}
}

// RewriteExprs replaces each expression below node by what rewrite returns for it,
// in place and bottom-up: rewrite sees an expression after its operands, and what it
// returns is not visited again. Fields of type *Variable and the calls in Aggregates
// cannot be replaced, though the calls' arguments can. Nor can node itself: see Rewrite.
func RewriteExprs(node Node, rewrite func(Expr) Expr) {
	var c children
	c.node = c.of
	c.expr = func(e *Expr) {
		c.of(*e)
		*e = rewrite(*e)
	}
	c.of(node)
}

// Rewrite is RewriteExprs for an expression that may itself be replaced.
func Rewrite(e Expr, rewrite func(Expr) Expr) Expr {
	if e == nil {
		return nil
	}
	RewriteExprs(e, rewrite)
	return rewrite(e)
}

// ReplaceExprs is the top-down form of Rewrite: where replace returns an expression,
// it takes the place of the whole subtree; where it returns nil, the search goes on below.
func ReplaceExprs(e Expr, replace func(Expr) Expr) Expr {
	var c children
	c.node = c.of
	c.expr = func(e *Expr) {
		if with := replace(*e); with != nil {
			*e = with
		} else {
			c.of(*e)
		}
	}
	c.exprs(&e)
	return e
}

// children enumerates the direct children of nodes: expr gets each field that may
// hold any expression, and node the others. Neither is called for a nil child.
type children struct {
	node func(Node)
	expr func(*Expr)
}

func (c *children) exprs(fields ...*Expr) {
	for _, e := range fields {
		if *e != nil {
			c.expr(e)
		}
	}
}

func (c *children) list(list []Expr) {
	for i := range list {
		c.exprs(&list[i])
	}
}

func each[N interface {
	comparable
	Node
}](c *children, nodes ...N) {
	var none N
	for _, n := range nodes {
		if n != none {
			c.node(n)
		}
	}
}

func (c *children) of(node Node) {
	switch n := node.(type) {
	case Expr:
		c.ofExpr(n)
	case Clause:
		c.ofClause(n)
	case Statement:
		c.ofStatement(n)
	case *Search:
		c.ofSearch(n)
	default:
		c.ofPart(n)
	}
}

func (c *children) ofExpr(expr Expr) {
	switch e := expr.(type) {
	case *Property:
		c.exprs(&e.Subject)
	case *Index:
		c.exprs(&e.Subject, &e.Index)
	case *Slice:
		c.exprs(&e.Subject, &e.From, &e.To)
	case *ListLiteral:
		c.list(e.Items)
	case *MapLiteral:
		c.list(e.Values)
	case *MapProjection:
		c.exprs(&e.Subject)
		c.list(e.Values)
	case *Logical:
		c.list(e.Operands)
	case *Unary:
		c.exprs(&e.Operand)
	case *Binary:
		c.exprs(&e.Left, &e.Right)
	case *Chain:
		c.list(e.Operands)
	case *IsType:
		c.exprs(&e.Operand)
	case *IsNormalized:
		c.exprs(&e.Operand)
	case *HasLabels:
		c.exprs(&e.Subject)
		each(c, e.Labels)
	case *FunctionCall:
		c.list(e.Args)
	case *Case:
		c.exprs(&e.Subject)
		for i := range e.Whens {
			c.exprs(&e.Whens[i], &e.Thens[i])
		}
		c.exprs(&e.Else)
	case *Comprehension:
		each(c, e.Var)
		c.exprs(&e.List, &e.Filter, &e.Result)
	case *Quantifier:
		each(c, e.Var)
		c.exprs(&e.List, &e.Filter)
	case *Reduce:
		each(c, e.Acc)
		c.exprs(&e.Init)
		each(c, e.Var)
		c.exprs(&e.List, &e.Step, &e.Filter)
	case *Interpolation:
		c.list(e.Parts)
	case *PatternExpr:
		each(c, e.Path)
		c.exprs(&e.Filter, &e.Result)
	case *Subquery:
		each(c, e.Body)
	}
}

func (c *children) ofClause(clause Clause) {
	switch n := clause.(type) {
	case *Match:
		each(c, n.Paths...)
		each(c, n.Hints...)
		each(c, n.Search)
		c.exprs(&n.Filter)
	case *Unwind:
		c.exprs(&n.List)
		each(c, n.Var)
	case *Projection:
		each(c, n.Items...)
		for _, a := range n.Aggregates {
			each(c, a.Call)
		}
		each(c, n.GroupBy)
		each(c, n.OrderBy...)
		c.exprs(&n.Skip, &n.Limit, &n.Filter)
	case *Create:
		each(c, n.Paths...)
	case *Merge:
		each(c, n.Path)
		each(c, n.OnCreate...)
		each(c, n.OnMatch...)
	case *Set:
		each(c, n.Updates...)
	case *Delete:
		c.list(n.Targets)
	case *Foreach:
		each(c, n.Var)
		c.exprs(&n.List)
		each(c, n.Body...)
	case *CallProcedure:
		c.list(n.Args)
		each(c, n.Yields...)
		c.exprs(&n.Filter)
	case *CallSubquery:
		each(c, n.Imports...)
		each(c, n.Body)
		each(c, n.Batching)
	case *LoadCSV:
		c.exprs(&n.URL)
		each(c, n.Var)
	default:
		c.ofComposition(n)
	}
}

func (c *children) ofStatement(statement Statement) {
	switch n := statement.(type) {
	case *Query:
		each(c, n.Parts...)
	case *CreateIndex:
		c.exprs(&n.Name, &n.Options)
	case *DropIndex:
		c.exprs(&n.Name)
	case *CreateConstraint:
		c.exprs(&n.Name, &n.Options)
	case *DropConstraint:
		c.exprs(&n.Name)
	case *Listing:
		each(c, n.Steps...)
		each(c, n.Return)
	case *CreateUser:
		c.exprs(&n.Name, &n.Password, &n.HomeDatabase)
	case *AlterUser:
		c.exprs(&n.Name, &n.Password, &n.HomeDatabase)
	case *RenameUser:
		c.exprs(&n.Name, &n.To)
	case *DropUser:
		c.exprs(&n.Name)
	case *ChangePassword:
		c.exprs(&n.Old, &n.New)
	case *GrantRoles:
		c.list(n.Roles)
		c.list(n.Users)
	case *CreateDatabase:
		c.exprs(&n.Name, &n.Source, &n.Options)
	case *AlterDatabase:
		c.exprs(&n.Name)
	case *DropDatabase:
		c.exprs(&n.Name)
	}
}

func (c *children) ofPart(part Node) {
	switch n := part.(type) {
	case *Script:
		each(c, n.Statement)
	case *SingleQuery:
		each(c, n.Clauses...)
	case *GroupBy:
		c.list(n.Keys)
	case *Hint:
		each(c, n.Vars...)
	case *Item:
		c.exprs(&n.Expr)
		each(c, n.Alias)
	case *SortKey:
		c.exprs(&n.Expr)
	case *Update:
		c.exprs(&n.Target, &n.DynamicKey, &n.Value)
		each(c, n.Labels)
	case *Yield:
		each(c, n.Var)
	case *Batching:
		c.exprs(&n.Concurrency, &n.Rows, &n.RetryFor)
		c.list(n.DisjointBy)
		each(c, n.Status)
	case *PathPattern:
		each(c, n.Var)
		c.exprs(&n.CountParameter)
		each(c, n.Elements...)
		for _, sub := range n.SubPaths {
			each(c, sub.Var)
		}
		c.exprs(&n.Filter)
	case *NodePattern:
		each(c, n.Var)
		each(c, n.Labels)
		c.exprs(&n.Props, &n.Filter)
	case *RelPattern:
		each(c, n.Var)
		each(c, n.Types)
		c.exprs(&n.Props, &n.Filter)
	case *Group:
		each(c, n.Path)
		c.exprs(&n.Filter)
	case *LabelExpr:
		each(c, n.Operands...)
		c.exprs(&n.Dynamic)
	}
}
