package guard

import (
	"errors"
	"runtime"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"graphd/internal/types"
)

const mib = 1 << 20

func newBudget(t *testing.T) *Budget {
	t.Helper()
	runtime.GC()
	b := NewBudget(64*mib+programSize, nil)
	t.Cleanup(b.Close)
	return b
}

func bound(b *Budget) *Guard {
	g := &Guard{}
	g.Bind(b)
	return g
}

func outOfMemory(err error) bool {
	e, ok := errors.AsType[*types.Error](err)
	return ok && e.Class == types.OutOfMemory
}

func TestOnlyTheFirstCancelCounts(t *testing.T) {
	var g Guard
	done, first := g.Done(), errors.New("first")
	g.Cancel(first)
	g.Cancel(errors.New("second"))
	<-done
	if err := g.Charge(1); !errors.Is(err, first) {
		t.Errorf("Charge = %v", err)
	}
}

func TestAllowDoesNotAccumulate(t *testing.T) {
	b := newBudget(t)
	g := bound(b)
	for range 100 {
		if err := g.Allow(32 * mib); err != nil {
			t.Fatal(err)
		}
	}
	for _, n := range []int64{64 * mib, 1 << 62, -1} {
		if err := bound(b).Allow(n); !outOfMemory(err) {
			t.Errorf("Allow(%d) = %v", n, err)
		}
	}
}

func TestGarbageIsNotHeldAgainstAQuery(t *testing.T) {
	g := bound(newBudget(t))
	for range 300 {
		if err := g.Charge(mib); err != nil {
			t.Fatal(err)
		}
		runtime.KeepAlive(make([]byte, mib))
	}
}

func TestFullHeapRefusesGrowthButNotDeletes(t *testing.T) {
	b := newBudget(t)
	var held [][]byte
	for g := bound(b); g.Charge(mib/4) == nil; { // a fourfold underestimate
		if held = append(held, make([]byte, mib)); len(held) > 70 {
			t.Fatal("the limit was passed")
		}
	}
	if len(held) < 45 {
		t.Errorf("refused at %d MiB of 64", len(held))
	}
	if err := bound(b).Admit(); !outOfMemory(err) {
		t.Errorf("Admit when full = %v", err)
	}
	deleter := bound(b)
	deleter.SetDeleting(true)
	if err := deleter.Charge(mib); err != nil {
		t.Errorf("a delete was refused: %v", err)
	}
	clear(held)
	if err := bound(b).Admit(); err != nil {
		t.Errorf("Admit after freeing = %v", err)
	}
}

func TestPoliceCatchesUnchargedGrowth(t *testing.T) {
	b := newBudget(t)
	g := bound(b)
	suspect := func() *Guard { return g }
	if b.Police(suspect); g.Err() != nil {
		t.Fatal(g.Err())
	}
	held := make([]byte, 75*mib)
	runtime.GC()
	if b.Police(suspect); !outOfMemory(g.Err()) {
		t.Errorf("Err = %v", g.Err())
	}
	runtime.KeepAlive(held)
}

func TestHeapThatStartsOverTheLimitCanBeDeleted(t *testing.T) {
	held := make([]byte, 100*mib)
	b := newBudget(t)
	reader, deleter := bound(b), bound(b)
	deleter.SetDeleting(true)
	b.Police(func() *Guard { return reader })
	if err := errors.Join(reader.Err(), deleter.Charge(mib)); err != nil || !outOfMemory(bound(b).Admit()) {
		t.Errorf("error %v, or a write was admitted", err)
	}
	runtime.KeepAlive(held)
}

func TestCgroupLimitIsTheTightest(t *testing.T) {
	root := fstest.MapFS{
		"proc/self/cgroup":             {Data: []byte("0::/a/b\n")},
		"sys/fs/cgroup/memory.max":     {Data: []byte("9000\n")},
		"sys/fs/cgroup/a/memory.max":   {Data: []byte("4096\n")},
		"sys/fs/cgroup/a/b/memory.max": {Data: []byte("max\n")},
	}
	if got := cgroupLimit(root); got != 4096 {
		t.Errorf("limit = %d", got)
	}
	if got := cgroupLimit(fstest.MapFS{}); got != 0 {
		t.Errorf("limit without control groups = %d", got)
	}
}

func TestEveryKindOfMemoryLimitCounts(t *testing.T) {
	for groups, file := range map[string]string{
		"3:cpu:/\n4:memory:/system.slice/graphd.service\n": "memory/system.slice/memory.limit_in_bytes",
		"0::/a/b\n": "a/b/memory.high",
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(groups)}, "sys/fs/cgroup/" + file: {Data: []byte("4096\n")}}
		if got := cgroupLimit(root); got != 4096 {
			t.Errorf("limit in %s = %d", file, got)
		}
	}
	if got := defaultLimit(8<<30, 4<<30, 1<<30); got <= 0 || got/100*runtimeShare > 1<<30 {
		t.Errorf("limit under GOMEMLIMIT=1GiB = %d", got)
	}
}

func TestCgroupQuotaOfCores(t *testing.T) {
	file := func(text string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(text + "\n")} }
	for name, c := range map[string]struct {
		root fstest.MapFS
		want bool
	}{
		"none":        {fstest.MapFS{}, true},
		"max":         {fstest.MapFS{"sys/fs/cgroup/cpu.max": file("max 100000")}, true},
		"two":         {fstest.MapFS{"sys/fs/cgroup/cpu.max": file("200000 100000")}, true},
		"an ancestor": {fstest.MapFS{"proc/self/cgroup": file("0::/a/b"), "sys/fs/cgroup/a/cpu.max": file("150000 100000")}, false},
		"version 1":   {fstest.MapFS{"sys/fs/cgroup/cpu/cpu.cfs_quota_us": file("50000"), "sys/fs/cgroup/cpu/cpu.cfs_period_us": file("100000")}, false},
		"-1":          {fstest.MapFS{"sys/fs/cgroup/cpu/cpu.cfs_quota_us": file("-1"), "sys/fs/cgroup/cpu/cpu.cfs_period_us": file("100000")}, true},
	} {
		if got := cgroupAllowsCores(c.root, 2); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestARefusalWaitsForLingeringWork(t *testing.T) {
	for name, ask := range map[string]func(*Guard) error{
		"Charge": func(g *Guard) error { return g.Charge(10 * mib) },
		"Admit":  (*Guard).Admit,
	} {
		t.Run(name, func(t *testing.T) {
			b, holding := newBudget(t), make(chan struct{})
			var work sync.WaitGroup
			work.Go(func() {
				_ = Linger(func() error {
					old := make([]byte, 60*mib)
					runtime.GC()
					b.measure()
					close(holding)
					for b.collections.Load() == 0 { // until the transaction has found that it does not fit
						time.Sleep(time.Millisecond)
					}
					b.collecting.Lock()
					defer b.collecting.Unlock()
					runtime.KeepAlive(old)
					return nil
				})
			})
			<-holding
			if err := ask(bound(b)); err != nil {
				t.Error(err)
			}
			work.Wait()
		})
	}
}

func TestCancellingEndsTheWaitForLingeringWork(t *testing.T) {
	g, cause := bound(newBudget(t)), errors.New("terminated")
	err := Linger(func() error {
		time.AfterFunc(time.Millisecond, func() { g.Cancel(cause) })
		g.require(func() bool { return false })
		return g.Err()
	})
	if !errors.Is(err, cause) {
		t.Error(err)
	}
}
