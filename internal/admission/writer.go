package admission

import (
	"io"
	"time"
)

// writeStep is the most that is written under one deadline.
const writeStep = 256 << 10

// Deadliner is the part of a connection that bounds its writes.
type Deadliner interface {
	SetWriteDeadline(time.Time) error
}

// Writer fails with os.ErrDeadlineExceeded when the client has stopped reading
// for Timeout, however long the whole reply takes.
type Writer struct {
	To      io.Writer
	Conn    Deadliner
	Timeout time.Duration

	renewed time.Time
}

func (w *Writer) Write(b []byte) (written int, err error) {
	for written < len(b) && err == nil {
		// Setting a deadline moves a timer, so one is kept for many short writes.
		if slack := w.Timeout / 16; time.Since(w.renewed) > slack {
			w.renewed = time.Now()
			if err := w.Conn.SetWriteDeadline(w.renewed.Add(w.Timeout).Add(slack)); err != nil {
				return written, err
			}
		}
		var n int
		n, err = w.To.Write(b[written:min(written+writeStep, len(b))])
		written += n
	}
	return written, err
}
