package apoc

import (
	"cmp"
	"slices"
	"strings"

	"graphd/internal/types"
)

// config reads a map of options. A null counts as absent. It remembers the first
// fault and the keys that were asked for, so that check can refuse all others.
type config struct {
	given *types.Map
	known []string
	err   error
}

func newConfig(options value) *config { return &config{given: entries(options)} }

// get returns the value of the first of the keys that is given, or null.
func (c *config) get(want types.Type, keys ...string) value {
	c.known = append(c.known, keys...)
	for _, key := range keys {
		switch v, _ := c.given.Get(key); {
		case v.IsNull():
		case !want.Contains(v):
			c.fail("the option %s must be %s, but it was %s", key, want, v.Brief())
		default:
			return v
		}
	}
	return types.Null
}

func (c *config) fail(format string, args ...any) { c.err = cmp.Or(c.err, refuse(format, args...)) }

// ignore accepts options that cannot change the answer.
func (c *config) ignore(keys ...string) { c.known = append(c.known, keys...) }

func (c *config) flag(key string, fallback bool) bool {
	if v := c.get(types.BoolType, key); !v.IsNull() {
		return v.Bool()
	}
	return fallback
}

// number also takes a float, which is what JavaScript sends for any number.
func (c *config) number(key string, fallback, least int64) int64 {
	v := c.get(types.NumberType, key)
	if v.IsNull() {
		return fallback
	}
	if v.Truncated() < least {
		c.fail("the option %s must be at least %d, but it was %s", key, least, v)
	}
	return v.Truncated()
}

func (c *config) text(key string) string { return textOf(c.get(types.StringType, key)) }

// choice returns which of the choices, in any letter case, an option names; the first is the default.
func (c *config) choice(key string, choices ...string) string {
	given := cmp.Or(c.text(key), choices[0])
	i := slices.IndexFunc(choices, func(choice string) bool { return strings.EqualFold(choice, given) })
	if i < 0 {
		c.fail("the option %s must be one of %s, but it was %s", key, strings.Join(choices, ", "), types.String(given).Brief())
	}
	return choices[max(i, 0)]
}

func (c *config) texts(keys ...string) []string {
	all, err := texts(c.get(stringsType, keys...))
	c.err = cmp.Or(c.err, err)
	return all
}

// check returns the first fault in the options, once all have been read.
func (c *config) check() error {
	for _, key := range c.given.Keys {
		if !slices.Contains(c.known, key) {
			c.fail("the option %s is not supported; the options are %s", types.String(key).Brief(), strings.Join(c.known, ", "))
		}
	}
	return c.err
}

// nameFilter is a pair of options that include and exclude names.
type nameFilter struct {
	include, exclude []string
}

func (f nameFilter) allows(name string) bool {
	return (len(f.include) == 0 || slices.Contains(f.include, name)) && !slices.Contains(f.exclude, name)
}
