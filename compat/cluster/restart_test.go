//go:build compat && linux

package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/compat/maven"
	"graphd/compat/process"
)

const (
	writeTick = "CREATE (t:Tick {client: $client, n: $n}) RETURN t.n"
	readTick  = "MATCH (t:Tick {client: $client, n: $n}) RETURN count(t)"
)

var progressAndFrames = regexp.MustCompile(`(?m)^(committed |\s+at ).*\n`)

// writer is an application that writes and reads back in managed transactions, and ends at its first error.
type writer struct {
	commits func() int
	stop    func() error
}

func goWriter(c *cluster, name string, driver neo4j.DriverWithContext) writer {
	var commits atomic.Int64
	var stopped atomic.Bool
	send, result := managed(driver), make(chan error, 1)
	go func() {
		var err error
		for err == nil && !stopped.Load() {
			values, settings := params{"client": name, "n": commits.Load() + 1}, reading
			var row []any
			if _, settings.Bookmarks, err = send(c.t.Context(), writing, writeTick, values); err == nil {
				row, _, err = send(c.t.Context(), settings, readTick, values)
			}
			if err == nil {
				err = expect(row[0] == int64(1), "%v is there %v times", values, row[0])
				commits.Add(1)
			}
		}
		result <- err
	}()
	return writer{func() int { return int(commits.Load()) }, func() error { stopped.Store(true); return <-result }}
}

// programWriter runs one of the programs in testdata.
func programWriter(c *cluster, uri, program string, args ...string) writer {
	cmd := exec.Command(program, args...)
	cmd.Env = append(os.Environ(), "NEO4J_URI="+uri, "NEO4J_USERNAME="+user, "NEO4J_PASSWORD="+password,
		"WRITE="+writeTick, "READ="+readTick)
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	input, err := cmd.StdinPipe()
	must(c.t, err)
	running, err := process.Start(within(c.t, patience), cmd, "committed ")
	must(c.t, err)
	c.t.Cleanup(running.Kill)
	return writer{func() int { return strings.Count(running.Output(), "committed ") }, func() error {
		fmt.Fprintln(input)
		input.Close()
		if err := running.Wait(); err != nil {
			return errors.New(progressAndFrames.ReplaceAllString(err.Error(), ""))
		}
		return nil
	}}
}

func TestRollingRestart(t *testing.T) {
	t.Parallel()
	t.Run("neo4j", func(t *testing.T) { rollingRestart(t, "neo4j://") })
	t.Run("bolt", func(t *testing.T) { needsLong(t); rollingRestart(t, "bolt://") })
}

func rollingRestart(t *testing.T, scheme string) {
	pom, err := os.ReadFile("../java/pom.xml")
	must(t, err)
	classpath, err := maven.Classpath(t.Context(), pom)
	must(t, err)
	c := startCluster(t)
	c.leader().write("CREATE INDEX FOR (t:Tick) ON (t.client, t.n)")
	uri := scheme + c.members[0].bolt
	writers := map[string]writer{
		"Java":       programWriter(c, uri, "java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", classpath, "testdata/Writer.java"),
		"Python":     programWriter(c, uri, inProject(t, ".cache/python/bin/python"), "testdata/writer.py"),
		"JavaScript": programWriter(c, uri, "node", "testdata/writer.test.mjs"),
	}
	driver := connect(t, uri, user, password)
	for i := range pick(1, 8) {
		name := fmt.Sprint("Go ", i+1)
		writers[name] = goWriter(c, name, driver)
	}
	for round := range pick(1, 10) {
		leader := c.leader()
		for _, m := range append(c.others(leader), leader) {
			m.stop()
			m.start()
			m.awaitReady()
			if hasty := round%2 == 1; hasty && m != leader {
				continue // as an orchestrator would, which knows only /readyz
			}
			for name, w := range writers {
				before, deadline := w.commits(), time.Now().Add(patience/2)
				for ; w.commits() < before+3; time.Sleep(thinkTime) {
					if time.Now().After(deadline) {
						t.Fatalf("%s commits no more since %s was restarted: %v", name, m.name, w.stop())
					}
				}
			}
		}
	}
	for name, w := range writers {
		if err := w.stop(); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		n := w.commits()
		t.Logf("%s: %d commits", name, n)
		c.awaitRows("MATCH (t:Tick {client: '"+name+"'}) RETURN count(t), count(DISTINCT t.n)", fmt.Sprint([][]int{{n, n}}))
	}
}

// TestFailover reports the time from the leader's end to the first write acknowledged after it, and judges none.
func TestFailover(t *testing.T) {
	needsLong(t)
	c := startCluster(t)
	for _, end := range []struct {
		name   string
		inject func(*member) (heal func())
	}{{"kill -9", func(m *member) func() { return killAll(m) }}, {"pause", pause}} {
		times := map[string][]time.Duration{}
		for range 20 {
			c.start()
			c.awaitIdentical()
			leader := c.leader()
			routes := map[string]route{"bolt://": autoCommit(c.others(leader)[0].driver)}
			if end.name != "pause" { // how long a routing driver waits for a silent server is its own setting
				routes["neo4j://"], routes["neo4j://, managed"] = autoCommit(c.router()), managed(c.router())
			}
			for _, send := range routes {
				firstWrite(t, send, patience)
			}
			var clients sync.WaitGroup
			var mu sync.Mutex
			began := time.Now()
			heal := end.inject(leader)
			time.Sleep(thinkTime) // a signal takes a moment
			for name, send := range routes {
				limit := 250 * time.Millisecond
				if strings.HasSuffix(name, "managed") {
					limit = patience
				}
				clients.Go(func() {
					firstWrite(t, send, limit)
					mu.Lock()
					defer mu.Unlock()
					times[name] = append(times[name], time.Since(began).Round(time.Millisecond))
				})
			}
			clients.Wait()
			heal()
		}
		for name, all := range times {
			slices.Sort(all)
			t.Logf("%s, through %s: least %s, median %s, most %s", end.name, name, all[0], all[len(all)/2], all[len(all)-1])
		}
	}
}

// firstWrite tries again and again, each time for up to the limit.
func firstWrite(t *testing.T, send route, limit time.Duration) {
	var err error
	for all := within(t, patience); all.Err() == nil; time.Sleep(thinkTime) {
		ctx, cancel := context.WithTimeout(all, limit)
		_, _, err = send(ctx, writing, "CREATE (:Tick) RETURN 1", nil)
		cancel()
		if err == nil {
			return
		}
	}
	t.Errorf("writes did not resume: %v", err)
}
