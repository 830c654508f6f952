package types

import (
	"fmt"
	"math/bits"
)

// The limits on one value. Lists share their items, so a short query can describe
// a value that no walk would ever finish, or whose walk would overflow the stack.
const (
	// MaxDepth is how deep lists and maps may nest.
	MaxDepth = 1000
	// MaxSize bounds the bytes that a value would take if it shared nothing.
	MaxSize = 4 << 30
	// ValueSize is the bytes that a Value itself takes.
	ValueSize = 24

	maxItems = MaxSize / ValueSize
)

// The aux field of a list or map holds, from the low bits up: its form, its depth,
// and the bytes that its items point to, as a mantissa and an exponent.
const (
	formMask      = 1<<2 - 1
	depthShift    = 2
	depthMask     = 1<<10 - 1
	mantissaShift = 12
	mantissaBits  = 15
	exponentShift = mantissaShift + mantissaBits

	flat = 1 << depthShift // the aux of a list whose items point to nothing

	// sizeCeiling is where sizes stop counting, so that sums cannot overflow.
	sizeCeiling = 1 << 40
)

// shape is what is known of a list or map without walking it. Both are upper bounds.
type shape struct {
	depth uint32 // of the deepest item
	inner int64  // the sum of the items' sizes
}

func shapeOf(items []Value) shape {
	var s shape
	for _, item := range items {
		if item.ptr == nil && item.kind != KindList {
			continue
		}
		if item.kind == KindList || item.kind == KindMap {
			s.depth = max(s.depth, item.aux>>depthShift&depthMask)
		}
		s.inner = min(s.inner+item.Size(), sizeCeiling)
	}
	return s
}

func (s shape) pack() uint32 {
	inner := uint64(min(s.inner, sizeCeiling))
	exponent := max(bits.Len64(inner)-(mantissaBits-1), 0) // a spare bit lets the mantissa round up
	mantissa := (inner + 1<<exponent - 1) >> exponent
	return min(s.depth+1, depthMask)<<depthShift | uint32(mantissa)<<mantissaShift | uint32(exponent)<<exponentShift
}

func (v Value) innerSize() int64 {
	return int64(v.aux>>mantissaShift&(1<<mantissaBits-1)) << (v.aux >> exponentShift)
}

// Depth returns how deep lists and maps nest in v: 0 for a number, 1 for a list of them.
func (v Value) Depth() int {
	if v.kind != KindList && v.kind != KindMap {
		return 0
	}
	return int(v.aux >> depthShift & depthMask)
}

// Size estimates, in constant time, the bytes that v would point to if it shared
// nothing and stored its ranges. The cost of walking v is proportional to it.
func (v Value) Size() int64 {
	const sliceHeaders, boxed = 48, 32
	switch v.kind {
	case KindString, KindBytes, KindVector, KindUUID:
		return int64(v.bits)
	case KindList:
		if v.form() == formFloats {
			return 8 * int64(v.bits) >> (v.aux & narrow / narrow)
		}
		return ValueSize*int64(min(v.bits, sizeCeiling)) + v.innerSize()
	case KindMap:
		return sliceHeaders + ValueSize*int64(len(v.Map().Values)) + v.innerSize()
	case KindPath:
		return sliceHeaders + ValueSize*int64(len(v.Path().Nodes)+len(v.Path().Rels))
	case KindDuration, KindPoint:
		return boxed
	default:
		return 0
	}
}

// Footprint estimates, in constant time, the heap bytes that v keeps alive, apart
// from the ValueSize of v itself.
func (v Value) Footprint() int64 {
	if v.isRange() {
		return 16
	}
	return v.Size()
}

// Checked returns v, or an error if v exceeds MaxDepth or MaxSize. Whatever puts
// values from a query into a new list or map passes the result through it.
func Checked(v Value) (Value, error) {
	if v.Depth() > MaxDepth {
		return Null, ErrTooDeep(MaxDepth)
	}
	if v.Footprint() > MaxSize {
		return Null, errTooLarge()
	}
	return v, nil
}

// ErrTooDeep returns the error for a value that nests beyond limit.
func ErrTooDeep(limit int) error {
	err := Errorf(ArgumentError, "", "Lists and maps cannot nest more than %d deep", limit)
	err.Hint = fmt.Sprintf("Flatten the value, or raise --max-depth, which goes up to %d", MaxDepth)
	return err
}

// CheckSize fails if one value may not take so many bytes.
func CheckSize(bytes int64) error {
	if bytes < 0 || bytes > MaxSize {
		return errTooLarge()
	}
	return nil
}

// mustFit guards the walks that cannot return an error against a huge range.
func (v Value) mustFit() {
	if v.Len() > maxItems {
		panic(errTooLarge())
	}
}

func errTooLarge() *Error {
	err := Errorf(OutOfMemory, "", "A single value cannot take more than %d GiB", MaxSize>>30)
	err.Hint = "Process it as rows, with UNWIND"
	return err
}
