package importer

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

// heading is one field of a header, such as born:date, :ID(Film) or at:point{crs:WGS-84}.
type heading struct {
	name    string
	kind    string // what follows the colon, without case, spaces and underscores
	space   string
	options map[string]string
}

// typeSuffix matches the end of a heading. The space and the options come in either order.
var typeSuffix = regexp.MustCompile(`(?s)^(.*?):([^:(){}]*)(?:\(([^()]*)\))?\s*(?:\{([^{}]*)\})?\s*(?:\(([^()]*)\))?\s*(\[\s*\])?$`)

func parseHeading(text string) (h heading, err error) {
	text = strings.TrimSpace(text)
	quotedName, rest, quoted := cutQuotedName(text)
	if quoted {
		text = rest
	}
	m := typeSuffix.FindStringSubmatch(text)
	if m == nil {
		if strings.Contains(text, ":") {
			return h, errors.New("it is not a name, a colon and a type; put a name that holds a colon in backticks")
		}
		h.name = text
	} else {
		h = heading{name: strings.TrimSpace(m[1]), kind: folded(m[2] + m[6]), space: strings.TrimSpace(m[3] + m[5])}
		h.options, err = parseMap(m[4])
	}
	if quoted && h.name != "" {
		return h, errors.New("text follows its closing backtick")
	}
	h.name += quotedName
	return h, err
}

func folded(word string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' || r == '-' {
			return -1
		}
		return unicode.ToLower(r)
	}, word)
}

// cutQuotedName splits off a leading name in backticks, in which a backtick is doubled.
func cutQuotedName(text string) (name, rest string, found bool) {
	if !strings.HasPrefix(text, "`") {
		return "", text, false
	}
	for i := 1; i < len(text); i++ {
		if strings.HasPrefix(text[i:], "``") {
			i++
		} else if text[i] == '`' {
			return strings.ReplaceAll(text[1:i], "``", "`"), text[i+1:], true
		}
	}
	return "", text, false
}

// parseMap reads what stands between the braces of {crs:WGS-84} or {x: 1, 'y': 2}. It
// folds the keys.
func parseMap(text string) (map[string]string, error) {
	if strings.TrimSpace(text) == "" {
		return nil, nil
	}
	unquoted := func(s string) string { return strings.Trim(strings.TrimSpace(s), `'"`) }
	entries := map[string]string{}
	for entry := range strings.SplitSeq(text, ",") {
		key, value, found := strings.Cut(entry, ":")
		key = folded(unquoted(key))
		if _, repeated := entries[key]; !found || repeated {
			return nil, fmt.Errorf("%q is not a new key, a colon and a value", strings.TrimSpace(entry))
		}
		entries[key] = unquoted(value)
	}
	return entries, nil
}

// QuoteName returns a key, label or type as a CSV file must spell it: in backticks if it
// could be taken for something else, by the importer or by a spreadsheet.
func QuoteName(name string) string {
	if name == strings.TrimSpace(name) && !strings.ContainsAny(name, ":;") && !strings.ContainsAny(name[:min(len(name), 1)], "`=+-@") {
		return name
	}
	return "`" + strings.ReplaceAll(name, "`", "``") + "`"
}

func checkName(what, name string) error {
	if name == "" || strings.ContainsRune(name, 0) {
		return fmt.Errorf("%q cannot name a %s: a name is not empty and holds no zero byte", name, what)
	}
	return nil
}
