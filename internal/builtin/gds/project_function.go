package gds

import (
	"slices"
	"strings"
	"time"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/types"
)

func projectFunction() functions.Function {
	f := function("graph.project", types.MapType, "Projects the rows of a group under a name: a node each, or two and a relationship.",
		"('example', 1, 2).relationshipCount", "1",
		graphNameArg, required("sourceNode", types.AnyType), optional("targetNode", types.AnyType, types.Null),
		optional("dataConfig", types.AnyType, types.Null), optional("configuration", types.AnyType, types.Null))
	f.Aggregate, f.Volatile = true, true
	f.NewAggregator = func() functions.Aggregator { return &projector{} }
	return f
}

// projector is the state of the aggregating function. Its call is nil until the first row.
type projector struct {
	*call
	config
	name    string
	began   time.Time
	builder projection.Builder
}

var (
	projectorOptions = append([]option{
		namesOption("undirectedRelationshipTypes", ""), namesOption("inverseIndexedRelationshipTypes", ""), loadOptions[0],
	}, jobOptions...)
	dataKeys = []string{
		"sourceNodeLabels", "targetNodeLabels", "sourceNodeProperties", "targetNodeProperties", "relationshipType", "relationshipProperties",
	}
)

func (p *projector) Add(ctx *functions.Context, given []value) error {
	var args [5]value
	copy(args[:], given)
	if p.call == nil {
		p.call, p.began = newCall(new(*ctx)), time.Now()
	}
	p.Graph = ctx.Graph
	return p.Run(func() {
		if p.config == nil {
			p.name, p.config = p.graphName(args[0]), p.configure(p.mapIn("configuration", args[4]), projectorOptions...)
			p.Must(p.catalog().CheckFree(p.host.Identity(), p.name))
		}
		if args[0].Kind() != types.KindString || args[0].Str() != p.name {
			p.Fail("All rows of a group must have the same `graphName`, but there are `%s` and %s.", p.name, args[0].Brief())
		}
		p.addRow(args[1], args[2], p.mapIn("dataConfig", args[3]))
	})
}

// mapIn returns a map or null. A node or relationship stands for its properties.
func (p *projector) mapIn(what string, v value) value {
	m, err := p.Properties(v)
	if err != nil {
		p.Fail("`%s` must be a map, but it was %s.", what, v.Brief())
	}
	return m
}

func (p *projector) addRow(source, target, dataConfig value) {
	var data [6]value // in the order of dataKeys
	for key, v := range entries(dataConfig) {
		i := slices.Index(dataKeys, key)
		if i < 0 {
			p.Fail("Unexpected configuration key: %s. The keys are: %s.", key, strings.Join(dataKeys, ", "))
		}
		data[i] = v
	}
	properties := func(i int) *types.Map {
		if data[i].IsNull() {
			return nil
		}
		return p.mapIn(dataKeys[i], data[i]).Map()
	}
	node := func(what string, v value, end int) uint32 {
		id := p.idIn(what, v)
		if u, known := p.builder.Find(id); known {
			return u
		}
		return p.builder.AddNode(p.Work, id, p.labelsOf(v, dataKeys[end], data[end]), properties(2+end))
	}
	if from := node("sourceNode", source, 0); !target.IsNull() {
		p.builder.AddRelationship(p.Work, from, node("targetNode", target, 1), p.typeIn(dataKeys[4], data[4]), properties(5))
	}
}

// labelsOf takes true to mean the node's own labels, and false none.
func (p *projector) labelsOf(node value, what string, given value) (labels []string) {
	if given.Kind() != types.KindBool {
		return p.labelsIn(what, given)
	}
	if given.Bool() && node.Kind() == types.KindNode && node.Virtual() == nil {
		for _, label := range p.Graph.NodeLabels(node.NodeID()) {
			labels = append(labels, p.Graph.Names().LabelName(label))
		}
	}
	return labels
}

func (p *projector) Merge(aggregator functions.Aggregator) error {
	other := aggregator.(*projector)
	switch {
	case other.call == nil:
		return nil
	case p.call == nil:
		*p = *other
		return nil
	}
	defer other.Close()
	return p.Run(func() {
		if other.name != p.name {
			p.Fail("All rows of a group must have the same `graphName`, but there are `%s` and `%s`.", p.name, other.name)
		}
		p.builder.Absorb(p.Work, &other.builder)
	})
}

func (p *projector) Result(*functions.Context) (result value, err error) {
	if p.call == nil {
		return types.Null, nil
	}
	defer p.Close()
	err = p.Run(func() {
		p.Limit(p.int("readConcurrency"))
		p.nameJob()
		delete(p.config, "sudo")
		p.config["query"] = types.String(p.host.QueryText())
		g := p.builder.Finish(p.Work, p.names("undirectedRelationshipTypes"))
		for i := range g.Properties {
			g.Properties[i].Stored = true // as GDS reports them
		}
		row := p.register(p.name, g, p.value(), p.began)
		row["configuration"], row["query"] = p.value(), p.config["query"]
		result, p.builder = types.MapOf(row), projection.Builder{}
	})
	return result, err
}
