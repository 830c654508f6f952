package temporal

import "strings"

// scanner reads text from the left. A failure sticks, so that a grammar needs
// one test at its end.
type scanner struct {
	rest   string
	failed bool
}

func (s *scanner) done() bool { return s.rest == "" && !s.failed }

// at reports whether one of the bytes comes next.
func (s *scanner) at(anyOf string) bool {
	return s.rest != "" && strings.IndexByte(anyOf, s.rest[0]) >= 0
}

// accept consumes one of the bytes, if it comes next.
func (s *scanner) accept(anyOf string) bool {
	if !s.at(anyOf) {
		return false
	}
	s.rest = s.rest[1:]
	return true
}

func (s *scanner) expect(ok bool) {
	if !ok {
		s.failed = true
	}
}

// sign consumes an optional sign and returns 1 or -1.
func (s *scanner) sign() int64 {
	if s.accept("-") {
		return -1
	}
	s.accept("+")
	return 1
}

// digits returns how many digits come next.
func (s *scanner) digits() int {
	n := 0
	for n < len(s.rest) && '0' <= s.rest[n] && s.rest[n] <= '9' {
		n++
	}
	return n
}

// number consumes at least least digits, and as many as it can up to most.
func (s *scanner) number(least, most int) int64 {
	n := min(s.digits(), most)
	s.expect(n >= least)
	var value int64
	for _, digit := range s.rest[:n] {
		value = value*10 + int64(digit-'0')
	}
	s.rest = s.rest[n:]
	return value
}

// fraction consumes an optional decimal mark with its digits, as nanoseconds.
func (s *scanner) fraction() int64 {
	if !s.accept(".,") {
		return 0
	}
	n := s.digits()
	nanos := s.number(1, 9)
	for ; n < 9; n++ {
		nanos *= 10
	}
	return nanos
}
