package jsondoc

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"graphd/internal/types"
)

// condition is a filter's test of one value, and operand one side of a comparison in it.
type (
	condition func(s *selection, v types.Value) bool
	operand   func(s *selection, v types.Value) (_ types.Value, found bool)
)

func (p *parser) either() condition {
	left := p.both()
	if !p.accept("||") {
		return left
	}
	right := p.either()
	return func(s *selection, v types.Value) bool { return left(s, v) || right(s, v) }
}

func (p *parser) both() condition {
	left := p.test()
	if !p.accept("&&") {
		return left
	}
	right := p.both()
	return func(s *selection, v types.Value) bool { return left(s, v) && right(s, v) }
}

var (
	operatorText = regexp.MustCompile(`^ *(==|!=|<=|>=|<|>|(?i:in|nin|contains|size|empty|anyof|noneof|subsetof)\b)`)
	patternText  = regexp.MustCompile(`^ *=~ */((?:[^/\\]|\\.)*)/([ims]*)`)
	literalText  = regexp.MustCompile(`^ *(\[[^\]]*\]|[\w.+-]+)`)
)

func (p *parser) test() condition {
	if p.accept("!") {
		inner := p.test()
		return func(s *selection, v types.Value) bool { return !inner(s, v) }
	} else if p.accept("(") {
		inner := p.either()
		p.require(p.accept(")"))
		return inner
	}
	left := p.operand()
	if m := p.take(patternText); m != nil {
		pattern, err := regexp.Compile("^(?" + m[2] + ":" + m[1] + ")$")
		p.require(err == nil)
		return func(s *selection, v types.Value) bool {
			a, _ := left(s, v)
			text, ok := a.Text()
			return ok && pattern.MatchString(text)
		}
	}
	m := p.take(operatorText)
	if m == nil {
		return func(s *selection, v types.Value) bool {
			_, found := left(s, v)
			return found
		}
	}
	operator, right := strings.ToLower(m[1]), p.operand()
	return func(s *selection, v types.Value) bool {
		a, _ := left(s, v)
		b, _ := right(s, v)
		return s.compare(a, operator, b)
	}
}

func (p *parser) operand() operand {
	var constant types.Value
	if p.rest = strings.TrimLeft(p.rest, " "); strings.HasPrefix(p.rest, "@") || strings.HasPrefix(p.rest, "$") {
		path := p.path()
		return func(s *selection, v types.Value) (types.Value, bool) {
			if path.fromRoot {
				v = s.root
			}
			inner := &selection{path: path, root: s.root, work: s.work}
			return inner.result(v), len(inner.found) > 0
		}
	} else if text, found := p.quoted(); found {
		constant = types.String(text)
	} else if m := p.take(literalText); m != nil {
		var err error
		constant, err = NewReader(strings.NewReader(m[1]), 0).Next()
		p.require(err == nil)
	} else {
		p.require(false)
	}
	return func(*selection, types.Value) (types.Value, bool) { return constant, true }
}

// same also takes a number to equal its text.
func same(a, b types.Value) bool {
	if b.IsNumber() {
		a, b = b, a
	}
	if a.IsNumber() && b.Kind() == types.KindString {
		f, err := strconv.ParseFloat(b.Str(), 64)
		return err == nil && f == a.Number()
	}
	return types.Equivalent(a, b)
}

func (s *selection) holds(list, item types.Value) bool {
	return list.IsList() && slices.ContainsFunc(list.Items(), func(v types.Value) bool {
		s.work(0)
		return same(v, item)
	})
}

func (s *selection) compare(a types.Value, operator string, b types.Value) bool {
	anyOf := func(inB bool) bool {
		return slices.ContainsFunc(a.Items(), func(v types.Value) bool { return s.holds(b, v) == inB })
	}
	switch operator {
	case "==", "!=":
		return same(a, b) == (operator == "==")
	case "<":
		return types.Less(a, b).IsTrue()
	case "<=":
		return types.LessEq(a, b).IsTrue()
	case ">":
		return types.Less(b, a).IsTrue()
	case ">=":
		return types.LessEq(b, a).IsTrue()
	case "in", "nin":
		return s.holds(b, a) == (operator == "in")
	case "contains":
		return s.holds(a, b) || types.Contains(a, b).IsTrue()
	case "size":
		return types.Equal(length(a), b).IsTrue()
	case "empty":
		return types.Equal(types.Equal(length(a), types.Int(0)), b).IsTrue()
	case "anyof", "noneof":
		return a.IsList() && anyOf(true) == (operator == "anyof")
	}
	return a.IsList() && !anyOf(false)
}

func length(v types.Value) types.Value {
	switch v.Kind() {
	case types.KindList:
		return types.Int(int64(v.Len()))
	case types.KindMap:
		return types.Int(int64(len(v.Map().Keys)))
	case types.KindString:
		return types.Int(int64(utf8.RuneCountInString(v.Str())))
	}
	return types.Null
}
