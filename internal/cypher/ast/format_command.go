package ast

import (
	"strings"
)

func (f *formatter) command(statement Statement) {
	switch c := statement.(type) {
	case *CreateIndex:
		f.createIndex(c)
	case *CreateConstraint:
		f.createConstraint(c)
	case *DropIndex:
		f.drop("INDEX", c.Name, c.IfExists)
	case *DropConstraint:
		f.drop("CONSTRAINT", c.Name, c.IfExists)
	case *Listing:
		join(f, " ", c.Steps)
		if c.Return != nil {
			f.text(" ")
			f.projection(c.Return)
		}
	case *CreateUser:
		f.create("USER", c.Name, c.Replace, c.IfNotExists)
		f.userSettings(&c.UserSettings)
	case *AlterUser:
		f.name("ALTER USER ", c.Name)
		f.when(c.IfExists, " IF EXISTS")
		f.when(c.RemoveHomeDatabase, " REMOVE HOME DATABASE")
		f.userSettings(&c.UserSettings)
	case *RenameUser:
		f.name("RENAME USER ", c.Name)
		f.when(c.IfExists, " IF EXISTS")
		f.name(" TO ", c.To)
	case *DropUser:
		f.drop("USER", c.Name, c.IfExists)
	case *ChangePassword:
		f.password("ALTER CURRENT USER SET PASSWORD FROM ", c.Old)
		f.password(" TO ", c.New)
	case *GrantRoles:
		verb, preposition := "GRANT ROLE ", " TO "
		if c.Revoke {
			verb, preposition = "REVOKE ROLE ", " FROM "
		}
		f.name(verb, c.Roles...)
		f.name(preposition, c.Users...)
	case *CreateDatabase:
		f.create("DATABASE", c.Name, c.Replace, c.IfNotExists)
		f.name(" CLONE ", c.Source)
		f.when(c.Language != AnyLanguage, " DEFAULT LANGUAGE "+c.Language.String())
		f.optional(" OPTIONS ", c.Options)
		f.when(c.Wait, " WAIT")
	case *AlterDatabase:
		f.name("ALTER DATABASE ", c.Name)
		f.when(c.IfExists, " IF EXISTS")
		f.when(c.Language != AnyLanguage, " SET DEFAULT LANGUAGE "+c.Language.String())
		f.when(c.Language == AnyLanguage, " REMOVE DEFAULT LANGUAGE")
		f.when(c.Wait, " WAIT")
	case *DropDatabase:
		f.drop("DATABASE", c.Name, c.IfExists)
		f.when(c.Wait, " WAIT")
	}
}

// name writes the names that are not nil, the first after prefix.
func (f *formatter) name(prefix string, names ...Expr) {
	for _, name := range names {
		if literal, ok := name.(*Literal); ok {
			f.text(prefix, QuoteName(literal.Value.Str()))
		} else {
			f.optional(prefix, name)
		}
		prefix = ", "
	}
}

func (f *formatter) password(prefix string, password Expr) {
	if _, ok := password.(*Literal); ok {
		f.text(prefix, "'******'")
	} else {
		f.optional(prefix, password)
	}
}

func (f *formatter) create(what string, name Expr, replace, ifNotExists bool) {
	f.text("CREATE ")
	f.when(replace, "OR REPLACE ")
	f.text(what)
	f.name(" ", name)
	f.when(ifNotExists, " IF NOT EXISTS")
}

func (f *formatter) drop(what string, name Expr, ifExists bool) {
	f.name("DROP "+what+" ", name)
	f.when(ifExists, " IF EXISTS")
}

func (f *formatter) userSettings(s *UserSettings) {
	if s.Encrypted {
		f.password(" SET ENCRYPTED PASSWORD ", s.Password)
	} else {
		f.password(" SET PASSWORD ", s.Password)
	}
	if s.ChangeRequired != nil {
		f.text(" SET PASSWORD CHANGE")
		f.when(!*s.ChangeRequired, " NOT")
		f.text(" REQUIRED")
	}
	if s.Suspended != nil {
		f.when(*s.Suspended, " SET STATUS SUSPENDED")
		f.when(!*s.Suspended, " SET STATUS ACTIVE")
	}
	f.name(" SET HOME DATABASE ", s.HomeDatabase)
}

func (f *formatter) schemaPattern(t *SchemaTarget) {
	inside := "e"
	if len(t.Tokens) > 0 {
		inside += ":" + quoteNames(t.Tokens, "", "|")
	}
	f.when(t.OnRels, " FOR ()-["+inside+"]-()")
	f.when(!t.OnRels, " FOR ("+inside+")")
}

func (f *formatter) createIndex(c *CreateIndex) {
	f.create(string(c.Kind)+" INDEX", c.Name, false, c.IfNotExists)
	f.schemaPattern(&c.SchemaTarget)
	switch {
	case c.Kind == LookupIndex && c.OnRels:
		f.text(" ON EACH type(e)")
	case c.Kind == LookupIndex:
		f.text(" ON EACH labels(e)")
	case c.Kind == FulltextIndex:
		f.text(" ON EACH [", quoteNames(c.Keys, "e.", ", "), "]")
	case c.Kind == VectorIndex && len(c.Keys) > 1:
		f.text(" ON (e.", QuoteName(c.Keys[0]), ") WITH [", quoteNames(c.Keys[1:], "e.", ", "), "]")
	default:
		f.text(" ON (", quoteNames(c.Keys, "e.", ", "), ")")
	}
	f.optional(" OPTIONS ", c.Options)
}

func (f *formatter) createConstraint(c *CreateConstraint) {
	f.create("CONSTRAINT", c.Name, false, c.IfNotExists)
	f.schemaPattern(&c.SchemaTarget)
	f.text(" REQUIRE (", quoteNames(c.Keys, "e.", ", "), ") IS ", string(c.Kind))
	if c.Kind == TypeConstraint {
		f.text(" ", c.Type.String())
	}
	f.optional(" OPTIONS ", c.Options)
}

func (f *formatter) show(s *Show) {
	verb, noun, _ := strings.Cut(string(s.Kind), " ")
	only := s.Only
	switch ConstraintKind(only) {
	case ExistenceConstraint:
		only = "EXISTENCE"
	case TypeConstraint:
		only = "PROPERTY TYPE"
	default:
	}
	f.text(strings.Join(strings.Fields(verb+" "+s.Entity+" "+only+" "+noun), " "))
	if s.Kind == ShowDatabases {
		f.name(" ", s.Names)
	} else {
		f.optional(" ", s.Names)
	}
	f.when(s.Executable, " EXECUTABLE")
	f.when(s.User != "", " BY "+QuoteName(s.User))
	f.when(s.WithUsers, " WITH USERS")
	f.when(s.WithAuth, " WITH AUTH")
	f.yields(s.YieldAll, s.Yields)
	if s.Then != nil {
		f.modifiers(s.Then)
	}
}
