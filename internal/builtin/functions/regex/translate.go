package regex

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

const (
	maxNesting = 250
	// maxTranslation bounds the bytes of a translation, and the work of making one.
	maxTranslation = 1 << 20
	// maxLinearRepeats is how far Go's regexp unrolls counted repetitions.
	maxLinearRepeats = 1000
)

// translation is a pattern in the plain dialect.
type translation struct {
	whole      bool           // it is anchored at both ends
	names      map[string]int // the numbers of the named groups
	text       string
	backtracks bool // only regexp2 can run it
	repeats    int  // a bound on how often any part is unrolled
}

type translator struct {
	scanner
	translation
	out           []byte
	depth, work   int
	groups        int
	lastReference int
}

func translate(pattern string, whole bool) (translation, error) {
	if len(pattern) > maxTranslation {
		return translation{}, errors.New("the pattern is too large")
	}
	t := translator{scanner: scanner{pattern: unquote(pattern)}, translation: translation{whole: whole, repeats: 1, names: map[string]int{}}}
	before, after := "(?:", ")"
	if whole {
		before, after = `\A(?:`, `)\z`
	}
	t.emit(before)
	t.alternatives()
	t.require(t.peek() == end, "Unmatched closing ')'")
	t.emit(after)
	if missing := t.lastReference - t.groups; missing > 0 {
		// Java lets a reference to a group that does not exist fail to match.
		t.emit("(?:x" + strings.Repeat("()", missing) + ")?")
	}
	t.text = string(t.out)
	return t.translation, t.err
}

func (t *translator) require(condition bool, problem string) {
	if !condition {
		t.fail(problem)
	}
}

func (t *translator) spend(work int) {
	t.work += work
	t.require(t.work <= maxTranslation, "Pattern too large")
}

func (t *translator) nest() (leave func()) {
	t.depth++
	t.require(t.depth <= maxNesting, "Pattern nested too deeply")
	return func() { t.depth-- }
}

func (t *translator) emit(text string) {
	t.spend(len(text))
	t.out = append(t.out, text...)
}

func (t *translator) emitBacktracking(text string) {
	t.backtracks = true
	t.emit(text)
}

func (t *translator) alternatives() {
	for c := t.peek(); c != end && c != ')'; c = t.peek() {
		if t.accept("|") {
			t.emit("|")
			continue
		}
		start := len(t.out)
		if t.atom() {
			t.quantifier(start)
		}
	}
}

// atom writes one unit that a quantifier may follow, unless it reads only flags.
func (t *translator) atom() bool {
	switch c := t.next(); c {
	case '(':
		return t.group()
	case '[':
		t.emit(t.class().String())
	case '\\':
		t.escape()
	case '.':
		if t.flags&dotAll != 0 {
			t.emit(set{}.negate().String())
		} else {
			t.emit(t.terminators().negate().String())
		}
	case '^':
		t.lineStart()
	case '$':
		t.lineEnd(t.flags&multiline != 0)
	case '*', '+', '?':
		t.fail(fmt.Sprintf("Dangling meta character '%c'", c))
	case '{': // Java repeats the empty string here
		t.pos--
		t.emit("(?:)")
	default:
		t.emit(t.cased(c, c).String())
	}
	return true
}

// quantifier applies one, if it comes next, to the output from start on.
func (t *translator) quantifier(start int) {
	switch t.peek() {
	case '*', '+', '?':
		t.emit(string(t.next()))
	case '{':
		t.pos++
		t.emit(t.counts())
	default:
		return
	}
	if t.accept("?") {
		t.emit("?")
	} else if t.accept("+") {
		t.out = slices.Insert(t.out, start, []byte("(?>")...)
		t.emitBacktracking(")")
	}
}

func (t *translator) counts() string {
	const limit = math.MaxInt32 - 1
	least, digits := t.number(10, len(t.pattern), limit)
	t.require(digits > 0, "Illegal repetition")
	most, bounded := least, true
	if t.accept(",") {
		most, digits = t.number(10, len(t.pattern), limit)
		bounded = digits > 0
	}
	t.require(t.accept("}"), "Unclosed counted closure")
	t.repeats = min(t.repeats*max(least, most, 1), maxLinearRepeats)
	if !bounded {
		return fmt.Sprintf("{%d,}", least)
	}
	t.require(least <= most, "Illegal repetition range")
	return fmt.Sprintf("{%d,%d}", least, most)
}

var groupName = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9]*$`)

// group reads what follows an opening parenthesis. It reports false for flags
// alone, which hold to the end of the enclosing group.
func (t *translator) group() bool {
	defer t.nest()()
	outer := t.flags
	special := []string{"?=", "?!", "?<=", "?<!", "?>"}
	switch i := slices.IndexFunc(special, t.accept); {
	case i >= 0:
		t.emitBacktracking("(" + special[i])
	case t.accept("?<"):
		name := t.until('>', "named capturing group is missing trailing '>'")
		t.require(groupName.MatchString(name), "capturing group name is not made of Latin letters and digits")
		t.require(t.names[name] == 0, "Named capturing group <"+name+"> is already defined")
		t.names[name] = t.groups + 1
		fallthrough
	case t.peek() != '?':
		t.groups++
		t.emit("(")
	default:
		t.pos++
		if t.inlineFlags(); t.accept(")") {
			return false
		}
		t.require(t.accept(":"), "Unknown inline modifier")
		t.emit("(?:")
	}
	t.alternatives()
	t.require(t.accept(")"), "Unclosed group")
	t.emit(")")
	t.flags = outer
	return true
}

func (t *translator) inlineFlags() {
	for on := true; ; t.pos++ {
		if on && t.peek() == '-' {
			on = false
			continue
		}
		i := strings.IndexRune(flagLetters, t.peek())
		if i < 0 {
			return
		}
		flag := flags(1) << i
		if flag == unicodeClasses {
			flag |= unicodeCase
		}
		if t.flags &^= flag; on {
			t.flags |= flag
		}
	}
}

// escape reads what follows a backslash outside a class.
func (t *translator) escape() {
	if class, ok := t.classEscape(); ok {
		t.emit(class.String())
		return
	}
	switch c := t.nextRaw(); {
	case c == 'A' || c == 'G':
		t.emit(`(?:\A)`)
	case c == 'z':
		t.emit(`(?:\z)`)
	case c == 'Z':
		t.lineEnd(false)
	case c == 'b' || c == 'B':
		t.wordBoundary(c == 'b')
	case c == 'R':
		t.emit(`(?:\r\n|` + shorthand('v', 0).String() + ")")
	case c == 'k':
		t.require(t.accept("<"), `\k is not followed by '<' for named capturing group`)
		name := t.until('>', "named capturing group is missing trailing '>'")
		t.require(t.names[name] != 0, "named capturing group <"+name+"> does not exist")
		t.reference(t.names[name])
	case '1' <= c && c <= '9':
		t.pos--
		n, _ := t.number(10, len(t.pattern), max(t.groups, 9)) // further digits count while such a group exists
		t.reference(n)
	default:
		t.pos--
		c = t.characterEscape()
		t.emit(t.cased(c, c).String())
	}
}

func (t *translator) reference(group int) {
	t.lastReference = max(t.lastReference, group)
	if t.flags&ignoreCase != 0 {
		t.emitBacktracking(fmt.Sprintf(`(?i:\k<%d>)`, group))
	} else {
		t.emitBacktracking(fmt.Sprintf(`\k<%d>`, group))
	}
}
