package jsondoc

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"graphd/internal/types"
)

// Path is a JSON path in the dialect of Jayway's JsonPath, which APOC uses.
type Path struct {
	steps    []step
	function string // that is applied at the end, if any
	fromRoot bool   // in a filter, $ rather than @
}

// step selects from a value by one of: names, indexes, a slice, a filter, or else all that it holds.
type step struct {
	deep    bool // it is tried at every depth
	names   []string
	indexes []int
	slice   *[2]int
	filter  condition
}

// definite reports whether the path selects one value at most.
func (p *Path) definite() bool {
	for _, s := range p.steps {
		if s.deep || len(s.names) == 0 && len(s.indexes) != 1 {
			return false
		}
	}
	return true
}

const longestPath = 1000 // which also bounds the recursion over it

type parser struct {
	text, rest string
	err        error
}

// ParsePath reads a path. The $ at its start may be left out.
func ParsePath(text string) (*Path, error) {
	if len(text) > longestPath {
		return nil, fmt.Errorf("a JSON path may have at most %d bytes", longestPath)
	}
	p := &parser{text: text, rest: strings.TrimSpace(text)}
	if p.rest == "" {
		return &Path{}, nil
	} else if p.rest[0] != '$' && p.rest[0] != '@' {
		p.rest = "$." + p.rest
	}
	path := p.path()
	p.require(p.rest == "")
	return path, p.err
}

func (p *parser) require(holds bool) {
	if !holds && p.err == nil {
		p.err, p.rest = fmt.Errorf("the JSON path %q is not valid at %.20q", p.text, p.rest), ""
	}
}

func (p *parser) accept(token string) bool {
	rest, found := strings.CutPrefix(strings.TrimLeft(p.rest, " "), token)
	if found {
		p.rest = rest
	}
	return found
}

// take returns the groups of a match at the front, or nil.
func (p *parser) take(shape *regexp.Regexp) []string {
	m := shape.FindStringSubmatch(p.rest)
	if m != nil {
		p.rest = p.rest[len(m[0]):]
	}
	return m
}

var (
	callText   = regexp.MustCompile(`^\.(length|size|min|max|sum|avg|stddev|first|last|keys)\(\)`)
	nameText   = regexp.MustCompile(`^[^\s.\[\]()=<>!&|,]+`)
	quotedText = regexp.MustCompile(`^ *(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")`)
	sliceText  = regexp.MustCompile(`^ *(-?\d{1,9})? *: *(-?\d{1,9})?`)
	indexText  = regexp.MustCompile(`^ *(-?\d{1,9})`)
	escaped    = regexp.MustCompile(`\\(.)`)
)

func (p *parser) path() *Path {
	path := &Path{fromRoot: p.accept("$")}
	p.require(path.fromRoot || p.accept("@"))
	for strings.HasPrefix(p.rest, ".") || strings.HasPrefix(p.rest, "[") {
		if m := p.take(callText); m != nil {
			path.function = m[1]
			break
		}
		s := step{deep: p.accept("..")}
		switch _ = s.deep || p.accept("."); {
		case p.accept("["):
			p.bracket(&s)
		case !p.accept("*"):
			s.names = p.take(nameText)
			p.require(s.names != nil)
		}
		path.steps = append(path.steps, s)
	}
	return path
}

func (p *parser) quoted() (text string, found bool) {
	m := p.take(quotedText)
	if m == nil {
		return "", false
	}
	return escaped.ReplaceAllString(m[1]+m[2], "$1"), true
}

func (p *parser) bracket(s *step) {
	number := func(text string, fallback int) int {
		if n, err := strconv.Atoi(text); err == nil {
			return n
		}
		return fallback
	}
	if p.accept("?") {
		s.filter = p.either()
	} else if m := p.take(sliceText); m != nil {
		s.slice = &[2]int{number(m[1], 0), number(m[2], types.MaxSize/types.ValueSize)}
	} else if !p.accept("*") {
		for more := true; more; more = p.accept(",") {
			if name, found := p.quoted(); found {
				s.names = append(s.names, name)
			} else if m := p.take(indexText); m != nil {
				s.indexes = append(s.indexes, number(m[1], 0))
			} else {
				p.require(false)
			}
		}
	}
	p.require(p.accept("]") && (s.names == nil || s.indexes == nil))
}
