package cypher

import "graphd/internal/cypher/ast"

// No word is reserved, so this file tells keywords from variables by what follows them.

// isPrefix reports whether the word at i, such as NOT or DISTINCT, applies to an
// expression after it, and is not itself a variable.
func (s *source) isPrefix(i int) bool {
	aliased := s.symbol(i+1) == "AS" && s.isName(i+2) && s.symbol(i+2) != "AS"
	return s.startsExpression(i+1) && !aliased && !s.follows(i+1, "IS", "NULL") && !s.follows(i+1, "IS", "NOT")
}

// isRarePrefix is isPrefix for words that are more often variables, and so are read as
// one whenever an operator follows.
func (s *source) isRarePrefix(i int) bool {
	switch s.symbol(i + 1) {
	case "[", "{", "-", "+", "AND", "OR", "XOR", "IN", "IS", "STARTS", "ENDS", "CONTAINS":
		return false
	}
	return s.isPrefix(i)
}

// startsCase tells the keyword CASE from a variable, as in RETURN case ORDER BY case.id,
// while CASE order.state WHEN and CASE limit WHEN stay what they seem.
func (s *source) startsCase(i int) bool {
	if !s.startsClause(i+1) && !s.isWord(i+1, " WHERE UNION ASC ASCENDING DESC DESCENDING AND OR XOR IN THEN ELSE END ") &&
		(!s.has(ast.Composition) || !s.isWord(i+1, " NEXT GROUP ")) {
		return s.isPrefix(i)
	}
	switch s.symbol(i + 2) {
	case "WHEN", ".":
		return true
	case "[", "*":
		return !s.isWord(i+1, " IN UNWIND RETURN WITH ")
	}
	return s.infix(i+2) != noOperator
}

// namesElement reports whether token i, first in a node or relationship pattern, is its
// variable rather than the keyword IS or WHERE.
func (s *source) namesElement(i int) bool {
	if !s.isWord(i, " IS WHERE ") {
		return s.isName(i)
	}
	switch s.symbol(i + 1) {
	case ")", "]", ":", "*":
		return true
	case "{":
		return s.symbol(i) == "IS" || s.has(ast.WhereAsVariable)
	case "IS", "WHERE":
		return s.symbol(i+2) != ")" && s.symbol(i+2) != "]"
	}
	return false
}

// precedesOperand reports whether an expression follows the optional keyword at i. If the next word
// could also go on from a variable, as a clause, an operator or one of followers, the token
// after that decides.
func (s *source) precedesOperand(i int, followers string) bool {
	next := i + 1
	isOperator := s.isName(next) && s.infix(next) != noOperator
	if !isOperator && !s.startsClause(next) && !s.isWord(next, followers) {
		return s.startsExpression(next)
	}
	switch s.symbol(next + 1) {
	case "", ",", ".", ":", "}", ";", "WHERE":
		return true
	case "AS":
		return s.isName(next+2) && s.symbol(next+2) != "AS"
	case "[", "*", "-", "+":
		return !isOperator && !s.isWord(next, " UNWIND RETURN WITH ")
	}
	return s.infix(next+1) != noOperator || s.startsClause(next+1) && !s.isWord(next, " AS UNION NEXT ELSE OPTIONAL DETACH NODETACH ")
}

// projectsAll reports whether the ALL at i, after RETURN or WITH, is the opposite of DISTINCT.
func (s *source) projectsAll(i int) bool {
	const followers = " AS WHERE GROUP UNION NEXT WHEN ELSE "
	switch s.symbol(i + 1) {
	case "*":
		return !s.startsExpression(i+2) || s.startsClause(i+2) || s.isWord(i+2, followers)
	case "{":
		return s.symbol(i+3) == ":" || s.symbol(i+2) == "}"
	case "(":
		for at, end := i+2, s.after(i+1); at < end && s.symbol(i+3) == "IN"; at = s.after(at) {
			if s.symbol(at) == "WHERE" {
				return false
			}
		}
	}
	return s.precedesOperand(i, followers)
}
