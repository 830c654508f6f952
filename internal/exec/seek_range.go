package exec

import (
	"bytes"
	"math"
	"slices"

	"graphd/internal/cypher/ast"
	"graphd/internal/planner"
	"graphd/internal/types"
	"graphd/internal/types/spatial"
)

// keyRange is the index keys lo <= key < hi, for one property. A nil hi is no bound.
type keyRange struct{ lo, hi []byte }

// keyLimit compiles the bounds on the key after a seek's equal ones.
func (c *compiler) keyLimit(op *planner.IndexSeek) func(*machine) ([]keyRange, error) {
	limit := func(ranges func(values []types.Value) []keyRange, operands ...ast.Expr) func(*machine) ([]keyRange, error) {
		exprs := c.exprList(operands)
		return func(m *machine) ([]keyRange, error) {
			values := make([]types.Value, len(exprs))
			if err := m.evalKeys(exprs, values); err != nil {
				return nil, err
			}
			return ranges(values), nil
		}
	}
	switch {
	case op.Prefix != nil:
		return limit(prefixRange, op.Prefix)
	case op.Corner != nil:
		return limit(boxRanges, op.Corner, op.Across)
	case op.Center != nil:
		return limit(circleRanges, op.Center, op.Radius)
	case op.Lower != nil && op.Upper != nil:
		return limit(func(v []types.Value) []keyRange { return overlap(above(v[:1]), below(v[1:])) }, op.Lower, op.Upper)
	case op.Lower != nil:
		return limit(above, op.Lower)
	case op.Upper != nil:
		return limit(below, op.Upper)
	}
	return nil
}

// comparableKeys returns the keys of all values that an inequality with v can be
// true of. exact says that those below v are the ones with keys below v's.
func comparableKeys(v types.Value) (ranges []keyRange, exact bool) {
	if v.IsList() && !isKey(v) { // [1, 2] > [0, null] is true
		lo, hi := types.KindKeyRange(types.KindList)
		return []keyRange{{lo, hi}}, false
	}
	if !isKey(v) {
		return nil, false
	}
	if lo, hi, ok := types.KeyRange(v); ok {
		return []keyRange{{lo, hi}}, true
	}
	return nil, false
}

func above(bound []types.Value) []keyRange {
	ranges, exact := comparableKeys(bound[0])
	if exact {
		ranges[0].lo = types.AppendKey(nil, bound[0])
	}
	return ranges
}

func below(bound []types.Value) []keyRange {
	ranges, exact := comparableKeys(bound[0])
	if exact {
		ranges[0].hi = types.PrefixEnd(types.AppendKey(nil, bound[0]))
	}
	return ranges
}

func overlap(a, b []keyRange) []keyRange {
	if a == nil || b == nil {
		return nil
	}
	r := a[0]
	if bytes.Compare(b[0].lo, r.lo) > 0 {
		r.lo = b[0].lo
	}
	if r.hi == nil || b[0].hi != nil && bytes.Compare(b[0].hi, r.hi) < 0 {
		r.hi = b[0].hi
	}
	return []keyRange{r}
}

func prefixRange(prefix []types.Value) []keyRange {
	if prefix[0].Kind() != types.KindString {
		return nil
	}
	lo := types.AppendPrefixKey(nil, prefix[0].Str())
	return []keyRange{{lo, types.PrefixEnd(lo)}}
}

// everyKey leaves an operand of the wrong type for the filter to judge.
var everyKey = []keyRange{{}}

func boxRanges(corners []types.Value) []keyRange {
	if corners[0].Kind() != types.KindPoint || corners[1].Kind() != types.KindPoint {
		return everyKey
	}
	return stripes(spatial.Box{Lower: corners[0].Point(), Upper: corners[1].Point()})
}

func circleRanges(circle []types.Value) []keyRange {
	if circle[0].Kind() != types.KindPoint || !circle[1].IsNumber() {
		return everyKey
	}
	return stripes(spatial.BoxAround(circle[0].Point(), circle[1].Number()))
}

// stripes returns the keys of the points whose first coordinate is within a box.
func stripes(box spatial.Box) []keyRange {
	var ranges []keyRange
	for _, part := range box.Split() {
		edge := func(p spatial.Point, toward float64) []byte {
			p.X, p.Y = math.Nextafter(p.X, toward), toward // past -0.0 and 0.0 alike
			if p.Dimensions() == 3 {
				p.Z = toward
			}
			return types.AppendKey(nil, types.Point(p))
		}
		ranges = append(ranges, keyRange{edge(part.Lower, math.Inf(-1)), types.PrefixEnd(edge(part.Upper, math.Inf(1)))})
	}
	slices.SortFunc(ranges, func(a, b keyRange) int { return bytes.Compare(a.lo, b.lo) })
	if len(ranges) == 2 && bytes.Compare(ranges[0].hi, ranges[1].lo) > 0 {
		return []keyRange{{ranges[0].lo, ranges[1].hi}}
	}
	return ranges
}
