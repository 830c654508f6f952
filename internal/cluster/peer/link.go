package peer

import (
	"encoding/binary"
	"encoding/json"
	"net"
	"sync"
	"time"

	pb "go.etcd.io/raft/v3/raftpb"
	"go.uber.org/zap"
	"google.golang.org/protobuf/proto"

	"graphd/internal/cluster"
)

// Messages flow one way on a connection, each as a kind, a size of 4 bytes and its content. The
// other way flows a pulse, without which the sender dials again: after a partition TCP may wait
// minutes before it retransmits.
const (
	raftFrame   = 'R'
	gossipFrame = 'G'

	frameHeader = 5
	maxFrame    = 16 << 20
	bufferSize  = 64 << 10

	pulseEvery = 250 * time.Millisecond
	pulseLost  = 2 * time.Second
	redialTime = 50 * time.Millisecond
	queueSize  = 4096
)

// parcel is a message or gossip.
type parcel struct {
	address string
	message *pb.Message
	gossip  *cluster.Gossip
}

type links struct {
	mu       sync.Mutex
	closed   bool
	queues   map[cluster.ID]chan parcel
	incoming map[cluster.ID]*inbound
}

func (l *links) close() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.closed = true
}

// track adds the caller to s.running, unless the server is closing.
func (s *Server) track() bool {
	s.links.mu.Lock()
	defer s.links.mu.Unlock()
	if !s.links.closed {
		s.running.Add(1)
	}
	return !s.links.closed
}

// transport is a Server as a cluster.Transport.
type transport struct{ server *Server }

func (t transport) Send(to cluster.ID, address string, m *pb.Message) {
	t.server.post(to, parcel{address: address, message: m})
}

func (t transport) Gossip(to cluster.ID, address string, g *cluster.Gossip) {
	t.server.post(to, parcel{address: address, gossip: g})
}

func (s *Server) post(to cluster.ID, p parcel) {
	l := &s.links
	l.mu.Lock()
	defer l.mu.Unlock()
	queue := l.queues[to]
	if queue == nil && !l.closed {
		queue = make(chan parcel, queueSize)
		l.queues[to] = queue
		s.running.Go(func() { s.carry(to, queue) })
	}
	select {
	case queue <- p:
	default: // Raft sends it again
	}
}

// carry sends a member its parcels, for as long as there are any.
func (s *Server) carry(to cluster.ID, queue chan parcel) {
	for lastWelcome := time.Now(); ; {
		select {
		case <-s.life.Done():
			return
		case <-time.After(idleTime):
			s.links.mu.Lock()
			delete(s.links.queues, to)
			s.links.mu.Unlock()
			return
		case first := <-queue:
			err := s.stream(to, first, queue)
			if !isFinal(err) {
				lastWelcome = time.Now()
			} else if time.Since(lastWelcome) > copyTime {
				s.fail(err)
			}
			if err != nil {
				s.warn(first.address, "Cannot reach a member", zap.Stringer("member", to), zap.String("address", first.address), zap.Error(err))
				s.sleep(redialTime)
			}
			for len(queue) > 0 {
				<-queue
			}
			s.Unreachable(to)
		}
	}
}

// stream sends parcels on one connection, until that fails or the member has another address.
func (s *Server) stream(to cluster.ID, p parcel, queue <-chan parcel) error {
	address := p.address
	conn, err := s.open(s.life, to, address, "/v1/messages", []byte(s.run))
	if err != nil {
		return err
	}
	defer hangUp(conn)
	lost := make(chan error, 1)
	go func() {
		lost <- feelPulse(conn)
		hangUp(conn)
	}()
	var buf []byte
	for p.address == address {
		if buf, err = appendFrame(buf, p); err == nil && (len(queue) == 0 || len(buf) >= bufferSize) {
			_, err = conn.Write(buf)
			buf = buf[:0]
		}
		if err != nil {
			return err
		}
		select {
		case p = <-queue:
		case err := <-lost:
			return err
		case <-s.life.Done():
			return nil
		}
	}
	return nil
}

func feelPulse(conn net.Conn) (err error) {
	for buf := make([]byte, 64); err == nil; {
		if err = conn.SetReadDeadline(time.Now().Add(pulseLost)); err == nil {
			_, err = conn.Read(buf)
		}
	}
	return err
}

func appendFrame(buf []byte, p parcel) (_ []byte, err error) {
	start := len(buf)
	if p.message != nil {
		buf, err = proto.MarshalOptions{}.MarshalAppend(append(buf, raftFrame, 0, 0, 0, 0), p.message)
	} else {
		var text []byte
		text, err = json.Marshal(p.gossip)
		buf = append(append(buf, gossipFrame, 0, 0, 0, 0), text...)
	}
	binary.LittleEndian.PutUint32(buf[start+1:], uint32(len(buf)-start-frameHeader))
	return buf, err
}
