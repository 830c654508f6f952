package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"time"

	"github.com/reeflective/readline"

	"graphd/internal/cypher"
)

// Interact reads statements from the terminal until :exit or the end of input. historyFile may
// be "", to keep the history in memory.
func (s *Shell) Interact(ctx context.Context, historyFile string) error {
	editor := readline.NewShell()
	for name, value := range map[string]any{
		"completion-ignore-case": true, "menu-complete-display-prefix": true, "enable-bracketed-paste": true,
		"convert-meta": false, "input-meta": true, "output-meta": true, // so that text beyond ASCII can be typed
		"cursor-position-probe": false, // its answer would mix with what is typed ahead
	} {
		if err := editor.Config.Set(name, value); err != nil {
			return err
		}
	}
	s.history = openHistory(historyFile)
	editor.History.Add("history", s.history)
	editor.Prompt.Primary(s.prompt)
	editor.AcceptMultiline = func(line []rune) bool { return isComplete(string(line)) }
	editor.Completer = func(line []rune, cursor int) readline.Completions {
		typed, candidates := s.complete(ctx, string(line[:cursor]))
		completions := readline.CompleteValues(candidates...)
		completions.PREFIX = typed
		return completions
	}
	for {
		input, err := editor.Readline()
		switch {
		case errors.Is(err, readline.ErrInterrupt):
			continue
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		if errors.Is(s.runTyped(ctx, input), errExit) {
			return nil
		}
	}
}

// runTyped lets Ctrl-C end the statement, and not the shell.
func (s *Shell) runTyped(ctx context.Context, input string) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	// While it waits for the server, the driver heeds only a context that has a deadline.
	ctx, cancel := context.WithDeadline(ctx, time.Now().AddDate(1, 0, 0))
	defer cancel()
	return s.script(ctx, strings.NewReader(input))
}

func (s *Shell) prompt() string {
	if s.tx != nil {
		return s.User + "@" + s.actual + "# "
	}
	return s.User + "@" + s.actual + "> "
}

// isComplete reports whether Enter should run the input, and not begin another line of it.
func isComplete(input string) bool {
	for input += "\n"; ; {
		statement, rest, ended := cypher.Cut(input)
		if !ended {
			return statement == ""
		}
		input = rest
	}
}

func (s *Shell) showHistory(_ context.Context, argument string) error {
	switch {
	case argument != "" && argument != "clear":
		return complaint("Incorrect usage.\nusage: :history [clear]")
	case s.history == nil:
	case argument == "clear":
		return s.history.clear()
	default:
		for i := range s.history.Len() {
			line, _ := s.history.GetLine(i) // i is in range
			fmt.Fprintf(s.out, " %-3d %s\n", i+1, strings.ReplaceAll(line, "\n", "\n     "))
		}
	}
	return nil
}
