package admission

import "testing"

func TestGate(t *testing.T) {
	g := NewGate(1)
	expect := func(want Verdict) {
		t.Helper()
		if got := g.Enter(); got != want {
			t.Fatalf("got verdict %d, want %d", got, want)
		}
	}
	expect(Admit)
	for range maxRefusing {
		expect(Refuse)
	}
	expect(Drop)
	g.Leave(Drop)
	g.Leave(Refuse)
	expect(Refuse)
	g.Leave(Admit)
	expect(Admit)
	if got, want := g.Stats(), (Stats{Open: 1, Admitted: 2, Refused: maxRefusing + 2}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
