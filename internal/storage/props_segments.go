package storage

import (
	"slices"
	"sort"
	"strings"
)

// maxFlat is the most bytes of properties that a write copies for the sake of another.
// A stored value that is larger has an allocation to itself, so whoever keeps a pointer
// into it keeps nothing else alive.
const maxFlat = 1024

// OwnAllocation is the size from which a stored value shares its memory with no other.
const OwnAllocation = maxFlat

// segmented is large properties in parts, so that reading or writing one costs nothing for
// the size of the others. It never changes; its versions share their segments.
type segmented struct {
	zero     byte // tells it from a flat blob
	segments []segment
}

// segment is one large property, or at most maxFlat bytes of them. None is empty.
type segment struct {
	first KeyID
	props packed
}

func (s segment) isLarge() bool { return len(s.props) > maxFlat }

// appendSegments appends copies of p's parts.
func appendSegments(segments []segment, p packed) []segment {
	for p != "" {
		first, _, rest := p.cut()
		for rest != "" {
			_, _, after := rest.cut()
			if len(p)-len(after) > maxFlat {
				break
			}
			rest = after
		}
		segments, p = append(segments, segment{first, packed(strings.Clone(string(p[:len(p)-len(rest)])))}), rest
	}
	return segments
}

// segmentsUpTo counts the segments that start at or before a key.
func segmentsUpTo(segments []segment, key KeyID) int {
	return sort.Search(len(segments), func(i int) bool { return segments[i].first > key })
}

func (s *segmented) stored(key KeyID) string {
	if n := segmentsUpTo(s.segments, key); n > 0 {
		return s.segments[n-1].props.stored(key)
	}
	return ""
}

// patched returns the properties after a patch. They are s itself if it changes nothing.
func (s *segmented) patched(patch packed) Props {
	var segments []segment
	var buf []byte
	for changed := false; patch != ""; {
		key, stored, rest := patch.cut()
		one := patch[:len(patch)-len(rest)]
		if patch = rest; s.stored(key) == stored {
			continue
		}
		if !changed {
			changed, segments = true, slices.Clone(s.segments)
		}
		from, to := segmentFor(segments, key)
		if from < to && !segments[from].isLarge() {
			buf = segments[from].props.appendPatched(buf[:0], one)
			one = packed(viewOf(buf))
		} else if stored == "" {
			one = ""
		}
		segments = slices.Replace(segments, from, to, appendSegments(nil, one)...)
	}
	switch {
	case segments == nil:
		return Props{split: s}
	case len(segments) == 0:
		return Props{}
	}
	return Props{split: &segmented{segments: segments}}
}

// segmentFor returns the one segment that a key is in or may join, or else the place for a new one.
func segmentFor(segments []segment, key KeyID) (from, to int) {
	switch n := segmentsUpTo(segments, key); {
	case n > 0 && (segments[n-1].first == key || !segments[n-1].isLarge()):
		return n - 1, n
	case n < len(segments) && !segments[n].isLarge():
		return n, n + 1
	default:
		return n, n
	}
}
