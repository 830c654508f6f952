package storage

import (
	"math"
	"math/bits"
	"strings"
	"unsafe"

	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

// BlockSize is how many ids a Block covers: those of one directory of nodes.
const BlockSize = pageSize * dirSize

// longestCopy bounds the stored size of a value that a block holds a copy of.
const longestCopy = 96

// Block is one property of BlockSize consecutive ids, decoded. It never changes, and
// refers to no record. It holds an item for each id, 0 for null, in one of these forms:
//
//   - numbers, if the values have words and are of one kind and zone: the item is the
//     value's word less base, in as few bytes as that needs;
//   - coded, if there are few values and they are short: the item is a byte that picks one;
//   - plain: there are no items, and values are read from the records.
type Block struct {
	// What a single read needs comes first, and shares a cache line.
	stamp  generation // of the directory that it was made from
	items  unsafe.Pointer
	base   int64
	values []types.Value  // by item, if it is coded
	width  uint8          // of an item, in bytes; 0 if it is plain
	kind   types.Kind     // of numbers
	zone   *temporal.Zone // of datetimes

	zoneMap
}

// zoneMap sums up a block's values, so that a scan can skip the block whole. Unless it
// is unordered, they are all of one kind that < orders.
type zoneMap struct {
	unordered       bool
	least, greatest types.Value
	nulls           int
	isNull          [BlockSize / 64]uint64
}

type item interface {
	uint8 | uint16 | uint32 | uint64
}

func itemsOf[T item](b *Block) *[BlockSize]T { return (*[BlockSize]T)(b.items) }

// wordOf gives a value a word that sorts as it does. NaN and -0.0 have none, as = and
// ORDER BY disagree about the one, and the other is equal to 0.0. Nor has a datetime before
// 1678 or after 2261.
func wordOf(v types.Value) (word int64, ok bool) {
	switch v.Kind() {
	case types.KindInt:
		return v.Int(), true
	case types.KindDate:
		return int64(v.Date()), true
	case types.KindDateTime:
		return nanosOf(v.DateTime().Seconds, v.DateTime().Nanos)
	case types.KindLocalDateTime:
		return nanosOf(v.LocalDateTime().Seconds, v.LocalDateTime().Nanos)
	case types.KindFloat:
		word = int64(math.Float64bits(v.Float()))
		return flipNegative(word), !math.IsNaN(v.Float()) && word != math.MinInt64
	}
	return 0, false
}

const billion = 1_000_000_000

func nanosOf(seconds int64, nanos int32) (word int64, ok bool) {
	const limit = math.MaxInt64/billion - 1
	return seconds*billion + int64(nanos), -limit < seconds && seconds < limit
}

func zoneOf(v types.Value) *temporal.Zone {
	if v.Kind() == types.KindDateTime {
		return v.DateTime().Zone
	}
	return nil
}

// flipNegative turns the bits of a float into its word, and back.
func flipNegative(word int64) int64 { return word ^ word>>63&math.MaxInt64 }

func floatOf(word int64) float64 { return math.Float64frombits(uint64(flipNegative(word))) }

// item returns the item of an id, in a block that is not plain.
func (b *Block) item(id uint32) uint64 {
	switch id %= BlockSize; b.width {
	case 1:
		return uint64(itemsOf[uint8](b)[id])
	case 2:
		return uint64(itemsOf[uint16](b)[id])
	case 4:
		return uint64(itemsOf[uint32](b)[id])
	}
	return itemsOf[uint64](b)[id]
}

// value returns what an item stands for.
func (b *Block) value(item uint64) types.Value {
	switch word := b.base + int64(item); {
	case item == 0:
		return types.Null
	case b.kind == types.KindInt:
		return types.Int(word)
	case b.values != nil:
		return b.values[item]
	case b.kind == types.KindFloat:
		return types.Float(floatOf(word))
	default:
		return b.instant(word)
	}
}

func (b *Block) instant(word int64) types.Value {
	seconds, nanos := word/billion, int32(word%billion)
	if nanos < 0 {
		seconds, nanos = seconds-1, nanos+billion
	}
	switch b.kind {
	case types.KindDate:
		return types.Date(temporal.Date(word))
	case types.KindDateTime:
		return types.DateTime(temporal.DateTime{Seconds: seconds, Nanos: nanos, Zone: b.zone})
	}
	return types.LocalDateTime(temporal.LocalDateTime{Seconds: seconds, Nanos: nanos})
}

// Codes returns the items, by place in the block, if they are bytes, and a number above them
// all. Two ids then have the same one exactly when they store the same value.
func (b *Block) Codes() (codes *[BlockSize]uint8, limit int) {
	if b.width != 1 {
		return nil, 0
	}
	if b.values != nil {
		return itemsOf[uint8](b), len(b.values)
	}
	greatest, _ := wordOf(b.greatest)
	return itemsOf[uint8](b), int(greatest-b.base) + 1
}

// lacks reports whether an id has no value. The block must be ordered.
func (b *Block) lacks(id uint32) bool { return b.isNull[id%BlockSize/64]>>(id%64)&1 != 0 }

// size returns about how many bytes the block takes.
func (b *Block) size() int64 {
	if b == nil {
		return 0
	}
	return int64(int(unsafe.Sizeof(*b)) + int(b.width)*BlockSize + len(b.values)*(types.ValueSize+longestCopy/4))
}

// storedAt gives the encoded value at a place in a block, or "".
type storedAt func(place int) string

// newBlock prefers items of one byte, for which an expression can be worked out once each.
func newBlock(stamp generation, stored storedAt) *Block {
	numbers, other := &Block{stamp: stamp}, &Block{stamp: stamp}
	areNumbers := numbers.fillNumbers(stored)
	if areNumbers && numbers.width == 1 {
		return numbers
	}
	if other.fillCoded(stored) {
		return other
	}
	if areNumbers {
		return numbers
	}
	*other = Block{stamp: stamp}
	other.fillPlain(stored)
	return other
}

func (b *Block) markNull(place int) {
	b.nulls++
	b.isNull[place/64] |= 1 << (place % 64)
}

func (b *Block) fillNumbers(stored storedAt) bool {
	var words []int64
	least, greatest := int64(math.MaxInt64), int64(math.MinInt64)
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
		if !ok || words != nil && (v.Kind() != b.kind || zoneOf(v) != b.zone) {
			return false
		}
		if words == nil {
			words, b.kind, b.zone = make([]int64, BlockSize), v.Kind(), zoneOf(v)
		}
		words[place], least, greatest = word, min(least, word), max(greatest, word)
	}
	last := uint64(greatest-least) + 1
	if words == nil || last == 0 { // null would need one item more than 64 bits have
		return false
	}
	b.base = least - 1 // which may wrap round, as the sum with an item then does too
	b.least, b.greatest = b.value(1), b.value(last)
	switch size := bits.Len64(last); {
	case size <= 8:
		fillItems[uint8](b, words)
	case size <= 16:
		fillItems[uint16](b, words)
	case size <= 32:
		fillItems[uint32](b, words)
	default:
		fillItems[uint64](b, words)
	}
	return true
}

func fillItems[T item](b *Block, words []int64) {
	items := new([BlockSize]T)
	for place, word := range words {
		if !b.lacks(uint32(place)) {
			items[place] = T(word - b.base)
		}
	}
	b.items, b.width = unsafe.Pointer(items), uint8(unsafe.Sizeof(items[0]))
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
			if len(distinct) > math.MaxUint8 || len(s) > longestCopy {
				return false
			}
			code = uint8(len(distinct))
			known[s], distinct = code, append(distinct, s)
		}
		codes[place] = code
	}
	b.items, b.width, b.values = unsafe.Pointer(new(codes)), 1, make([]types.Value, len(distinct))
	for code := 1; code < len(distinct); code++ {
		b.values[code], _ = types.ReadStored(strings.Clone(distinct[code]))
		b.bound(b.values[code])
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
		*b = Block{stamp: b.stamp, zoneMap: zoneMap{unordered: true}}
	}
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
	case types.KindBytes, types.KindList:
		return false
	}
	return !types.UnorderedKinds.Has(v.Kind())
}
