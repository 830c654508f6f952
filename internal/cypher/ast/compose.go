package ast

// These clauses compose queries. The semantic pass rewrites each into the others, so no checked
// tree has them.

// Next stands between two queries, the second of which starts from the table of the first.
type Next struct{ Span }

// Block is a query in braces. It is Bare, and has none, if it is a UNION before or after NEXT.
type Block struct {
	Span
	Body *Query
	Bare bool
}

// Conditional is WHEN ... THEN ... [ELSE ...]. With ELSE it has one more branch than conditions.
type Conditional struct {
	Span
	Conditions []Expr
	Branches   []*SingleQuery
}

func (*Next) clause()        {}
func (*Block) clause()       {}
func (*Conditional) clause() {}
func (*Show) clause()        {}

func (c *children) ofComposition(clause Clause) {
	switch n := clause.(type) {
	case *Block:
		each(c, n.Body)
	case *Conditional:
		for i, branch := range n.Branches {
			if i < len(n.Conditions) {
				c.exprs(&n.Conditions[i])
			}
			each(c, branch)
		}
	case *Show:
		c.exprs(&n.Names)
		each(c, n.Yields...)
		each(c, n.Then)
	}
}

func (f *formatter) composition(clause Clause) {
	switch c := clause.(type) {
	case *Next:
		f.text("NEXT")
	case *Block:
		if c.Bare {
			f.node(c.Body)
		} else {
			f.subquery(c.Body)
		}
	case *Conditional:
		for i, branch := range c.Branches {
			f.when(i > 0, " ")
			if i < len(c.Conditions) {
				f.optional("WHEN ", c.Conditions[i])
				f.text(" THEN ")
			} else {
				f.text("ELSE ")
			}
			f.node(branch)
		}
	case *Show:
		f.show(c)
	}
}
