package apoc

import (
	"cmp"
	"strings"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

func treeProcedures() []procedure {
	args, columns := params{param("paths", pathsType), optionalBool("lowerCaseRels", true), optionalMap("config")}, params{mapArg("value")}
	return []procedure{
		{
			name: "paths.toJsonTree", args: args, columns: columns, call: growTrees(false),
			doc: "A nested map for each first node of some paths, in which each relationship comes once. Options: `nodes` and `rels`, " +
				"maps from a label or type to the keys to keep, or with `-` to drop; `sortPaths`.",
		},
		{
			name: "convert.toTree", args: args, columns: columns, call: growTrees(true),
			doc: "`apoc.paths.toJsonTree`, with a relationship under each way that leads to it.",
		},
	}
}

// twig is a node in a tree, with the relationship that leads to it.
type twig struct {
	node, rel value
	children  []*twig
}

func growTrees(repeats bool) body {
	return func(p *proc, args []value) {
		paths := p.withoutNulls(args[0])
		if p.config(args[2]).flag("sortPaths", true) {
			sortStable(p.call, paths, func(a, b value) int { return len(b.Path().Rels) - len(a.Path().Rels) })
		}
		roots := growForest(p.call, paths, repeats)
		if len(roots) == 0 {
			p.yield(emptyMap)
		}
		t := treeWriter{p.call, args[1].Bool(), p.config(args[2])}
		for _, root := range roots {
			p.yield(got(p.Guard.Checked(t.write(root, 0))))
		}
	}
}

func growForest(c *call, paths []value, repeats bool) []*twig {
	type key struct {
		parent *twig
		id     int64 // of the relationship, or of a root
	}
	var top twig
	known, first := map[key]*twig{}, map[key]*twig{} // first is by root and node
	child := func(parent *twig, k key, node, rel value) *twig {
		if c.step(); known[k] == nil {
			c.hold(2 * entrySize)
			known[k] = &twig{node: node, rel: rel}
			parent.children = append(parent.children, known[k])
		}
		return known[k]
	}
	for _, v := range paths {
		path := v.Path()
		root := child(&top, key{&top, path.Nodes[0].EntityID()}, path.Nodes[0], types.Null)
		for i, at := 0, root; i < len(path.Rels); i++ {
			k := key{root, path.Rels[i].EntityID()}
			if repeats {
				k.parent = at
			}
			at = child(at, k, path.Nodes[i+1], path.Rels[i])
			if place := (key{root, at.node.EntityID()}); !repeats { // it goes on from where its node first came
				first[place] = cmp.Or(first[place], at)
				at = first[place]
			}
		}
	}
	return top.children
}

type treeWriter struct {
	*call
	lowerCase bool
	options   config
}

func (t treeWriter) typeName(rel value) string {
	if t.lowerCase {
		return strings.ToLower(t.typeOf(rel))
	}
	return t.typeOf(rel)
}

func (t treeWriter) write(at *twig, depth int) value {
	if depth > types.MaxDepth {
		must(types.ErrTooDeep(types.MaxDepth))
	}
	m, labels := fields{}, t.labelsOf(at.node)
	if t.describe(m, "", at.node, t.options.inner("nodes"), labels); len(labels) > 0 {
		m["_type"] = types.String(strings.Join(labels, ":"))
	}
	if !at.rel.IsNull() {
		name := t.typeName(at.rel)
		t.describe(m, name+".", at.rel, t.options.inner("rels"), []string{name})
	}
	byType := map[string][]value{}
	for _, child := range at.children {
		name := t.typeName(child.rel)
		byType[name] = append(byType[name], t.write(child, depth+1))
	}
	for name, children := range byType {
		m[name] = types.List(children)
	}
	return types.MapOf(m)
}

// describe adds an entity's ids, and the properties that the filters of its labels or type allow.
func (t treeWriter) describe(m fields, prefix string, entity value, filters config, tokens []string) {
	keys := nameFilter{map[string]bool{}, map[string]bool{}}
	for key := range filters.set(tokens...) {
		if dropped, drops := strings.CutPrefix(key, "-"); drops {
			keys.exclude[dropped] = true
		} else {
			keys.include[key] = true
		}
	}
	t.put(m, prefix+"_id", types.Int(entity.EntityID()))
	t.put(m, prefix+"_elementId", types.String(functions.ElementID(t.DatabaseID, entity)))
	for key, v := range allEntries(t.properties(entity).Map()) {
		if keys.allows(key) {
			t.put(m, prefix+key, v)
		}
	}
}
