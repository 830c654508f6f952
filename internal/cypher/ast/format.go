package ast

import (
	"maps"
	"slices"
	"strings"
)

// Format returns node as Cypher on one line. For a tree as parsed, the text parses
// to an equal tree, and keeps the names of the result's columns; only passwords are
// masked. A checked tree is written as the pass has normalised it, with anon_ID for
// a variable that has no name.
func Format(node Node) string {
	var f formatter
	f.node(node)
	return f.String()
}

type formatter struct {
	strings.Builder
	nested int // the number of enclosing subqueries
	// inline holds, for the symbols that the semantic pass put in the place of
	// aggregates and grouping expressions, what was written there.
	inline map[*Symbol]Expr
}

func (f *formatter) text(parts ...string) {
	for _, s := range parts {
		f.WriteString(s)
	}
}

func (f *formatter) when(condition bool, text string) {
	if condition {
		f.text(text)
	}
}

// optional writes prefix and e, unless e is nil.
func (f *formatter) optional(prefix string, e Expr) {
	if e != nil {
		f.text(prefix)
		f.expr(e, levelLowest)
	}
}

func join[N Node](f *formatter, separator string, nodes []N) {
	for i, n := range nodes {
		f.when(i > 0, separator)
		f.node(n)
	}
}

func (f *formatter) node(node Node) {
	switch n := node.(type) {
	case Expr:
		f.expr(n, levelLowest)
	case Clause:
		f.clause(n)
	case Element:
		f.element(n)
	case *Query:
		separator := " UNION "
		if n.All {
			separator = " UNION ALL "
		}
		join(f, separator, n.Parts)
	case Statement:
		f.command(n)
	case *Script:
		f.script(n)
	case *SingleQuery:
		join(f, " ", n.Clauses)
	case *PathPattern:
		f.path(n)
	case *LabelExpr:
		f.labels(n, labelLevelOr)
	case *Hint:
		f.hint(n)
	case *Item:
		f.item(n, false)
	case *SortKey:
		f.node(n.Expr)
		f.when(n.Descending, " DESC")
	case *Update:
		f.update(n)
	case *Yield:
		f.when(n.Column != n.Var.Name, QuoteName(n.Column)+" AS ")
		f.node(n.Var)
	case *Batching:
		f.batching(n)
	}
}

func (f *formatter) script(s *Script) {
	if len(s.Options) > 0 {
		f.text("CYPHER ")
		f.when(s.Options["version"] != "", s.Options["version"]+" ")
		for _, key := range slices.Sorted(maps.Keys(s.Options)) {
			f.when(key != "version", QuoteName(key)+"="+QuoteName(s.Options[key])+" ")
		}
	}
	f.when(s.Explain, "EXPLAIN ")
	f.when(s.Profile, "PROFILE ")
	_, isQuery := s.Statement.(*Query)
	f.when(!isQuery && s.Database != "", "USE "+QuoteName(s.Database)+" ")
	f.node(s.Statement)
}

func (f *formatter) clause(clause Clause) {
	switch c := clause.(type) {
	case *Use:
		f.text("USE ", QuoteName(c.Database))
	case *Match:
		f.when(c.Optional, "OPTIONAL ")
		f.text("MATCH ")
		f.when(c.Mode != "", string(c.Mode)+" ")
		join(f, ", ", c.Paths)
		f.when(len(c.Hints) > 0, " ")
		join(f, " ", c.Hints)
		if c.Search != nil {
			f.text(" ")
			f.search(c.Search)
		}
		f.optional(" WHERE ", c.Filter)
	case *Unwind:
		f.optional("UNWIND ", c.List)
		f.optional(" AS ", c.Var)
	case *Projection:
		f.projection(c)
	case *Create:
		f.when(c.Insert, "INSERT ")
		f.when(!c.Insert, "CREATE ")
		join(f, ", ", c.Paths)
	case *Merge:
		f.text("MERGE ")
		f.path(c.Path)
		f.when(len(c.OnCreate) > 0, " ON CREATE ")
		join(f, " ON CREATE ", c.OnCreate)
		f.when(len(c.OnMatch) > 0, " ON MATCH ")
		join(f, " ON MATCH ", c.OnMatch)
	case *Set:
		removes := len(c.Updates) > 0 && c.Updates[0].Kind >= RemoveProperty
		f.when(removes, "REMOVE ")
		f.when(!removes, "SET ")
		join(f, ", ", c.Updates)
	case *Delete:
		f.when(c.Detach, "DETACH ")
		f.text("DELETE ")
		join(f, ", ", c.Targets)
	case *Foreach:
		f.optional("FOREACH (", c.Var)
		f.optional(" IN ", c.List)
		f.text(" | ")
		join(f, " ", c.Body)
		f.text(")")
	case *CallProcedure:
		f.callProcedure(c)
	case *CallSubquery:
		f.callSubquery(c)
	case *LoadCSV:
		f.text("LOAD CSV ")
		f.when(c.Headers, "WITH HEADERS ")
		f.optional("FROM ", c.URL)
		f.optional(" AS ", c.Var)
		f.when(c.Separator != "", " FIELDTERMINATOR "+QuoteString(c.Separator))
	case *Finish:
		f.text("FINISH")
	default:
		f.composition(c)
	}
}

func (f *formatter) hint(h *Hint) {
	switch h.Kind {
	case JoinHint:
		f.text("USING JOIN ON ")
	case ScanHint:
		f.text("USING SCAN ")
	case IndexHint:
		f.text("USING ")
		f.when(h.IndexType != "", h.IndexType+" ")
		f.text("INDEX ")
		f.when(h.Seek, "SEEK ")
	}
	join(f, ", ", h.Vars)
	f.when(h.Kind != JoinHint, ":"+QuoteName(h.Label))
	f.when(h.Kind == IndexHint, "("+quoteNames(h.Keys, "", ", ")+")")
}

func (f *formatter) update(u *Update) {
	f.expr(u.Target, levelPostfix)
	switch u.Kind {
	case SetProperty, RemoveProperty:
		if u.DynamicKey == nil {
			f.text(".", QuoteName(u.Key))
		} else {
			f.optional("[", u.DynamicKey)
			f.text("]")
		}
		f.optional(" = ", u.Value)
	case ReplaceProps:
		f.optional(" = ", u.Value)
	case MergeProps:
		f.optional(" += ", u.Value)
	case AddLabels, RemoveLabels:
		f.labelsOf(u.Labels, labelLevelOr)
	}
}

func (f *formatter) callProcedure(c *CallProcedure) {
	f.when(c.Optional, "OPTIONAL ")
	f.text("CALL ", quoteQualified(c.Name))
	if !c.Implicit || len(c.Args) > 0 {
		f.text("(")
		join(f, ", ", c.Args)
		f.text(")")
	}
	f.yields(c.YieldAll, c.Yields)
	f.optional(" WHERE ", c.Filter)
}

func (f *formatter) yields(all bool, yields []*Yield) {
	if len(yields) > 0 {
		f.text(" YIELD ")
		join(f, ", ", yields)
	} else if all {
		f.text(" YIELD *")
	}
}

func (f *formatter) callSubquery(c *CallSubquery) {
	f.when(c.Optional, "OPTIONAL ")
	f.text("CALL ")
	if c.ImportAll {
		f.text("(*) ")
	} else if c.Scoped {
		f.text("(")
		join(f, ", ", c.Imports)
		f.text(") ")
	}
	f.subquery(c.Body)
	if c.Batching != nil {
		f.text(" ")
		f.batching(c.Batching)
	}
}

func (f *formatter) subquery(q *Query) {
	f.nested++
	f.text("{ ")
	f.node(q)
	f.text(" }")
	f.nested--
}

func (f *formatter) batching(b *Batching) {
	f.text("IN")
	f.optional(" ", b.Concurrency)
	f.when(b.Concurrent, " CONCURRENT")
	f.text(" TRANSACTIONS")
	f.optional(" OF ", b.Rows)
	f.when(b.Rows != nil, " ROWS")
	f.when(b.Disjoint && b.DisjointBy == nil, " DISJOINT BY AUTO")
	if b.DisjointBy != nil {
		f.text(" DISJOINT BY (")
		join(f, ", ", b.DisjointBy)
		f.text(")")
	}
	onError := " ON ERROR"
	if b.Retry {
		f.text(" ON ERROR RETRY")
		f.optional(" FOR ", b.RetryFor)
		f.when(b.RetryFor != nil, " SECONDS")
		onError = " THEN"
	}
	f.when(b.OnError == OnErrorContinue, onError+" CONTINUE")
	f.when(b.OnError == OnErrorBreak, onError+" BREAK")
	if b.Status != nil {
		f.optional(" REPORT STATUS AS ", b.Status)
	}
}
