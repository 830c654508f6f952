// Package jsondoc reads JSON as Cypher's values, and selects from those by JSON paths. It is as lenient as APOC,
// which encoding/json cannot be: keys may be bare, strings may have single quotes and escape any character, and
// there may be comments, NaN and Infinity. A Reader belongs to one goroutine; a Path may be shared.
package jsondoc

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"

	"graphd/internal/types"
)

// MemoryPerByte bounds the memory that a value takes for each byte of its text.
const MemoryPerByte = 40

// longestWord bounds a number, a bare key and the like.
const longestWord = 1000

// Reader reads the values that follow each other in a stream.
type Reader struct {
	in           *bufio.Reader
	next         rune // or end
	line, column int
	err          error // the first; once it is set, the input seems to end
}

const end = -1

// NewReader returns a Reader. To bound its memory and its time, let in fail.
func NewReader(in io.Reader, bufferSize int) *Reader {
	r := &Reader{in: bufio.NewReaderSize(in, bufferSize), line: 1}
	if r.advance(); r.next == '\uFEFF' {
		r.advance()
	}
	return r
}

func (r *Reader) advance() {
	if r.column++; r.next == '\n' {
		r.line, r.column = r.line+1, 1
	}
	if r.err != nil {
		return
	}
	var err error
	if r.next, _, err = r.in.ReadRune(); err != nil {
		if r.next = end; !errors.Is(err, io.EOF) {
			r.err = err
		}
	}
}

func (r *Reader) fail(problem string) {
	if r.err == nil {
		if r.next == end {
			problem += ", but the text ends"
		}
		r.err = fmt.Errorf("the text is not JSON: at line %d, column %d, %s", r.line, r.column, problem)
	}
	r.next = end
}

func (r *Reader) skipSpace() {
	for r.next == ' ' || r.next == '\n' || r.next == '\t' || r.next == '\r' || r.next == '/' {
		isComment := r.next == '/'
		if r.advance(); isComment {
			r.skipComment()
		}
	}
}

func (r *Reader) skipComment() {
	switch r.next {
	case '/':
		for r.next != '\n' && r.next != end {
			r.advance()
		}
	case '*':
		r.advance()
		for last := rune(0); last != '*' || r.next != '/'; r.advance() {
			if last = r.next; last == end {
				r.fail("a comment must be closed")
				return
			}
		}
		r.advance()
	default:
		r.fail("a comment begins with // or /*")
	}
}

func (r *Reader) accept(c rune) bool {
	if r.skipSpace(); r.next != c {
		return false
	}
	r.advance()
	return true
}

// Next returns the next value, or io.EOF after the last.
func (r *Reader) Next() (types.Value, error) {
	if r.skipSpace(); r.next == end && r.err == nil {
		return types.Null, io.EOF
	}
	v := r.value(1)
	return v, r.err
}

// Each visits the values in the stream. If unpack accepts the first item of an array, it visits
// the items in place of the array, which is then never held whole.
func (r *Reader) Each(unpack func(first types.Value) bool, visit func(v types.Value, isItem bool)) error {
	for r.skipSpace(); r.next != end; r.skipSpace() {
		var whole types.Value
		unpacks := false
		if r.accept('[') {
			var items []types.Value
			r.sequence(']', func() {
				item := r.value(2)
				if unpacks = unpacks || items == nil && unpack(item); !unpacks {
					items = append(items, item)
				} else if r.err == nil {
					visit(item, true)
				}
			})
			whole = types.List(items)
		} else {
			whole = r.value(1)
		}
		if r.err == nil && !unpacks {
			visit(whole, false)
		}
	}
	return r.err
}

func (r *Reader) sequence(closing rune, item func()) {
	if r.accept(closing) {
		return
	}
	for item(); r.accept(','); item() {
		continue
	}
	if !r.accept(closing) {
		r.fail("a comma or " + string(closing) + " must come")
	}
}

func (r *Reader) value(depth int) types.Value {
	switch {
	case depth > types.MaxDepth:
		r.fail(fmt.Sprintf("it nests more than %d deep", types.MaxDepth))
		return types.Null
	case r.accept('['):
		var items []types.Value
		r.sequence(']', func() { items = append(items, r.value(depth+1)) })
		return types.List(items)
	case r.accept('{'):
		entries := map[string]types.Value{}
		r.sequence('}', func() {
			key := r.key()
			entries[key] = r.value(depth + 1)
		})
		if r.err != nil {
			return types.Null
		}
		return types.MapOf(entries)
	case r.next == '"' || r.next == '\'':
		return types.String(r.quoted())
	}
	return r.scalar()
}

func (r *Reader) key() (key string) {
	if r.skipSpace(); r.next == '"' || r.next == '\'' {
		key = r.quoted()
	} else if key = r.word("_$@#*+-"); key == "" {
		r.fail("a key must come")
	}
	if !r.accept(':') {
		r.fail("a colon must come")
	}
	return key
}

func (r *Reader) word(signs string) string {
	var word strings.Builder
	for ; unicode.IsLetter(r.next) || unicode.IsDigit(r.next) || strings.ContainsRune(signs, r.next); r.advance() {
		if word.WriteRune(r.next); word.Len() > longestWord {
			r.fail("a number or a bare word is too long")
		}
	}
	return word.String()
}

var (
	numberText = regexp.MustCompile(`^(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|NaN|[+-]?Infinity)$`)
	constants  = map[string]types.Value{"null": types.Null, "true": types.True, "false": types.False}
)

// scalar reads an integer that is too large as a float.
func (r *Reader) scalar() types.Value {
	word := r.word("+-.")
	if v, ok := constants[word]; ok {
		return v
	}
	n, err := strconv.ParseInt(word, 10, 64)
	if err == nil && (word == "-0" || strconv.FormatInt(n, 10) == word) {
		return types.Int(n)
	}
	if !numberText.MatchString(word) {
		r.fail("a value must come")
	}
	f, _ := strconv.ParseFloat(word, 64) // infinite if it is out of range
	return types.Float(f)
}

func (r *Reader) quoted() string {
	var text strings.Builder
	quote, high := r.next, rune(0) // high is a surrogate that awaits its other half
	for r.advance(); r.next != quote; r.advance() {
		c := r.next
		if c == '\\' {
			c = r.escape()
		} else if c < ' ' {
			r.fail("a string must be closed, and its control characters escaped")
			return ""
		}
		if high != 0 {
			pair := utf16.DecodeRune(high, c)
			if text.WriteRune(pair); pair != unicode.ReplacementChar {
				high = 0
				continue
			}
		}
		if high = 0; utf16.IsSurrogate(c) {
			high = c
		} else {
			text.WriteRune(c)
		}
	}
	if r.advance(); high != 0 {
		text.WriteRune(unicode.ReplacementChar)
	}
	return text.String()
}

func (r *Reader) escape() rune {
	if r.advance(); r.next != 'u' {
		if at := strings.IndexRune("bfnrt", r.next); at >= 0 {
			return rune("\b\f\n\r\t"[at])
		}
		return r.next
	}
	var digits [4]rune
	for i := range digits {
		r.advance()
		digits[i] = r.next
	}
	n, err := strconv.ParseUint(string(digits[:]), 16, 16)
	if err != nil {
		r.fail(`\u needs four hexadecimal digits`)
	}
	return rune(n)
}
