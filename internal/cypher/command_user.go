package cypher

import (
	"graphd/internal/cypher/ast"
)

type createUser struct {
	extent
	Replace     bool           `parser:"'CREATE' ('OR' @'REPLACE')? 'USER'"`
	Name        commandName    `parser:"@@"`
	IfNotExists bool           `parser:"('IF' 'NOT' @'EXISTS')?"`
	Settings    []*userSetting `parser:"'SET' @@ ('SET' @@)*"`
}

func (g *createUser) build(p *parser) ast.Statement {
	p.checkReplace(g.first(), "user", g.Replace, g.IfNotExists)
	c := &ast.CreateUser{Span: g.span(p), Name: g.Name.node, Replace: g.Replace, IfNotExists: g.IfNotExists}
	if p.applySettings(&c.UserSettings, g.Settings); c.Password == nil {
		p.reject(g.first(), "Clause `SET PASSWORD` is mandatory for auth provider `native`.")
	}
	return c
}

type alterUser struct {
	extent
	Name       commandName    `parser:"'ALTER' 'USER' @@"`
	IfExists   bool           `parser:"('IF' @'EXISTS')?"`
	RemoveHome bool           `parser:"( 'REMOVE' ( @'HOME' 'DATABASE'"`
	RemoveAuth bool           `parser:"           | @('ALL' | 'AUTH') ) )*"`
	Settings   []*userSetting `parser:"('SET' @@)*"`
}

func (g *alterUser) build(p *parser) ast.Statement {
	if g.RemoveAuth {
		p.unsupported(g.first(), "Auth providers other than passwords are")
	}
	if !g.RemoveHome && len(g.Settings) == 0 {
		p.unexpected("'SET'", "'REMOVE'")
	}
	c := &ast.AlterUser{Span: g.span(p), Name: g.Name.node, IfExists: g.IfExists, RemoveHomeDatabase: g.RemoveHome}
	p.applySettings(&c.UserSettings, g.Settings)
	return c
}

// userSetting is what follows one SET.
type userSetting struct {
	extent
	Status    string         `parser:"  'STATUS' @('ACTIVE' | 'SUSPENDED')"`
	Home      commandName    `parser:"| 'HOME' 'DATABASE' @@"`
	Provider  stringTerm     `parser:"| 'AUTH' 'PROVIDER'? @@"`
	Auth      []*userSetting `parser:"  '{' ('SET' @@)+ '}'"`
	ID        stringTerm     `parser:"| 'ID' @@"`
	Encrypted bool           `parser:"| ( 'PASSWORD' | ('PLAINTEXT' | @'ENCRYPTED') 'PASSWORD' )"`
	Password  stringTerm     `parser:"  @@?"`
	Change    bool           `parser:"  ( @'CHANGE'"`
	Not       bool           `parser:"    @'NOT'? 'REQUIRED' )?"`
}

func (p *parser) applySettings(to *ast.UserSettings, settings []*userSetting) {
	for _, s := range settings {
		once := func(clause string, seen bool) {
			if seen {
				p.rejectAs("42N19", s.first(), "Duplicate SET %s clause", clause)
			}
		}
		switch {
		case s.Status != "":
			once("STATUS {SUSPENDED|ACTIVE}", to.Suspended != nil)
			to.Suspended = new(s.Status == "SUSPENDED")
		case s.Home.node != nil:
			once("HOME DATABASE", to.HomeDatabase != nil)
			to.HomeDatabase = s.Home.node
		case s.Provider.node != nil, s.ID.node != nil:
			if provider, ok := s.Provider.node.(*ast.Literal); !ok || provider.Value.Str() != "native" {
				p.unsupported(s.first(), "Auth providers other than passwords are")
			}
			p.applySettings(to, s.Auth)
		case s.Password.node == nil && !s.Change:
			p.at = s.EndPos.Offset
			p.unexpected("a string, a parameter", "'CHANGE'")
		}
		if s.Password.node != nil {
			once("PASSWORD", to.Password != nil)
			to.Password, to.Encrypted = s.Password.node, s.Encrypted
		}
		if s.Change {
			once("PASSWORD CHANGE [NOT] REQUIRED", to.ChangeRequired != nil)
			to.ChangeRequired = new(!s.Not)
		}
	}
}

type changePassword struct {
	extent
	Old stringTerm `parser:"'ALTER' 'CURRENT' 'USER' 'SET' 'PASSWORD' 'FROM' @@"`
	New stringTerm `parser:"'TO' @@"`
}

func (g *changePassword) build(p *parser) ast.Statement {
	return &ast.ChangePassword{Span: g.span(p), Old: g.Old.node, New: g.New.node}
}

type renameUser struct {
	extent
	Name     commandName `parser:"'RENAME' 'USER' @@"`
	IfExists bool        `parser:"('IF' @'EXISTS')?"`
	To       commandName `parser:"'TO' @@"`
}

func (g *renameUser) build(p *parser) ast.Statement {
	return &ast.RenameUser{Span: g.span(p), Name: g.Name.node, IfExists: g.IfExists, To: g.To.node}
}

type grantRoles struct {
	extent
	Revoke bool          `parser:"( @'REVOKE' ('ROLE' | 'ROLES')"`
	Taken  []commandName `parser:"  @@ (',' @@)* 'FROM'"`
	Given  []commandName `parser:"| 'GRANT' ('ROLE' | 'ROLES') @@ (',' @@)* 'TO' )"`
	Users  []commandName `parser:"@@ (',' @@)*"`
}

func (g *grantRoles) build(p *parser) ast.Statement {
	return &ast.GrantRoles{Span: g.span(p), Revoke: g.Revoke, Roles: buildAll(p, append(g.Taken, g.Given...)), Users: buildAll(p, g.Users)}
}
