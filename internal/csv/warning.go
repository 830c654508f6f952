package csv

import (
	"bytes"
	"fmt"
	"slices"
)

// Topic is a kind of Warning.
type Topic uint8

// The topics. A Reader raises the first three, and an Inspector the others.
const (
	AssumedEncoding Topic = iota
	InvalidText
	BackslashEscape
	WrongDelimiter
	NotCSV
	Title
	RaggedRow
	EmptyRow
	SpaceBeforeQuote
	UnnamedColumn
	RepeatedName
	PaddedName
	RepeatedHeader
)

// Warning tells of text that was read, but perhaps not as its author meant.
type Warning struct {
	Topic Topic
	Line  int
	Msg   string
}

func (w Warning) String() string { return fmt.Sprintf("line %d: %s", w.Line, w.Msg) }

func (r *Reader) wants(topic Topic) bool { return r.options.Warn != nil && r.warned&(1<<topic) == 0 }

func (r *Reader) warn(topic Topic, msg string) { r.warnAt(r.line, topic, msg) }

func (r *Reader) warnAt(line int, topic Topic, msg string) {
	if r.wants(topic) {
		r.warned |= 1 << topic
		r.options.Warn(Warning{topic, line, msg})
	}
}

// Inspector warns of records that are unlikely to be what a file's author meant. It
// serves LOAD CSV, which must return them all the same.
type Inspector struct {
	Reader *Reader
	// Header says that the first record names the columns.
	Header bool

	records   int
	first     []string
	firstLine int
	lone      bool // the first record has just one field that is not empty
}

// Inspect must be shown each record as it is read.
func (in *Inspector) Inspect(record []Field) {
	r := in.Reader
	if in.records++; in.records == 1 {
		in.inspectFirst(record)
	} else {
		in.inspectLater(record)
	}
	for _, f := range record {
		if f.Quoted || len(f.Text) == 0 || f.Text[0] != ' ' || !r.wants(SpaceBeforeQuote) {
			continue
		}
		if bytes.HasPrefix(bytes.TrimLeft(f.Text, " "), []byte{r.options.Quote}) {
			r.warn(SpaceBeforeQuote, fmt.Sprintf("a space comes before the quote in %s, so the quote is read as text; remove the space", Excerpt(f.Text)))
		}
	}
}

func (in *Inspector) inspectFirst(record []Field) {
	r := in.Reader
	in.first, in.firstLine, in.lone = Texts(record), r.line, filled(record) == 1
	start := bytes.ToLower(record[0].Text[:min(len(record[0].Text), len("<!doctype"))])
	switch other := r.OtherDelimiter(record); {
	case bytes.HasPrefix(start, []byte("<!doctype")) || bytes.HasPrefix(start, []byte("<html")):
		r.warn(NotCSV, "this is a web page and not CSV; use the address of the raw file")
	case bytes.HasPrefix(start, []byte("sep=")):
		r.warn(Title, "this line tells a spreadsheet the delimiter, but is read as a record; remove it, and name the delimiter with FIELDTERMINATOR")
	case other != 0:
		r.warn(WrongDelimiter, fmt.Sprintf("the line is read as one field, but its delimiter seems to be %q; add FIELDTERMINATOR %[1]q", other))
	case in.Header:
		in.inspectNames()
	}
}

func (in *Inspector) inspectNames() {
	r, seen := in.Reader, map[string]bool{}
	for i, name := range in.first {
		switch text := []byte(name); {
		case name == "" && r.wants(UnnamedColumn):
			r.warn(UnnamedColumn, fmt.Sprintf("column %d of the header has no name", i+1))
		case name != "" && seen[name] && r.wants(RepeatedName):
			r.warn(RepeatedName, fmt.Sprintf("the header names %s twice, and only the last such column is returned", Excerpt(text)))
		case len(bytes.TrimSpace(text)) < len(text) && r.wants(PaddedName):
			r.warn(PaddedName, fmt.Sprintf("the spaces in the header's %s are part of its key", Excerpt(text)))
		}
		seen[name] = true
	}
}

func (in *Inspector) inspectLater(record []Field) {
	r := in.Reader
	switch {
	case r.warned&(1<<WrongDelimiter|1<<NotCSV|1<<Title) != 0: // which explain all the rest
	case Blank(record) && (len(in.first) > 1 || !record[0].Quoted):
		r.warn(EmptyRow, "the row holds no value, but is returned as a record")
	case in.records <= titleLines && in.lone && filled(record) > 1 && (in.Header || len(in.first) == 1):
		r.warnAt(in.firstLine, Title, fmt.Sprintf("this line has one value and line %d has %d; if it is a title above the header, remove it", r.line, filled(record)))
	case len(record) != len(in.first) && r.wants(RaggedRow):
		r.warn(RaggedRow, Ragged(len(record), len(in.first), fmt.Sprint("line ", in.firstLine)))
	case in.Header && Repeats(record, in.first):
		r.warn(RepeatedHeader, "the row repeats the header, but is returned as a record")
	}
}

// titleLines is how many records a title may stand above the first full one.
const titleLines = 5

// Ragged describes a record that has another number of fields than the one that model names.
func Ragged(fields, want int, model string) string {
	cause := "a value may be missing, or hold a line break without quotes"
	if fields > want {
		cause = "a value may hold the delimiter, as a decimal comma does, without quotes"
	}
	return fmt.Sprintf("the row is ragged: its count of fields is %d, and that of %s is %d; %s", fields, model, want, cause)
}

// Texts returns copies of a record's fields.
func Texts(record []Field) []string {
	texts := make([]string, len(record))
	for i, f := range record {
		texts[i] = string(f.Text)
	}
	return texts
}

// Repeats reports whether a record has just these texts.
func Repeats(record []Field, texts []string) bool {
	return slices.EqualFunc(record, texts, func(f Field, text string) bool { return string(f.Text) == text })
}

// Blank reports whether a record holds only white space, as a spreadsheet's unused rows do.
func Blank(record []Field) bool { return !slices.ContainsFunc(record, hasText) }

func hasText(f Field) bool { return len(bytes.TrimSpace(f.Text)) > 0 }

func filled(record []Field) int {
	n := 0
	for _, f := range record {
		if hasText(f) {
			n++
		}
	}
	return n
}
