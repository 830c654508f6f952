package regex

import "strings"

// insideCRLF excludes the place between the two characters of one line break.
const insideCRLF = `(?!(?<=\r)\n)`

func (t *translator) terminators() set {
	if t.flags&unixLines != 0 {
		return characters("\n")
	}
	return characters(lineTerminators)
}

func (t *translator) lineStart() {
	switch after := `(?:(?!\z)(?:\A|(?<=` + t.terminators().String() + "))"; {
	case t.flags&multiline == 0:
		t.emit(`(?:\A)`)
	case t.flags&unixLines != 0:
		t.emitBacktracking(after + ")")
	default:
		t.emitBacktracking(after + insideCRLF + ")")
	}
}

// lineEnd matches at the end of the text, and before the terminator of its last
// line or of any line.
func (t *translator) lineEnd(anyLine bool) {
	if t.whole && t.depth == 0 && (t.peek() == end || t.peek() == '|') {
		t.emit(`(?:\z)`) // all of the text must match, so no terminator can be left
		return
	}
	terminator, check := t.terminators().String(), ""
	if t.flags&unixLines == 0 {
		terminator, check = `(?:\r\n|`+terminator+")", insideCRLF
	}
	if anyLine {
		t.emitBacktracking(`(?:(?=\z|` + terminator + ")" + check + ")")
	} else {
		t.emitBacktracking("(?:(?=" + terminator + `?\z)` + check + ")")
	}
}

// wordBoundary follows Java 17, where a letter or digit of any script is part of a word.
func (t *translator) wordBoundary(wanted bool) {
	word := `[\p{L}\p{Nd}\p{Mn}_]`
	if t.flags&unicodeClasses != 0 {
		word = shorthand('w', t.flags).String()
	}
	form := "(?:(?<=W)(?!W)|(?<!W)(?=W))"
	if !wanted {
		form = "(?:(?<=W)(?=W)|(?<!W)(?!W))"
	}
	t.emitBacktracking(strings.ReplaceAll(form, "W", word))
}
