package apoc

import (
	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

func atomicProcedures() []procedure {
	// change may overwrite old, to say what is reported.
	atomic := func(name, doc string, operands params, change func(p *proc, entity value, old *value, operands []value) value) procedure {
		return procedure{
			name: "atomic." + name, writes: true, doc: doc,
			args:    append(append(params{anyArg("container"), textArg("propertyName")}, operands...), optionalInt("retryAttempts", 5)),
			columns: params{anyArg("container"), textArg("property"), anyArg("oldValue"), anyArg("newValue")},
			call: func(p *proc, args []value) {
				entity, key := args[0], textOf(args[1])
				if !isEntity(entity) {
					refuse("expected a node or a relationship, but got %s", entity.Brief())
				}
				p.lock(p.stored(entity.Kind(), entity))
				old := got(p.Property(entity, key))
				if old.IsNull() {
					refuse("there is no property %s", args[1].Brief())
				}
				changed := change(p, entity, &old, args[2:])
				p.setProperty(entity, key, changed)
				p.yield(entity, args[1], old, changed)
			},
		}
	}
	arithmetic := func(name, doc string, op func(a, b value) (value, error)) procedure {
		return atomic(name, doc, params{param("number", types.NumberType)}, func(_ *proc, _ value, old *value, operands []value) value {
			amount := operands[0]
			if !old.IsNumber() || amount.IsNull() {
				refuse("expected two numbers, but got %s and %s", old.Brief(), amount.Brief())
			} else if old.Kind() == types.KindInt {
				amount = types.Int(amount.Truncated())
			}
			return got(op(*old, amount))
		})
	}
	return []procedure{
		arithmetic("add", "Locks a node or relationship, and adds to a property that it has. An integer stays one.", types.Add),
		arithmetic("subtract", "`apoc.atomic.add` for a subtraction.", types.Sub),
		atomic("concat", "Appends to the text of a property.", params{textArg("string")}, func(p *proc, _ value, old *value, operands []value) value {
			*old = types.String(p.display(*old))
			return got(types.Add(*old, types.String(textOf(operands[0]))))
		}),
		atomic("insert", "Inserts an item into a property, which becomes a list.", params{intArg("position"), anyArg("value")},
			func(p *proc, _ value, old *value, operands []value) value {
				list := p.asList(*old)
				return p.splice(list, position(operands[0], types.MaxSize, list.Len()), 0, operands[1])
			}),
		atomic("remove", "Removes an item from a list in a property.", params{intArg("position")},
			func(p *proc, _ value, old *value, operands []value) value {
				if !old.IsList() {
					refuse("expected a list, but got %s", old.Brief())
				}
				return p.splice(*old, position(operands[0], int64(old.Len()), old.Len()), 1)
			}),
		atomic("update", "Sets a property to an expression, in which `n` is the node or relationship.", params{textArg("operation")},
			func(p *proc, entity value, _ *value, operands []value) (result value) {
				query := procedures.Nested{Text: "WITH $container AS n RETURN " + textOf(operands[0]), Params: types.MapOf(fields{"container": entity}).Map()}
				p.run(query, func(_ []string, row []value) { result = row[0] })
				return result
			}),
	}
}

// position refuses an index that is not below a limit, and keeps one that is within a length.
func position(index value, limit int64, length int) int64 {
	if index.IsNull() || index.Int() < 0 || index.Int() >= limit {
		refuse("the position %s is outside a list of %d items", index.Brief(), length)
	}
	return min(index.Int(), int64(length))
}
