package apoc

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"graphd/internal/types"
)

// config reads a map of options as leniently as APOC does: a null counts as absent, an unknown
// key is passed over, and a number or a boolean may be given as text.
type config struct {
	c     *call
	given value
}

func (c *call) config(options value) config { return config{c, options} }

// get returns the value of the first of the keys that is given, or null.
func (o config) get(want types.Type, keys ...string) value {
	for _, key := range keys {
		if v := entry(o.given, key); !v.IsNull() {
			if !want.Contains(v) {
				refuse("the option %s must be %s, but it was %s", key, want, v.Brief())
			}
			return v
		}
	}
	return types.Null
}

// unsupported refuses the options of APOC's that would change the answer, and that graphd lacks.
func (o config) unsupported(keys ...string) {
	for _, key := range keys {
		if o.flag(key, false) {
			refuse("the option %s is not supported", key)
		}
	}
}

func (o config) flag(key string, fallback bool) bool {
	if v := entry(o.given, key); !v.IsNull() {
		return truthy(v)
	}
	return fallback
}

func truthy(v value) bool {
	text, hasText := v.Text()
	spelt := hasText && slices.Contains([]string{"", "false", "no", "0"}, strings.ToLower(text))
	return !v.IsNull() && !spelt && (!v.IsNumber() || v.Truncated() != 0)
}

// number also takes a float, which is what JavaScript sends for any number.
func (o config) number(key string, fallback, least int64) int64 {
	v := o.get(types.NumberType.Union(types.StringType), key)
	if v.IsNull() {
		return fallback
	}
	if !v.IsNumber() {
		f, err := strconv.ParseFloat(v.Str(), 64)
		if err != nil {
			refuse("the option %s must be a number, but it was %s", key, v.Brief())
		}
		v = types.Float(f)
	}
	if v.Truncated() < least {
		refuse("the option %s must be at least %d, but it was %s", key, least, v)
	}
	return v.Truncated()
}

func (o config) text(key, fallback string) string {
	return cmp.Or(textOf(o.get(types.StringType, key)), fallback)
}

// choice returns which of the choices, in any letter case, an option names; the first is the default.
func (o config) choice(key string, choices ...string) string {
	return oneOf("the option "+key, o.text(key, choices[0]), choices...)
}

func oneOf(what, given string, choices ...string) string {
	i := slices.IndexFunc(choices, func(choice string) bool { return strings.EqualFold(choice, given) })
	if i < 0 {
		refuse("%s must be one of %s, but it was %s", what, strings.Join(choices, ", "), types.String(given).Brief())
	}
	return choices[i]
}

func (o config) set(keys ...string) map[string]bool { return o.c.textSet(o.get(stringsType, keys...)) }

func (o config) inner(key string) config { return config{o.c, o.get(types.MapType, key)} }

// nameFilter is a pair of options that include and exclude names.
type nameFilter struct {
	include, exclude map[string]bool
}

func (f nameFilter) allows(name string) bool {
	return (len(f.include) == 0 || f.include[name]) && !f.exclude[name]
}
