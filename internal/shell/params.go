package shell

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/types"
)

// assignment is a name, and an arrow or the colon of older scripts.
var assignment = regexp.MustCompile("(?s)^([\\pL\\pN_]+|(?:`[^`]*`)+)\\s*(?:=>|:)(.+)$")

const paramUsage complaint = "Incorrect usage.\nusage: :param {a: 1, b: 1 + 1}, :param a => 1, :param list or :param clear"

func (s *Shell) param(ctx context.Context, argument string) error {
	switch parts := assignment.FindStringSubmatch(argument); {
	case argument == "" || strings.EqualFold(argument, "list"):
		s.listParams()
	case strings.EqualFold(argument, "clear"):
		clear(s.params)
	case parts != nil:
		value, err := s.evaluate(ctx, parts[2])
		if err != nil {
			return err
		}
		s.params[unquote(parts[1])] = value
	case strings.HasPrefix(argument, "{"):
		value, err := s.evaluate(ctx, argument)
		if err != nil {
			return err
		}
		entries, isMap := value.(map[string]any)
		if !isMap {
			return paramUsage
		}
		maps.Copy(s.params, entries)
	default:
		return paramUsage
	}
	return nil
}

// evaluate has the server work out an expression. The system database cannot, so there it asks the home database.
func (s *Shell) evaluate(ctx context.Context, expression string) (any, error) {
	var result neo4j.ResultWithContext
	var err error
	if query := "RETURN " + expression + "\nAS value"; s.actual == "system" {
		session := s.newSession(ctx, "")
		defer session.Close(ctx)
		result, err = session.Run(ctx, query, s.params)
	} else {
		result, err = s.start(ctx, query)
	}
	record, err := neo4j.SingleWithContext(ctx, result, err)
	if err != nil {
		return nil, s.checkTransaction(ctx, err)
	}
	if len(record.Values) != 1 { // as from a list that lacks its brackets
		return nil, paramUsage
	}
	return record.Values[0], nil
}

func (s *Shell) listParams() {
	fmt.Fprint(s.out, "{")
	for i, name := range slices.Sorted(maps.Keys(s.params)) {
		if i > 0 {
			fmt.Fprint(s.out, ",")
		}
		fmt.Fprintf(s.out, "\n  %s: %s", types.QuoteName(name), literalStyle.format(s.params[name]))
	}
	fmt.Fprintln(s.out, "\n}")
}
