package expr

import (
	"slices"

	"graphd/internal/exec/functions"
	"graphd/internal/types"
)

// Frame is the state of one run of a plan on one goroutine. It remembers what it has
// computed from Params and Clocks, so it must be Reset before it serves another run.
type Frame struct {
	functions.Context
	Row    []types.Value // by Symbol.ID
	Params []types.Value // by Parameter.Index
	// Scratch holds the arguments of functions. Each call in the text has its own part.
	Scratch []types.Value
	// Host is for the operators' own state.
	Host any

	memos []types.Value // null until computed
	sets  []memberSet
}

// NewFrame returns a frame with a row of so many slots, for all that c has compiled so far.
func (c *Compiler) NewFrame(slots int) *Frame {
	f := &Frame{}
	f.allocate(slots, c.scratch, c.memos, c.sets)
	return f
}

func (f *Frame) allocate(slots, scratch, memos, sets int) {
	values := make([]types.Value, slots+scratch+memos)
	f.Row, values = values[:slots:slots], values[slots:]
	f.Scratch, f.memos = values[:scratch:scratch], values[scratch:]
	f.sets = make([]memberSet, sets)
}

// Reset makes the frame as NewFrame returned it, apart from Host.
func (f *Frame) Reset() {
	f.Context, f.Params = functions.Context{}, nil
	clear(f.Row)
	clear(f.Scratch)
	clear(f.memos)
	clear(f.sets)
}

// Fork returns a copy of the frame, with the same row, for another goroutine of the same run.
func (f *Frame) Fork() *Frame {
	fork := *f
	fork.allocate(len(f.Row), len(f.Scratch), len(f.memos), 0)
	copy(fork.Row, f.Row)
	copy(fork.memos, f.memos)
	fork.sets = slices.Clone(f.sets) // a table never changes once it is built
	return &fork
}
