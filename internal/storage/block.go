package storage

import (
	"math"
	"strings"

	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

// BlockSize is how many ids a Block covers: those of one directory of nodes.
const BlockSize = pageSize * dirSize

const (
	mostCodes = 256
	// longestCopy bounds the stored size of a value that a block holds a copy of.
	longestCopy = 96
	// nullWord stands for null among words, and like null it sorts last.
	nullWord = math.MaxInt64
)

// Block is one property of BlockSize consecutive ids, decoded. It never changes, and
// refers to no record. It has the first of these forms that its values allow:
//
//   - coded: a byte for each id, which picks one of a few short values;
//   - wide: a word for each id, if all are integers, all floats or all dates;
//   - plain: no values, which are then read from the records.
//
// In any form it knows which ids have no value and, if the values are of one kind
// that < orders, the least and the greatest.
type Block struct {
	stamp generation // of the directory that it was made from

	codes  *[BlockSize]uint8
	values []types.Value // by code; the first is null
	words  *[BlockSize]int64
	// codeWords is values as words, if they could have been wide.
	codeWords *[mostCodes]int64

	least, greatest types.Value
	unordered       bool
	nulls           int
	isNull          [BlockSize / 64]uint64
}

// wordOf gives a value a word that sorts as it does. NaN and -0.0 have none, as = and
// ORDER BY disagree about the one, and the other is equal to 0.0.
func wordOf(v types.Value) (word int64, ok bool) {
	switch v.Kind() {
	case types.KindInt:
		word = v.Int()
	case types.KindDate:
		word = int64(v.Date())
	case types.KindFloat:
		word = int64(math.Float64bits(v.Float()))
		if math.IsNaN(v.Float()) || word == math.MinInt64 {
			return 0, false
		}
		word = flipNegative(word)
	default:
		return 0, false
	}
	return word, word != nullWord
}

// flipNegative turns the bits of a float into its word, and back.
func flipNegative(word int64) int64 { return word ^ word>>63&math.MaxInt64 }

func floatOf(word int64) float64 { return math.Float64frombits(uint64(flipNegative(word))) }

// at returns the value of an id, unless the block is plain.
func (b *Block) at(id uint32) (_ types.Value, ok bool) {
	if b.codes != nil {
		return b.values[b.codes[id%BlockSize]], true
	}
	if b.words == nil {
		return types.Null, false
	}
	switch word := b.words[id%BlockSize]; {
	case word == nullWord:
		return types.Null, true
	case b.least.Kind() == types.KindInt:
		return types.Int(word), true
	case b.least.Kind() == types.KindFloat:
		return types.Float(floatOf(word)), true
	default:
		return types.Date(temporal.Date(word)), true
	}
}

// Codes returns the code of each id, by its place in the block, and a number above them
// all. Two ids have the same code exactly when they store the same bytes. It returns
// nil unless the block is coded.
func (b *Block) Codes() (codes *[BlockSize]uint8, limit int) { return b.codes, len(b.values) }

// size returns about how many bytes the block takes.
func (b *Block) size() int64 {
	if b == nil {
		return 0
	}
	size := BlockSize/8 + 2*longestCopy + len(b.values)*(types.ValueSize+longestCopy/4)
	if b.codes != nil {
		size += BlockSize + mostCodes*8
	}
	if b.words != nil {
		size += BlockSize * 8
	}
	return int64(size)
}

// storedAt gives the encoded value at a place in a block, or "".
type storedAt func(place int) string

func newBlock(stamp generation, stored storedAt) *Block {
	for _, fill := range []func(*Block, storedAt) bool{(*Block).fillCoded, (*Block).fillWide} {
		if b := (&Block{stamp: stamp}); fill(b, stored) {
			return b
		}
	}
	b := &Block{stamp: stamp}
	b.fillPlain(stored)
	return b
}

func (b *Block) markNull(place int) {
	b.nulls++
	b.isNull[place/64] |= 1 << (place % 64)
}

// bound widens least and greatest to take in v.
func (b *Block) bound(v types.Value) {
	switch kind := v.Kind(); {
	case b.least.IsNull():
		b.least, b.greatest, b.unordered = v, v, !isOrdered(v)
	case kind != b.least.Kind() || !isOrdered(v):
		b.unordered = true
	case types.Order(v, b.least) < 0:
		b.least = v
	case types.Order(v, b.greatest) > 0:
		b.greatest = v
	}
}

// isOrdered reports whether < and ORDER BY agree on where v lies among its kind.
func isOrdered(v types.Value) bool {
	switch v.Kind() {
	case types.KindFloat:
		return !math.IsNaN(v.Float())
	case types.KindBytes, types.KindList, types.KindDuration, types.KindPoint:
		return false
	}
	return true
}

func (b *Block) fillCoded(stored storedAt) bool {
	var codes [BlockSize]uint8
	known, distinct := map[string]uint8{}, []string{""}
	for place := range codes {
		s := stored(place)
		if s == "" {
			b.markNull(place)
			continue
		}
		code, ok := known[s]
		if !ok {
			if len(distinct) == mostCodes || len(s) > longestCopy {
				return false
			}
			code = uint8(len(distinct))
			known[s], distinct = code, append(distinct, s)
		}
		codes[place] = code
	}
	b.codes, b.values = new(codes), make([]types.Value, len(distinct))
	for code := 1; code < len(distinct); code++ {
		b.values[code], _ = types.ReadStored(strings.Clone(distinct[code]))
		b.bound(b.values[code])
	}
	b.fillCodeWords()
	return true
}

func (b *Block) fillCodeWords() {
	words := [mostCodes]int64{nullWord}
	for code := 1; code < len(b.values); code++ {
		var ok bool
		if words[code], ok = wordOf(b.values[code]); !ok || b.unordered {
			return
		}
	}
	b.codeWords = new(words)
}

func (b *Block) fillWide(stored storedAt) bool {
	for place := range BlockSize {
		s := stored(place)
		if s == "" {
			b.markNull(place)
			continue
		}
		if len(s) > longestCopy {
			return false
		}
		v, _ := types.ReadStored(s)
		word, ok := wordOf(v)
		if b.bound(v); !ok || b.unordered {
			return false
		}
		if b.words == nil {
			b.words = new([BlockSize]int64)
		}
		b.words[place] = word
	}
	for place := 0; b.nulls > 0 && place < BlockSize; place++ {
		if b.lacks(uint32(place)) {
			b.words[place] = nullWord
		}
	}
	return true
}

func (b *Block) fillPlain(stored storedAt) {
	for place := 0; place < BlockSize && !b.unordered; place++ {
		if s := stored(place); s == "" {
			b.markNull(place)
		} else {
			v, _ := types.ReadStored(s)
			b.bound(v)
		}
	}
	for _, v := range []*types.Value{&b.least, &b.greatest} {
		if b.unordered = b.unordered || v.Size() > longestCopy; !b.unordered {
			*v, _ = types.ReadStored(string(types.AppendStored(nil, *v)))
		}
	}
	if b.unordered {
		*b = Block{stamp: b.stamp, unordered: true}
	}
}

// lacks reports whether an id has no value. The block must be ordered.
func (b *Block) lacks(id uint32) bool { return b.isNull[id%BlockSize/64]>>(id%64)&1 != 0 }
