package functions

import (
	"graphd/internal/builtin/functions/regex"
	"graphd/internal/types"
)

// Matches is Cypher's =~: whether a pattern in Java's syntax matches all of a string.
func (c *Context) Matches(text, pattern types.Value) (types.Value, error) {
	if text.Kind() != types.KindString || pattern.IsNull() {
		return types.Null, nil
	}
	if pattern.Kind() != types.KindString {
		return types.Null, types.Errorf(types.TypeError, "InvalidArgumentType", "A regular expression must be a string, got: %s", pattern.Brief())
	}
	if c.lastPattern == nil || c.lastPattern.String() != pattern.Str() {
		const compiledBytesPerByte = 512
		if err := c.Guard.Allow(compiledBytesPerByte * pattern.Size()); err != nil {
			return types.Null, err
		}
		compiled, err := regex.Compile(pattern.Str())
		if err != nil {
			return types.Null, err
		}
		c.lastPattern = compiled
	}
	matched, err := c.lastPattern.Match(c.Guard, text.Str())
	return types.Bool(matched), err
}
