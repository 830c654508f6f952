package cypher

import (
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// precedence orders the operators, from the loosest.
type precedence uint8

const (
	noOperator precedence = iota
	precOr
	precXor
	precAnd
	precNot
	precComparison
	precPredicate
	precAdd
	precMultiply
	precPower
	precSign
)

// infix returns the precedence of the operator at token i, which follows an operand.
func (s *source) infix(i int) precedence {
	switch s.symbol(i) {
	case "OR":
		return precOr
	case "XOR":
		return precXor
	case "AND":
		return precAnd
	case "=", "<>", "!=", "<", "<=", ">", ">=":
		return precComparison
	case "IN", "STARTS", "ENDS", "CONTAINS", "=~", "IS", "::":
		return precPredicate
	case "+", "-", "||":
		return precAdd
	case "*", "/", "%":
		return precMultiply
	case "^":
		return precPower
	}
	return noOperator
}

func (p *parser) expression() ast.Expr {
	p.descend()
	e := p.operand(precOr)
	p.depth--
	return e
}

// operand parses an expression whose operators bind at least as tightly as least.
func (p *parser) operand(least precedence) ast.Expr {
	first, beside := p.at, p.height
	p.height = 0
	left, most := p.prefixed(least)
	for prec := p.infix(p.at); least <= prec && prec <= most; prec = p.infix(p.at) {
		switch {
		case prec <= precAnd:
			left = p.logical(first, left, prec)
		case prec == precComparison:
			left = p.comparison(first, left)
		case prec == precPredicate:
			left = p.predicate(first, left)
		default:
			left = p.binary(first, left, p.operator(), prec+1)
		}
		p.lengthen()
		most = prec
	}
	p.height = max(p.height, beside)
	return left
}

// operator consumes an operator of one token.
func (p *parser) operator() ast.Op {
	if p.peek() == "!=" {
		p.rejectAs("42I49", p.at, "Unknown operation '!=' (you probably meant to use '<>', which is the operator for inequality testing)")
	}
	p.at++
	return ast.Op(p.symbol(p.at - 1))
}

// prefixed parses an operand with its prefix operators, and returns the tightest infix
// operator that may follow it.
func (p *parser) prefixed(least precedence) (ast.Expr, precedence) {
	first := p.at
	var op ast.Op
	prec := precSign
	switch symbol := p.peek(); {
	case symbol == "NOT" && least <= precNot && p.isPrefix(p.at):
		op, prec = ast.OpNot, precNot
	case symbol == "-" && p.kind(p.at+1) != numberToken:
		op = ast.OpNegate
	case symbol == "+":
		op = ast.OpPlus
	default:
		return p.postfixed(), prec
	}
	p.at++
	p.descend()
	operand := p.operand(prec)
	p.depth--
	return &ast.Unary{Span: p.spanFrom(first), Op: op, Operand: operand}, prec
}

func (p *parser) binary(first int, left ast.Expr, op ast.Op, least precedence) ast.Expr {
	right := p.operand(least)
	if op == ast.OpDiv || op == ast.OpMod {
		floatZeroDivisor(left, right)
	}
	return &ast.Binary{Span: p.spanFrom(first), Op: op, Left: left, Right: right}
}

// floatZeroDivisor reads 1.0 / 0 as 1.0 / 0.0, and % alike. Neo4j refuses to divide by the integer
// zero, except where both numbers are written in the query.
func floatZeroDivisor(left, right ast.Expr) {
	dividend, _ := left.(*ast.Literal)
	divisor, _ := right.(*ast.Literal)
	if dividend != nil && divisor != nil && dividend.Value.Kind() == types.KindFloat && divisor.Value == types.Int(0) {
		divisor.Value = types.Float(0)
	}
}

func (p *parser) logical(first int, left ast.Expr, prec precedence) ast.Expr {
	e := &ast.Logical{Operands: []ast.Expr{left}}
	for p.infix(p.at) == prec {
		e.Op = p.operator()
		e.Operands = append(e.Operands, p.operand(prec+1))
	}
	e.Span = p.spanFrom(first)
	return e
}

func (p *parser) comparison(first int, left ast.Expr) ast.Expr {
	op := p.operator()
	right := p.operand(precPredicate)
	if p.infix(p.at) != precComparison {
		return &ast.Binary{Span: p.spanFrom(first), Op: op, Left: left, Right: right}
	}
	e := &ast.Chain{Ops: []ast.Op{op}, Operands: []ast.Expr{left, right}}
	for p.infix(p.at) == precComparison {
		e.Ops = append(e.Ops, p.operator())
		e.Operands = append(e.Operands, p.operand(precPredicate))
	}
	e.Span = p.spanFrom(first)
	return e
}

// predicate parses a string, list, null, type or normal form test of left.
func (p *parser) predicate(first int, left ast.Expr) ast.Expr {
	switch op := p.operator(); op {
	case "STARTS", "ENDS":
		p.expect("WITH")
		return p.binary(first, left, op+" WITH", precAdd)
	case "::":
		return p.typeTest(first, left, false)
	case "IS":
		return p.isTest(first, left)
	default:
		return p.binary(first, left, op, precAdd)
	}
}

const normalForms = " NFC NFD NFKC NFKD "

func (p *parser) isTest(first int, operand ast.Expr) ast.Expr {
	negated := p.accept("NOT")
	if p.accept("NULL") {
		op := ast.OpIsNull
		if negated {
			op = ast.OpIsNotNull
		}
		return &ast.Unary{Span: p.spanFrom(first), Op: op, Operand: operand}
	}
	if p.accept("::") || p.accept("TYPED") {
		return p.typeTest(first, operand, negated)
	}
	form := "NFC"
	if p.isWord(p.at, normalForms) {
		form = p.peek()
		p.at++
	} else {
		p.want("'NULL'", "'::'", "'TYPED'", "a normal form")
	}
	p.expect("NORMALIZED")
	return &ast.IsNormalized{Span: p.spanFrom(first), Operand: operand, Form: form, Negated: negated}
}

func (p *parser) typeTest(first int, operand ast.Expr, negated bool) ast.Expr {
	t := p.valueType()
	return &ast.IsType{Span: p.spanFrom(first), Operand: operand, Type: t, Negated: negated}
}

// postfixed parses an atom and the lookups and label tests after it.
func (p *parser) postfixed() ast.Expr {
	first := p.at
	e := p.atom()
	for {
		switch {
		case p.accept("."):
			key := p.name()
			e = &ast.Property{Span: p.spanFrom(first), Subject: e, Key: key}
		case p.accept("["):
			e = p.subscript(first, e)
		case p.isLabelTest(p.at):
			labels := p.labelTest()
			e = &ast.HasLabels{Span: p.spanFrom(first), Subject: e, Labels: labels}
		default:
			return e
		}
		p.lengthen()
	}
}

func (p *parser) subscript(first int, subject ast.Expr) ast.Expr {
	var from, to ast.Expr
	if p.peek() != ".." {
		from = p.expression()
	}
	if !p.accept("..") {
		p.close("]", "'..'")
		return &ast.Index{Span: p.spanFrom(first), Subject: subject, Index: from}
	}
	if p.peek() != "]" {
		to = p.expression()
	}
	p.close("]")
	return &ast.Slice{Span: p.spanFrom(first), Subject: subject, From: from, To: to}
}

// close expects the symbol that ends a construct after an expression; others are what
// else may stand there.
func (p *parser) close(symbol string, others ...string) {
	if !p.accept(symbol) {
		p.want("an operator")
		p.want(others...)
		p.expect(symbol)
	}
}

// separated calls item for each of the comma-separated items up to closer.
func (p *parser) separated(closer string, item func()) {
	if p.accept(closer) {
		return
	}
	for item(); p.accept(","); {
		item()
	}
	p.close(closer, "','")
}

func (p *parser) caseExpression() ast.Expr {
	first := p.at
	p.at++
	e := &ast.Case{}
	if p.peek() != "WHEN" {
		e.Subject = p.expression()
	}
	for p.close("WHEN"); ; {
		if e.Subject == nil {
			e.Whens = append(e.Whens, p.expression())
		} else {
			e.Whens = append(e.Whens, p.whenOperands())
		}
		p.close("THEN")
		e.Thens = append(e.Thens, p.expression())
		if !p.accept("WHEN") {
			break
		}
	}
	if p.accept("ELSE") {
		e.Else = p.expression()
		p.close("END")
	} else {
		p.close("END", "'WHEN'", "'ELSE'")
	}
	e.Span = p.spanFrom(first)
	return e
}

// whenOperands parses what follows WHEN in a CASE with a subject.
func (p *parser) whenOperands() ast.Expr {
	first := p.at
	p.descend()
	tests := []ast.Expr{p.whenOperand()}
	for p.accept(",") {
		tests = append(tests, p.whenOperand())
	}
	p.depth--
	if len(tests) == 1 {
		return tests[0]
	}
	return &ast.Logical{Span: p.spanFrom(first), Op: ast.OpOr, Operands: tests}
}

func (p *parser) whenOperand() ast.Expr {
	first := p.at
	subject := &ast.CaseSubject{Span: p.span(first, first)}
	switch symbol := p.peek(); {
	case p.infix(p.at) == precComparison:
		return p.binary(first, subject, p.operator(), precPredicate)
	case p.has(ast.MoreCaseTests) && p.isLabelTest(p.at) && p.symbol(p.at+1) != "THEN":
		labels := p.labelTest()
		return &ast.HasLabels{Span: p.spanFrom(first), Subject: subject, Labels: labels}
	case p.has(ast.MoreCaseTests) && p.isWord(p.at, " IN CONTAINS ") && p.precedesOperand(p.at, " THEN "):
		return p.predicate(first, subject)
	case symbol == "=~", symbol == "::", symbol == "IS" && !p.isLabelTest(p.at),
		p.follows(p.at, "STARTS", "WITH"), p.follows(p.at, "ENDS", "WITH"):
		return p.predicate(first, subject)
	default:
		return p.binary(first, subject, ast.OpEq, precOr)
	}
}
