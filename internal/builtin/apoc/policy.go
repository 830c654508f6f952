package apoc

import (
	"cmp"
	"slices"
	"strings"

	"graphd/internal/builtin/procedures"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// The ways to settle a property that two merged entities both have.
const (
	overwrite = "overwrite"
	discard   = "discard"
	combine   = "combine"
)

// propertyPolicy tells the way for each key.
type propertyPolicy struct {
	rules       []propertyRule // longest pattern first, so that `.*` comes last
	alwaysLists bool
}

type propertyRule struct {
	pattern, way string
}

func readPropertyPolicy(c *config) propertyPolicy {
	p := propertyPolicy{alwaysLists: c.flag("singleElementAsArray", false)}
	given := c.get(types.StringType.Union(types.MapType), "properties")
	if given.Kind() == types.KindString {
		given = types.MapOf(map[string]value{"(?s).*": given})
	}
	for i, pattern := range entries(given).Keys {
		way, _ := given.Map().Values[i].Text()
		if way = strings.ToLower(way); way == "override" {
			way = overwrite
		}
		if way != overwrite && way != discard && way != combine {
			c.fail("the option properties takes overwrite, discard or combine, but not %s", given.Map().Values[i].Brief())
		}
		p.rules = append(p.rules, propertyRule{pattern, way})
	}
	slices.SortStableFunc(p.rules, func(a, b propertyRule) int { return cmp.Compare(len(b.pattern), len(a.pattern)) })
	return p
}

// way prefers a rule that names the key to one that matches it. fallback applies
// only if no rules were given.
func (p propertyPolicy) way(ctx *procedures.Context, key, fallback string) (string, error) {
	if len(p.rules) == 0 {
		return fallback, nil
	}
	if i := slices.IndexFunc(p.rules, func(r propertyRule) bool { return r.pattern == key }); i >= 0 {
		return p.rules[i].way, nil
	}
	for _, rule := range p.rules {
		if matched, err := ctx.Matches(types.String(key), types.String(rule.pattern)); err != nil || matched.IsTrue() {
			return rule.way, err
		}
	}
	return overwrite, nil
}

// apply merges properties into those of target.
func (p propertyPolicy) apply(ctx *procedures.Context, target value, incoming storage.Props, fallback string) error {
	var props []storage.Prop
	own := propsOf(ctx.Graph, target)
	for key, v := range incoming.All() {
		way, err := p.way(ctx, ctx.Graph.Names().KeyName(key), fallback)
		if err != nil {
			return err
		}
		switch old := own.Get(key); {
		case way == discard && !old.IsNull():
			continue
		case way == combine && (!old.IsNull() || p.alwaysLists):
			v = p.combined(old, v)
		}
		props = append(props, storage.Prop{Key: key, Value: v})
	}
	return setProps(ctx.Tx, target, props)
}

// combined returns the different values and items in a and b. If no property can
// hold them together, it returns them as strings.
func (p propertyPolicy) combined(a, b value) value {
	var all []value
	for _, v := range []value{a, b} {
		if v.IsList() {
			all = append(all, v.Items()...)
		} else if !v.IsNull() {
			all = append(all, v)
		}
	}
	if all = distinct(all); len(all) == 1 && !p.alwaysLists {
		return all[0]
	}
	if types.CheckStorable(types.List(all)) != nil {
		for i, v := range all {
			all[i] = types.String(display(v))
		}
	}
	return types.List(all)
}

// foldRel deletes a relationship and merges its properties into those of another.
func (p propertyPolicy) foldRel(ctx *procedures.Context, kept value, rel types.RelID, fallback string) error {
	props := ctx.Graph.RelProps(rel)
	if err := ctx.Tx.DeleteRel(rel); err != nil {
		return err
	}
	return p.apply(ctx, kept, props, fallback)
}
