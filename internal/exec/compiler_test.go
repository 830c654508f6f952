package exec

import (
	"slices"
	"testing"

	"graphd/internal/planner"
	"graphd/internal/storage"
)

func TestLengthOfAPlan(t *testing.T) {
	for length, fits := range map[int]bool{mostOperators: true, mostOperators + 1: false} {
		c := newCompiler(&planner.Plan{}, Env{Names: &storage.Names{}})
		c.pipeline(slices.Repeat(planner.Pipeline{&planner.BeginWrites{}}, length))
		if (c.err == nil) != fits {
			t.Errorf("%d operators gave %v", length, c.err)
		}
	}
}
