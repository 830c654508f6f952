package shell

import (
	"context"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/internal/types"
)

const lookupTime = 2 * time.Second

var keywords = strings.Fields(`ALL AND AS ASC BY CALL CASE CONSTRAINT CONSTRAINTS CONTAINS COUNT CREATE CSV DATABASE DATABASES DELETE DESC
	DETACH DISTINCT DROP ELSE END ENDS EXISTS EXPLAIN FOR FOREACH FROM FULLTEXT FUNCTIONS HEADERS IN INDEX INDEXES IS LIMIT LOAD MATCH MERGE
	NOT NULL ON OPTIONAL OR ORDER PROCEDURES PROFILE REMOVE REQUIRE RETURN SEARCH SET SETTINGS SHORTEST SHOW SKIP STARTS THEN TRANSACTIONS UNION
	UNIQUE UNWIND USE USERS VECTOR WHEN WHERE WITH XOR YIELD`)

var (
	commandName = regexp.MustCompile(`^\s*(:[\w-]*)$`)
	afterUse    = regexp.MustCompile(`^\s*:use\s+(\S*)$`)
	afterCall   = regexp.MustCompile(`(?i)\bCALL\s+([\w.]*)$`)
	typeName    = regexp.MustCompile(`\[[^\[\]{}()]*([:|][\pL\pN_]*)$`)
	labelName   = regexp.MustCompile(`(:[\pL\pN_]*)$`)
	paramName   = regexp.MustCompile(`(\$[\pL\pN_]*)$`)
	dottedName  = regexp.MustCompile(`[\pL\pN_.]*$`)
)

// complete returns the end of the text before the cursor, and the words that could take its place.
func (s *Shell) complete(ctx context.Context, before string) (typed string, candidates []string) {
	is := func(form *regexp.Regexp) bool {
		match := form.FindStringSubmatch(before)
		if match != nil {
			typed = match[1]
		}
		return match != nil
	}
	switch {
	case is(commandName):
		for _, c := range commands() {
			candidates = append(candidates, c.name)
		}
	case is(afterUse):
		candidates = s.lookUp(ctx, "SHOW DATABASES YIELD name")
	case is(afterCall):
		candidates = s.lookUp(ctx, "SHOW PROCEDURES YIELD name")
	case is(typeName):
		candidates = quoted(typed[:1], s.lookUp(ctx, "CALL db.relationshipTypes()"))
	case is(labelName):
		candidates = quoted(":", s.lookUp(ctx, "CALL db.labels()"))
	case is(paramName):
		for name := range s.params {
			candidates = append(candidates, "$"+types.QuoteName(name))
		}
	default:
		typed = dottedName.FindString(before)
		candidates = append(s.lookUp(ctx, "SHOW FUNCTIONS YIELD name"), keywords...)
		if dot := strings.LastIndex(typed, "."); dot >= 0 {
			candidates = append(candidates, quoted(typed[:dot+1], s.lookUp(ctx, "CALL db.propertyKeys()"))...)
		}
	}
	return typed, candidates
}

func quoted(prefix string, names []string) []string {
	for i, name := range names {
		names[i] = prefix + types.QuoteName(name)
	}
	return names
}

// lookUp returns a query's first column, or nothing if it fails. Its session is its own, so that
// it cannot spoil the user's transaction.
func (s *Shell) lookUp(ctx context.Context, query string) (names []string) {
	ctx, cancel := context.WithTimeout(ctx, lookupTime)
	defer cancel()
	session := s.newSession(ctx, s.Database)
	defer session.Close(ctx)
	result, err := session.Run(ctx, query, nil)
	records, _ := neo4j.CollectWithContext(ctx, result, err)
	for _, record := range records {
		names = append(names, s.harmless(fmt.Sprint(record.Values[0])))
	}
	return names
}
