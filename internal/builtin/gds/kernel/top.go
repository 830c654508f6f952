package kernel

import "slices"

// top keeps the first so many of the items offered, in the order of compare.
type top[T any] struct {
	limit   int
	compare func(a, b T) int
	items   []T // a heap with the last of them at its root
}

func newTop[T any](limit int, compare func(a, b T) int) *top[T] {
	return &top[T]{limit: limit, compare: compare}
}

func (t *top[T]) full() bool { return len(t.items) == t.limit }

func (t *top[T]) offer(w *Work, item T) {
	w.Step(0)
	i := len(t.items)
	switch {
	case !t.full():
		t.items = Append(w, t.items, item)
		for ; i > 0 && t.compare(t.items[(i-1)/2], item) < 0; i = (i - 1) / 2 {
			t.items[i] = t.items[(i-1)/2]
		}
	case i > 0 && t.compare(item, t.items[0]) < 0:
		i = 0
		for child := 1; child < len(t.items); i, child = child, 2*child+1 {
			if child+1 < len(t.items) && t.compare(t.items[child], t.items[child+1]) < 0 {
				child++
			}
			if t.compare(t.items[child], item) <= 0 {
				break
			}
			t.items[i] = t.items[child]
		}
	default:
		return
	}
	t.items[i] = item
}

// sorted empties t, and returns what it kept, which is valid until the next offer.
func (t *top[T]) sorted(w *Work) []T {
	items := t.items
	t.items = items[:0]
	Sort(w, items, t.compare)
	return items
}

// Sort is slices.SortFunc that heeds cancellation.
func Sort[T any](w *Work, items []T, compare func(a, b T) int) {
	slices.SortFunc(items, func(a, b T) int {
		w.Step(0)
		return compare(a, b)
	})
}
