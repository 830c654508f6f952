package ast

import (
	"math"
	"strconv"
	"strings"

	"graphd/internal/types"
)

// level is how tightly an expression binds.
type level uint8

const (
	levelLowest level = iota
	levelOr
	levelXor
	levelAnd
	levelNot
	levelComparison
	levelPredicate
	levelAdd
	levelMultiply
	levelPower
	levelSign
	levelPostfix
)

func (op Op) level() level {
	switch op {
	case OpOr:
		return levelOr
	case OpXor:
		return levelXor
	case OpAnd:
		return levelAnd
	case OpNot:
		return levelNot
	case OpEq, OpNe, OpLt, OpLe, OpGt, OpGe:
		return levelComparison
	case OpAdd, OpSub, OpConcat:
		return levelAdd
	case OpMul, OpDiv, OpMod:
		return levelMultiply
	case OpPow:
		return levelPower
	case OpNegate, OpPlus:
		return levelSign
	default:
		return levelPredicate
	}
}

func levelOf(expr Expr) level {
	switch e := expr.(type) {
	case *Logical:
		return e.Op.level()
	case *Unary:
		return e.Op.level()
	case *Binary:
		return e.Op.level()
	case *Chain:
		return levelComparison
	case *IsType, *IsNormalized, *HasLabels:
		return levelPredicate
	case *PatternExpr:
		if e.Result == nil {
			return levelPredicate
		}
	case *Literal:
		if e.Value.IsNumber() {
			return levelSign
		}
	}
	return levelPostfix
}

// expr writes e, in parentheses if it binds less tightly than least.
func (f *formatter) expr(e Expr, least level) {
	if v, ok := e.(*Variable); ok && v.Sym != nil && f.inline[v.Sym] != nil {
		inline := f.inline
		f.inline = nil
		f.expr(inline[v.Sym], least)
		f.inline = inline
		return
	}
	loose := levelOf(e) < least
	f.when(loose, "(")
	f.operator(e)
	f.when(loose, ")")
}

func (f *formatter) operator(expr Expr) {
	switch e := expr.(type) {
	case *Logical:
		for i, operand := range e.Operands {
			f.when(i > 0, " "+string(e.Op)+" ")
			f.expr(operand, e.Op.level()+1)
		}
	case *Unary:
		f.unary(e)
	case *Binary:
		left := e.Op.level()
		if left <= levelPredicate {
			left++
		}
		f.expr(e.Left, left)
		f.text(" ", string(e.Op), " ")
		f.expr(e.Right, e.Op.level()+1)
	case *Chain:
		f.expr(e.Operands[0], levelPredicate)
		for i, op := range e.Ops {
			f.text(" ", string(op), " ")
			f.expr(e.Operands[i+1], levelPredicate)
		}
	case *IsType:
		f.is(e.Operand, e.Negated, ":: "+e.Type.String())
	case *IsNormalized:
		f.is(e.Operand, e.Negated, e.Form+" NORMALIZED")
	case *HasLabels:
		f.expr(e.Subject, levelPostfix)
		f.labelsOf(e.Labels, labelLevelAnd) // a bare | could end a comprehension's filter
	case *Property:
		f.expr(e.Subject, levelPostfix)
		f.text(".", QuoteName(e.Key))
	case *Index:
		f.expr(e.Subject, levelPostfix)
		f.optional("[", e.Index)
		f.text("]")
	case *Slice:
		f.expr(e.Subject, levelPostfix)
		f.text("[")
		f.optional("", e.From)
		f.text("..")
		f.optional("", e.To)
		f.text("]")
	default:
		f.atom(e)
	}
}

func (f *formatter) is(operand Expr, negated bool, what string) {
	f.expr(operand, levelAdd)
	f.text(" IS ")
	f.when(negated, "NOT ")
	f.text(what)
}

func (f *formatter) unary(e *Unary) {
	switch e.Op {
	case OpNot:
		f.text("NOT ")
		f.expr(e.Operand, levelNot)
	case OpNegate, OpPlus:
		f.text(string(e.Op[:1]))
		f.expr(e.Operand, levelPostfix)
	default:
		f.is(e.Operand, e.Op == OpIsNotNull, "NULL")
	}
}

func (f *formatter) atom(expr Expr) {
	switch e := expr.(type) {
	case *Literal:
		f.text(literalText(e.Value))
	case *Parameter:
		f.text("$", QuoteName(e.Name))
	case *Variable:
		f.text(variableText(e))
	case *ListLiteral:
		f.list(e)
	case *MapLiteral:
		f.entries(false, e.Keys, e.Values)
	case *MapProjection:
		f.expr(e.Subject, levelPostfix)
		f.entries(e.All, e.Keys, e.Values)
	case *FunctionCall:
		f.call(e)
	case *Case:
		f.caseExpr(e)
	case *Comprehension:
		f.text("[")
		f.iteration(e.Var, e.List, e.Filter, e.Result)
		f.text("]")
	case *Quantifier:
		f.text(string(e.Kind), "(")
		f.iteration(e.Var, e.List, e.Filter, nil)
		f.text(")")
	case *Reduce:
		f.when(e.Filter == nil, "reduce")
		f.when(e.Filter != nil, "allReduce")
		f.optional("(", e.Acc)
		f.optional(" = ", e.Init)
		f.text(", ")
		f.iteration(e.Var, e.List, nil, e.Step)
		f.optional(", ", e.Filter)
		f.text(")")
	case *Interpolation:
		f.interpolation(e)
	case *PatternExpr:
		f.when(e.Result != nil, "[")
		f.path(e.Path)
		f.filterAndResult(e.Filter, e.Result)
		f.when(e.Result != nil, "]")
	case *Subquery:
		if e.Kind == First {
			f.text("head(COLLECT ")
		} else {
			f.text(string(e.Kind), " ")
		}
		f.subquery(e.Body)
		f.when(e.Kind == First, ")")
	}
}

var escapeBraces = strings.NewReplacer("{", `\{`, "}", `\}`)

func (f *formatter) interpolation(e *Interpolation) {
	f.text("s'")
	for i, text := range e.Texts {
		quoted := QuoteString(text)
		f.text(escapeBraces.Replace(quoted[1 : len(quoted)-1]))
		if i < len(e.Parts) {
			f.optional("{", e.Parts[i])
			f.text("}")
		}
	}
	f.text("'")
}

// list keeps a first item such as x IN xs from reading as a comprehension.
func (f *formatter) list(e *ListLiteral) {
	f.text("[")
	if len(e.Items) == 1 && opensWithIn(e.Items[0]) {
		f.expr(e.Items[0], levelPostfix)
	} else {
		join(f, ", ", e.Items)
	}
	f.text("]")
}

func opensWithIn(expr Expr) bool {
	switch e := expr.(type) {
	case *Logical:
		return opensWithIn(e.Operands[0])
	case *Chain:
		return opensWithIn(e.Operands[0])
	case *Binary:
		return e.Op == OpIn || e.Op.level() == levelComparison && opensWithIn(e.Left)
	}
	return false
}

func (f *formatter) entries(all bool, keys []string, values []Expr) {
	f.text("{")
	f.when(all, ".*")
	for i, key := range keys {
		f.when(all || i > 0, ", ")
		f.optional(QuoteName(key)+": ", values[i])
	}
	f.text("}")
}

func (f *formatter) iteration(v *Variable, list, filter, result Expr) {
	f.node(v)
	f.optional(" IN ", list)
	f.filterAndResult(filter, result)
}

func (f *formatter) filterAndResult(filter, result Expr) {
	f.optional(" WHERE ", filter)
	f.optional(" | ", result)
}

func (f *formatter) call(e *FunctionCall) {
	f.text(quoteQualified(e.Name), "(")
	f.when(e.Distinct, "DISTINCT ")
	f.when(e.Star, "*")
	for i, arg := range e.Args {
		f.when(i > 0, ", ")
		if form, ok := arg.(*Literal); ok && form.Value.Kind() == types.KindString && i == KeywordPlace(e.Name) {
			f.text(QuoteName(form.Value.Str()))
		} else {
			f.node(arg)
		}
	}
	f.text(")")
}

// caseExpr relies on a CaseSubject being written as nothing.
func (f *formatter) caseExpr(e *Case) {
	f.text("CASE")
	f.optional(" ", e.Subject)
	for i, when := range e.Whens {
		f.text(" WHEN")
		f.when(e.Subject == nil, " ")
		if or, ok := when.(*Logical); ok && e.Subject != nil {
			join(f, ",", or.Operands)
		} else {
			f.node(when)
		}
		f.optional(" THEN ", e.Thens[i])
	}
	f.optional(" ELSE ", e.Else)
	f.text(" END")
}

func literalText(v types.Value) string {
	switch v.Kind() {
	case types.KindNull:
		return "null"
	case types.KindBool:
		return strconv.FormatBool(v.Bool())
	case types.KindInt:
		return strconv.FormatInt(v.Int(), 10)
	case types.KindFloat:
		return floatText(v.Float())
	case types.KindString:
		return QuoteString(v.Str())
	default:
		return v.String()
	}
}

func floatText(x float64) string {
	text := strings.Replace(strconv.FormatFloat(x, 'g', -1, 64), "+", "", 1)
	if math.IsInf(x, 0) || math.IsNaN(x) || strings.ContainsAny(text, ".e") {
		return text
	}
	return text + ".0"
}
