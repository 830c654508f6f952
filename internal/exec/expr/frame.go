package expr

import (
	"graphd/internal/builtin/functions"
	"graphd/internal/storage"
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

	memos  []types.Value // null until computed
	sets   []memberSet
	reader storage.Reader
}

// NewFrame returns a frame with a row of so many slots, for all that c has compiled so far.
func (c *Compiler) NewFrame(slots int) *Frame {
	values := make([]types.Value, slots+c.scratch+c.memos)
	row, rest := values[:slots:slots], values[slots:]
	return &Frame{Row: row, Scratch: rest[:c.scratch:c.scratch], memos: rest[c.scratch:], sets: make([]memberSet, c.sets)}
}

// Reset readies the frame for a run with the given parameters, and lets go of the values
// of the last. It leaves the fields of Context, and Host, alone.
func (f *Frame) Reset(params []types.Value) {
	f.Params = params
	clear(f.Row)
	clear(f.Scratch)
	clear(f.memos)
	clear(f.sets)
	f.reader.Reset()
	f.Forget()
}
