package cypher

import (
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
)

// This file decides what a bracket or a keyword begins, by looking at tokens alone.

// matchBrackets fills in each token's link and plain, and bounds the nesting. A bracket
// without a partner is left for the grammar to stumble on.
func (p *parser) matchBrackets() {
	type open struct {
		at, bar int32
		closer  string
		plain   bool
	}
	stack := make([]open, 1, 16) // the first entry stands for the text outside all brackets
	for i := range p.tokens {
		if p.tokens[i].kind != symbolToken {
			continue
		}
		top := &stack[len(stack)-1]
		switch symbol := p.symbol(i); symbol {
		case "(":
			stack = append(stack, open{at: int32(i), closer: ")"})
		case "[":
			stack = append(stack, open{at: int32(i), closer: "]", plain: i > 0 && p.arrowPart(i-1) != "-"})
		case "{":
			stack = append(stack, open{at: int32(i), closer: "}", plain: p.symbol(i+2) == ":"})
		case "|":
			top.bar = int32(i)
		case top.closer:
			p.tokens[top.at].link, p.tokens[top.at].plain, p.tokens[i].link = int32(i), top.plain, top.bar
			stack = stack[:len(stack)-1]
			parent := &stack[len(stack)-1]
			parent.plain = parent.plain && top.plain
		}
		if len(stack)-1 > p.maxDepth {
			p.tooDeep(i)
		}
	}
}

// after returns the index that follows token i, or the whole bracket that it opens.
func (s *source) after(i int) int {
	switch s.symbol(i) {
	case "(", "[", "{":
		if link := s.token(i).link; link != 0 {
			return int(link) + 1
		}
		return len(s.tokens) - 1
	}
	return i + 1
}

// lastBar returns the last | directly inside the bracket opened at i, or 0.
func (s *source) lastBar(i int) int { return int(s.token(s.after(i) - 1).link) }

// isWord reports whether token i is one of the space-separated words, which also begin
// and end with a space.
func (s *source) isWord(i int, words string) bool {
	if s.kind(i) != wordToken {
		return false
	}
	for rest, word := words, s.symbol(i); ; {
		at := strings.Index(rest[1:], word) + 1
		if at == 0 {
			return false
		}
		if rest[at-1] == ' ' && rest[at+len(word)] == ' ' {
			return true
		}
		rest = rest[at:]
	}
}

// startsExpression reports whether an expression may begin at token i.
func (s *source) startsExpression(i int) bool {
	switch s.symbol(i) {
	case "(", "[", "{", "$", "-", "+":
		return true
	}
	return s.isName(i) || s.kind(i) == stringToken || s.kind(i) == numberToken || s.opensInterpolation(i)
}

// opensGroup reports whether the parenthesis at i, in a pattern, holds a path.
func (s *source) opensGroup(i int) bool {
	return s.symbol(i+1) == "(" || s.isName(i+1) && s.symbol(i+2) == "=" || s.isShortestPath(i+1)
}

func (s *source) isShortestPath(i int) bool {
	return s.follows(i+1, "(", "(") && s.isWord(i, " SHORTESTPATH ALLSHORTESTPATHS ")
}

// isLabelTest reports whether a label expression is introduced at token i of an expression.
func (s *source) isLabelTest(i int) bool {
	if s.symbol(i) != "IS" {
		return s.symbol(i) == ":"
	}
	if i++; s.symbol(i) == "NOT" && s.has(ast.Labeled) {
		i++
	}
	return s.symbol(i) != "::" && !s.isWord(i, " NULL NOT TYPED NORMALIZED NFC NFD NFKC NFKD ")
}

func (s *source) startsLabel(i int) bool {
	return s.isName(i) || s.kind(i) == symbolToken && slices.Contains([]string{"(", "!", "%", "$"}, s.symbol(i))
}

// looksLikeNode reports whether token i opens what could be a node pattern.
func (s *source) looksLikeNode(i int) bool {
	if s.symbol(i) != "(" {
		return false
	}
	if i++; s.namesElement(i) {
		i++
	}
	switch s.symbol(i) {
	case ")", "WHERE":
		return true
	case "{":
		return s.symbol(s.after(i)) == ")" || s.symbol(s.after(i)) == "WHERE"
	case "$":
		return s.symbol(i+2) == ")"
	}
	return s.isLabelTest(i)
}

// afterHop returns the index past the relationship and the node at i, or 0 if they are not there.
func (s *source) afterHop(i int) int {
	if s.arrowPart(i) == "<" {
		i++
	}
	if s.arrowPart(i) != "-" {
		return 0
	}
	if i++; s.symbol(i) == "[" {
		i = s.after(i)
	}
	if s.arrowPart(i) != "-" {
		return 0
	}
	if i++; s.arrowPart(i) == ">" {
		i++
	}
	if !s.looksLikeNode(i) {
		return 0
	}
	return s.after(i)
}

// startsPattern reports whether a path with a relationship begins at token i of an
// expression. As in Neo4j, (a)--(b) is a pattern and not a subtraction.
func (s *source) startsPattern(i int) bool { return s.looksLikeNode(i) && s.afterHop(s.after(i)) != 0 }

// opensPatternComprehension reports whether the [ at i holds a path and then WHERE or |.
func (s *source) opensPatternComprehension(i int) bool {
	if i++; s.isName(i) && s.symbol(i+1) == "=" {
		i += 2
	}
	if !s.startsPattern(i) {
		return false
	}
	i = s.after(i)
	for next := s.afterHop(i); next != 0; next = s.afterHop(i) {
		i = next
	}
	return s.symbol(i) == "WHERE" || s.symbol(i) == "|"
}

// opensComprehension reports whether the [ at i holds x IN and no second item.
func (s *source) opensComprehension(i int) bool {
	if !s.isName(i+1) || s.symbol(i+2) != "IN" {
		return false
	}
	cases := 0 // a WHEN may have commas too
	for at, end := i+3, s.after(i); at < end; at = s.after(at) {
		switch symbol := s.symbol(at); {
		case s.symbol(at-1) == ".":
		case symbol == "CASE":
			cases++
		case symbol == "END" && cases > 0:
			cases--
		case symbol == "," && cases == 0:
			return false
		}
	}
	return true
}

// opensMapProjection reports whether the { at i holds the entries of a map projection
// rather than a subquery.
func (s *source) opensMapProjection(i int) bool {
	switch s.symbol(i + 1) {
	case ".", "}":
		return true
	case "FINISH":
		return false
	}
	next := s.symbol(i + 2)
	return s.isName(i+1) && (next == ":" || next == "," || next == "}")
}

// afterQualifiedName returns the index past a name with dots in it.
func (s *source) afterQualifiedName(i int) int {
	for i++; s.symbol(i) == "." && s.isName(i+1); {
		i += 2
	}
	return i
}
