package exec

import (
	"graphd/internal/planner"
	"graphd/internal/types"
)

// layout says what to hold of a row.
type layout struct {
	slots  []int
	source bool // also the file and line of LOAD CSV
}

func (c *compiler) layout(symbols []*planner.Symbol) layout {
	return layout{slots: slotsOf(symbols), source: c.readsCSV}
}

// rowBuffer holds copies of rows, in blocks so that growing never copies them.
type rowBuffer struct {
	layout
	account
	width  int
	blocks [][]types.Value
	rows   int
}

const blockRows = 512

func (l layout) newBuffer(m *machine) *rowBuffer {
	b := &rowBuffer{layout: l, account: account{m: m}, width: len(l.slots)}
	if l.source {
		b.width += 2
	}
	m.onEnd(b.clear)
	return b
}

func (b *rowBuffer) clear() {
	if len(b.blocks) > 0 {
		clear(b.blocks[1:])
		b.blocks = append(b.blocks[:0], emptied(b.blocks[0]))
	}
	b.rows = 0
	b.release()
}

func (b *rowBuffer) open() error {
	b.clear()
	return nil
}

// grow adds a row, and returns it to be filled in.
func (b *rowBuffer) grow() []types.Value {
	n := b.rows / blockRows
	if n == len(b.blocks) {
		b.blocks = append(b.blocks, make([]types.Value, 0, min(n, 1)*blockRows*b.width))
	}
	b.blocks[n] = append(b.blocks[n], make([]types.Value, b.width)...)
	b.rows++
	return b.at(b.rows - 1)
}

// at returns the values of row i, in the order of the layout's slots.
func (b *rowBuffer) at(i int) []types.Value {
	start := i % blockRows * b.width
	return b.blocks[i/blockRows][start : start+b.width]
}

// save adds the current row.
func (b *rowBuffer) save() error {
	held := b.grow()
	gather(held, b.m.row, b.slots)
	if b.source {
		held[b.width-2], held[b.width-1] = types.String(b.m.File), types.Int(b.m.Line)
	}
	return b.chargeValues(held...)
}

// add adds a row that another buffer of the same layout holds.
func (b *rowBuffer) add(values []types.Value) error {
	copy(b.grow(), values)
	return b.chargeValues(values...)
}

func (b *rowBuffer) addAll(other *rowBuffer) error {
	for i := range other.rows {
		if err := b.add(other.at(i)); err != nil {
			return err
		}
	}
	return nil
}

// load makes row i the current row.
func (b *rowBuffer) load(i int) { b.loadInto(b.m, i) }

func (b *rowBuffer) loadInto(m *machine, i int) {
	held := b.at(i)
	scatter(m.row, held, b.slots)
	if b.source {
		m.File, m.Line = held[b.width-2].Str(), held[b.width-1].Int()
	}
}

// replay makes each row the current one in turn, and calls visit.
func (b *rowBuffer) replay(visit step) error { return b.replayOn(b.m, visit) }

// replayOn is replay on any machine of the same program.
func (b *rowBuffer) replayOn(m *machine, visit step) error {
	for i := range b.rows {
		if err := m.proceed(1); err != nil {
			return err
		}
		b.loadInto(m, i)
		if err := visit(); err != nil {
			return err
		}
	}
	return nil
}

// drain is replay for the last time.
func (b *rowBuffer) drain(visit step) error {
	err := b.replay(visit)
	b.clear()
	return err
}
