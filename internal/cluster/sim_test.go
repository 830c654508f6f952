package cluster

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	pb "go.etcd.io/raft/v3/raftpb"
	"go.uber.org/zap"
	"google.golang.org/protobuf/proto"

	"graphd/internal/disk/datadir"
	"graphd/internal/disk/vfs/crashfs"
	"graphd/internal/guard"
	"graphd/internal/storage"
)

// world is a whole cluster on one goroutine: real Nodes and stores, on crashing file systems, with
// a network and a clock that the seed decides.
type world struct {
	t       testing.TB
	rand    *rand.Rand
	now     int // in rounds, of which a tick has roundsPerTick
	servers []*server
	mail    []*letter
	cut     map[[2]*server]bool
	// The chances that a letter is lost, comes twice, or is much delayed.
	loss, echo, delay float64
	sizes             sizes

	history
	seen map[string]int // how often each kind of event has happened
}

const roundsPerTick = 4

// server is one machine. Its node is nil while it is down.
type server struct {
	world   *world
	address string
	replica bool
	fs      *crashfs.FS
	node    *Node
	timers  []func()
	shown   datadir.Contents
	clients []*client

	// wreck is the disk as a crash in the middle of a job has left it. The process is dead from then on.
	wreck                               *crashfs.FS
	pausedTo, diskStuckTo, applyStuckTo int
	shortOfMemory, retired              bool
}

type letter struct {
	from, to *server
	id       ID
	due      int
	deliver  func(*Node)
	lost     func()
}

var errNoRoom = errors.New("no room")

func newWorld(t testing.TB, seed uint64, voters int) *world {
	w := &world{t: t, rand: rand.New(rand.NewPCG(seed, 19)), cut: map[[2]*server]bool{}, seen: map[string]int{}, history: newHistory()}
	w.sizes = sizes{fragment: 200, flight: 2000, window: 1000 << w.rand.IntN(6), catchUp: 64 << 10, log: 2000 << w.rand.IntN(4)}
	first := storage.New(storage.Options{ID: w.newID()})
	founding := Founding{Cluster: "test", Contents: datadir.Contents{Databases: map[string]*storage.DB{"main": first}}}
	for range voters {
		s := w.addServer(false)
		founding.Members = append(founding.Members, Member{ID: s.node.id, Addresses: s.node.self, Voter: true})
	}
	w.must(w.servers[0].node.Found(founding))
	for _, s := range w.servers {
		w.must(s.node.Adopt(founding.Cluster, ""))
	}
	return w
}

func (w *world) must(err error) {
	if err != nil {
		w.t.Helper()
		w.fail("%v", err)
	}
}

func (w *world) fail(format string, args ...any) {
	w.t.Helper()
	for _, s := range w.servers {
		if n := s.node; n != nil {
			w.t.Logf("%s %v: term %d, leader %v, applied %d, log %d, trouble %v, members %+v",
				s.address, n.id, n.term, n.leader, n.Applied(), n.window.last(), n.trouble(), n.shown.Members)
		}
	}
	w.t.Fatalf("in round %d: %s", w.now, fmt.Sprintf(format, args...))
}

func (w *world) chance(p float64) bool { return w.rand.Float64() < p }

func pick[T any](w *world, items []T) T { return items[w.rand.IntN(len(items))] }

func (w *world) addServer(replica bool) *server {
	s := &server{world: w, address: fmt.Sprint("server", len(w.servers)), replica: replica, fs: crashfs.New()}
	w.servers = append(w.servers, s)
	s.start()
	return s
}

func (s *server) start() {
	w := s.world
	s.fs.SetFree(math.MaxInt32)
	s.timers, s.shown, s.shortOfMemory = nil, datadir.Contents{}, false
	node, err := Open(Config{
		FS: s.fs, DataDir: "data", Logger: zap.NewNop(), Rand: w.rand, Transport: s,
		sizes: w.sizes, afterFunc: func(_ time.Duration, f func()) { s.timers = append(s.timers, f) },
	})
	w.must(err)
	s.node = node
	node.SetAddresses(Addresses{Cluster: s.address, Bolt: s.address + ":bolt"})
	w.must(node.Start(s))
	w.compare(s)
}

// crash ends the process, and leaves its disk as given.
func (s *server) crash(left *crashfs.FS) {
	id := s.node.id
	for _, c := range s.clients {
		c.abandon()
	}
	s.node, s.fs, s.wreck, s.clients = nil, left, nil, nil
	for _, other := range s.world.servers {
		if other != s && s.world.chance(0.5) { // the system closes its sockets, unless it has died too
			s.post(other.address, 0, func(n *Node) { n.Lost(id) }, nil)
		}
	}
}

// Show, Deposed and Room make a server a Host.
func (s *server) Show(_ string, c datadir.Contents) { s.shown = c }
func (s *server) Deposed()                          {}

func (s *server) Room() *guard.Guard {
	room := &guard.Guard{}
	if s.shortOfMemory {
		room.Cancel(errNoRoom)
	}
	return room
}

// Send, Gossip and SendSnapshot make it a Transport.
func (s *server) Send(to ID, address string, m *pb.Message) {
	s.post(address, to, func(n *Node) { n.Receive(proto.CloneOf(m)) }, nil)
}

func (s *server) Gossip(to ID, address string, g *Gossip) {
	s.post(address, to, func(n *Node) { n.Hear(g) }, nil)
}

func (s *server) SendSnapshot(to ID, address string, m *pb.Message, image *Image) {
	w, sender := s.world, s.node
	report := func(err error) {
		if s.node == sender && s.wreck == nil {
			sender.SnapshotSent(to, err)
		}
	}
	s.post(address, to, func(n *Node) {
		var stream bytes.Buffer
		w.must(image.Write(&stream))
		if w.chance(w.loss) {
			stream.Truncate(w.rand.IntN(stream.Len()))
		}
		report(n.ReceiveSnapshot(proto.CloneOf(m), &stream))
	}, func() { report(errors.New("lost")) })
}

func (s *server) post(address string, id ID, deliver func(*Node), lost func()) {
	w := s.world
	if s.wreck != nil {
		return
	}
	to := w.servers[slices.IndexFunc(w.servers, func(other *server) bool { return other.address == address })]
	for again := true; again; again = w.chance(w.echo) {
		l := &letter{from: s, to: to, id: id, due: w.now + 1, deliver: deliver, lost: lost}
		if w.chance(w.delay) {
			l.due += w.rand.IntN(1 << w.rand.IntN(9))
		}
		w.mail = append(w.mail, l)
	}
}

func (w *world) deliverMail() {
	mail := w.mail
	w.mail = nil
	for _, l := range mail {
		switch n := l.to.node; {
		case l.due > w.now || n != nil && l.to.pausedTo > w.now:
			w.mail = append(w.mail, l)
		case n != nil && l.to.wreck == nil && n.Cluster() != "" && (l.id == 0 || l.id == n.id) && !w.cut[[2]*server{l.from, l.to}] && !w.chance(w.loss):
			l.deliver(n)
		case l.lost != nil:
			l.lost()
		}
	}
}

// round lets a part of a tick pass.
func (w *world) round() {
	w.now++
	w.deliverMail()
	for i, s := range w.servers {
		if s.node != nil && s.wreck == nil && s.pausedTo <= w.now {
			s.work((w.now+i)%roundsPerTick == 0)
		}
		if s.wreck != nil {
			s.crash(s.wreck)
		}
	}
}

func (s *server) work(tick bool) {
	w, n := s.world, s.node
	if tick {
		n.Tick()
		s.join()
	}
	if s.diskStuckTo <= w.now && w.chance(0.7) {
		if n.Persist(); tick && w.chance(0.3) {
			n.Checkpoint()
			timers := s.timers
			s.timers = nil
			for _, f := range timers {
				f()
			}
		}
	}
	if s.wreck != nil {
		return
	}
	for installed := n.installed; s.applyStuckTo <= w.now && w.chance(0.8) && n.Apply(); installed = n.installed {
		w.compare(s)
		w.seen["snapshots installed"] += int(n.installed - installed)
	}
	if err := n.applyingFails.err; err != nil && !errors.Is(err, errNoRoom) {
		w.fail("%s: %v", s.address, err)
	}
	s.clients = slices.DeleteFunc(s.clients, (*client).finished)
}

// join is what package peer does for a server that has no cluster.
func (s *server) join() {
	if leader := s.world.leader(); s.node.Cluster() == "" && leader != nil && !s.world.cut[[2]*server{s, leader}] {
		if leader.node.Admit(Member{ID: s.node.id, Addresses: s.node.self, Replica: s.replica}, "") == nil {
			_ = s.node.Adopt(leader.node.Cluster(), "") // on a full disk it tries again
		}
	}
}

// leader returns the running server that reigns in the highest term, or nil.
func (w *world) leader() (best *server) {
	for _, s := range w.servers {
		if s.node != nil && s.wreck == nil && s.pausedTo <= w.now && s.node.Reign() != 0 && (best == nil || s.node.Reign() > best.node.Reign()) {
			best = s
		}
	}
	return best
}

func (w *world) active() []*server {
	return slices.DeleteFunc(slices.Clone(w.servers), func(s *server) bool { return s.retired })
}

func (w *world) others(than *server) []*server {
	return slices.DeleteFunc(w.active(), func(s *server) bool { return s == than })
}

func (w *world) isolate(s *server) {
	for _, other := range w.servers {
		w.cut[[2]*server{s, other}], w.cut[[2]*server{other, s}] = true, true
	}
}

// until runs rounds until something holds, and fails if that takes more than so many ticks.
func (w *world) until(what string, limit tick, holds func() bool) {
	w.t.Helper()
	for end := w.now + int(limit)*roundsPerTick; !holds(); w.round() {
		if w.now > end {
			w.fail("%s did not happen in %v", what, time.Duration(limit)*TickEvery)
		}
	}
}

func (w *world) pass(ticks tick) {
	for range int(ticks) * roundsPerTick {
		w.round()
	}
}

// settled reports whether all servers are members in their final roles, at the end of the leader's log.
func (w *world) settled() bool {
	leader := w.leader()
	if leader == nil || len(leader.node.shown.Members) != len(w.active()) {
		return false
	}
	for _, s := range w.active() {
		if s.node == nil || s.node.Ready() != nil || s.node.Applied() != leader.node.window.last() || len(s.clients) > 0 {
			return false
		}
	}
	return true
}

// heal ends all faults, and waits until the cluster has recovered by itself.
func (w *world) heal() {
	w.t.Helper()
	clear(w.cut)
	w.loss, w.echo, w.delay = 0, 0, 0
	for _, s := range w.active() {
		s.pausedTo, s.diskStuckTo, s.applyStuckTo, s.shortOfMemory, s.fs.Before = 0, 0, 0, false, nil
		if s.fs.SetFree(math.MaxInt32); s.node != nil && s.node.disk.log.Failure() != nil {
			s.crash(s.fs.Kill()) // a failed sync takes a restart
		}
		if s.node == nil {
			s.start()
		}
		for _, c := range s.clients {
			c.submit()
		}
	}
	w.until("recovery", 60*second, w.settled)
}

func (s *server) databaseNames() []string { return slices.Sorted(maps.Keys(s.shown.Databases)) }
