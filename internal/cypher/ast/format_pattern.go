package ast

import (
	"fmt"
	"strconv"
	"strings"
)

func (f *formatter) path(p *PathPattern) {
	if p.Var != nil {
		f.text(variableText(p.Var), " = ")
	}
	count := strconv.FormatInt(p.Count, 10)
	if p.CountParameter != nil {
		count = Format(p.CountParameter)
	}
	mode := ""
	if p.Mode != "" {
		mode = string(p.Mode) + " "
	}
	switch p.Selector {
	case SelectAll:
		f.text(mode)
	case SelectAny:
		f.text("ANY ", count, " ", mode)
	case SelectShortest:
		f.text("SHORTEST ", count, " ", mode)
	case SelectShortestGroups:
		f.text("SHORTEST ", count, " ", mode, "GROUPS ")
	case ShortestPathFunc:
		f.text("shortestPath(")
	case AllShortestPathsFunc:
		f.text("allShortestPaths(")
	}
	f.when(p.Filter != nil, "(")
	for i, e := range p.Elements {
		if i > 0 {
			_, before := p.Elements[i-1].(*RelPattern)
			_, here := e.(*RelPattern)
			f.when(!before && !here, " ")
		}
		f.element(e)
	}
	for _, sub := range p.SubPaths {
		name := strings.ReplaceAll(variableText(sub.Var), "*", `\u002A`)
		f.text(fmt.Sprintf(" /* %s spans elements %d..%d */", name, sub.From, sub.To))
	}
	f.optional(" WHERE ", p.Filter)
	f.when(p.Filter != nil, ")")
	f.when(p.Selector >= ShortestPathFunc, ")")
}

func (f *formatter) element(element Element) {
	switch e := element.(type) {
	case *NodePattern:
		f.text("(")
		f.filler(e.Var, e.Labels, nil, e.Props, e.Filter)
		f.text(")")
	case *RelPattern:
		f.when(e.Direction == Incoming, "<")
		f.text("-")
		if e.Var != nil && e.Var.Name != "" || e.Types != nil || e.Length != nil || e.Props != nil || e.Filter != nil {
			f.text("[")
			f.filler(e.Var, e.Types, e.Length, e.Props, e.Filter)
			f.text("]")
		}
		f.text("-")
		f.when(e.Direction == Outgoing, ">")
	case *Group:
		f.text("(")
		f.path(e.Path)
		f.optional(" WHERE ", e.Filter)
		f.text(")")
		if e.Quantifier != nil {
			f.text("{", e.Quantifier.text(","), "}")
		}
	}
}

// filler writes what stands between the brackets of a node or relationship.
func (f *formatter) filler(v *Variable, labels *LabelExpr, length *Repetition, props, filter Expr) {
	start := f.Len()
	if v != nil && v.Name != "" {
		f.text(QuoteName(v.Name))
	}
	if labels != nil {
		f.labelsOf(labels, labelLevelOr)
	}
	if length != nil {
		f.text("*", length.text(".."))
	}
	f.when(props != nil && f.Len() > start, " ")
	f.optional("", props)
	f.when(filter != nil && f.Len() > start, " ")
	f.optional("WHERE ", filter)
}

func (r *Repetition) text(separator string) string {
	text := strconv.FormatInt(r.Min, 10) + separator
	if r.Max != Unbounded {
		text += strconv.FormatInt(r.Max, 10)
	}
	return text
}

// How tightly the operators of label expressions bind.
const (
	labelLevelOr = iota
	labelLevelAnd
	labelLevelNot
)

// labelsOf writes a label expression with the token that introduces it.
func (f *formatter) labelsOf(e *LabelExpr, least int) {
	f.when(e.Is, " IS ")
	f.when(!e.Is, ":")
	f.labels(e, least)
}

func (f *formatter) labels(e *LabelExpr, least int) {
	switch e.Op {
	case LabelName:
		f.text(QuoteName(e.Name))
	case LabelWildcard:
		f.text("%")
	case LabelNot:
		f.text("!")
		f.labels(e.Operands[0], labelLevelNot)
	case LabelDynamicAll, LabelDynamicAny:
		f.text("$")
		f.when(e.Op == LabelDynamicAny, "any")
		f.optional("(", e.Dynamic)
		f.text(")")
	case LabelAnd, LabelOr:
		level, separator := labelLevelOr, "|"
		switch {
		case e.Op == LabelAnd && e.Colon:
			level, separator = labelLevelAnd, ":"
		case e.Op == LabelAnd:
			level, separator = labelLevelAnd, "&"
		case e.Colon:
			separator = "|:"
		}
		f.when(level < least, "(")
		for i, operand := range e.Operands {
			f.when(i > 0, separator)
			f.labels(operand, level+1)
		}
		f.when(level < least, ")")
	}
}
