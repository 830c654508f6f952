package exec

import (
	"bytes"
	"cmp"
	"math"
	"slices"

	"graphd/internal/exec/expr"
	"graphd/internal/planner"
	"graphd/internal/search/trigram"
	"graphd/internal/types"
)

// seeker runs an IndexSeek in one machine.
type seeker struct {
	*planner.IndexSeek
	m     *machine
	next  step
	equal []expr.Expr
	// limit gives the ranges for the key after the equal ones, in order; it is nil
	// if that key is free.
	limit func(*machine) ([]keyRange, error)

	part expr.Expr

	values []types.Value
	ranges []keyRange
	key    []byte
	visit  func(id uint32) bool
	err    error // what ended the last walk of the index

	// found holds ids until there are as many as batch, which doubles, so that a LIMIT wastes
	// little and a long walk fetches many entities at once.
	found []uint32
	batch int
	ahead *prefetcher
}

func (c *compiler) indexSeek(op *planner.IndexSeek) operator {
	var equal []expr.Expr
	for _, key := range op.Equal {
		equal = append(equal, c.expr(key.Expr))
	}
	part := c.expr(op.Part)
	limit, ahead := c.keyLimit(op), c.entityPrefetcher(op.OfVar, op.Index.OnRels)
	return func(m *machine, next step) stage {
		s := &seeker{IndexSeek: op, m: m, next: next, equal: equal, limit: limit, part: part, values: make([]types.Value, len(equal))}
		s.ahead, s.visit = ahead, s.hold
		if op.WithMissing {
			return stage{push: s.withMissing()}
		}
		return stage{push: s.push}
	}
}

func (s *seeker) hold(id uint32) bool {
	if s.found = append(s.found, id); len(s.found) == s.batch {
		s.batch = min(2*s.batch, fetchTogether)
		s.passOn()
	}
	return s.err == nil
}

func (s *seeker) passOn() {
	m, found := s.m, s.found
	s.found = s.found[:0]
	s.ahead.fetchIDs(m, found)
	for i := 0; i < len(found) && s.err == nil; i++ {
		m.row[s.Var.ID] = entityValue(m.Graph, found[i], s.Index.OnRels)
		if s.err = s.next(); s.err == nil {
			s.err = m.proceed(1)
		}
	}
}

func (s *seeker) push() (err error) {
	if err = s.m.evalKeys(s.equal, s.values); err != nil {
		return err
	}
	if s.limit != nil {
		if s.ranges, err = s.limit(s.m); err != nil {
			return err
		}
	}
	s.key, s.found, s.batch, s.err = s.key[:0], s.found[:0], 1, nil
	if s.part != nil {
		err = s.seekPart()
	} else {
		err = s.seek(0)
	}
	if err != nil || len(s.found) == 0 {
		return err
	}
	s.passOn()
	return s.err
}

// seekPart finds the strings that may have a part by their trigrams. For a part that is too short,
// and while the trigrams are being built after a start, it walks the whole index.
func (s *seeker) seekPart() error {
	g := s.m.Graph
	part, err := s.part(s.m.Frame)
	if err != nil || part.Kind() != types.KindString {
		return err
	}
	if !g.Building(s.Index) {
		content, err := g.SearchIndex(s.Index, s.m.Guard)
		if err != nil {
			return err
		}
		if trigrams, ok := content.(*trigram.Index); ok && trigrams.Candidates(s.m.Guard, part.Str(), s.AtEnd, s.visit) {
			return cmp.Or(s.err, s.m.Guard.Err())
		}
	}
	return s.walk()
}

// evalKeys is evalAll for values that will be spelt out as keys, which for a range
// takes far more memory than the value does.
func (m *machine) evalKeys(exprs []expr.Expr, into []types.Value) error {
	err := m.evalAll(exprs, into)
	for i := 0; i < len(into) && err == nil; i++ {
		if into[i].IsList() {
			err = m.Reserve(into[i].Size())
		}
	}
	return err
}

// seek extends the key by each value that is wanted of property i.
func (s *seeker) seek(i int) error {
	if i == len(s.values) {
		return s.walk()
	}
	if !s.Equal[i].Many {
		if !isKey(s.values[i]) {
			return nil
		}
		s.key = types.AppendKey(s.key, s.values[i])
		return s.seek(i + 1)
	}
	keys, err := distinctKeys(s.m, asList(s.values[i]))
	if s.Descending {
		slices.Reverse(keys)
	}
	mark := len(s.key)
	for j := 0; j < len(keys) && err == nil; j++ {
		s.key = append(s.key[:mark], keys[j]...)
		err = s.seek(i + 1)
	}
	return err
}

// isKey reports whether a stored value can equal v.
func isKey(v types.Value) bool {
	switch v.Kind() {
	case types.KindNull, types.KindMap, types.KindNode, types.KindRel, types.KindPath:
		return false
	case types.KindList:
		for i := range v.Len() {
			if !isKey(v.At(i)) {
				return false
			}
		}
	}
	return true
}

func distinctKeys(m *machine, list types.Value) ([][]byte, error) {
	if err := m.ReserveItems(2 * min(list.Len(), math.MaxInt/2)); err != nil {
		return nil, err
	}
	keys := make([][]byte, 0, list.Len())
	var arena []byte
	for i := range list.Len() {
		if item := list.At(i); isKey(item) {
			mark := len(arena)
			arena = types.AppendKey(arena, item)
			keys = append(keys, arena[mark:])
		}
	}
	slices.SortFunc(keys, bytes.Compare)
	return slices.CompactFunc(keys, bytes.Equal), m.Guard.Err()
}

// walk visits the entries that start with the key, within the ranges.
func (s *seeker) walk() error {
	g := s.m.Graph
	s.err = s.m.Guard.Err()
	if s.limit == nil && !s.Descending {
		g.SeekPrefix(s.Index, s.key, s.visit)
		return s.err
	}
	ranges := s.ranges
	if s.limit == nil {
		ranges = []keyRange{{}}
	}
	for i := 0; i < len(ranges) && s.err == nil; i++ {
		r := ranges[i]
		if s.Descending {
			r = ranges[len(ranges)-1-i]
		}
		hi := types.PrefixEnd(s.key)
		if r.hi != nil {
			hi = slices.Concat(s.key, r.hi)
		}
		g.SeekIndex(s.Index, slices.Concat(s.key, r.lo), hi, s.Descending, s.visit)
	}
	return s.err
}

// withMissing adds to a scan of an index the nodes that have its label but not
// its key. Null sorts last, so they come first in descending order.
func (s *seeker) withMissing() step {
	m := s.m
	labelled := scanner{subject: subject{slot: s.Var.ID}, label: types.LabelID(s.Index.Tokens[0]), labelled: true}
	missing := &scan{scanner: labelled, m: m, next: func() error {
		if m.Graph.NodeProps(m.row[labelled.slot].NodeID()).Has(s.Index.Keys[0]) {
			return nil
		}
		return s.next()
	}}
	first, second := step(s.push), step(func() error {
		if m.Graph.IndexSize(s.Index) == labelled.count(m.Graph) {
			return nil
		}
		return missing.all()
	})
	if s.Descending {
		first, second = second, first
	}
	return func() error {
		if err := first(); err != nil {
			return err
		}
		return second()
	}
}
