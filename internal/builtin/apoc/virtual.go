package apoc

import (
	"sync/atomic"

	"github.com/google/uuid"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

// virtualIDs counts the virtual entities that have been made, so that no two are equal.
var virtualIDs atomic.Int64

// nextVirtualID starts far below the ids that db.schema.visualization gives.
func nextVirtualID() int64 { return -(1<<32 + virtualIDs.Add(1)) }

var (
	virtualNodeArgs = params{textsArg("labels"), optionalMap("props")}
	virtualRelArgs  = params{nodeArg("from"), textArg("relType"), mapArg("props"), nodeArg("to")}
)

func virtualFunctions() []function {
	return []function{
		{
			name: "create.vNode", args: virtualNodeArgs, returns: types.NodeType, volatile: true,
			doc: "A virtual node: one that is in no graph.", example: "(['Port'], {name: 'Hull'}).name", want: "'Hull'", eval: virtualNode,
		},
		{
			name: "create.vRelationship", args: virtualRelArgs, returns: types.RelType, volatile: true,
			doc: "A virtual relationship.", given: exampleGraph, example: "(b, 'BACK', {hours: 21}, a).hours", want: "21", eval: virtualRel,
		},
		{
			name: "create.uuid", returns: types.StringType, volatile: true,
			doc: "A random UUID.", example: "() =~ '[0-9a-f-]{36}'", want: "true",
			eval: pure(func([]value) value { return types.String(uuid.NewString()) }),
		},
	}
}

func virtualProcedures() []procedure {
	once := func(eval functions.Eval) procedureCall {
		return unwinding(func(ctx *functions.Context, args []value) (value, error) {
			entity, err := eval(ctx, args)
			return types.List([]value{entity}), err
		})
	}
	return []procedure{
		{name: "create.vNode", args: virtualNodeArgs, columns: nodeColumn, doc: "A virtual node.", call: once(virtualNode)},
		{name: "create.vRelationship", args: virtualRelArgs, columns: relColumn, doc: "A virtual relationship.", call: once(virtualRel)},
	}
}

// virtualProps allows what a stored entity may hold. Entities within entities
// would nest beyond the reach of types.MaxDepth.
func virtualProps(props value) (*types.Map, error) {
	for _, v := range props.Map().Values {
		if err := types.CheckStorable(v); err != nil {
			return nil, err
		}
	}
	return filterMap(props.Map(), func(_ string, v value) bool { return !v.IsNull() }).Map(), nil
}

func virtualNode(_ *functions.Context, args []value) (value, error) {
	labels, err := texts(args[0])
	if err != nil {
		return types.Null, err
	}
	props, err := virtualProps(args[1])
	return types.VirtualNode(&types.Virtual{ID: nextVirtualID(), Labels: labels, Props: props}), err
}

func virtualRel(_ *functions.Context, args []value) (value, error) {
	props, err := virtualProps(args[2])
	return types.VirtualRel(&types.Virtual{ID: nextVirtualID(), Type: args[1].Str(), Start: args[0], End: args[3], Props: props}), err
}
