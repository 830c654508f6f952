// Package temporal implements Cypher's dates, times and durations: their text
// forms, construction from fields, accessors, truncation and arithmetic. It
// imports no other graphd package; types wraps its values.
//
// Values are immutable and comparable with ==, which agrees with Compare
// returning 0, so any number of goroutines may share them. The calendar is the
// proleptic Gregorian one, with years from MinYear to MaxYear and no leap
// seconds. Every function returns values within those limits, or an *Error.
package temporal

import "fmt"

// The range of years that a date can have.
const (
	MinYear = -999_999_999
	MaxYear = 999_999_999
)

const (
	nanosPerMicro    = 1_000
	nanosPerMilli    = 1_000_000
	nanosPerSecond   = 1_000_000_000
	nanosPerMinute   = 60 * nanosPerSecond
	nanosPerHour     = 60 * nanosPerMinute
	nanosPerDay      = 24 * nanosPerHour
	secondsPerMinute = 60
	secondsPerHour   = 3_600
	secondsPerDay    = 86_400
	// secondsPerMonth is the mean over the 400 years of the Gregorian cycle.
	secondsPerMonth = 2_629_746
)

// ErrorKind says what went wrong, so that a caller can choose an error class.
type ErrorKind uint8

// The kinds of Error.
const (
	// ArgumentError is a field or a combination of fields that names no value.
	ArgumentError ErrorKind = iota
	// ParseError is text in no known form.
	ParseError
	// OverflowError is a result of arithmetic on an instant outside the supported years.
	OverflowError
	// UnsupportedError is a field or unit that the type at hand does not have.
	UnsupportedError
	// MalformedError is a map value of the wrong type or an unknown unit, which
	// Neo4j reports as a failed execution.
	MalformedError
)

// Error is the type of every error that this package returns.
type Error struct {
	Kind ErrorKind
	Msg  string
	// Statuses are the GQL statuses, unless they are those of its Kind.
	Statuses string
}

func (e *Error) Error() string { return e.Msg }

func errorf(kind ErrorKind, format string, args ...any) error {
	return errorAs("", kind, format, args...)
}

func errorAs(statuses string, kind ErrorKind, format string, args ...any) error {
	return &Error{Kind: kind, Msg: fmt.Sprintf(format, args...), Statuses: statuses}
}

// quoted returns a user's text for a message, cut short if it is long.
func quoted(text string) string { return fmt.Sprintf("%.80q", text) }
