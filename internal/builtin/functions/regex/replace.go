package regex

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// ErrNoGroup is the fault of a replacement that refers to a group which the pattern lacks.
var ErrNoGroup = errors.New("in the replacement names no group")

// Search compiles a pattern and finds its matches in text, if there is memory for both.
func Search(g *guard.Guard, source, text string) (*Finder, []Match, error) {
	const compiledBytesPerByte, searchedBytesPerByte = 512, 12
	if err := g.Allow(int64(compiledBytesPerByte*len(source) + searchedBytesPerByte*len(text))); err != nil {
		return nil, nil, err
	}
	f, err := CompileFinder(source)
	if err != nil {
		return nil, nil, err
	}
	matches, err := f.FindAll(g, text)
	return f, matches, err
}

// Replace writes text, piece by piece, with a replacement in Java's notation for each of its matches.
func (f *Finder) Replace(text string, matches []Match, replacement string, write func(piece string) error) error {
	from := 0
	for _, m := range matches {
		if err := write(text[from:m[0].From]); err != nil {
			return err
		}
		from = m[0].To
		for rest := replacement; rest != ""; {
			piece, size := f.nextPiece(text, m, rest)
			if size == 0 {
				return fmt.Errorf("%s %w", types.String(rest).Brief(), ErrNoGroup)
			}
			if err := write(piece); err != nil {
				return err
			}
			rest = rest[size:]
		}
	}
	return write(text[from:])
}

// nextPiece returns what the start of a replacement stands for, and how long that start is, or 0 if it is faulty.
func (f *Finder) nextPiece(text string, m Match, replacement string) (piece string, size int) {
	group := -1
	switch special := strings.IndexAny(replacement, `$\`); {
	case special < 0:
		return replacement, len(replacement)
	case special > 0:
		return replacement[:special], special
	case replacement[0] == '\\' && len(replacement) > 1:
		return replacement[1:2], 2
	case strings.HasPrefix(replacement, "${"):
		if name, _, closed := strings.Cut(replacement[2:], "}"); closed {
			group, size = f.Group(name), len(name)+len("${}")
		}
	default: // as many digits as still name a group
		for end := 2; end <= min(len(replacement), 10); end++ {
			n, err := strconv.ParseUint(replacement[1:end], 10, 31)
			if err != nil || int(n) >= len(m) {
				break
			}
			group, size = int(n), end
		}
	}
	switch {
	case group < 0:
		return "", 0
	case m[group].From < 0:
		return "", size
	}
	return text[m[group].From:m[group].To], size
}
