package engine

import (
	"cmp"
	"errors"

	"graphd/internal/builtin/procedures"
	"graphd/internal/cypher"
	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// Language is a version of Cypher. The zero value reads a text as Cypher 5 if it is valid as
// that, and otherwise as Cypher 25.
type Language = ast.Language

// ParseLanguage reads "auto", "5" or "25". The empty string is "auto".
func ParseLanguage(name string) (Language, error) {
	language, known := map[string]Language{"": ast.AnyLanguage, "auto": ast.AnyLanguage, "5": ast.Cypher5, "25": ast.Cypher25}[name]
	if !known {
		return language, errors.New("the default language must be auto, 5 or 25")
	}
	return language, nil
}

// Version returns the release of Neo4j that the server reports. Frameworks choose their
// queries by it, so it is a current one only where unprefixed queries are Cypher 25.
func (e *Engine) Version() string {
	if e.options.DefaultLanguage == ast.Cypher25 {
		return procedures.CurrentNeo4jVersion
	}
	return Neo4jVersion
}

// languageOf returns the language of a text without a prefix, in a session on db.
func (e *Engine) languageOf(db *database) Language {
	return cmp.Or(Language(db.store.Language()), e.options.DefaultLanguage)
}

// attempt is the outcome of reading a text in one language.
type attempt struct {
	stmt   *statement
	err    *types.Error
	parsed bool
}

// lacks returns what the attempt failed on, if the other language has that.
func (a attempt) lacks() *ast.Feature {
	feature, _ := errors.AsType[*ast.Feature](a.err)
	return feature
}

// chooseLanguage reads a text in the language of its prefix, or else in the fallback.
func chooseLanguage(text string, fallback Language, read func(Language) attempt) attempt {
	language := cmp.Or(cypher.Prefix(text), fallback)
	old := read(cmp.Or(language, ast.Cypher5))
	if old.err == nil || language == ast.Cypher25 {
		return old
	}
	lacks := old.lacks()
	if lacks != nil && lacks.Chosen || language == ast.Cypher5 && (old.parsed || lacks != nil) {
		return old
	}
	current := read(ast.Cypher25)
	switch {
	case language == ast.Cypher5:
		if current.parsed {
			_, hint := ast.NewSyntax.Refusal()
			old.err.Hint, old.err.Cause = "That is Cypher 25. "+hint, ast.NewSyntax
			old.err.Detail = old.err.Detail.As(cmp.Or(old.err.Detail.Statuses(), "42I06 42I67"))
		}
	case current.err == nil, lacks != nil:
		return current
	case !old.parsed && (current.parsed || current.err.Pos.Offset > old.err.Pos.Offset):
		return current // which understood more of the text
	}
	return old
}
