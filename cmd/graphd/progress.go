package main

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
)

// progress shows a bar while long work runs, if standard error is a terminal, and keeps
// warnings clear of it.
type progress struct {
	began time.Time
	bar   *progressbar.ProgressBar
}

func startProgress() *progress { return &progress{began: time.Now()} }

// step ends the last step's bar, and returns the function that moves the next one's.
func (p *progress) step(title string, inBytes bool) func(done, total int64) {
	p.clear()
	if !isTerminal(os.Stderr) {
		return nil
	}
	return func(done, total int64) {
		if p.bar == nil && total > 0 {
			p.bar = progressbar.NewOptions64(total,
				progressbar.OptionSetDescription(title), progressbar.OptionSetWriter(os.Stderr),
				progressbar.OptionShowBytes(inBytes), progressbar.OptionShowCount(), progressbar.OptionThrottle(100*time.Millisecond))
		}
		if p.bar != nil {
			_ = p.bar.Set64(done) // a bar that cannot be drawn does not stop the work
		}
	}
}

// clear wipes the bar from its line; the next move draws a new one.
func (p *progress) clear() {
	if p.bar != nil {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
		p.bar = nil
	}
}

func (p *progress) warn(message string) {
	p.clear()
	fmt.Fprintln(os.Stderr, "graphd: warning:", message)
}

// summary clears the bar and says what was moved.
func (p *progress) summary(verb string, nodes, relationships, schema int) string {
	p.clear()
	return fmt.Sprintf("%s %s, %s and %s in %v", verb, counted(nodes, "node", "nodes"),
		counted(relationships, "relationship", "relationships"), counted(schema, "index or constraint", "indexes and constraints"),
		time.Since(p.began).Round(time.Millisecond))
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
