package datadir

import (
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"testing"

	"graphd/internal/disk/vfs"
	"graphd/internal/storage"
	"graphd/internal/types"
)

const benchNodes, benchRels = 1_000_000, 10_000_000

// installLargeGraph writes nodes with two properties, and relationships with random ends.
func installLargeGraph(b *testing.B) {
	builder, chance := storage.NewBuilder(storage.Options{}), rand.New(rand.NewPCG(1, 1))
	names := builder.Names()
	labels, knows := []storage.LabelID{names.InternLabel("Person")}, names.InternType("KNOWS")
	id, name := names.InternKey("id"), names.InternKey("name")
	for n := range storage.NodeID(benchNodes) {
		props, err := storage.PackProps(nil, []storage.Prop{{Key: id, Value: types.Int(int64(n))}, {Key: name, Value: types.String(fmt.Sprint("person ", n))}})
		if err == nil {
			err = builder.AddNode(n, labels, storage.PropsOf(props))
		}
		must(b, err)
	}
	for r := range storage.RelID(benchRels) {
		if err := builder.AddRel(r, anyNode(chance), anyNode(chance), knows, storage.Props{}); err != nil {
			b.Fatal(err)
		}
	}
	db, err := builder.Finish(0)
	must(b, err)
	must(b, commit(db, func(tx *storage.Tx) error {
		return errOf(tx.CreateConstraint(storage.ConstraintSpec{Token: "Person", Keys: []string{"id"}}))
	}))
	must(b, Install(folderPath, mainDB, db, false, Options{}))
}

func anyNode(chance *rand.Rand) storage.NodeID { return storage.NodeID(chance.IntN(benchNodes)) }

// fillLog adds relationships, the changes that cost most to replay for their size, until a
// snapshot is due.
func fillLog(b *testing.B) {
	f, db := openMain(b, manual(vfs.OS{}))
	chance, knows := rand.New(rand.NewPCG(2, 2)), db.Store().Names().Type("KNOWS")
	for !db.due() {
		must(b, commit(db.Store(), func(tx *storage.Tx) (err error) {
			for i := 0; i < 10_000 && err == nil; i++ {
				_, err = tx.CreateRel(anyNode(chance), anyNode(chance), knows, nil)
			}
			return err
		}))
	}
	must(b, f.Close())
}

// BenchmarkRestart opens 1M nodes and 10M relationships.
func BenchmarkRestart(b *testing.B) {
	b.Chdir(b.TempDir())
	installLargeGraph(b)
	restart := func(b *testing.B) {
		for b.Loop() {
			b.StopTimer()
			debug.FreeOSMemory()
			b.StartTimer()
			f, db := openMain(b, manual(vfs.OS{}))
			b.ReportMetric(float64(db.Stats().SnapshotBytes)/1e6, "MB-snapshot")
			b.ReportMetric(float64(db.Stats().LogBytes)/1e6, "MB-log")
			must(b, f.Close())
		}
	}
	b.Run("empty log", restart)
	fillLog(b)
	b.Run("longest log", restart)
	b.Run("snapshot", func(b *testing.B) {
		f, db := openMain(b, manual(vfs.OS{}))
		for b.Loop() {
			must(b, db.Checkpoint())
		}
		must(b, f.Close())
	})
}

// BenchmarkOpen opens a folder that does not exist, and one with a few commits.
func BenchmarkOpen(b *testing.B) {
	b.Chdir(b.TempDir())
	for _, name := range []string{"new", "small"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				f, db := openMain(b, Options{})
				b.StopTimer()
				commitPairs(b, db, 1)
				if must(b, f.Close()); name == "new" {
					must(b, vfs.OS{}.Remove(folderPath))
				}
				b.StartTimer()
			}
		})
	}
}

// BenchmarkCommit makes small durable commits.
func BenchmarkCommit(b *testing.B) {
	for _, writers := range []int{1, 8} {
		b.Run(fmt.Sprint(writers, " writers"), func(b *testing.B) {
			b.Chdir(b.TempDir())
			f, db := openMain(b, Options{})
			var next atomic.Int64
			var running sync.WaitGroup
			b.ResetTimer()
			for range writers {
				running.Go(func() {
					for n := int(next.Add(1)); n <= b.N; n = int(next.Add(1)) {
						if err := commit(db.Store(), pair(n, 20)); err != nil {
							b.Error(err)
						}
					}
				})
			}
			running.Wait()
			b.ReportMetric(float64(b.N)/float64(db.Stats().Syncs), "commits/sync")
			must(b, f.Close())
		})
	}
}
