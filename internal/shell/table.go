package shell

import (
	"fmt"
	"io"
	"strings"

	"github.com/rivo/uniseg"
)

// table prints rows between rules. Its widths are fixed by the first rows, so that any number
// can stream through it.
type table struct {
	out    io.Writer
	widths []int
	wrap   bool
}

// startTable prints the heading and the sample.
func startTable(out io.Writer, heading []string, sample [][]string, wrap bool) *table {
	t := &table{out: out, widths: make([]int, len(heading)), wrap: wrap}
	for _, row := range append([][]string{heading}, sample...) {
		for i, cell := range row {
			t.widths[i] = max(t.widths[i], uniseg.StringWidth(cell)+strings.Count(cell, "\n"), 1)
		}
	}
	t.rule()
	t.row(heading)
	t.rule()
	for _, row := range sample {
		t.row(row)
	}
	return t
}

func (t *table) rule() {
	width := -1
	for _, w := range t.widths {
		width += w + len(" | ")
	}
	fmt.Fprintf(t.out, "+%s+\n", strings.Repeat("-", width))
}

func (t *table) end() {
	t.rule()
	fmt.Fprintln(t.out)
}

// row prints as many lines as its longest cell needs. A backslash marks a cell that continues.
func (t *table) row(cells []string) {
	rests := append([]string(nil), cells...)
	for first, more := true, true; more; first = false {
		more = false
		for i, rest := range rests {
			edge := "|"
			if !first && rest != "" {
				edge = `\`
			}
			var part string
			if part, rests[i] = fit(rest, t.widths[i]); rests[i] != "" && !t.wrap {
				part, _ = fit(rest, t.widths[i]-1)
				part, rests[i] = part+"…", ""
			}
			more = more || rests[i] != ""
			fmt.Fprintf(t.out, "%s %s%s ", edge, part, strings.Repeat(" ", max(0, t.widths[i]-uniseg.StringWidth(part))))
		}
		fmt.Fprintln(t.out, "|")
	}
}

// fit cuts text at its first line break, or where width is used up. It takes at least one character.
func fit(text string, width int) (part, rest string) {
	for rest = text; rest != ""; {
		character, after, w, _ := uniseg.FirstGraphemeClusterInString(rest, -1)
		if strings.ContainsAny(character, "\r\n") {
			return text[:len(text)-len(rest)], after
		}
		if width -= w; width < 0 && len(rest) < len(text) {
			break
		}
		rest = after
	}
	return text[:len(text)-len(rest)], rest
}
