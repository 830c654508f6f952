package cypher

import "strings"

// Cut takes the first statement off input that is still arriving. A semicolon ends a statement,
// and the end of its line a command of the shell. If that end has not come, ended is false, and
// statement is what there is so far: "" after nothing but blanks and comments.
func Cut(input string) (statement, rest string, ended bool) {
	at := skipBlanks(input, 0)
	if at == len(input) {
		return "", "", false
	}
	if input[at] == ':' {
		statement, rest, ended = strings.Cut(input[at:], "\n")
		return strings.TrimRight(statement, "; \t\r"), rest, ended
	}
	end := statementEnd(input, at)
	return strings.TrimSpace(input[at:end]), input[min(end+1, len(input)):], end < len(input)
}
