package gds

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"graphd/internal/types"
)

// option is one key of a configuration map.
type option struct {
	name, doc string
	takes     string // what it accepts, for errors and the reference
	// parse returns a value that is not null in its normal form, or false.
	parse     func(c *call, v value) (value, bool)
	fallback  value
	mandatory bool
	echoNull  bool // the configuration column has it even when it is null
}

func (o option) or(fallback value) option {
	o.fallback = fallback
	return o
}

func (o option) required() option {
	o.mandatory = true
	return o
}

func (o option) echoed() option {
	o.echoNull = true
	return o
}

func kindOption(name, doc, takes string, kind types.Kind) option {
	return option{name: name, doc: doc, takes: takes, parse: func(_ *call, v value) (value, bool) { return v, v.Kind() == kind }}
}

func flag(name, doc string) option {
	return kindOption(name, doc, "a boolean", types.KindBool).or(types.False)
}

func mapOption(name, doc string) option { return kindOption(name, doc, "a map", types.KindMap) }

// anyOption leaves the checking to whoever reads it.
func anyOption(name, doc, takes string) option {
	return option{name: name, doc: doc, takes: takes, parse: func(_ *call, v value) (value, bool) { return v, true }}
}

func asName(_ *call, v value) (value, bool) {
	if v.Kind() != types.KindString || strings.TrimSpace(v.Str()) == "" {
		return v, false
	}
	return types.String(strings.Clone(v.Str())), true // a projection may keep it longer than the client's message
}

func nameOption(name, doc string) option {
	return option{name: name, doc: doc, takes: "a name", parse: asName}
}

// asInteger accepts a whole float too, as JavaScript's numbers arrive so.
func asInteger(_ *call, v value) (value, bool) {
	if v.Kind() == types.KindFloat && float64(v.Truncated()) == v.Float() {
		return types.Int(v.Truncated()), true
	}
	return v, v.Kind() == types.KindInt
}

func longOption(name, doc string) option {
	return option{name: name, doc: doc, takes: "an integer", parse: asInteger}
}

func intOption(name, doc string, least int64) option {
	return option{name: name, doc: doc, takes: fmt.Sprintf("an integer from %d", least), parse: func(c *call, v value) (value, bool) {
		v, ok := asInteger(c, v)
		return v, ok && v.Int() >= least && v.Int() <= math.MaxInt32
	}}
}

func floatOption(name, doc string, fallback float64, takes string, allowed func(float64) bool) option {
	return option{name: name, doc: doc, takes: takes, fallback: types.Float(fallback), parse: func(_ *call, v value) (value, bool) {
		if !v.IsNumber() || !allowed(v.Number()) {
			return v, false
		}
		return types.Float(v.Number()), true
	}}
}

func numberOption(name, doc string, fallback float64) option {
	return floatOption(name, doc, fallback, "a number", func(x float64) bool { return !math.IsNaN(x) })
}

func sizeOption(name, doc string, fallback float64) option {
	return floatOption(name, doc, fallback, "a number from 0", func(x float64) bool { return x >= 0 })
}

func shareOption(name, doc string, fallback float64) option {
	return floatOption(name, doc, fallback, "a number from 0 to 1", func(x float64) bool { return x >= 0 && x <= 1 })
}

// choice takes one of some words, in any letter case. The first is the default.
func choice(name, doc string, words ...string) option {
	o := option{name: name, doc: doc, takes: "one of " + strings.Join(words, ", "), fallback: types.String(words[0])}
	o.parse = func(_ *call, v value) (value, bool) {
		for _, word := range words {
			if v.Kind() == types.KindString && strings.EqualFold(v.Str(), word) {
				return types.String(word), true
			}
		}
		return v, false
	}
	return o
}

func asNode(c *call, v value) (value, bool) {
	if v.Kind() == types.KindNode {
		return types.Int(v.EntityID()), true
	}
	return asInteger(c, v)
}

func nodeOption(name, doc string) option {
	return option{name: name, doc: doc, takes: "a node or its id", parse: asNode}
}

// listOption takes a list of items, or one item for a list of it.
func listOption(name, doc, takes string, item func(*call, value) (value, bool)) option {
	return option{name: name, doc: doc, takes: takes, fallback: emptyList, parse: func(c *call, v value) (_ value, ok bool) {
		if !v.IsList() {
			v = types.List([]value{v})
		}
		c.Must(c.ReserveItems(v.Len()))
		items := make([]value, v.Len())
		for i := range items {
			c.Step(0)
			if items[i], ok = item(c, v.At(i)); !ok {
				return v, false
			}
		}
		return types.List(items), true
	}}
}

func nodesOption(name, doc string) option { return listOption(name, doc, "nodes or their ids", asNode) }
func namesOption(name, doc string) option { return listOption(name, doc, "names", asName) }

// read returns the normal form of what was given for the option, which may be null.
func (o option) read(c *call, given value) value {
	if given.IsNull() {
		if o.mandatory {
			c.Fail("No value specified for the mandatory configuration parameter `%s`", o.name)
		}
		return o.fallback
	}
	v, ok := o.parse(c, given)
	if !ok {
		c.Fail("The value of `%s` must be %s, but it was %s.", o.name, o.takes, given.Brief())
	}
	return v
}

// config holds the values of options, without those that are null and not echoed.
type config fields

// configure reads a map, or null, whose keys may be in any letter case.
func (c *call) configure(given value, options ...option) config {
	raw := make([]value, len(options))
	for key, v := range entries(given) {
		i := slices.IndexFunc(options, func(o option) bool { return strings.EqualFold(o.name, key) })
		if i >= 0 {
			raw[i] = v
		} else if !v.IsNull() {
			c.Fail("Unexpected configuration key: %s. The keys are: %s.", key, strings.Join(optionNames(options), ", "))
		}
	}
	values := config{}
	for i, o := range options {
		if v := o.read(c, raw[i]); !v.IsNull() || o.echoNull {
			values[o.name] = v
		}
	}
	return values
}

func optionNames(options []option) (names []string) {
	for _, o := range options {
		names = append(names, o.name)
	}
	slices.Sort(names)
	return names
}

// entries yields those of a map, and nothing for null.
func entries(m value) func(func(string, value) bool) {
	return func(yield func(string, value) bool) {
		for i := 0; !m.IsNull() && i < len(m.Map().Keys) && yield(m.Map().Keys[i], m.Map().Values[i]); {
			i++
		}
	}
}

func (c config) has(name string) bool       { return !c[name].IsNull() }
func (c config) is(name string) bool        { return c[name].IsTrue() }
func (c config) int(name string) int        { return int(c[name].Int()) }
func (c config) float(name string) float64  { return c[name].Number() }
func (c config) text(name string) string    { return textOf(c[name]) }
func (c config) names(name string) []string { return textsOf(c[name]) }
func (c config) value() value               { return types.MapOf(c) }

// textOf returns "" for null.
func textOf(v value) string {
	if v.IsNull() {
		return ""
	}
	return v.Str()
}

func textsOf(list value) (texts []string) {
	for _, item := range list.Items() {
		texts = append(texts, item.Str())
	}
	return texts
}

// namesIn reads an argument that is a name or a list of names.
func (c *call) namesIn(argument string, v value) []string {
	return textsOf(namesOption(argument, "").required().read(c, v))
}

// nameIn reads an argument that is a name.
func (c *call) nameIn(argument string, v value) string {
	return nameOption(argument, "").required().read(c, v).Str()
}
