package regex

import (
	"strings"
	"unicode"
	"unicode/utf16"
)

// class reads a character class, after its opening bracket.
func (t *translator) class() set {
	defer t.nest()()
	negated := t.peekRaw() == '^' && t.accept("^")
	result := set{{0, unicode.MaxRune}}
	var members set // since the last &&
	for first, empty := true, true; ; first = false {
		closing := !first && t.accept("]")
		if !closing && !t.accept("&&") {
			if t.peek() == end {
				t.fail("Unclosed character class")
				return nil
			}
			member := t.classMember()
			t.spend(len(member))
			members, empty = append(members, member...), false
			continue
		}
		if !empty {
			t.spend(len(result))
			result = result.intersect(union(members))
		}
		members, empty = nil, true
		if closing && negated {
			return result.negate()
		} else if closing {
			return result
		}
	}
}

func (t *translator) classMember() set {
	lo := t.next()
	switch lo {
	case '[':
		return t.class()
	case '\\':
		if class, ok := t.classEscape(); ok {
			return class
		}
		lo = t.characterEscape()
	}
	start := t.pos
	if !t.accept("-") || t.peekRaw() == ']' || t.peekRaw() == '[' {
		t.pos = start
		return t.cased(lo, lo)
	}
	hi := t.next()
	if hi == '\\' {
		hi = t.characterEscape()
	}
	if hi < lo {
		t.fail("Illegal character range")
		return nil
	}
	return t.cased(lo, hi)
}

// cased returns what the characters from lo to hi match under the flags in force.
func (t *translator) cased(lo, hi rune) set {
	switch {
	case t.flags&ignoreCase == 0:
		return set{{lo, hi}}
	case t.flags&unicodeCase == 0:
		return span{lo, hi}.withOtherCases(unicode.MaxASCII)
	default:
		t.spend(min(int(hi-lo), len(unicode.CaseRanges)))
		return span{lo, hi}.withOtherCases(unicode.MaxRune)
	}
}

// classEscape reads what follows a backslash, if that names a class.
func (t *translator) classEscape() (class set, ok bool) {
	letter := t.peekRaw()
	if !strings.ContainsRune("dDhHsSvVwWpP", letter) {
		return nil, false
	}
	t.pos++
	if lower := unicode.ToLower(letter); lower != 'p' {
		class = shorthand(lower, t.flags)
	} else {
		name := string(t.next())
		if name == "{" {
			name = t.until('}', "Unclosed character family")
		}
		if class, ok = property(name, t.flags); !ok {
			t.fail("Unknown or unsupported character property name {" + name + "}")
		}
	}
	if unicode.IsUpper(letter) {
		class = class.negate()
	}
	return class, true
}

// characterEscape reads what follows a backslash, as one character.
func (t *translator) characterEscape() rune {
	c := t.nextRaw()
	if i := strings.IndexRune("tnrfae", c); i >= 0 {
		return rune("\t\n\r\f\a\x1B"[i])
	}
	switch {
	case c == '0':
		n, digits := t.number(8, 3, 0o377)
		t.require(digits > 0, "Illegal octal escape sequence")
		return rune(n)
	case c == 'x' && t.accept("{"):
		n, digits := t.number(16, len(t.pattern), unicode.MaxRune)
		t.require(digits > 0 && t.accept("}"), "Illegal hexadecimal escape sequence")
		return rune(n)
	case c == 'x':
		return t.hexadecimal(2)
	case c == 'u':
		return t.utf16Escape()
	case c == 'c':
		t.require(t.peek() != end, "Illegal control escape sequence")
		return t.next() ^ 64
	default:
		t.require(c != end && !isASCIILetter(c) && !isDigit(c), "Illegal/unsupported escape sequence")
		return c
	}
}

func (t *translator) hexadecimal(length int) rune {
	n, digits := t.number(16, length, unicode.MaxRune)
	t.require(digits == length, "Illegal hexadecimal escape sequence")
	return rune(n)
}

// utf16Escape joins the two halves of a surrogate pair.
func (t *translator) utf16Escape() rune {
	first := t.hexadecimal(4)
	if start := t.pos; utf16.IsSurrogate(first) && t.accept(`\u`) {
		if c := utf16.DecodeRune(first, t.hexadecimal(4)); c != unicode.ReplacementChar {
			return c
		}
		t.pos = start
	}
	return first
}
