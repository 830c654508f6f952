package gds

import (
	"iter"
	"slices"

	"graphd/internal/builtin/gds/projection"
	"graphd/internal/types"
)

var aggregationOption = choice("aggregation", "", string(projection.Default), string(projection.None), string(projection.Single),
	string(projection.Sum), string(projection.Min), string(projection.Max), string(projection.Count))

// keyed yields the entries of what is a name, a map or a list of those. For a name, the value is what plain gives.
func (c *call) keyed(what string, v value, plain func(name string) value) iter.Seq2[string, value] {
	return func(yield func(string, value) bool) {
		items := v
		if !v.IsList() {
			items = types.List([]value{v})
		}
		for i := range items.Len() {
			item := items.At(i)
			switch c.Step(1); item.Kind() {
			case types.KindString:
				item = types.MapOf(fields{item.Str(): plain(item.Str())})
			case types.KindMap:
			default:
				c.Fail("`%s` must be a name, a map or a list of those, but it has %s.", what, item.Brief())
			}
			for key, entry := range entries(item) {
				if !yield(c.nameIn(what, types.String(key)), entry) {
					return
				}
			}
		}
	}
}

// expanded reads an entry that is a map of options, or else just the value of the one called source.
func (c *call) expanded(name string, entry value, source string, options ...option) config {
	if entry.Kind() != types.KindMap {
		entry = types.MapOf(fields{source: entry})
	}
	return c.configure(entry, append(options, nameOption(source, "").or(types.String(name)))...)
}

// parseSpec reads the options of a native projection, and puts them in their normal form.
func (c *call) parseSpec(values config) *projection.Spec {
	spec := &projection.Spec{Validate: values.is(validateOption.name)}
	spec.Nodes = c.parseMappings(values, "node", "label")
	spec.Relationships = c.parseMappings(values, "relationship", "type", orientationOption, aggregationOption, flag("indexInverse", ""))
	if len(spec.Nodes) == 0 {
		c.Fail("An empty node projection was given; at least one node label must be projected.")
	}
	return spec
}

func (c *call) parseMappings(values config, side, source string, options ...option) (mappings []projection.Mapping) {
	onRelationships, described := len(options) > 0, fields{}
	options = append(options, anyOption("properties", "", "").or(emptyMap))
	for name, entry := range c.keyed(side+"Projection", values[side+"Projection"], types.String) {
		given := c.expanded(name, entry, source, options...)
		if name == projection.Star {
			name = projection.All
		}
		if _, repeated := described[name]; repeated {
			c.Fail("Duplicate key: `%s`", name)
		}
		m := projection.Mapping{
			Name: name, Source: given.text(source),
			Orientation: projection.Orientation(given.text("orientation")), Aggregation: projection.Aggregation(given.text("aggregation")),
		}
		m.Properties, given["properties"] = c.parseProperties(onRelationships, m.Aggregation, given["properties"], values[side+"Properties"])
		mappings, described[name] = append(mappings, m), given.value()
	}
	values[side+"Projection"], values[side+"Properties"] = types.MapOf(described), emptyMap
	return mappings
}

func (c *call) parseProperties(onRelationships bool, inherited projection.Aggregation, lists ...value) ([]projection.PropertyMapping, value) {
	options := []option{anyOption("defaultValue", "", "").echoed()}
	if onRelationships {
		options = append(options, aggregationOption.or(types.String(string(inherited))))
	}
	var mappings []projection.PropertyMapping
	described := fields{}
	for _, list := range lists {
		for name, entry := range c.keyed("properties", list, types.String) {
			given := c.expanded(name, entry, "property", slices.Clip(options)...)
			if earlier, repeated := described[name]; repeated {
				if !types.Equivalent(earlier, given.value()) {
					c.Fail("Duplicate property key `%s`", name)
				}
				continue
			}
			described[name] = given.value()
			mappings = append(mappings, projection.PropertyMapping{
				Name: name, Source: given.text("property"), Default: given["defaultValue"],
				Aggregation: projection.Aggregation(given.text("aggregation")),
			})
		}
	}
	return mappings, types.MapOf(described)
}
