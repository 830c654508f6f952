package exec_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/servertest"
	"graphd/internal/types"
)

// Each gives a parameter and the same as a value.
var sortKeys = []func(n int) (any, types.Value){
	func(n int) (any, types.Value) { return n - 3, types.Int(int64(n - 3)) },
	func(n int) (any, types.Value) { return float64(n) / 2, types.Float(float64(n) / 2) },
	func(n int) (any, types.Value) { return 1<<60 + n, types.Int(int64(1<<60 + n)) },
	func(n int) (any, types.Value) { return fmt.Sprint(n), types.String(fmt.Sprint(n)) },
	func(n int) (any, types.Value) {
		s := strings.Repeat("é\x00", n%9) + fmt.Sprint(n/9) // alike up to, around and beyond the prefix
		return s, types.String(s)
	},
	func(int) (any, types.Value) { return nil, types.Null },
	func(int) (any, types.Value) { return math.NaN(), types.Float(math.NaN()) },
	func(n int) (any, types.Value) { return []any{n}, types.List([]types.Value{types.Int(int64(n))}) },
}

func TestSortIsStableAndFollowsOrder(t *testing.T) {
	session := servertest.Start(t).Driver().NewSession(t.Context(), neo4j.SessionConfig{})
	for seed := range uint64(120) {
		r := rand.New(rand.NewPCG(seed, 0))
		size, keys := 1+r.IntN(1500), 1+r.IntN(3)
		rows, values, want := make([][]any, size), make([][]types.Value, size), make([]int64, size)
		var order []string
		var signs []int
		for key := range keys {
			first, kinds, spread := r.IntN(len(sortKeys)), 1+r.IntN(3), []int{2, 30, 5000}[r.IntN(3)]
			for i := range rows {
				param, v := sortKeys[(first+r.IntN(kinds))%len(sortKeys)](r.IntN(spread))
				rows[i], values[i], want[i] = append(rows[i], param), append(values[i], v), int64(i)
			}
			descending := r.IntN(2)
			order, signs = append(order, fmt.Sprintf("$rows[i][%d]%s", key, []string{"", " DESC"}[descending])), append(signs, 1-2*descending)
		}
		slices.SortStableFunc(want, func(a, b int64) (order int) {
			for key := 0; key < keys && order == 0; key++ {
				order = signs[key] * types.Order(values[a][key], values[b][key])
			}
			return order
		})
		limit := []int{size, size, 1 + size/10, 3}[r.IntN(4)]
		query := "UNWIND range(0, size($rows) - 1) AS i WITH i ORDER BY " + strings.Join(order, ", ") + " LIMIT $limit RETURN collect(i)"
		result, err := session.Run(t.Context(), query, map[string]any{"rows": rows, "limit": limit})
		record, err := neo4j.SingleWithContext(t.Context(), result, err)
		if err != nil {
			t.Fatal(err)
		}
		if got := record.Values[0].([]any); !slices.EqualFunc(got, want[:min(limit, size)], func(a any, b int64) bool { return a == b }) {
			t.Fatalf("seed %d: %s gave another order", seed, query)
		}
	}
}
