package copier

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/transfer/literal"
	"graphd/internal/types"
	"graphd/internal/types/govalue"
)

// The driver speaks Bolt 5, in which a map stands in for each vector and UUID. So the reader asks
// the source for their text, and the writer has the target make them from lists and strings.
// Between the two, each is a types.Value.

// textQuery takes a pattern, and requests of an id, a key and the places of a value in nested lists.
const textQuery = "UNWIND range(0, size($requests) - 1) AS i WITH i, $requests[i] AS request MATCH %s WHERE id(e) = request[0] " +
	"RETURN i, toStringOrNull(reduce(v = e[request[1]], place IN request[2] | v[place]))"

// placeholders holds the entities that wait for the text of some of their values.
type placeholders struct {
	pattern  string
	requests []any
	fill     []func(types.Value) // for each request
	waiting  []func() error      // each passes an entity on
}

// pass calls add once the properties of an entity have no placeholders: now, or in resolve.
func (p *placeholders) pass(id int64, properties map[string]any, add func() error) error {
	known := len(p.requests)
	for key, x := range properties {
		p.find(id, key, nil, x, func(v types.Value) { properties[key] = v })
	}
	if len(p.requests) == known {
		return add()
	}
	p.waiting = append(p.waiting, add)
	return nil
}

func (p *placeholders) find(id int64, key string, places []int, x any, fill func(types.Value)) {
	switch x := x.(type) {
	case map[string]any:
		p.requests, p.fill = append(p.requests, []any{id, key, append([]int{}, places...)}), append(p.fill, fill)
	case []any:
		for i, item := range x {
			if !mayNest(item) {
				break
			}
			p.find(id, key, append(places, i), item, func(v types.Value) { x[i] = v })
		}
	}
}

// resolve passes on the entities that wait. A placeholder that it cannot replace stays, and is refused later.
func (p *placeholders) resolve(ctx context.Context, tx runner) error {
	const perQuery = 1000
	for first := 0; first < len(p.requests); first += perQuery {
		requests := p.requests[first:min(first+perQuery, len(p.requests))]
		err := eachRecord(ctx, tx, fmt.Sprintf(textQuery, p.pattern), map[string]any{"requests": requests}, func(record *neo4j.Record) error {
			var i int64
			var text string
			if scan(record, &i, &text) == nil && 0 <= i && i < int64(len(requests)) {
				if v, ok := types.ParseVectorOrUUID(text); ok {
					p.fill[first+int(i)](v)
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	for _, add := range p.waiting {
		if err := add(); err != nil {
			return err
		}
	}
	*p = placeholders{pattern: p.pattern}
	return nil
}

// assignments returns a statement that sets the properties of e, between its head and its tail. It ends
// the row with them, and takes those that hold a vector or UUID out, to be items of their own.
func assignments(head, tail string, row []any, properties map[string]any) (statement string, _ []any) {
	statement = head + " SET e = row[" + strconv.Itoa(len(row)) + "]"
	row = append(row, properties)
	var keys []string
	for key := range properties {
		if holdsValue(properties[key]) {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	for _, key := range keys {
		sent, expression := spell(properties[key], "row["+strconv.Itoa(len(row))+"]")
		statement, row = statement+", e."+literal.Name(key)+" = "+expression, append(row, sent)
		delete(properties, key)
	}
	if keys != nil {
		statement = "CYPHER 25 " + statement
	}
	return strings.TrimSpace(statement + " " + tail), row
}

func holdsValue(x any) bool {
	items, _ := x.([]any)
	_, isValue := x.(types.Value)
	return isValue || len(items) > 0 && mayNest(items[0]) && slices.ContainsFunc(items, holdsValue)
}

// mayNest reports whether a list with this item may hold a vector or UUID, given that all its leaves are of one kind.
func mayNest(item any) bool {
	switch item.(type) {
	case types.Value, map[string]any, []any:
		return true
	}
	return false
}

// spell returns what to send for x, and the expression that makes x of it.
func spell(x any, source string) (sent any, expression string) {
	if items, isList := x.([]any); isList {
		all := make([]any, len(items))
		for i, item := range items {
			var inner string
			if all[i], inner = spell(item, "x"); len(inner) > len(expression) { // an empty list does not show the depth
				expression = inner
			}
		}
		return all, "[x IN " + source + " | " + cmp.Or(expression, "x") + "]"
	}
	switch v, _ := x.(types.Value); v.Kind() {
	case types.KindVector:
		return govalue.To(v.AsList(), nil), fmt.Sprintf("vector(%s, %d, %s)", source, v.Vector().Len(), v.Vector().Type)
	case types.KindUUID:
		text, _ := v.Text()
		return text, "uuid(" + source + ")"
	default:
		return x, source
	}
}
