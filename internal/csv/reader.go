// Package csv reads delimited text as people save it: compressed or not, in any of the
// common encodings, with any line ending. LOAD CSV and the importer both read through
// it, so they cannot disagree on what a file says. It imports no other graphd package.
//
// encoding/csv cannot serve: Cypher tells an empty field from a quoted empty one, honours
// backslashes between quotes, and takes a lone CR for a line's end.
//
// A Reader belongs to one goroutine. It holds one buffer, which grows only as far as the
// longest record needs, and every field that it returns is valid UTF-8.
package csv

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"
)

// DefaultMaxRecord is the MaxRecord of the zero Options.
const DefaultMaxRecord = 64 << 20

const (
	firstBufferSize = 64 << 10
	// fieldCost is roughly what a field takes to hold, here and as a value. It bounds
	// the fields of a record, or a line of commas would take many times its own size.
	fieldCost = 64
)

// Options says how to read. The zero value detects the delimiter and the encoding.
type Options struct {
	Delimiter rune // 0 to detect it from the first line
	Quote     byte // 0 for "
	// Backslash makes \" and \\ between quotes stand for " and \, as in Neo4j's LOAD CSV.
	Backslash bool
	// TrimSpace drops the spaces around a field, outside its quotes.
	TrimSpace bool
	// Encoding names the encoding of text that has no byte-order mark; "" detects it.
	Encoding string
	// Lenient replaces bytes that are not UTF-8, with a warning, instead of failing.
	Lenient bool
	// MaxRecord bounds the bytes of one record.
	MaxRecord int
	// Allow, if set, is asked before each read from the source, with the bytes about to
	// be allocated, usually none. Its error ends the reading.
	Allow func(bytes int64) error
	// Warn, if set, hears of what may have been misread, once for each Topic.
	Warn func(Warning)
}

// Field is one field of a record. Text is valid until the next call of Next.
type Field struct {
	Text   []byte
	Quoted bool

	escaped bool // Text still holds doubled quotes or backslashes
}

// Null reports whether the field is empty and has no quotes.
func (f Field) Null() bool { return len(f.Text) == 0 && !f.Quoted }

// Error is a fault in the text.
type Error struct {
	Line int
	Msg  string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Msg) }

// Reader splits text into records. It skips empty lines.
type Reader struct {
	options Options
	text    *decoder

	delimiter []byte
	ends      [256]bool // the bytes at which a field without quotes may end

	buf []byte
	at  int  // of the first unread byte in buf
	eof bool // buf holds all that is left

	fields         []Field
	line, nextLine int
	openQuote      int // the line of the quote that the last scan ended inside, or 0
	warned         uint32
}

// NewReader reads the start of source to learn its compression, encoding and delimiter.
func NewReader(source io.Reader, options Options) (*Reader, error) {
	options.Quote = cmp.Or(options.Quote, '"')
	options.MaxRecord = cmp.Or(options.MaxRecord, DefaultMaxRecord)
	if options.Allow == nil {
		options.Allow = func(int64) error { return nil }
	}
	text, err := newDecoder(source, options.Encoding, options.Allow)
	if err != nil {
		return nil, err
	}
	r := &Reader{options: options, text: text, nextLine: 1}
	if err := r.fill(); err != nil {
		return nil, err
	}
	if r.options.Delimiter == 0 {
		if r.options.Delimiter, err = r.detectDelimiter(); err != nil {
			return nil, err
		}
	}
	r.delimiter = utf8.AppendRune(nil, r.options.Delimiter)
	r.ends['\n'], r.ends['\r'], r.ends[r.delimiter[0]] = true, true, true
	return r, nil
}

// Delimiter returns the delimiter that was given or detected.
func (r *Reader) Delimiter() rune { return r.options.Delimiter }

// TrimSpace sets Options.TrimSpace for the records that follow.
func (r *Reader) TrimSpace() { r.options.TrimSpace = true }

// Line returns the line, from 1, on which the last record began.
func (r *Reader) Line() int { return r.line }

// Ahead returns some of the text after the last record, to help explain a fault.
func (r *Reader) Ahead() []byte { return r.buf[r.at:] }

// Next returns the next record, which has at least one field, or io.EOF. A fault in the
// text is an *Error.
func (r *Reader) Next() ([]Field, error) {
	for {
		r.skipLineEnds()
		if r.eof && r.at == len(r.buf) {
			return nil, io.EOF
		}
		// Exports that were joined end to end have a byte-order mark where each begins.
		if bytes.HasPrefix(r.buf[r.at:], []byte("\ufeff")) {
			r.at += len("\ufeff")
			continue
		}
		r.line = r.nextLine
		end, breaks, err := r.scanRecord()
		switch {
		case errors.Is(err, errShort):
			if err := r.fill(); err != nil {
				return nil, err
			}
		case err != nil:
			return nil, err
		case end-r.at > r.options.MaxRecord:
			return nil, r.tooLong()
		default:
			record := r.buf[r.at:end]
			r.at, r.nextLine = end, r.nextLine+breaks
			return r.fields, r.finish(record)
		}
	}
}

// skipLineEnds stops before a CR that ends the buffer, as an LF may follow it.
func (r *Reader) skipLineEnds() {
	for ; r.at < len(r.buf); r.at++ {
		switch c, last := r.buf[r.at], r.at+1 == len(r.buf); {
		case c == '\n':
			r.nextLine++
		case c != '\r' || last && !r.eof:
			return
		case last || r.buf[r.at+1] != '\n':
			r.nextLine++
		}
	}
}

// fill keeps the unread bytes and reads until the buffer is full. As a full buffer
// doubles, scanning a long record again after each fill takes linear time.
func (r *Reader) fill() error {
	const lookahead = 2 * utf8.UTFMax // to see what ends a record of the greatest size
	unread, grown := r.buf[r.at:], 0
	if len(unread) == cap(r.buf) {
		if len(unread) >= r.options.MaxRecord+lookahead {
			return r.tooLong()
		}
		grown = max(firstBufferSize, min(2*len(unread), r.options.MaxRecord+lookahead))
	}
	if err := r.options.Allow(int64(grown)); err != nil {
		return err
	}
	if grown > 0 {
		r.buf = make([]byte, grown)
	}
	r.buf, r.at = append(r.buf[:0], unread...), 0
	for len(r.buf) < cap(r.buf) && !r.eof {
		n, err := r.text.Read(r.buf[len(r.buf):cap(r.buf)])
		r.buf, r.eof = r.buf[:len(r.buf)+n], errors.Is(err, io.EOF)
		if err != nil && !r.eof {
			return err
		}
	}
	return nil
}

func (r *Reader) tooLong() error {
	limit := fmt.Sprintf("%d bytes, the limit that --max-record-size sets", r.options.MaxRecord)
	if r.openQuote != 0 {
		return &Error{r.openQuote, "the quote that opens here is not closed within " + limit + r.quoteAdvice()}
	}
	return &Error{r.line, "the record is longer than " + limit}
}

// finish checks the encoding of a whole record, and resolves its fields' escapes.
func (r *Reader) finish(record []byte) error {
	if r.text.assumed && r.wants(AssumedEncoding) && asciiPrefix(record) < len(record) {
		r.warn(AssumedEncoding, "the text is not UTF-8, so Windows-1252 is assumed; if its letters look wrong, save the file as UTF-8")
	}
	valid := utf8.Valid(record)
	if !valid {
		const problem = "the text is UTF-8 elsewhere, but not here; the file may be damaged, or joined from files in two encodings"
		if !r.options.Lenient {
			return &Error{r.line, problem}
		}
		r.warn(InvalidText, problem+"; U+FFFD stands for the bad bytes")
	}
	for i := range r.fields {
		f := &r.fields[i]
		if f.escaped {
			f.Text = r.unescape(f.Text)
		}
		if !valid {
			f.Text = bytes.ToValidUTF8(f.Text, []byte("\uFFFD"))
		}
	}
	return nil
}
