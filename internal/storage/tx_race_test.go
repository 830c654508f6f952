package storage

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	"graphd/internal/types"
)

const (
	clients = 16
	rounds  = 40
)

// race runs work many times on each of many goroutines, none of which retries, and then
// checks the graph and its log.
func race(t *testing.T, prepare func(f *fixture) (work func(round int, r *rand.Rand) error)) *fixture {
	log := &memoryLog{}
	f := newFixture(t, Options{Log: log})
	work := prepare(f)
	var wg sync.WaitGroup
	for client := range uint64(clients) {
		wg.Go(func() {
			r := rand.New(rand.NewPCG(client, 0))
			for round := range rounds {
				if err := work(round, r); err != nil {
					t.Error(err)
					return
				}
			}
		})
	}
	wg.Wait()
	f.checkIdle()
	log.checkReplay(t, f.graph())
	return f
}

func TestHotCounterLosesNoUpdate(t *testing.T) {
	f := race(t, func(f *fixture) func(int, *rand.Rand) error {
		n := f.node(0)
		return func(int, *rand.Rand) error { return f.try(f.add(n, 1)) }
	})
	equal(t, "counter", f.graph().NodeProp(0, f.x).Int(), clients*rounds)
}

func TestRacingMergesMakeOneNode(t *testing.T) {
	for _, constrained := range []bool{false, true} {
		f := race(t, func(f *fixture) func(int, *rand.Rand) error {
			if constrained {
				f.write(constrain(uniqueAX))
			}
			return func(round int, _ *rand.Rand) error { return f.try(f.merge(types.Int(int64(round)), runtime.Gosched)) }
		})
		equal(t, "nodes", f.graph().NodeCount(), rounds)
	}
}

func TestTransfersKeepTheirTotal(t *testing.T) {
	const accounts = 5
	race(t, func(f *fixture) func(int, *rand.Rand) error {
		f.write(index(rangeAX))
		for range accounts {
			f.node(100)
		}
		return func(_ int, r *rand.Rand) error {
			from, to := NodeID(r.IntN(accounts)), NodeID(r.IntN(accounts))
			err := f.try(func(tx *Tx) error {
				err := f.add(from, -7)(tx)
				runtime.Gosched()
				return errors.Join(err, f.add(to, 7)(tx))
			})
			g, total := f.graph(), int64(0)
			g.SeekIndex(g.Schema().Index("range"), nil, nil, false, func(id uint32) bool {
				total += g.NodeProp(NodeID(id), f.x).Int()
				return true
			})
			if total != accounts*100 {
				return fmt.Errorf("a reader saw a total of %d", total)
			}
			return err
		}
	})
}

func TestDeletesRaceNewRelationshipsAndSchemaChanges(t *testing.T) {
	race(t, func(f *fixture) func(int, *rand.Rand) error {
		spec := IndexSpec{Name: "range", OnRels: true, Tokens: []string{"R"}, Keys: []string{"x"}}
		return func(_ int, r *rand.Rand) error {
			return f.try(func(tx *Tx) error {
				nodes := slices.Collect(tx.Graph().Nodes())
				if len(nodes) < 4 {
					return f.create(types.Int(0))(tx)
				}
				n, m := nodes[r.IntN(4)], nodes[r.IntN(4)]
				runtime.Gosched()
				switch choice := r.IntN(8); {
				case choice == 0 && tx.Graph().Schema().Index("range") == nil:
					return index(spec)(tx)
				case choice == 0:
					return tx.DropIndex("range")
				case choice == 1:
					return errors.Join(f.link(m, n)(tx), tx.DeleteNode(n, true))
				case choice == 2:
					return errors.Join(tx.AddLabel(n, f.b), tx.RemoveLabel(m, f.b))
				}
				return errOf(tx.CreateRel(n, m, f.r, f.setX(r.Int64N(3))))
			})
		}
	})
}
