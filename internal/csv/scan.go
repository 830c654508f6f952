package csv

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"
)

// errShort says that the buffer ends before the record does.
var errShort = errors.New("the record goes on")

// scanRecord sets r.fields to the record at r.at, and changes nothing in the buffer. It
// returns where the record ends, and how many line breaks it holds between quotes.
func (r *Reader) scanRecord() (end, breaks int, err error) {
	r.fields, r.openQuote = r.fields[:0], 0
	buf, at := r.buf, r.at
	if !r.eof && len(buf)-at < 2 {
		return 0, 0, errShort
	}
	for {
		var f Field
		if at = r.skipSpace(at); at < len(buf) && buf[at] == r.options.Quote && buf[at] != r.delimiter[0] {
			if f, at, err = r.scanQuoted(at, r.line+breaks); err != nil {
				return 0, 0, err
			}
			breaks += countBreaks(f.Text)
		} else {
			f.Text, at = r.scanPlain(at)
		}
		if len(r.fields) == cap(r.fields) {
			if err := r.roomForFields(); err != nil {
				return 0, 0, err
			}
		}
		r.fields = append(r.fields, f)
		switch {
		case !r.eof && len(buf)-at < utf8.UTFMax:
			return 0, 0, errShort
		case at == len(buf) || buf[at] == '\n' || buf[at] == '\r':
			return at, breaks, nil
		case !r.delimiterAt(at):
			return 0, 0, r.textAfterQuote(f, at, r.line+breaks)
		}
		at += len(r.delimiter)
	}
}

func (r *Reader) roomForFields() error {
	most := max(r.options.MaxRecord, firstBufferSize) / fieldCost
	if len(r.fields) >= most {
		return &Error{r.line, fmt.Sprintf("the record has more than %d fields; --max-record-size allows one for each %d bytes", most, fieldCost)}
	}
	room := min(max(16, 2*len(r.fields)), most)
	if err := r.options.Allow(int64(room) * fieldCost); err != nil {
		return err
	}
	r.fields = append(make([]Field, 0, room), r.fields...)
	return nil
}

func (r *Reader) delimiterAt(at int) bool {
	return r.buf[at] == r.delimiter[0] && (len(r.delimiter) == 1 || bytes.HasPrefix(r.buf[at:], r.delimiter))
}

func (r *Reader) skipSpace(at int) int {
	for r.options.TrimSpace && at < len(r.buf) && (r.buf[at] == ' ' || r.buf[at] == '\t') && !r.ends[r.buf[at]] {
		at++
	}
	return at
}

// scanPlain reads a field without quotes. A quote inside it is a character like another.
func (r *Reader) scanPlain(start int) (text []byte, end int) {
	buf := r.buf
	for end = start; end < len(buf); end++ {
		if c := buf[end]; r.ends[c] && (c < utf8.RuneSelf || r.delimiterAt(end)) {
			break
		}
	}
	if r.options.TrimSpace {
		return bytes.TrimRight(buf[start:end], " \t"), end
	}
	return buf[start:end], end
}

// scanQuoted reads the field whose opening quote is at open, on the given line.
func (r *Reader) scanQuoted(open, line int) (f Field, end int, err error) {
	buf, quote := r.buf, r.options.Quote
	for at := open + 1; at < len(buf); at++ {
		switch c := buf[at]; {
		case c != quote && c != '\\':
		case r.escapeAt(buf, at):
			f.escaped = true
			at++
		case c == quote:
			f.Text, f.Quoted = buf[open+1:at], true
			return f, r.skipSpace(at + 1), nil
		}
	}
	if r.openQuote = line; !r.eof {
		return f, 0, errShort
	}
	return f, 0, &Error{line, "the quote that opens here is never closed" + r.quoteAdvice()}
}

// escapeAt reports whether the two bytes at text[at] stand for the second of them.
func (r *Reader) escapeAt(text []byte, at int) bool {
	if at+1 == len(text) {
		return false
	}
	c, next, quote := text[at], text[at+1], r.options.Quote
	return c == quote && next == quote || c == '\\' && r.options.Backslash && (next == quote || next == '\\')
}

// unescape works in place.
func (r *Reader) unescape(text []byte) []byte {
	n := 0
	for at := 0; at < len(text); at++ {
		if r.escapeAt(text, at) {
			if text[at] == '\\' {
				r.warn(BackslashEscape, `between quotes, \" is read as " and \\ as \; if the backslashes are data, double each`)
			}
			at++
		}
		text[n] = text[at]
		n++
	}
	return text[:n]
}

func (r *Reader) quoteAdvice() string {
	if r.options.Backslash {
		return `; write a quote inside a field as "", and a backslash before the closing quote as \\`
	}
	return "; write a quote inside a field twice"
}

// textAfterQuote explains a field that goes on after its closing quote, at buf[at].
func (r *Reader) textAfterQuote(f Field, at, line int) error {
	next, _ := utf8.DecodeRune(r.buf[at:])
	problem := fmt.Sprintf("%q follows the closing quote of %s", next, Excerpt(f.Text))
	switch opened := line - countBreaks(f.Text); {
	case opened != line:
		return &Error{opened, fmt.Sprintf("the quote that opens here seems not to be closed: on line %d, %s%s", line, problem, r.quoteAdvice())}
	case isCommonDelimiter(next):
		return &Error{line, fmt.Sprintf("%s; the fields seem to be separated by %q and not by %q", problem, next, r.options.Delimiter)}
	case !r.options.Backslash && bytes.HasSuffix(f.Text, []byte{'\\'}):
		return &Error{line, problem + `; if the file writes a quote as \", add --legacy-style-quoting`}
	case next == ' ':
		return &Error{line, problem + "; remove the space"}
	}
	return &Error{line, problem + r.quoteAdvice()}
}

func countBreaks(text []byte) int {
	n := bytes.Count(text, []byte{'\n'})
	if returns := bytes.Count(text, []byte{'\r'}); returns > 0 {
		n += returns - bytes.Count(text, []byte("\r\n"))
	}
	return n
}

// Excerpt returns the start of a field in quotes, for a message.
func Excerpt(text []byte) string {
	const most = 60
	if utf8.RuneCount(text) > most {
		return fmt.Sprintf("%.*q...", most, text)
	}
	return fmt.Sprintf("%q", text)
}
