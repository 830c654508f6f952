// Package gql holds the status codes of ISO GQL as Neo4j extends them: which ones an error has,
// what each is called, and all that is fixed about a notification.
package gql

import (
	"cmp"
	"strings"

	"graphd/internal/types"
)

// Status is a code of five characters. The first two are its condition.
type Status string

var conditions = map[Status]string{
	"00": "note: successful completion",
	"01": "warn:",
	"02": "note: no data",
	"03": "info:",
	"08": "error: connection exception",
	"22": "error: data exception",
	"25": "error: invalid transaction state",
	"2D": "error: invalid transaction termination",
	"42": "error: syntax error or access rule violation",
	"50": "error: general processing exception",
	"51": "error: system configuration or operation exception",
	"52": "error: procedure exception",
	"G1": "error: dependent object error",
}

// Describe returns the status's condition and subcondition, followed by the message if there is one.
func (s Status) Describe(message string) string {
	text, name := conditions[s[:2]], cmp.Or(subconditions[s], notices[s].subcondition)
	if name != "" && !strings.HasSuffix(text, ":") {
		text += " -"
	}
	if name != "" {
		text += " " + name
	}
	switch {
	case message == "":
		return text
	case strings.HasSuffix(text, ":"):
		return text + " " + message
	}
	return text + ". " + message
}

// Known reports whether the tables have the status.
func (s Status) Known() bool {
	_, isError := subconditions[s]
	_, isNotice := notices[s]
	return isError || isNotice
}

// Of returns an error's status and then those of its causes.
func Of(e *types.Error) []Status {
	name := e.Detail.String()
	given := cmp.Or(e.Detail.Statuses(), byFault[fault{e.Class, name}], byFault[fault{e.Class, ""}], "50N42")
	var chain []Status
	for code := range strings.FieldsSeq(given) {
		if outer := Status(code).standsUnder(); chain == nil && outer != "" {
			chain = append(chain, outer)
		}
		chain = append(chain, Status(code))
	}
	return chain
}

// standsUnder returns the status that s is the cause of, unless an error says otherwise.
func (s Status) standsUnder() Status {
	if outer, listed := causeOf[s]; listed || s[:2] != "42" {
		return outer
	}
	return "42001"
}
