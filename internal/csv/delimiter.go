package csv

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
)

const commonDelimiters = ",;\t|"

func isCommonDelimiter(r rune) bool { return strings.ContainsRune(commonDelimiters, r) }

// delimiterLine is how a file tells Excel its delimiter.
var delimiterLine = regexp.MustCompile(`^(?i)"?sep=([ -~\t])"?(?:[\r\n]|$)`)

// detectDelimiter goes by the first line, as the commas of a header are never decimal
// ones. It consumes a line that only names the delimiter.
func (r *Reader) detectDelimiter() (rune, error) {
	r.skipLineEnds()
	if m := delimiterLine.FindSubmatch(r.Ahead()); m != nil {
		r.at += len(bytes.TrimRight(m[0], "\r\n"))
		return rune(m[1][0]), nil
	}
	best, rival := commonestDelimiter(bytes.TrimLeft(r.Ahead(), " \r\n"), r.options.Quote)
	switch {
	case best == 0:
		return ',', nil
	case rival != 0:
		return 0, &Error{r.nextLine, fmt.Sprintf("the fields may be separated by %q or by %q; name one with --delimiter", best, rival)}
	}
	return best, nil
}

// commonestDelimiter counts in the first line of text, outside quotes and a header's
// {options}. It returns 0 if it finds none, and a rival if another is as common.
func commonestDelimiter(text []byte, quote byte) (best, rival rune) {
	var counts [256]int
	quoted, braced := false, false
	for i, c := range text {
		if !quoted && (c == '\n' || c == '\r') {
			break
		}
		switch {
		case c == quote && (quoted || i == 0 || text[i-1] == quote || text[i-1] == ' ' || isCommonDelimiter(rune(text[i-1]))):
			quoted = !quoted
		case quoted:
		case c == '{' || c == '}':
			braced = c == '{'
		case !braced:
			counts[c]++
		}
	}
	most := 0
	for _, c := range commonDelimiters {
		if counts[c] > most {
			best, rival, most = c, 0, counts[c]
		} else if counts[c] == most && most > 0 {
			rival = c
		}
	}
	return best, rival
}

// OtherDelimiter returns the delimiter that a first record seems to have instead of the
// reader's, or 0.
func (r *Reader) OtherDelimiter(record []Field) rune {
	if len(record) > 1 || record[0].Quoted {
		return 0
	}
	other, _ := commonestDelimiter(record[0].Text, r.options.Quote)
	return other
}
