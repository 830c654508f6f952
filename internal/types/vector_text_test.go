package types_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"graphd/internal/types"
)

// Cypher reads the numbers in a call of vector() as floats of 64 bits.
func TestAVectorsLiteralGivesItBack(t *testing.T) {
	nearTie := math.Float32frombits(0x15AE43FD) // its shortest digits round to a tie in 64 bits
	want, err := types.VectorOf(types.Float32, types.Float32List([]float32{nearTie, -nearTie, 0.1, math.MaxFloat32, math.SmallestNonzeroFloat32}))
	if err != nil {
		t.Fatal(err)
	}
	list, _, _ := strings.Cut(strings.TrimPrefix(want.String(), "vector(["), "]")
	var read []float64
	for text := range strings.SplitSeq(list, ", ") {
		f, _ := strconv.ParseFloat(text, 64)
		read = append(read, f)
	}
	if got, err := types.VectorOf(types.Float32, types.FloatList(read)); err != nil || !types.Equivalent(got, want) || !strings.Contains(list, " 0.1,") {
		t.Errorf("%v is read as %v, %v", want, got, err)
	}
}
