package main

import (
	_ "embed"
	"fmt"
	"regexp"
	"strings"
)

var (
	//go:embed shop.cypher
	shop string
	//go:embed statements.cypher
	suite string
)

type statement struct{ group, text string }

func (s statement) writes() bool { return s.group == "write" }

func readStatements(only *regexp.Regexp) []statement { return parse(suite, only) }

func parse(script string, only *regexp.Regexp) (statements []statement) {
	group := ""
	for line := range strings.SplitSeq(script, "\n") {
		if name, found := strings.CutPrefix(line, "// # "); found {
			group = name
		} else if line != "" && !strings.HasPrefix(line, "//") && (only.MatchString(group) || only.MatchString(line)) {
			statements = append(statements, statement{group, line})
		}
	}
	return statements
}

// parameters returns those that a statement names, for its nth run. Their ids exist at any
// scale from 500, and are not those of the largest hubs.
func (s statement) parameters(n int) map[string]any {
	id := func(i int) int { return 100 + (n*131+i*17+400)%2400 }
	params := map[string]any{}
	for name, value := range map[string]func() any{
		"id":      func() any { return id(0) },
		"n":       func() any { return n },
		"missing": func() any { return nil },
		"email":   func() any { return fmt.Sprintf("user%d@shop.example", id(0)) },
		"sku":     func() any { return fmt.Sprint("SKU-", 100000+id(0)) },
		"ids":     func() any { return listOf(20, func(i int) any { return id(i) }) },
		"rows": func() any {
			return listOf(100, func(i int) any {
				return map[string]any{"id": id(i), "at": i, "fields": map[string]any{"note": fmt.Sprint("note ", n), "weight": i}}
			})
		},
	} {
		if strings.Contains(s.text, "$"+name) {
			params[name] = value()
		}
	}
	return params
}

func listOf(length int, item func(int) any) []any {
	list := make([]any, length)
	for i := range list {
		list[i] = item(i)
	}
	return list
}
