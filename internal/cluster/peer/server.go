// Package peer makes a cluster.Node a member on a real network. It runs the Node's clock and jobs,
// carries its messages, finds or founds its cluster, and takes clients' requests to the leader.
//
// All traffic is HTTP under TLS in which both sides prove to know the cluster's secret. Messages
// and forwarded Bolt take their connections over. A Server is safe for concurrent use.
package peer

import (
	"context"
	"crypto/tls"
	"errors"
	"math/rand/v2"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"graphd/internal/cluster"
	"graphd/internal/disk/datadir"
	"graphd/internal/disk/vfs"
	"graphd/internal/storage"
)

// Config says how a server takes part in a cluster.
type Config struct {
	// Listen is the host:port for other members.
	Listen string
	// Peers are the addresses of those who found the cluster. Join is those of one that exists.
	Peers, Join []string
	Replica     bool
	Secret      []byte

	// Bolt and HTTP are where clients reach this server. A missing host is that of its cluster address.
	Bolt, HTTP string

	DataDir      string
	MaxMemory    int64
	IndexFactory storage.IndexFactory
	Logger       *zap.Logger
}

// Host is the server whose member this is.
type Host interface {
	cluster.Host
	// Founding completes what a single server left in the folder, which may be nothing, as the
	// first contents of a cluster.
	Founding(datadir.Contents) (datadir.Contents, error)
}

// Server is a running member.
type Server struct {
	*cluster.Node

	config Config
	log    *zap.Logger
	host   Host
	folder *datadir.Folder
	tls    *tls.Config
	http   *http.Server
	client *http.Client

	run     string // random
	life    context.Context
	end     context.CancelFunc
	running sync.WaitGroup
	jobs    sync.Once
	failed  chan error

	// own is what a single server left in the folder. It is nil while that is being read.
	own       atomic.Pointer[ownData]
	addresses atomic.Pointer[cluster.Addresses]
	clients   atomic.Pointer[Clients]
	// caller is the address of a member that has looked for another here, before this server had a cluster.
	caller atomic.Pointer[string]

	// majoritySince is how long the server had waited when it last saw no majority of its peers.
	majoritySince time.Duration

	links    links
	watches  watches
	warnings warnings
}

// Listen locks the data folder and answers other servers. Load and Run follow, and Close in any case.
func Listen(config Config) (_ *Server, err error) {
	if len(config.Peers)+len(config.Join) == 0 {
		config.Peers = []string{config.Listen}
	}
	s := &Server{config: config, log: config.Logger, failed: make(chan error, 1), run: uuid.NewString()}
	s.links.queues, s.links.incoming = map[cluster.ID]chan parcel{}, map[cluster.ID]*inbound{}
	s.life, s.end = context.WithCancel(context.Background())
	s.addresses.Store(&cluster.Addresses{})
	if s.tls, err = secure(config.Secret); err != nil {
		return nil, err
	}
	s.client = newClient(s.tls)
	options := datadir.Options{IndexFactory: config.IndexFactory, MaxMemory: config.MaxMemory, Logger: s.log}
	if s.folder, err = datadir.Claim(config.DataDir, options); err != nil {
		return nil, err
	}
	s.Node, err = cluster.Open(cluster.Config{
		FS: vfs.OS{}, DataDir: config.DataDir, Logger: s.log, Transport: transport{s},
		Rand: rand.New(rand.NewPCG(rand.Uint64(), rand.Uint64())), IndexFactory: config.IndexFactory, MaxMemory: config.MaxMemory,
	})
	if err == nil {
		err = s.listen()
	}
	if err != nil {
		return nil, errors.Join(err, s.folder.Close())
	}
	return s, nil
}

// Load reads the data folder, and shows the host any databases that the member has.
func (s *Server) Load(host Host) error {
	s.host = host
	if err := s.Start(host); err != nil {
		return err
	}
	if s.HasState() {
		s.own.Store(&ownData{})
		return nil
	}
	own, err := readOwnData(s.folder)
	if err != nil {
		return err
	}
	if id := s.Cluster(); id != "" {
		if err := s.Adopt(id, own.fingerprint); err != nil {
			return s.cannotJoin("which it was made a member", err)
		}
	}
	s.own.Store(own)
	return nil
}

// Run takes part in the cluster, in the background.
func (s *Server) Run() {
	s.setAddress(s.likelyAddress())
	if s.Cluster() != "" {
		s.startJobs()
	}
	s.running.Go(s.tick)
	s.running.Go(func() {
		if err := s.belong(); err != nil && s.life.Err() == nil {
			s.fail(err)
		}
	})
}

// Failed gets the error of a server that can never become a member, and should stop.
func (s *Server) Failed() <-chan error { return s.failed }

func (s *Server) fail(err error) {
	select {
	case s.failed <- err:
	default:
	}
}

func (s *Server) tick() {
	ticker := time.NewTicker(cluster.TickEvery)
	defer ticker.Stop()
	for round := 0; ; round++ {
		select {
		case <-s.life.Done():
			return
		case <-ticker.C:
		}
		const watchEvery = 4
		if s.Tick(); round%watchEvery == 0 {
			s.watches.check(s.Reachable)
		}
	}
}

func (s *Server) startJobs() {
	s.jobs.Do(func() {
		s.running.Go(func() { s.work(s.PersistDue, s.Persist) })
		s.running.Go(func() { s.work(s.ApplyDue, s.Apply) })
		s.running.Go(func() { s.work(s.CheckpointDue, s.Checkpoint) })
	})
}

func (s *Server) work(due cluster.Signal, job func() bool) {
	for {
		for job() {
		}
		select {
		case <-s.life.Done():
			return
		case <-due:
		}
	}
}

// sleep reports false if the server is closing.
func (s *Server) sleep(d time.Duration) bool {
	select {
	case <-s.life.Done():
		return false
	case <-time.After(d):
		return true
	}
}

// Close fails the commits that are open, and unlocks the folder.
func (s *Server) Close() error {
	s.Stop()
	s.links.close()
	s.end()
	_ = s.http.Close() // its listener's error says nothing
	s.running.Wait()
	s.client.CloseIdleConnections()
	return errors.Join(s.Node.Close(), s.folder.Close())
}

// warnings keeps a fault that lasts from filling the log.
type warnings struct {
	mu   sync.Mutex
	last map[string]time.Time
}

// warn logs a message unless it was logged lately about the same subject.
func (s *Server) warn(subject, message string, fields ...zap.Field) {
	const quiet, most = 30 * time.Second, 1000
	w := &s.warnings
	w.mu.Lock()
	defer w.mu.Unlock()
	if time.Since(w.last[subject+message]) < quiet || s.life.Err() != nil {
		return
	}
	if w.last == nil || len(w.last) > most {
		w.last = map[string]time.Time{}
	}
	w.last[subject+message] = time.Now()
	s.log.Warn(message, fields...)
}
