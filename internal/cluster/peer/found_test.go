package peer

import (
	"testing"
	"time"

	"graphd/internal/cluster"
)

func TestWhoFounds(t *testing.T) {
	const waits, conflict = 0, -1
	for _, c := range []struct {
		peers  string // for each: empty, absent, loading, or a letter for its data
		waited time.Duration
		want   int
	}{
		{"...", 0, 1},
		{"..x", 0, 3},
		{".xx", 0, 2},
		{"x.y", 0, conflict},
		{"..?", time.Hour, waits},
		{".. ", absenceTime - 1, waits},
		{".. ", absenceTime, 1},
		{" .x", absenceTime, 3},
		{"x  ", time.Hour, waits},
		{"..  ", time.Hour, waits},
		{".", 0, 1},
	} {
		answers := make([]hello, len(c.peers))
		for i, kind := range c.peers {
			if kind != ' ' {
				answers[i].Status.Self, answers[i].Loading = cluster.ID(i+1), kind == '?'
			}
			if kind >= 'a' {
				answers[i].Data = string(kind)
			}
		}
		got := waits
		if first, err := founder(answers, c.waited); err != nil {
			got = conflict
		} else if first != nil {
			got = int(first.Status.Self)
		}
		if got != c.want {
			t.Errorf("%q after %v: got %d, want %d", c.peers, c.waited, got, c.want)
		}
	}
}
