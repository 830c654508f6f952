package planner

import (
	"fmt"
	"strings"

	"graphd/internal/cypher/ast"
)

// Operators carry Neo4j's names where it has one like them, for people who know those.

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func entityName(onRels bool) string {
	if onRels {
		return "Relationship"
	}
	return "Node"
}

func (k SeekKey) String() string {
	if k.Many {
		return " IN " + format(k.Expr)
	}
	return " = " + format(k.Expr)
}

// arrow draws a relationship pattern between its two nodes.
func (r Route) arrow(rel, length string) string {
	types := when(r.Types != nil, ":"+joined(r.Types, "|", ast.QuoteName))
	return when(r.Direction == ast.Incoming, "<") + "-[" + rel + types + length + "]-" + when(r.Direction == ast.Outgoing, ">")
}

func node(sym *Symbol, labels ...string) string {
	return "(" + nameOf(sym) + joined(labels, "", func(label string) string { return ":" + ast.QuoteName(label) }) + ")"
}

func (s *Segment) String() string {
	bounds := fmt.Sprintf("%d..%s", s.Min, when(s.Max != ast.Unbounded, fmt.Sprint(s.Max)))
	text := joined(s.Hops, "()", func(hop Hop) string {
		where := ""
		if hop.Filter != nil {
			where = " WHERE " + format(hop.Filter)
		}
		return hop.arrow("", when(len(s.Hops) == 1 && s.Rel == nil, "*"+bounds)+where)
	})
	if len(s.Hops) > 1 {
		return "(()" + text + "()){" + bounds + "}"
	}
	return text
}

// manner says what a search may repeat, and what prunes it.
func (s *Segment) manner() string {
	return when(s.Repeats, " repeatable") + when(s.Acyclic, " acyclic") +
		joined(s.Folds, "", func(fold Fold) string { return " while " + format(fold.Reduce.Filter) })
}

func mode(into bool) string {
	if into {
		return "(Into)"
	}
	return "(All)"
}

func (o *NodeScan) describe() (string, string) {
	if o.Label == "" {
		return "AllNodesScan", nameOf(o.Node) + o.Vectorization.String()
	}
	return "NodeByLabelScan", nameOf(o.Node) + ":" + ast.QuoteName(o.Label) + o.Vectorization.String()
}

func (o *RelScan) describe() (string, string) {
	arrow := Route{ast.Outgoing, []string{o.Type}}.arrow(o.Rel.Name, "")
	if o.Start == nil {
		return "DirectedRelationshipTypeScan", "()" + arrow + "()" + o.Vectorization.String()
	}
	return "DirectedRelationshipTypeScan", node(o.Start, o.StartLabels...) + arrow + node(o.End, o.EndLabels...) + o.Vectorization.String()
}

func (s Vectorization) String() string {
	return when(len(s.Filters) > 0, " sieved") + when(s.Ranked != "", " ranked") +
		when(s.Distinguishing != nil, " deduplicated") + when(s.Aggregate != nil, " folded")
}

func (o *IDSeek) describe() (string, string) {
	return entityName(o.OnRels) + "By" + when(o.Element, "Element") + "IdSeek", nameOf(o.Var) + o.Key.String()
}

func (o *IndexSeek) describe() (string, string) {
	var tests []string
	for i, key := range o.Equal {
		tests = append(tests, o.keys[i]+key.String())
	}
	limits := []struct {
		words string
		value ast.Expr
	}{{">=", o.Lower}, {"<=", o.Upper}, {"STARTS WITH", o.Prefix}, {"in the box at", o.Corner}, {"near", o.Center}, {partTest(o.AtEnd), o.Part}}
	for _, limit := range limits {
		if limit.value != nil {
			tests = append(tests, o.keys[len(o.Equal)]+" "+limit.words+" "+format(limit.value))
		}
	}
	kind := "IndexScan"
	if len(tests) > 0 {
		kind = when(o.Index.Unique, "Unique") + "IndexSeek" + when(len(tests) > len(o.Equal), "ByRange")
	}
	if o.Part != nil {
		kind = "Index" + when(o.AtEnd, "EndsWith") + when(!o.AtEnd, "Contains") + "Scan"
	}
	details := fmt.Sprintf("%s:%s(%s)", nameOf(o.Var), ast.QuoteName(o.token), strings.Join(o.keys, ", "))
	return entityName(o.Index.OnRels) + kind, details + when(len(tests) > 0, " WHERE "+strings.Join(tests, " AND ")) +
		when(o.Descending, " DESC") + when(o.WithMissing, " with nulls")
}

func partTest(atEnd bool) string { return when(atEnd, "ENDS WITH") + when(!atEnd, "CONTAINS") }

func (o *NodeJoin) describe() (string, string) { return "NodeHashJoin", list(o.Keys) }

func (o *DistinctEnds) describe() (string, string) {
	return "RequireDistinct", list([]*Symbol{o.From, o.To})
}

func (o *UnionSeek) describe() (string, string) {
	return "UnionSeek", joined(o.Parts, "; ", func(part Op) string {
		operator, details := part.describe()
		return operator + " " + details
	})
}

func (o *HashJoin) describe() (string, string) {
	return "ValueHashJoin", format(o.BuildKey) + " = " + format(o.ProbeKey)
}

func (o *Require) describe() (string, string) { return "Require", nameOf(o.Var) }

func (o *Expand) describe() (string, string) {
	details := node(o.From) + o.arrow(o.Rel.Name, "") + node(o.To, o.Labels...)
	if o.Near != nil {
		details += " near " + node(o.Near.From)
	}
	return "Expand" + mode(o.Into), details + when(o.Once, " once")
}

func (o *Connected) describe() (string, string) {
	return "Connected", when(o.Negated, "NOT ") + node(o.From) + o.arrow("", "") + node(o.To)
}

func (o *RelEnds) describe() (string, string) {
	return "ProjectEndpoints", node(o.From) + o.arrow(nameOf(o.Rel), "") + node(o.To)
}

func (o *Traverse) describe() (string, string) {
	return "VarLengthExpand" + mode(o.Into), node(o.From) + o.String() + node(o.To) + o.manner() +
		when(len(o.Avoid) > 0, " avoiding "+list(o.Avoid)) + when(o.Distinct, " once") + when(o.Bidirectional, " from both ends")
}

func (o *Shortest) describe() (string, string) {
	count := fmt.Sprint(o.Count)
	if o.CountParameter != nil {
		count = format(o.CountParameter)
	}
	details := fmt.Sprintf("%s%s %s", count, when(o.Groups, " GROUPS"), node(o.From))
	for i := range o.Segments {
		details += o.Segments[i].String() + node(o.Junctions[i].Node)
	}
	return "ShortestPath" + mode(o.Into), details + o.Segments[0].manner() + when(o.Bidirectional, " from both ends")
}

func (o *BuildPath) describe() (string, string) {
	return "BuildPath", when(o.Measures, "length of ") + nameOf(o.Path)
}
func (o *Filter) describe() (string, string)  { return "Filter", format(o.Pred) }
func (o *Recheck) describe() (string, string) { return "Recheck", format(o.Pred) }

func (o *Project) describe() (string, string) {
	text := format(o.Expr)
	return "Projection", text + when(text != o.Sym.Name, " AS "+nameOf(o.Sym))
}

func (o *Unwind) describe() (string, string) {
	return "Unwind", format(o.List) + " AS " + nameOf(o.Sym)
}
func (o *Apply) describe() (string, string) {
	return when(o.Optional, "Optional") + when(o.Semi, "Semi") + "Apply", when(o.Memo != nil, "memoized")
}
func (o *Union) describe() (string, string) { return "Union", "" }

func (o *Aggregate) describe() (string, string) {
	name := "EagerAggregation"
	if o.Run != nil {
		name = "OrderedAggregation"
	}
	return name, list(o.Keys) + when(len(o.Keys) > 0, ", ") + joined(o.Aggregations, ", ", func(a Aggregation) string {
		switch {
		case a.Call != nil:
			return format(a.Call)
		case a.Counted != nil:
			return "count(" + format(a.Counted) + ")"
		}
		return "count(*)"
	})
}

func (o *Count) describe() (string, string) {
	return when(o.Padded != nil, "Optional") + "Count", joined(o.Terms, " ", func(t Term) string {
		key := "rows"
		if t.Key != nil {
			key = "rows for each " + nameOf(t.Key)
		}
		return when(t.Subtract, "- ") + when(!t.Subtract && len(o.Terms) > 1, "+ ") + key
	})
}

func (o *Distinct) describe() (string, string) { return "Distinct", list(o.Keys) }

func (o *Sort) describe() (string, string) {
	keys := joined(o.Keys, ", ", func(key SortKey) string { return nameOf(key.Sym) + when(key.Descending, " DESC") })
	if o.Limit != nil {
		return when(o.Presorted > 0, "Partial") + "Top", keys
	}
	return when(o.Presorted > 0, "Partial") + "Sort", keys
}

func (o *Slice) describe() (string, string) {
	if o.Limit == nil {
		return "Skip", format(o.Skip)
	}
	details := format(o.Limit)
	if o.Skip != nil {
		details += " after " + format(o.Skip)
	}
	return when(o.Exhaust, "Exhaustive") + "Limit", details
}

func (o *Eager) describe() (string, string)         { return "Eager", "" }
func (o *CallProcedure) describe() (string, string) { return "ProcedureCall", o.Call.Signature.Name }
func (o *LoadCSV) describe() (string, string)       { return "LoadCSV", nameOf(o.Clause.Var.Sym) }
func (o *BeginWrites) describe() (string, string)   { return "BeginWrites", "" }

func entityList(entities []NewEntity) string {
	return joined(entities, ", ", func(e NewEntity) string { return nameOf(e.Sym) })
}

func (o *Create) describe() (string, string) { return "Create", entityList(o.Entities) }
func (o *Merge) describe() (string, string)  { return "Merge", entityList(o.Entities) }

func (o *Update) describe() (string, string) {
	items := joined(o.Items, ", ", format)
	if o.Extended != nil {
		items += " with " + nameOf(o.Running) + " for " + format(o.Extended)
	}
	return "Update", items
}

func (o *Delete) describe() (string, string) {
	return when(o.Detach, "Detach") + "Delete", joined(o.Targets, ", ", format)
}

func (o *Batch) describe() (string, string)     { return "TransactionApply", "" }
func (o *LastBatch) describe() (string, string) { return "LastTransaction", "" }
