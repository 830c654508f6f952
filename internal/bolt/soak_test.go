package bolt_test

import (
	"flag"
	"math/rand/v2"
	"net"
	"os"
	"runtime"
	"sync"
	"testing"
	"time"

	"graphd/internal/servertest"
)

var (
	soakTime    = flag.Duration("soak.time", 500*time.Millisecond, "how long TestSoak runs")
	soakClients = flag.Int("soak.clients", 8, "how many connections TestSoak keeps open")
)

// usage is what the process holds. files is 0 where /proc is missing.
type usage struct{ goroutines, files, heapKiB int }

func measure() usage {
	runtime.GC()
	runtime.GC() // the second empties the pools
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	files, _ := os.ReadDir("/proc/self/fd")
	return usage{runtime.NumGoroutine(), len(files), int(memory.HeapAlloc >> 10)}
}

// soakSteps are what clients do between two idle moments. One that returns false
// has left the connection in the middle of something, and is followed by a drop.
var soakSteps = []func(c *client) bool{
	func(c *client) bool {
		same(c, c.query("MATCH (n) RETURN count(n)"), "[[1]]")
		c.query("CREATE (a)-[:R]->(b) DETACH DELETE a, b")
		return true
	},
	func(c *client) bool {
		c.ok(run("UNWIND range(1, 5000) AS x RETURN x"), pull(dict{"n": 1000}))
		c.ok(reset) // sent with the others, it would cut them short whenever they are slow
		return true
	},
	func(c *client) bool {
		c.ok(run(endless))
		c.send(pullAll, reset)
		c.failure("Transaction.Terminated", "")
		c.expect("SUCCESS")
		return true
	},
	func(c *client) bool {
		c.ok(begin, run("CREATE (:Dropped)"), pullAll, run("UNWIND range(1, 9) AS x RETURN x"), pull(dict{"n": 1}))
		return false
	},
	func(c *client) bool {
		c.send(begin, run("MATCH (n:Kept) SET n.x = 1"), pullAll, run(endless), pullAll)
		return false
	},
	func(c *client) bool {
		c.write(chunked(100, run("RETURN 1"))[:7])
		return false
	},
}

// soaker drops a test's clean-ups, which would keep every closed client in the heap.
type soaker struct{ testing.TB }

func (soaker) Cleanup(func()) {}

func soakClient(t *testing.T, s *servertest.Server, seed uint64, until time.Time) {
	random := rand.New(rand.NewPCG(seed, 1))
	// The pauses keep the load the same for any number of clients.
	pause := func() { time.Sleep(time.Duration(random.Int64N(int64(*soakClients) * int64(10*time.Millisecond)))) }
	for time.Now().Before(until) {
		pause()
		c := connect(soaker{t}, s, versions[random.IntN(len(versions))])
		for alive := true; alive && time.Now().Before(until); {
			pause()
			_ = c.conn.SetDeadline(time.Now().Add(patience))
			alive = soakSteps[random.IntN(len(soakSteps))](c)
		}
		_ = c.conn.(*net.TCPConn).SetLinger(random.IntN(2) - 1) // half of the drops are resets
		_ = c.conn.Close()
	}
}

// TestSoak checks that cancellations and dropped sockets leave nothing behind.
// For the long run, add -soak.time 15m -soak.clients 500 -timeout 20m.
func TestSoak(t *testing.T) {
	s := servertest.Start(t)
	c := connect(t, s, latest)
	c.query("CREATE (:Kept)")
	before, until := measure(), time.Now().Add(*soakTime)
	var clients sync.WaitGroup
	for seed := range uint64(*soakClients) {
		clients.Go(func() { soakClient(t, s, seed, until) })
	}
	clients.Wait()

	const heapSlackKiB = 4 << 10 // cached plans, and the runtime's records of goroutines
	var after usage
	defer func() { t.Logf("before %+v, after %+v", before, after) }()
	eventually(t, "goroutines, files and heap are back at their level", func() bool {
		after = measure()
		return after.goroutines <= before.goroutines && after.files <= before.files && after.heapKiB <= before.heapKiB+heapSlackKiB
	})
	_ = c.conn.SetDeadline(time.Now().Add(patience))
	same(t, c.query("MATCH (n) RETURN labels(n), n.x"), "[[['Kept'], null]]")
}
