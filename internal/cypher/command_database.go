package cypher

import "graphd/internal/cypher/ast"

type createDatabase struct {
	extent
	Replace     bool             `parser:"'CREATE' ('OR' @'REPLACE')? 'DATABASE'"`
	Name        commandName      `parser:"@@"`
	IfNotExists bool             `parser:"('IF' 'NOT' @'EXISTS')?"`
	Source      commandName      `parser:"('CLONE' @@)?"`
	Language    *defaultLanguage `parser:"( 'SET' @@ | @@ )?"`
	Topology    bool             `parser:"@'TOPOLOGY'?"`
	Options     properties       `parser:"('OPTIONS' @@)?"`
	Wait        wait             `parser:"@@"`
}

func (g *createDatabase) build(p *parser) ast.Statement {
	if g.Topology {
		p.unsupported(p.at-1, "A cluster's TOPOLOGY is")
	}
	p.checkReplace(g.first(), "database", g.Replace, g.IfNotExists)
	return &ast.CreateDatabase{
		Span: g.span(p), Name: g.Name.node, Replace: g.Replace, IfNotExists: g.IfNotExists, Options: g.Options.node, Wait: g.Wait.Wait,
		Source: g.Source.node, Language: g.Language.build(p),
	}
}

type dropDatabase struct {
	extent
	Name     commandName `parser:"'DROP' 'DATABASE' @@"`
	IfExists bool        `parser:"('IF' @'EXISTS')? ( 'RESTRICT' | 'CASCADE' ('ALIAS' | 'ALIASES') )?"`
	Dump     bool        `parser:"( ('DESTROY' | @'DUMP') 'DATA' )?"`
	Wait     wait        `parser:"@@"`
}

func (g *dropDatabase) build(p *parser) ast.Statement {
	if g.Dump {
		p.unsupported(g.first(), "DROP DATABASE with DUMP DATA is")
	}
	return &ast.DropDatabase{Span: g.span(p), Name: g.Name.node, IfExists: g.IfExists, Wait: g.Wait.Wait}
}

type wait struct {
	Wait    bool  `parser:"( 'NOWAIT' | @'WAIT'"`
	Seconds count `parser:"  ( @@ ('SEC' | 'SECOND' | 'SECONDS')? )? )?"`
}

type defaultLanguage struct {
	extent
	Version count `parser:"'DEFAULT' 'LANGUAGE' 'CYPHER' @@"`
}

func (g *defaultLanguage) build(p *parser) ast.Language {
	if g == nil {
		return ast.AnyLanguage
	}
	at := g.EndPos.Offset - 1
	language, known := versions[p.raw(at)]
	if !known {
		p.reject(at, "Invalid Cypher version '%s'. Valid Cypher versions are: 5, 25", excerpt(p.raw(at)))
	}
	return language
}

type alterDatabase struct {
	extent
	Name     commandName      `parser:"'ALTER' 'DATABASE' @@"`
	IfExists bool             `parser:"('IF' @'EXISTS')?"`
	Other    bool             `parser:"( (?= ('SET' | 'REMOVE') ('ACCESS' | 'TOPOLOGY' | 'OPTION')) @('SET' | 'REMOVE')"`
	Language *defaultLanguage `parser:"| 'SET' @@ | 'REMOVE' 'DEFAULT' 'LANGUAGE' )"`
	Wait     wait             `parser:"@@"`
}

func (g *alterDatabase) build(p *parser) ast.Statement {
	if g.Other {
		p.unsupported(g.first(), "ALTER DATABASE, but for DEFAULT LANGUAGE, is")
	}
	return &ast.AlterDatabase{Span: g.span(p), Name: g.Name.node, IfExists: g.IfExists, Language: g.Language.build(p), Wait: g.Wait.Wait}
}
