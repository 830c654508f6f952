package exec

import (
	"graphd/internal/planner"
	"graphd/internal/types"
)

// memoKey tells whether a subquery or a count has the same inputs, on the same graph, as at its last run.
type memoKey struct {
	m       *machine
	inputs  watch
	version uint64
}

func newMemoKey(m *machine, inputs []*planner.Symbol) *memoKey {
	k := &memoKey{m: m, inputs: newWatch(inputs)}
	m.onEnd(func() { clear(k.inputs.values) })
	return k
}

func (k *memoKey) changed() bool {
	changed := k.inputs.changed(k.m.row) || k.version != k.m.version
	k.version = k.m.version
	return changed
}

// memoizeValue remembers the last value of a subquery expression.
func memoizeValue(m *machine, memo *planner.Memo, eval func() (types.Value, error)) func() (types.Value, error) {
	key, last, known := newMemoKey(m, memo.Inputs), types.Null, false
	m.onEnd(func() { last = types.Null })
	return func() (_ types.Value, err error) {
		if key.changed() || !known {
			last, err = eval()
			known = err == nil
		}
		return last, err
	}
}

// memoizedRows is the most rows that are remembered. A subquery with more spends its time passing them on.
const memoizedRows = 1024

// memoizeRows returns a step that runs a subquery into a sink. It records the rows only when the
// inputs come a second time, so inputs that never repeat cost one comparison.
func memoizeRows(m *machine, op *planner.Apply, body *blueprint, sink step) step {
	key, rows := newMemoKey(m, op.Memo.Inputs), layout{slots: slotsOf(op.Binds)}.newBuffer(m)
	recording, known := false, false
	p := body.build(m, func() error {
		if recording = recording && rows.rows < memoizedRows; recording {
			if err := rows.save(); err != nil {
				return err
			}
		}
		return sink()
	})
	return func() error {
		if recording = !key.changed(); recording && known {
			return rows.replay(sink)
		}
		rows.clear()
		err := p.run()
		known = recording && err == nil // a LIMIT further on may have cut the run short
		return err
	}
}
