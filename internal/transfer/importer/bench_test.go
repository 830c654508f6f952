//go:build unix

package importer_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"runtime/metrics"
	"syscall"
	"testing"
	"time"

	"graphd/internal/disk/datadir"
	"graphd/internal/transfer/importer"
)

// BenchmarkImport reads CSV files and writes the data folder, as graphd import does. There
// is a node with two properties for every ten relationships, which have random ends and
// one property.
func BenchmarkImport(b *testing.B) {
	for _, ids := range []struct{ name, format string }{{"integer", "%d"}, {"string", "item-%d"}} {
		for _, rels := range []int{1_000_000, 10_000_000} {
			b.Run(fmt.Sprintf("ids=%s/rels=%dM", ids.name, rels/1e6), func(b *testing.B) {
				dir, nodes, random := b.TempDir(), rels/10, rand.New(rand.NewPCG(1, 2))
				options := importer.Options{
					IntegerIDs: ids.name == "integer",
					Nodes: generate(b, dir, "Item", "id:ID,name", nodes, func(w *bufio.Writer, i int) {
						fmt.Fprintf(w, ids.format+",Item number %[1]d\n", i)
					}),
					Relationships: generate(b, dir, "LINK", ":START_ID,:END_ID,weight:int", rels, func(w *bufio.Writer, i int) {
						fmt.Fprintf(w, ids.format+","+ids.format+",%d\n", random.IntN(nodes), random.IntN(nodes), i%1000)
					}),
				}
				debug.FreeOSMemory()
				peak, began := watchMemory(), cpuTime(b)
				for b.Loop() {
					result, err := importer.Import(b.Context(), options)
					if err != nil || result.Relationships != rels {
						b.Fatal(result, err)
					}
					if err := datadir.Install(filepath.Join(dir, "data"), "neo4j", result.DB, true, datadir.Options{}); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(rels*b.N)/b.Elapsed().Seconds(), "rels/s")
				b.ReportMetric((cpuTime(b)-began).Seconds()/float64(b.N), "cpu-s/op")
				b.ReportMetric(float64(peak())/(1<<20), "peak-MiB")
			})
		}
	}
}

func generate(b *testing.B, dir, name, header string, rows int, row func(*bufio.Writer, int)) []importer.Group {
	file, err := os.Create(filepath.Join(dir, name+".csv"))
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	w := bufio.NewWriter(file)
	fmt.Fprintln(w, header)
	for i := range rows {
		row(w, i)
	}
	if err := w.Flush(); err != nil {
		b.Fatal(err)
	}
	return []importer.Group{{Names: []string{name}, Files: []string{file.Name()}}}
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// watchMemory samples what the runtime holds of the system's memory, until the function
// that it returns is asked for the peak.
func watchMemory() (peak func() uint64) {
	stop, result := make(chan struct{}), make(chan uint64)
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		for most := uint64(0); ; {
			metrics.Read(samples)
			most = max(most, samples[0].Value.Uint64()-samples[1].Value.Uint64())
			select {
			case <-stop:
				result <- most
				return
			case <-time.After(10 * time.Millisecond):
			}
		}
	}()
	return func() uint64 {
		close(stop)
		return <-result
	}
}
