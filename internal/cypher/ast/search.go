package ast

import "strings"

// Search is the SEARCH of a MATCH: Var IN (VECTOR INDEX Index FOR Query WHERE Filter LIMIT Limit) SCORE AS Score.
type Search struct {
	Span
	Var    *Variable // once checked, it has the symbol of an element of the pattern
	Index  string
	Query  Expr
	Filter Expr // nil once checked
	// Tests is checked, and takes the place of Filter.
	Tests []SearchTest
	Limit Expr
	Score *Variable // may be nil
}

// SearchTest is one conjunct of the filter of a Search: Var.Key Op Value. Value does not read Var.
type SearchTest struct {
	Key   string
	Op    Op   // a comparison other than <>, IN, IS NULL or IS NOT NULL
	Value Expr // nil for the last two, and if Chained is set
	// Chained says that the value is that of the test before, as in n.from <= x <= n.to. An expression
	// stands in the tree only once, so that it is checked, rewritten and evaluated once.
	Chained bool
}

// Mirrored has the comparisons of a filter, each with what it becomes when its operands change sides.
var Mirrored = map[Op]Op{OpEq: OpEq, OpLt: OpGt, OpLe: OpGe, OpGt: OpLt, OpGe: OpLe}

func (c *children) ofSearch(s *Search) {
	each(c, s.Var)
	c.exprs(&s.Query, &s.Filter)
	for i := range s.Tests {
		c.exprs(&s.Tests[i].Value)
	}
	c.exprs(&s.Limit)
	each(c, s.Score)
}

// FormatSearch is Format for a Search.
func FormatSearch(s *Search) string {
	var f formatter
	f.search(s)
	return f.String()
}

func (f *formatter) search(s *Search) {
	f.optional("SEARCH ", s.Var)
	f.optional(" IN (VECTOR INDEX "+QuoteName(s.Index)+" FOR ", s.Query)
	f.optional(" WHERE ", s.Filter)
	keyword := " WHERE "
	for _, test := range s.Tests {
		subject := &Property{Subject: s.Var, Key: test.Key}
		switch {
		case test.Chained:
			f.optional(" "+string(Mirrored[test.Op])+" ", subject)
		case test.Value == nil:
			f.optional(keyword, &Unary{Op: test.Op, Operand: subject})
		default:
			f.optional(keyword, &Binary{Op: test.Op, Left: subject, Right: test.Value})
		}
		keyword = " AND "
	}
	f.optional(" LIMIT ", s.Limit)
	f.text(")")
	if s.Score != nil {
		f.optional(" SCORE AS ", s.Score)
	}
}

// KeywordPlace returns which argument of a function is a keyword, or -1.
func KeywordPlace(function string) int {
	switch strings.ToLower(function) {
	case "normalize", "vector_norm":
		return 1
	case "vector", "vector_distance":
		return 2
	}
	return -1
}
