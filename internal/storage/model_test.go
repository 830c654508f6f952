package storage

import (
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"graphd/internal/types"
)

// model is a graph of plain values, which a copy of its maps forks.
type model struct {
	nodes map[NodeID]modelNode
	rels  map[RelID]modelRel
}

type modelNode struct {
	labels [2]bool
	props  modelProps
}

type modelRel struct {
	start, end NodeID
	typ        TypeID
	props      modelProps
}

// modelProps holds, by key, an index into modelValues.
type modelProps [3]int

var modelValues = []types.Value{
	types.Null, types.Int(1), types.Float(1), types.Int(-1 << 60), types.True, types.String(""),
	types.String(strings.Repeat("a", 200)), types.String(strings.Repeat("a", 201)),
	types.List([]types.Value{types.Int(1), types.Int(2)}),
	// These split a record into segments, and soon fill the change list with overwritten values.
	types.String(strings.Repeat("b", maxFlat/2)), types.String(strings.Repeat("c", maxFlat)), types.String(strings.Repeat("d", minOverwritten)),
}

func (m model) clone() model { return model{maps.Clone(m.nodes), maps.Clone(m.rels)} }

func (m model) compare(t *testing.T, g *Graph) {
	t.Helper()
	equalSlices(t, "nodes", slices.Collect(g.Nodes()), slices.Sorted(maps.Keys(m.nodes)))
	equalSlices(t, "relationships", slices.Collect(g.Rels()), slices.Sorted(maps.Keys(m.rels)))
	compareProps := func(got Props, want modelProps) {
		for key, i := range want {
			equal(t, "property", got.Get(KeyID(key)).String(), modelValues[i].String())
		}
	}
	for id, n := range m.nodes {
		equal(t, "labels", [2]bool{g.HasLabel(id, 0), g.HasLabel(id, 1)}, n.labels)
		compareProps(g.NodeProps(id), n.props)
	}
	for id, r := range m.rels {
		start, end, typ := g.RelEnds(id)
		equal(t, "relationship", modelRel{start, end, typ, r.props}, r)
		compareProps(g.RelProps(id), r.props)
	}
	check(t, g.Verify())
}

// client is an open transaction and its effects on a model. It writes only to the nodes
// that it owns and their relationships, so clients interleave without waiting.
type client struct {
	tx      *Tx
	effects []func(model)
	owns    func(id uint32) bool
}

func (c *client) view(committed model) model {
	m := committed.clone()
	for _, effect := range c.effects {
		effect(m)
	}
	return m
}

func pick[ID ~uint32, V any](r *rand.Rand, from map[ID]V, allowed func(uint32) bool) (ID, bool) {
	ids := slices.DeleteFunc(slices.Sorted(maps.Keys(from)), func(id ID) bool { return !allowed(uint32(id)) })
	if len(ids) == 0 {
		return 0, false
	}
	return ids[r.IntN(len(ids))], true
}

// randomProps returns a write of properties and its effect.
func randomProps(r *rand.Rand, replace bool) (props []Prop, effect func(modelProps) modelProps) {
	var picks [][2]int
	for range r.IntN(4) {
		key, i := r.IntN(3), r.IntN(len(modelValues))
		picks, props = append(picks, [2]int{key, i}), append(props, Prop{KeyID(key), modelValues[i]})
	}
	return props, func(p modelProps) modelProps {
		if replace {
			p = modelProps{}
		}
		for _, pick := range picks {
			p[pick[0]] = pick[1]
		}
		return p
	}
}

// step makes one random write and returns its effect. Node 0 is never deleted, and any
// client may link to it.
func (c *client) step(t *testing.T, r *rand.Rand, m model) func(model) {
	replace := r.IntN(3) == 0
	props, set := randomProps(r, replace)
	n, haveNode := pick(r, m.nodes, c.owns)
	rel, haveRel := pick(r, m.rels, func(id uint32) bool { return c.owns(uint32(m.rels[RelID(id)].start)) })
	label, present := LabelID(r.IntN(2)), r.IntN(2) == 0
	switch choice := r.IntN(10); {
	case !haveNode || choice < 2:
		id, err := c.tx.CreateNode([]LabelID{label, 0}, props)
		check(t, err)
		return func(m model) { m.nodes[id] = modelNode{[2]bool{true, label == 1}, set(modelProps{})} }
	case choice < 5:
		end, _ := pick(r, m.nodes, func(id uint32) bool { return id == 0 || c.owns(id) })
		id, err := c.tx.CreateRel(n, end, TypeID(label), props)
		check(t, err)
		return func(m model) { m.rels[id] = modelRel{n, end, TypeID(label), set(modelProps{})} }
	case choice == 5:
		check(t, c.tx.SetNodeProps(n, props, replace))
		return func(m model) { m.nodes[n] = modelNode{m.nodes[n].labels, set(m.nodes[n].props)} }
	case choice == 6 && haveRel:
		check(t, c.tx.SetRelProps(rel, props, replace))
		return func(m model) { old := m.rels[rel]; old.props = set(old.props); m.rels[rel] = old }
	case choice == 7 && haveRel:
		check(t, c.tx.DeleteRel(rel))
		return func(m model) { delete(m.rels, rel) }
	case choice == 8 && n != 0:
		check(t, c.tx.DeleteNode(n, true))
		return func(m model) {
			delete(m.nodes, n)
			maps.DeleteFunc(m.rels, func(_ RelID, r modelRel) bool { return r.start == n || r.end == n })
		}
	case present:
		check(t, c.tx.AddLabel(n, label))
	default:
		check(t, c.tx.RemoveLabel(n, label))
	}
	return func(m model) { old := m.nodes[n]; old.labels[label] = present; m.nodes[n] = old }
}

// statement runs some steps, and sometimes fails after them.
func (c *client) statement(t *testing.T, r *rand.Rand, committed model, remember func(*Graph, model)) {
	failure, kept := errors.New("failure"), len(c.effects)
	err := c.tx.Statement(func() error {
		m := c.view(committed)
		m.compare(t, c.tx.Graph())
		for range r.IntN(6) {
			effect := c.step(t, r, m)
			effect(m)
			c.effects = append(c.effects, effect)
			if r.IntN(10) == 0 {
				remember(c.tx.Freeze(), m.clone())
			}
		}
		if r.IntN(5) == 0 {
			return failure
		}
		return nil
	})
	if errors.Is(err, failure) {
		c.effects = c.effects[:kept]
	} else {
		check(t, err)
	}
}

func toggleIndex(r *rand.Rand) func(*Tx) error {
	specs := []IndexSpec{
		rangeAX,
		{Name: "composite", Tokens: []string{"B"}, Keys: []string{"y", "x"}},
		{Name: "text", Kind: Text, OnRels: true, Tokens: []string{"R"}, Keys: []string{"z"}},
	}
	spec := specs[r.IntN(len(specs))]
	return func(tx *Tx) error {
		if tx.Graph().Schema().Index(spec.Name) != nil {
			return tx.DropIndex(spec.Name)
		}
		return index(spec)(tx)
	}
}

func TestRandomHistoriesAgreeWithModel(t *testing.T) {
	for seed := range uint64(12) {
		t.Logf("seed %d", seed)
		r, log := rand.New(rand.NewPCG(seed, 0)), &memoryLog{}
		f := newFixture(t, Options{Log: log})
		f.Names().InternKey("z")
		committed := model{map[NodeID]modelNode{f.node(1): {[2]bool{true}, modelProps{1}}}, map[RelID]modelRel{}}
		views := map[*Graph]model{}
		var open [3]*client
		for range 200 {
			i := r.IntN(len(open))
			switch c, choice := open[i], r.IntN(12); {
			case c == nil:
				open[i] = &client{tx: f.Begin(nil), owns: func(id uint32) bool { return int(id)%len(open) == i }}
			case choice == 0:
				c.tx.Rollback()
				open[i] = nil
			case choice == 1:
				f.write(toggleIndex(r))
			case choice < 5:
				check(t, commit(c.tx))
				committed, open[i] = c.view(committed), nil
				views[f.graph()] = committed
			default:
				c.statement(t, r, committed, func(g *Graph, m model) { views[g] = m })
			}
		}
		for _, c := range open {
			if c != nil {
				c.tx.Rollback()
			}
		}
		for g, m := range views { // no later write has shown through
			m.compare(t, g)
		}
		f.checkIdle()
		log.checkReplay(t, f.graph())
		equal(t, "rebuilt graph", dump(rebuild(t, f.graph()).graph()), dump(f.graph()))
	}
}
