package exec

import "graphd/internal/guard"

// lookEvery is about how many rows pass between two looks for other statements.
const lookEvery = 1024

// yielder counts the rows since the last look.
type yielder struct {
	guard.Yielder
	rows int
}

// proceed is called by every loop, after so many rows. It returns the reason to stop, if any.
func (m *machine) proceed(rows int) error {
	if m.yielder.rows += rows + 1; m.yielder.rows > lookEvery {
		m.yielder.look()
	}
	return m.Guard.Err()
}

func (y *yielder) look() {
	y.rows = 0
	y.Look()
}
