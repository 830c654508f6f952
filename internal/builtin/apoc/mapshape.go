package apoc

import (
	"strings"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

func mapShapes() []function {
	delimited, grouped := params{theMap, optionalText("delimiter", ".")}, params{listArg("values"), textArg("key")}
	return []function{
		{
			name: "map.flatten", args: delimited, returns: types.MapType,
			doc: "Lifts the entries of inner maps, joining their keys.", example: "({a: {b: 1}})", want: "{`a.b`: 1}",
			eval: func(ctx *functions.Context, args []value) (value, error) {
				f := flattener{delimiter: args[1].Str(), flat: map[string]value{}, held: holding{guard: ctx.Guard}}
				defer f.held.release()
				err := f.add("", args[0].Map())
				return types.MapOf(f.flat), err
			},
		},
		{
			name: "map.unflatten", args: delimited, returns: types.MapType,
			doc: "The reverse of `apoc.map.flatten`.", example: "({`a.b`: 1, `a.c`: 2})", want: "{a: {b: 1, c: 2}}",
			eval: func(_ *functions.Context, args []value) (value, error) {
				if args[1].Str() == "" {
					return types.Null, refuse("the delimiter must not be empty")
				}
				return unflatten(args[0].Map(), args[1].Str(), types.MaxDepth)
			},
		},
		{
			name: "map.groupBy", args: grouped, returns: types.MapType,
			doc:     "Maps, nodes or relationships by the text of one property; the last wins.",
			example: "([{k: 'a', n: 1}, {k: 'a', n: 2}], 'k')", want: "{a: {k: 'a', n: 2}}",
			eval: grouping(func(group []value) value { return group[len(group)-1] }),
		},
		{
			name: "map.groupByMulti", args: grouped, returns: types.MapType,
			doc:     "`apoc.map.groupBy` with a list for each text.",
			example: "([{k: 'a'}, {k: 'a'}, {}], 'k')", want: "{a: [{k: 'a'}, {k: 'a'}]}", eval: grouping(types.List),
		},
	}
}

type flattener struct {
	delimiter string
	flat      map[string]value
	held      holding
}

func (f *flattener) add(prefix string, m *types.Map) error {
	for key, v := range allEntries(m) {
		err := f.held.add(int64(len(prefix)+len(key)+len(f.delimiter)) + 2*types.ValueSize)
		if err == nil && v.Kind() == types.KindMap {
			err = f.add(prefix+key+f.delimiter, v.Map())
		} else {
			f.flat[prefix+key] = v
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func unflatten(m *types.Map, delimiter string, room int) (value, error) {
	if room == 0 {
		return types.Null, refuse("a key has more than %d parts", types.MaxDepth)
	}
	result, inner := map[string]value{}, map[string]*types.Map{}
	for key, v := range allEntries(m) {
		head, rest, nested := strings.Cut(key, delimiter)
		if !nested {
			result[key] = v
			continue
		}
		if inner[head] == nil {
			inner[head] = &types.Map{}
		}
		inner[head].Keys, inner[head].Values = append(inner[head].Keys, rest), append(inner[head].Values, v)
	}
	for head, group := range inner {
		if _, taken := result[head]; taken {
			return types.Null, refuse("the key %s is also the start of another", types.String(head).Brief())
		}
		nested, err := unflatten(group, delimiter, room-1)
		if err != nil {
			return types.Null, err
		}
		result[head] = nested
	}
	return types.MapOf(result), nil
}

func grouping(keep func(group []value) value) functions.Eval {
	return func(ctx *functions.Context, args []value) (value, error) {
		if err := ctx.Reserve(args[0].Size()); err != nil {
			return types.Null, err
		}
		groups := map[string][]value{}
		for _, item := range args[0].Items() {
			key, err := ctx.Property(item, args[1].Str())
			if err != nil {
				return types.Null, err
			}
			if !key.IsNull() {
				text := display(key)
				groups[text] = append(groups[text], item)
			}
		}
		result := make(map[string]value, len(groups))
		for text, group := range groups {
			result[text] = keep(group)
		}
		return types.MapOf(result), nil
	}
}
