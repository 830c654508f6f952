package types

import (
	"hash/maphash"
	"math"
	"math/bits"
)

// The seeds differ in each process, so that a client cannot aim for collisions.
var (
	stringSeed = maphash.MakeSeed()
	wordSeed   = maphash.String(stringSeed, "")
)

// hashedItems bounds the items of one list that are hashed, as a range can have 2^63.
const hashedItems = 1 << 16

// Equivalent is the sameness of DISTINCT and grouping. It is Equal, except that
// null is equivalent to null and NaN to NaN.
func Equivalent(a, b Value) bool {
	if a.kind == b.kind {
		switch a.kind {
		case KindInt, KindNode, KindRel, KindBool, KindNull, KindDate:
			return a.bits == b.bits
		case KindString:
			return a.Str() == b.Str()
		default:
		}
	}
	return Order(a, b) == 0
}

// Hash returns the same number for Equivalent values, within one process. All of
// its bits are mixed.
func Hash(v Value) uint64 { return HashCombine(0, v) }

// HashCombine returns the hash of a sequence: the values that gave h, then v.
func HashCombine(h uint64, v Value) uint64 {
	h += uint64(ranks[v.kind])
	switch v.kind {
	case KindString, KindUUID:
		return mix(h, maphash.String(stringSeed, v.Str()))
	case KindVector:
		return mix(mix(h, uint64(v.aux)), maphash.String(stringSeed, v.Str()))
	case KindFloat:
		if f := v.Float(); -1<<63 <= f && f < 1<<63 && float64(int64(f)) == f {
			return mix(h, uint64(int64(f)))
		}
		return mix(^h, canonicalBits(v.Float()))
	case KindList, KindBytes:
		h = mix(h, v.bits)
		for i := range min(v.Len(), hashedItems) {
			h = HashCombine(h, v.At(i))
		}
		return h
	case KindMap:
		m := v.Map()
		for i, key := range m.Keys {
			h = HashCombine(HashCombine(h, String(key)), m.Values[i])
		}
		return mix(h, 0)
	case KindPath:
		h = HashCombine(h, v.Path().Nodes[0])
		for _, rel := range v.Path().Rels {
			h = mix(h, rel.bits)
		}
		return h
	case KindTime, KindLocalDateTime, KindDateTime:
		return mix(mix(h, v.bits), uint64(v.aux))
	case KindDuration:
		d := v.Duration()
		return mix(mix(mix(mix(h, uint64(d.Months)), uint64(d.Days)), uint64(d.Seconds)), uint64(d.Nanos))
	case KindPoint:
		p := v.Point()
		return mix(mix(mix(h+uint64(p.SRID), math.Float64bits(p.X)), math.Float64bits(p.Y)), math.Float64bits(p.Z))
	default:
		return mix(h, v.bits)
	}
}

func mix(h, word uint64) uint64 {
	const golden, odd = 0x9E3779B97F4A7C15, 0xD6E8FEB86659FD93
	hi, lo := bits.Mul64(h*odd^word^wordSeed, golden)
	hi, lo = bits.Mul64(hi^lo, odd)
	return hi ^ lo
}
