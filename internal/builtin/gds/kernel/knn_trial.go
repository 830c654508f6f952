package kernel

import "slices"

// compareTogether is how many candidates are compared in one call. Nearly all of a comparison
// is the wait for the candidate's properties, and the processor can wait for many at once.
const compareTogether = 64

// trial improves the list of one node at a time, from the candidates that it is offered.
type trial struct {
	*descent
	work *Work
	node uint32
	// tried has the node, its list and its candidates, which seen marks. From pending on they await comparison.
	tried   []uint32
	seen    []uint64
	pending int

	changes, compared int64
	similarities      [compareTogether]float64
}

func (d *descent) newTrial(w *Work) *trial {
	return &trial{descent: d, tried: Make[uint32](w, d.n)[:0], seen: Make[uint64](w, d.n/64+1)}
}

func (t *trial) begin(u uint32) {
	t.node = u
	t.note(u)
	for _, pair := range t.listOf(u) {
		if pair.To != None {
			t.note(pair.To)
		}
	}
	t.pending = len(t.tried)
	clear(t.fresh[int(u)*t.width:][:t.width])
}

func (t *trial) note(v uint32) {
	if word, bit := &t.seen[v/64], uint64(1)<<(v%64); *word&bit == 0 {
		*word |= bit
		t.tried = append(t.tried, v)
	}
}

func (t *trial) offer(candidates ...uint32) {
	t.work.Step(len(candidates))
	for _, v := range candidates {
		if t.note(v); len(t.tried)-t.pending == compareTogether {
			t.settle()
		}
	}
}

// settle compares the pending candidates, and enters those that beat the list's last.
func (t *trial) settle() {
	others := t.tried[t.pending:]
	t.work.Step(t.Cost * len(others))
	t.Compare(t.node, others, t.similarities[:len(others)])
	t.pending, t.compared = len(t.tried), t.compared+int64(len(others))
	list, fresh := t.listOf(t.node), t.fresh[int(t.node)*t.width:][:t.width]
	for i, v := range others {
		if pair := (Pair{t.node, v, t.similarities[i]}); pair.Similarity > list[len(list)-1].Similarity {
			at, _ := slices.BinarySearchFunc(list, pair, byRank(false))
			copy(list[at+1:], list[at:])
			copy(fresh[at+1:], fresh[at:])
			list[at], fresh[at] = pair, true
			t.changes++
		}
	}
}

func (t *trial) end() {
	t.settle()
	for _, v := range t.tried {
		t.seen[v/64] = 0
	}
	t.tried = t.tried[:0]
}
