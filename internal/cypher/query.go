package cypher

import (
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// script parses the whole text.
func (p *parser) script() *ast.Script {
	script := &ast.Script{Language: p.language}
	p.prefixes(script)
	if p.follows(p.at, "USING", "PERIODIC") {
		p.rejectAs("42I52", p.at, "The PERIODIC COMMIT query hint is no longer supported. Please use CALL { ... } IN TRANSACTIONS instead.")
	}
	var opening []ast.Clause
	if p.peek() == "USE" {
		use := p.clause().(*ast.Use)
		script.Database, opening = use.Database, []ast.Clause{use}
	}
	if script.Statement = p.command(); script.Statement == nil {
		script.Statement = p.asListing(p.query(opening))
	}
	script.Span = p.spanFrom(0)
	if p.accept(";") && p.kind(p.at) == wordToken {
		p.rejectAs("42I15", p.at, "Expected exactly one statement per query but got more")
	}
	if p.kind(p.at) != endToken {
		p.unexpected("the end of the statement")
	}
	return script
}

// options lists what may follow CYPHER, with the allowed values unless any will do.
// graphd accepts them so that queries tuned for Neo4j run.
var options = map[string][]string{
	"version":                      {"5", "25"},
	"runtime":                      {"interpreted", "legacy", "parallel", "pipelined", "slotted"},
	"planner":                      {"cost", "dp", "idp"},
	"replan":                       {"default", "force", "skip"},
	"connectcomponentsplanner":     nil,
	"debug":                        nil,
	"eageranalyzer":                nil,
	"expressionengine":             nil,
	"inferschemaparts":             nil,
	"interpretedpipesfallback":     nil,
	"operatorengine":               nil,
	"parallelruntimesupport":       nil,
	"planvarexpandinto":            nil,
	"statefulshortestplanningmode": nil,
	"updatestrategy":               nil,
}

func (p *parser) prefixes(script *ast.Script) {
	for {
		switch {
		case p.accept("EXPLAIN"):
			script.Explain = true
		case p.accept("PROFILE"):
			script.Profile = true
		case p.accept("CYPHER"):
			p.options(script)
		default:
			return
		}
		if script.Explain && script.Profile {
			p.badOption("22N09", "Can't specify multiple conflicting values for execution mode")
		}
	}
}

func (p *parser) options(script *ast.Script) {
	if p.kind(p.at) == numberToken {
		p.setOption(script, "version", p.raw(p.at))
		p.at++
	}
	for p.isName(p.at) && p.symbol(p.at+1) == "=" {
		key := p.name()
		p.at++
		p.setOption(script, strings.ToLower(key), strings.ToLower(p.name()))
	}
}

func (p *parser) setOption(script *ast.Script, key, value string) {
	allowed, known := options[key]
	if !known {
		p.badOption("22N07", "Unsupported options: %s", excerpt(key))
	}
	if allowed != nil && !slices.Contains(allowed, value) {
		p.badOption("22N10", "%s is not a valid option for %s. Valid options are: %s", excerpt(value), key, strings.Join(allowed, ", "))
	}
	if earlier, given := script.Options[key]; given && earlier != value && key == "version" {
		p.badOption("22N09", "Can't specify multiple conflicting values for cypher version")
	}
	if script.Options == nil {
		script.Options = map[string]string{}
	}
	script.Options[key] = value
}

func (p *parser) badOption(status, format string, args ...any) {
	err := syntaxError(types.Pos{}, types.Status("22000 "+status), format, args...)
	err.Class = types.ArgumentError
	p.fail(err)
}

// clauses appends to those already read, and fails if there are none at all.
func (p *parser) clauses(clauses []ast.Clause) []ast.Clause {
	for p.startsClause(p.at) {
		clauses = append(clauses, p.clause())
	}
	if len(clauses) == 0 {
		p.unexpected("a clause, such as 'MATCH', 'CREATE', 'MERGE', 'UNWIND', 'CALL', 'WITH'", "'RETURN'")
	}
	p.want("a clause")
	return clauses
}

func (s *source) startsClause(i int) bool {
	return s.isWord(i, " MATCH RETURN WITH CREATE MERGE SET UNWIND OPTIONAL CALL DELETE DETACH NODETACH REMOVE FOREACH"+
		" INSERT LOAD ORDER SKIP OFFSET LIMIT USE FINISH ") ||
		s.has(ast.GQLClauses) && s.isWord(i, " LET FILTER FOR ") || s.has(ast.ShowAsClause) && s.isWord(i, " SHOW TERMINATE ")
}

// clause picks the production by its keyword, sparing participle from trying each.
func (p *parser) clause() ast.Clause {
	word := p.at
	if p.peek() == "OPTIONAL" && p.symbol(word+1) == "CALL" {
		word++
	}
	switch p.symbol(word) {
	case "MATCH", "OPTIONAL":
		return parse[matchClause](p).build(p)
	case "WITH":
		return parse[withClause](p).build(p)
	case "RETURN":
		return parse[returnClause](p).build(p)
	case "ORDER", "SKIP", "OFFSET", "LIMIT":
		return parse[modifiers](p).build(p)
	case "UNWIND":
		return parse[unwindClause](p).build(p)
	case "FOR":
		return parse[forClause](p).build(p)
	case "LET":
		return parse[letClause](p).build(p)
	case "FILTER":
		return p.filterClause()
	case "SHOW", "TERMINATE":
		return p.showClause()
	case "CALL":
		if next := p.symbol(word + 1); next == "{" || next == "(" {
			return parse[subqueryClause](p).build(p)
		}
		return parse[procedureClause](p).build(p)
	case "CREATE", "INSERT":
		return parse[createClause](p).build(p)
	case "MERGE":
		return parse[mergeClause](p).build(p)
	case "SET":
		return parse[setClause](p).build(p)
	case "REMOVE":
		return parse[removeClause](p).build(p)
	case "DELETE", "DETACH", "NODETACH":
		return parse[deleteClause](p).build(p)
	case "FOREACH":
		return parse[foreachClause](p).build(p)
	case "LOAD":
		return parse[loadClause](p).build(p)
	case "USE":
		return parse[useClause](p).build(p)
	default:
		p.expect("FINISH")
		return &ast.Finish{Span: p.spanFrom(word)}
	}
}
