package apoc

import (
	"cmp"
	"slices"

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
	*proc
	rules       []propertyRule // longest pattern first, so that `.*` comes last
	alwaysLists bool
}

type propertyRule struct {
	pattern, way string
}

func (p *proc) propertyPolicy(options config) propertyPolicy {
	policy := propertyPolicy{proc: p, alwaysLists: options.flag("singleElementAsArray", false)}
	given := options.get(types.StringType.Union(types.MapType), "properties")
	if given.Kind() == types.KindString {
		given = types.MapOf(fields{"(?s).*": given})
	}
	for pattern, name := range allEntries(entries(given)) {
		way := oneOf("the option properties", textOf(name), overwrite, "override", discard, combine)
		policy.rules = append(policy.rules, propertyRule{pattern, way})
	}
	sortStable(p.call, policy.rules, func(a, b propertyRule) int { return cmp.Compare(len(b.pattern), len(a.pattern)) })
	return policy
}

// way prefers a rule that names the key to one that matches it. fallback applies
// only if no rules were given.
func (p propertyPolicy) way(key, fallback string) string {
	if len(p.rules) == 0 {
		return fallback
	}
	if i := slices.IndexFunc(p.rules, func(r propertyRule) bool { return r.pattern == key }); i >= 0 {
		return p.rules[i].way
	}
	for _, rule := range p.rules {
		if got(p.Matches(types.String(key), types.String(rule.pattern))).IsTrue() {
			return rule.way
		}
	}
	return overwrite
}

// apply merges properties into those of target.
func (p propertyPolicy) apply(target, incoming value, fallback string) {
	defer p.releaseTo(p.held)
	p.setProperties(target, p.changes(target, incoming, fallback))
}

// changes returns the properties to set on an entity or a map.
func (p propertyPolicy) changes(target, incoming value, fallback string) value {
	changes := fields{}
	for key, v := range allEntries(incoming.Map()) {
		switch way, old := p.way(key, fallback), got(p.Property(target, key)); {
		case old.IsNull() || way != discard && way != combine:
			changes[key] = v
		case way == combine:
			changes[key] = p.combined(old, v)
		}
	}
	return p.mapOf(changes)
}

// combined returns the different values and items in a and b, as strings if they are of several types.
func (p propertyPolicy) combined(a, b value) value {
	all := p.tallyBy(identical, slices.Concat(p.items(p.asList(a)), p.items(p.asList(b)))).values
	if len(all) == 1 && !p.alwaysLists {
		return all[0]
	}
	if slices.ContainsFunc(all, func(v value) bool { return v.Kind() != all[0].Kind() }) {
		return listOf(p.call, all, func(v value) value { return types.String(p.display(v)) })
	}
	return types.List(all)
}

// foldRel deletes a relationship and merges its properties into those of another.
func (p propertyPolicy) foldRel(kept, rel value) {
	props := p.properties(rel)
	p.delete(rel)
	p.apply(kept, props, combine)
}
