package fulltext

import (
	"cmp"
	"slices"

	"graphd/internal/search/analysis"
	"graphd/internal/search/postings"
)

// phraseTerm is one word of a phrase, and where it stands in the entity being tried.
type phraseTerm struct {
	postings.Cursor
	offset   int // in the phrase
	entities int
	// repeats lists the words of the phrase with this term, itself too, if there are several.
	repeats []*phraseTerm
	// start is where the phrase would begin if this occurrence were in its place.
	start             int
	positions, unread []uint32
}

// advance moves to the next occurrence, and reports whether there is one.
func (t *phraseTerm) advance() bool {
	if len(t.unread) == 0 {
		return false
	}
	t.start, t.unread = int(t.unread[0])-t.offset, t.unread[1:]
	return true
}

func (t *phraseTerm) before(other *phraseTerm) bool {
	return t.start < other.start || t.start == other.start && t.offset < other.offset
}

func (s *searcher) phrase(f *scorer, tokens []analysis.Token, slop int, boost float32) (found matches) {
	terms := make([]*phraseTerm, len(tokens))
	byTerm := map[string][]*phraseTerm{}
	var idf float64
	for i, token := range tokens {
		list := f.Lookup(token.Term)
		if list == nil || !s.proceed() {
			return nil
		}
		terms[i] = &phraseTerm{Cursor: list.Cursor(), offset: int(token.Position), entities: list.Entities()}
		byTerm[token.Term] = append(byTerm[token.Term], terms[i])
		idf += float64(f.idf(terms[i].entities))
	}
	for i, token := range tokens {
		if same := byTerm[token.Term]; len(same) > 1 {
			terms[i].repeats = same
		}
	}
	slices.SortFunc(terms, func(a, b *phraseTerm) int { return cmp.Compare(a.entities, b.entities) })

	for id, ok := align(terms, 0); ok && s.proceed(); id, ok = align(terms, id+1) {
		for _, t := range terms {
			t.positions = occurrences(t.Payload).appendPositions(t.positions[:0])
			t.unread = t.positions
			t.advance()
		}
		var frequency float32
		if slop == 0 {
			frequency = s.exactFrequency(terms)
		} else {
			frequency = s.sloppyFrequency(terms, slop)
		}
		if frequency > 0 {
			found = append(found, match{id, f.score(boost*float32(idf), frequency, occurrences(terms[0].Payload).norm())})
		}
	}
	return found
}

// align moves all cursors to the first entity from id on that has every term.
func align(terms []*phraseTerm, id uint32) (_ uint32, ok bool) {
	for i := 0; i < len(terms); i++ {
		if !terms[i].Seek(id) {
			return 0, false
		}
		if next := terms[i].ID; next > id {
			if id = next; i > 0 {
				i = -1
			}
		}
	}
	return id, true
}

func (s *searcher) exactFrequency(terms []*phraseTerm) (frequency float32) {
	for lead := terms[0]; s.proceed(); {
		whole := true
		for i := 1; i < len(terms) && whole; i++ {
			for terms[i].start < lead.start {
				if !terms[i].advance() {
					return frequency
				}
			}
			whole = terms[i].start == lead.start
		}
		if whole {
			frequency++
		}
		if !lead.advance() {
			break
		}
	}
	return frequency
}

// window is one occurrence of each word of a phrase, no two in the same place. Its width,
// from the least start to the greatest, is how many moves put them in order.
type window struct {
	terms []*phraseTerm
	end   int
}

// sloppyFrequency slides a window over the entity by moving its earliest word on for as long
// as that narrows it. Each window within the slop counts for more the narrower it is.
func (s *searcher) sloppyFrequency(terms []*phraseTerm, slop int) (frequency float32) {
	w := window{terms: terms, end: terms[0].start}
	for _, t := range terms {
		for i := 0; i < len(t.repeats) && t.repeats[i] != t; i++ {
			if !t.advance() {
				return 0
			}
		}
		w.end = max(w.end, t.start)
	}
	for more := true; more && s.proceed(); {
		first := w.earliest(nil)
		width, next := w.end-first.start, w.earliest(first).start
		for more = w.advance(first); more && first.start <= next; more = w.advance(first) {
			width = min(width, w.end-first.start)
		}
		if width <= slop {
			frequency += 1 / (1 + float32(width))
		}
	}
	return frequency
}

func (w *window) earliest(except *phraseTerm) (first *phraseTerm) {
	for _, t := range w.terms {
		if t != except && (first == nil || t.before(first)) {
			first = t
		}
	}
	return first
}

// advance moves a word on, and with it any repeat of the word whose place it takes.
func (w *window) advance(t *phraseTerm) bool {
	for t.advance() {
		w.end = max(w.end, t.start)
		i := slices.IndexFunc(t.repeats, func(other *phraseTerm) bool {
			return other != t && other.start+other.offset == t.start+t.offset
		})
		if i < 0 {
			return true
		}
		if t.repeats[i].before(t) {
			t = t.repeats[i]
		}
	}
	return false
}
