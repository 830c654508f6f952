package storage

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"graphd/internal/guard"
	"graphd/internal/types"
	"graphd/internal/types/temporal"
)

// Each gives values for one form of block, or for the edge between two.
var columnValues = map[string]func(r *rand.Rand) types.Value{
	"few ints":    func(r *rand.Rand) types.Value { return types.Int(r.Int64N(200) - 100) },
	"255":         func(r *rand.Rand) types.Value { return types.Int(r.Int64N(255)) },
	"256":         func(r *rand.Rand) types.Value { return types.Int(r.Int64N(256)) },
	"ints":        func(r *rand.Rand) types.Value { return types.Int(r.Int64N(2000) - 1000) },
	"huge ints":   func(r *rand.Rand) types.Value { return types.Int(math.MaxInt64 - 1 - r.Int64N(999)) },
	"least ints":  func(r *rand.Rand) types.Value { return types.Int(math.MinInt64 + r.Int64N(999)) },
	"the top int": func(r *rand.Rand) types.Value { return types.Int(math.MaxInt64 - r.Int64N(999)) },
	"all ints": func(r *rand.Rand) types.Value {
		return types.Int([]int64{math.MinInt64 + r.Int64N(300), math.MaxInt64 - r.Int64N(300)}[r.IntN(2)])
	},
	"all but one": func(r *rand.Rand) types.Value {
		return types.Int([]int64{math.MinInt64 + 1 + r.Int64N(300), math.MaxInt64 - r.Int64N(300)}[r.IntN(2)])
	},
	"32 bits":        func(r *rand.Rand) types.Value { return types.Int(r.Int64N(999) << 20) },
	"few, far apart": func(r *rand.Rand) types.Value { return types.Int(r.Int64N(9) << 40) },
	"few floats":     func(r *rand.Rand) types.Value { return types.Float(float64(r.IntN(40)-20) / 2) },
	"floats":         func(r *rand.Rand) types.Value { return types.Float(float64(r.IntN(2000)-1000) / 2) },
	"huge floats":    func(r *rand.Rand) types.Value { return types.Float(float64(1<<53 + 2*r.Int64N(999) - 999)) },
	"infinities":     func(r *rand.Rand) types.Value { return types.Float(1 / float64(r.IntN(999)) * float64(2*r.IntN(2)-1)) },
	"minus zero":     func(r *rand.Rand) types.Value { return types.Float(float64(r.IntN(500)) * float64(2*r.IntN(2)-1)) },
	"NaN":            func(r *rand.Rand) types.Value { return types.Float(math.Sqrt(float64(r.IntN(999) - 9))) },
	"ints and floats": func(r *rand.Rand) types.Value {
		return []types.Value{types.Int(r.Int64N(999)), types.Float(float64(r.IntN(999)))}[r.IntN(2)]
	},
	"dates":        func(r *rand.Rand) types.Value { return types.Date(temporal.Date(r.IntN(2000) - 1000)) },
	"datetimes":    func(r *rand.Rand) types.Value { return someInstant(r, 0, 0) },
	"in a zone":    func(r *rand.Rand) types.Value { return someInstant(r, 0, 3600) },
	"in two zones": func(r *rand.Rand) types.Value { return someInstant(r, 0, -3600*r.Int32N(2)) },
	"around 2262":  func(r *rand.Rand) types.Value { return someInstant(r, math.MaxInt64/billion, 0) },
	"local datetimes": func(r *rand.Rand) types.Value {
		return types.LocalDateTime(temporal.LocalDateTime{Seconds: r.Int64N(400) - 200, Nanos: r.Int32N(3)})
	},
	"booleans":     func(r *rand.Rand) types.Value { return types.Bool(r.IntN(2) == 0) },
	"few strings":  func(r *rand.Rand) types.Value { return types.String(strconv.Itoa(r.IntN(9))) },
	"strings":      func(r *rand.Rand) types.Value { return types.String(strconv.Itoa(r.IntN(9999))) },
	"long strings": func(r *rand.Rand) types.Value { return types.String(strings.Repeat("x", r.IntN(200))) },
	"lists":        func(r *rand.Rand) types.Value { return types.List([]types.Value{types.Int(r.Int64N(9))}) },
	"nothing":      func(*rand.Rand) types.Value { return types.Null },
}

func someInstant(r *rand.Rand, around int64, offset int32) types.Value {
	return types.DateTime(temporal.DateTime{Seconds: around + r.Int64N(400) - 200, Nanos: r.Int32N(3) * 499_999_999, Zone: temporal.FixedZone(offset)})
}

// columnFixture is a chain of nodes in which each node and relationship may have one property.
type columnFixture struct {
	db          *DB
	key         KeyID
	nodes, rels *Column
	all         Columns
}

const columnFixtureSize = BlockSize + 500

func newColumnFixture(t *testing.T, r *rand.Rand, value func(*rand.Rand) types.Value) *columnFixture {
	f := &columnFixture{db: New(Options{})}
	f.key = f.db.Names().InternKey("p")
	f.nodes, f.rels = f.all.Column(false, f.key), f.all.Column(true, f.key)
	props := func() []Prop {
		if r.IntN(10) == 0 {
			return nil
		}
		return []Prop{{f.key, value(r)}}
	}
	f.write(t, func(tx *Tx) error {
		for range columnFixtureSize {
			id, err := tx.CreateNode(nil, props())
			if err == nil {
				_, err = tx.CreateRel(id, id/2, f.db.Names().InternType("T"), props())
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	return f
}

func (f *columnFixture) write(t *testing.T, body func(*Tx) error) {
	t.Helper()
	tx := f.db.Begin(nil)
	if err := body(tx); err != nil {
		t.Fatal(err)
	}
	if _, err := tx.Commit(); err != nil {
		t.Fatal(err)
	}
}

func (f *columnFixture) graph() *Graph { return f.db.durable.Load().graph }

// check reads all ids twice, which is enough to make blocks and then to read from them.
func (f *columnFixture) check(t *testing.T, g *Graph) {
	t.Helper()
	var misses Reader
	for i := range uint32(2 * (columnFixtureSize + 10)) {
		id := i % (columnFixtureSize + 10)
		for column, want := range map[*Column]types.Value{f.nodes: g.NodeProp(NodeID(id), f.key), f.rels: g.RelProp(RelID(id), f.key)} {
			got := column.Get(g, id, &misses, &guard.Guard{})
			if !slices.Equal(types.AppendStored(nil, got), types.AppendStored(nil, want)) {
				t.Fatalf("id %d, of relationships %v: got %v, want %v", id, column.onRels, got, want)
			}
		}
	}
}

func (r *Interval) holds(v types.Value) bool {
	if v.IsNull() {
		return r.Nulls
	}
	above, below := types.LessEq(r.Lo, v), types.LessEq(v, r.Hi)
	if r.LoOpen {
		above = types.Less(r.Lo, v)
	}
	if r.HiOpen {
		below = types.Less(v, r.Hi)
	}
	return (r.Lo.IsNull() || above.IsTrue()) && (r.Hi.IsNull() || below.IsTrue())
}

func TestBlocksAgreeWithTheRecords(t *testing.T) {
	var names []string
	for name := range columnValues {
		names = append(names, name)
	}
	slices.Sort(names)
	exactOnes := 0
	for seed, name := range names {
		t.Run(name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(uint64(seed), 0))
			f := newColumnFixture(t, r, columnValues[name])
			g := f.graph()
			f.check(t, g)
			block, all := f.nodes.find(g, 0), Numbers(g.ScanNodes(0, BlockSize, nil))
			if block == nil {
				t.Fatal("two reads of every id made no block")
			}
			for range 150 {
				bound := columnValues[[]string{name, names[r.IntN(len(names))]}[r.IntN(2)]](r)
				if r.IntN(5) == 0 {
					bound = []types.Value{block.least, block.greatest}[r.IntN(2)]
				}
				open := !bound.IsNull() && r.IntN(2) == 0
				wanted := []Interval{{Lo: bound, LoOpen: open}, {Hi: bound, HiOpen: open}, {Lo: bound, Hi: bound}}[r.IntN(3)]
				wanted.Nulls = r.IntN(3) == 0
				outside := func(id uint32) bool { return !wanted.holds(g.NodeProp(NodeID(id), f.key)) }
				got, exact := block.Keep(slices.Clone(all), &wanted)
				if exactOnes += oneIf(exact); !exact {
					got = slices.DeleteFunc(got, outside)
				}
				if want := slices.DeleteFunc(slices.Clone(all), outside); !slices.Equal(got, want) {
					t.Fatalf("%+v, exact %v: kept %d ids, want %d", wanted, exact, len(got), len(want))
				}
			}
			checkNumbers(t, g, f.key, block, all)
		})
	}
	if exactOnes < 200 {
		t.Errorf("only %d intervals were judged exactly", exactOnes)
	}
}

func checkNumbers(t *testing.T, g *Graph, key KeyID, block *Block, ids []uint32) {
	var got, want []types.Value
	ints, areInts := block.Ints(ids, nil)
	for _, i := range ints {
		got = append(got, types.Int(i))
	}
	floats, areFloats := block.Floats(ids, nil, &ints)
	for _, f := range floats {
		got = append(got, types.Float(f))
	}
	for _, id := range ids {
		if v := g.NodeProp(NodeID(id), key); !v.IsNull() && (areInts || areFloats) {
			want = append(want, v)
		}
	}
	if !slices.Equal(got, want) {
		t.Errorf("the block's %d numbers are not the records' %d", len(got), len(want))
	}
}

func TestColumnsFollowWritesUndoingAndOldSnapshots(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	value := columnValues["ints"]
	f := newColumnFixture(t, r, value)
	change := func(tx *Tx) error {
		id := r.Uint32N(columnFixtureSize)
		if r.IntN(4) == 0 {
			return tx.DeleteNode(NodeID(id), true)
		}
		if err := tx.SetRelProps(RelID(id), []Prop{{f.key, value(r)}}, false); err != nil {
			return err
		}
		return tx.SetNodeProps(NodeID(id), []Prop{{f.key, value(r)}}, false)
	}
	for range 4 {
		old := f.graph()
		f.check(t, old)
		f.write(t, func(tx *Tx) error {
			for range 3 { // the fork writes to the same directories again, in place
				if err := change(tx); err != nil {
					return err
				}
				f.check(t, tx.Graph())
			}
			_ = tx.Statement(func() error {
				_ = change(tx)
				f.check(t, tx.Freeze())
				return ErrTxEnded
			})
			f.check(t, tx.Graph())
			return nil
		})
		f.check(t, f.graph())
		f.check(t, old)
	}
}

func TestColumnsStayWithinTheirRoom(t *testing.T) {
	f := newColumnFixture(t, rand.New(rand.NewPCG(1, 2)), columnValues["ints"])
	budget := guard.NewBudget(64<<20, f.all.Drop)
	defer budget.Close()
	var tight guard.Guard
	tight.Bind(budget)
	f.all.bytes.Store(1 << 30)
	if f.nodes.Block(f.graph(), 0, BlockSize, &tight) != nil {
		t.Error("a block was made though the budget had no room")
	}
	if f.nodes.Block(f.graph(), 0, BlockSize, &guard.Guard{}) == nil {
		t.Fatal("no block was made without a budget")
	}
	held := make([]byte, 20<<20)
	if tight.Allow(30<<20) == nil {
		t.Fatal("the budget allowed more than it has")
	}
	runtime.KeepAlive(held)
	if f.nodes.find(f.graph(), 0) != nil || f.all.Bytes() != 0 {
		t.Error("the blocks outlived a shortage of memory")
	}
}
