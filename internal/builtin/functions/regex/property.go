package regex

import (
	"strings"
	"sync"
	"unicode"
)

// posixClasses are what \p{Alpha} and its kin mean without the flag U.
var posixClasses = map[string]string{
	"Lower": "az", "Upper": "AZ", "ASCII": "\x00\x7F", "Alpha": "azAZ", "Digit": "09", "Alnum": "azAZ09",
	"Punct": "!/:@[`{~", "Graph": "!~", "Print": " ~", "Blank": "  \t\t", "Cntrl": "\x00\x1F\x7F\x7F",
	"XDigit": "09afAF", "Space": "\t\r  ", "L1": "\x00\u00FF", "all": "\x00\U0010FFFF",
}

// binaryProperties are what follows "Is", in capitals and without underscores.
var binaryProperties = sync.OnceValue(func() map[string]set {
	lower, upper := tables(unicode.Ll, unicode.Other_Lowercase), tables(unicode.Lu, unicode.Other_Uppercase)
	alphabetic := union(lower, upper, tables(unicode.L, unicode.Nl, unicode.Other_Alphabetic))
	space, digit, control := tables(unicode.White_Space), tables(unicode.Nd), tables(unicode.Cc)
	hex, punctuation := tables(unicode.Nd, unicode.Hex_Digit), tables(unicode.P)
	graph := union(space, tables(unicode.Cc, unicode.Cs, unicode.Cn)).negate()
	return map[string]set{
		"ALPHABETIC": alphabetic, "ALPHA": alphabetic, "LETTER": tables(unicode.L), "IDEOGRAPHIC": tables(unicode.Ideographic),
		"LOWERCASE": lower, "LOWER": lower, "UPPERCASE": upper, "UPPER": upper, "TITLECASE": tables(unicode.Lt),
		"WHITESPACE": space, "SPACE": space, "CONTROL": control, "CNTRL": control, "DIGIT": digit,
		"PUNCTUATION": punctuation, "PUNCT": punctuation, "HEXDIGIT": hex, "XDIGIT": hex,
		"ALNUM": union(alphabetic, digit), "BLANK": union(tables(unicode.Zs), characters("\t")),
		"GRAPH": graph, "PRINT": union(graph, tables(unicode.Zs)), "ASSIGNED": tables(unicode.Cn).negate(),
		"JOINCONTROL": tables(unicode.Join_Control), "NONCHARACTERCODEPOINT": tables(unicode.Noncharacter_Code_Point),
		"WORD": union(alphabetic, tables(unicode.M, unicode.Nd, unicode.Pc, unicode.Join_Control)),
	}
})

// javaProperty returns a class that is named after a method of java.lang.Character.
func javaProperty(name string) (set, bool) {
	switch name {
	case "LowerCase", "UpperCase", "TitleCase", "Digit", "Letter", "Alphabetic", "Ideographic":
		return binaryProperties()[strings.ToUpper(name)], true
	case "LetterOrDigit":
		return tables(unicode.L, unicode.Nd), true
	case "Defined":
		return binaryProperties()["ASSIGNED"], true
	case "SpaceChar":
		return tables(unicode.Z), true
	case "ISOControl":
		return tables(unicode.Cc), true
	case "Whitespace":
		return union(tables(unicode.Z), spans("\t\r\x1C\x1F")).intersect(characters("\u00A0\u2007\u202F").negate()), true
	default:
		return nil, false
	}
}

// property returns the class that \p{name} stands for.
func property(name string, f flags) (set, bool) {
	if f&ignoreCase != 0 {
		name = withoutCase(name, f)
	}
	if key, value, ok := strings.Cut(name, "="); ok {
		switch strings.ToLower(key) {
		case "sc", "script":
			return script(value)
		case "gc", "general_category":
			return category(value)
		case "blk", "block":
			return block(value)
		default:
			return nil, false
		}
	}
	if rest, ok := strings.CutPrefix(name, "In"); ok {
		return block(rest)
	}
	if rest, ok := strings.CutPrefix(name, "Is"); ok {
		if s, ok := binaryProperties()[squeeze(rest)]; ok {
			return s, true
		}
		if s, ok := script(rest); ok {
			return s, true
		}
		return category(rest)
	}
	if _, posix := posixClasses[name]; posix && f&unicodeClasses != 0 {
		if s, ok := binaryProperties()[squeeze(name)]; ok {
			return s, true
		}
	}
	return category(name)
}

// withoutCase widens a class of one letter case to all cases.
func withoutCase(name string, f flags) string {
	switch strings.TrimPrefix(name, "Is") {
	case "Lower", "Upper":
		if f&unicodeClasses == 0 && !strings.HasPrefix(name, "Is") {
			return "Alpha"
		}
		return "LC"
	case "Lu", "Ll", "Lt", "Lowercase", "Uppercase", "Titlecase", "javaLowerCase", "javaUpperCase", "javaTitleCase":
		return "LC"
	default:
		return name
	}
}

func category(name string) (set, bool) {
	if bounds, ok := posixClasses[name]; ok {
		return spans(bounds), true
	}
	if table, ok := unicode.Categories[name]; ok {
		return tables(table), true
	}
	if name == "LD" {
		return javaProperty("LetterOrDigit")
	}
	if rest, ok := strings.CutPrefix(name, "java"); ok {
		return javaProperty(rest)
	}
	return nil, false
}

func script(name string) (set, bool) {
	for known, table := range unicode.Scripts {
		if strings.EqualFold(known, name) {
			return tables(table), true
		}
	}
	return nil, false
}

// blocks holds the Unicode blocks in common use; Go has no table of them all.
var blocks = map[string]span{
	"BASICLATIN": {0, 0x7F}, "LATIN1SUPPLEMENT": {0x80, 0xFF}, "LATINEXTENDEDA": {0x100, 0x17F},
	"LATINEXTENDEDB": {0x180, 0x24F}, "COMBININGDIACRITICALMARKS": {0x300, 0x36F}, "GREEK": {0x370, 0x3FF},
	"CYRILLIC": {0x400, 0x4FF}, "ARMENIAN": {0x530, 0x58F}, "HEBREW": {0x590, 0x5FF}, "ARABIC": {0x600, 0x6FF},
	"DEVANAGARI": {0x900, 0x97F}, "THAI": {0xE00, 0xE7F}, "GENERALPUNCTUATION": {0x2000, 0x206F},
	"CURRENCYSYMBOLS": {0x20A0, 0x20CF}, "HIRAGANA": {0x3040, 0x309F}, "KATAKANA": {0x30A0, 0x30FF},
	"CJKUNIFIEDIDEOGRAPHS": {0x4E00, 0x9FFF}, "HANGULSYLLABLES": {0xAC00, 0xD7AF}, "EMOTICONS": {0x1F600, 0x1F64F},
}

func block(name string) (set, bool) {
	s, ok := blocks[squeeze(name)]
	return set{s}, ok
}

var separators = strings.NewReplacer("_", "", "-", "", " ", "")

func squeeze(name string) string { return strings.ToUpper(separators.Replace(name)) }

// shorthand returns the class that \d, \h, \s, \v or \w stands for.
func shorthand(letter rune, f flags) set {
	ascii, name := "azAZ09__", "WORD"
	switch letter {
	case 'h':
		return union(characters(" \t\u00A0\u1680\u180E\u202F\u205F\u3000"), spans("\u2000\u200A"))
	case 'v':
		return characters("\v\f" + lineTerminators)
	case 'd':
		ascii, name = posixClasses["Digit"], "DIGIT"
	case 's':
		ascii, name = posixClasses["Space"], "SPACE"
	}
	if f&unicodeClasses != 0 {
		return binaryProperties()[name]
	}
	return spans(ascii)
}
