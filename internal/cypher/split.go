package cypher

import (
	"iter"
	"strings"
)

// Statements yields the statements of a script as cypher-shell divides them, each with
// the line on which it begins. A semicolon ends one; a command of the shell, which begins
// with a colon, also ends with its line. Nothing is parsed, so nothing fails.
func Statements(script string) iter.Seq2[int, string] {
	return func(yield func(line int, statement string) bool) {
		line, counted := 1, 0
		for at := skipBlanks(script, 0); at < len(script); {
			end := statementEnd(script, at)
			line, counted = line+strings.Count(script[counted:at], "\n"), at
			if end > at && !yield(line, strings.TrimSpace(script[at:end])) {
				return
			}
			at = skipBlanks(script, min(end+1, len(script)))
		}
	}
}

func statementEnd(script string, at int) int {
	if script[at] == ':' {
		if length := strings.IndexAny(script[at:], ";\r\n"); length >= 0 {
			return at + length
		}
		return len(script)
	}
	var open interpolations
	for at < len(script) && script[at] != ';' {
		_, size := open.nextToken(script[at:])
		at = skipBlanks(script, at+size)
	}
	return at
}
