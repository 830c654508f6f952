package shell

import (
	"errors"
	"io/fs"
	"os"
	"strings"

	"github.com/reeflective/readline"
)

// history is what has been typed. A Shell has one only while it is on a terminal.
type history struct {
	readline.History
	file string
}

func openHistory(file string) *history {
	h := &history{readline.NewInMemoryHistory(), file}
	if file != "" {
		h.History, _ = readline.NewHistoryFromFile(file) // a file that is missing gives an empty history
	}
	return h
}

// Write keeps no line that may hold a password. A file that cannot be written does not stop the shell.
func (h *history) Write(line string) (int, error) {
	if !strings.Contains(strings.ToLower(line), "password") {
		_, _ = h.History.Write(line)
	}
	return h.Len(), nil
}

func (h *history) clear() error {
	if err := os.Truncate(h.file, 0); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	*h = *openHistory(h.file)
	return nil
}
