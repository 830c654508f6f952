package peer

import (
	"bufio"
	"crypto/tls"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"slices"
	"sync/atomic"
	"time"

	pb "go.etcd.io/raft/v3/raftpb"
	"go.uber.org/zap"
	"google.golang.org/protobuf/proto"

	"graphd/internal/cluster"
)

// copyTime is how long a server is taken for a copy of a running member before it believes that.
const copyTime = 2 * pulseLost

var (
	errBadFrame = errors.New("it sent what no member would")
	errCopy     = errors.New("this server's data folder is a copy of that of a member which is running\n" +
		"Start it with an empty folder, and it joins as a new member")
)

// inbound is the connection on which a member sends to this one.
type inbound struct {
	run   string // tells the member's processes apart
	conn  *tls.Conn
	heard atomic.Pointer[time.Time]
}

func (s *Server) serveMessages(w http.ResponseWriter, r *http.Request, from cluster.ID) {
	in := &inbound{run: string(detailOf(r))}
	if s.links.taken(from, in.run) {
		s.warn(from.String(), "Refused a second process with a member's id", zap.Stringer("member", from), zap.String("address", r.Header.Get(addressHeader)))
		http.Error(w, errCopy.Error(), http.StatusConflict)
		return
	}
	s.takeOver(w, func(conn *tls.Conn) {
		in.conn = conn
		in.heard.Store(new(time.Now()))
		s.links.enter(from, in)
		go func() {
			for err := error(nil); err == nil && s.sleep(pulseEvery); {
				_, err = conn.Write([]byte{0})
			}
		}()
		err := s.receive(in, from)
		s.log.Debug("A member's connection ended", zap.Stringer("member", from), zap.Error(err))
		if s.links.leave(from, in) {
			s.Lost(from)
		}
	})
}

// taken reports whether another process is sending under an id. Two would vote twice.
func (l *links) taken(id cluster.ID, run string) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	old := l.incoming[id]
	return old != nil && old.run != run && time.Since(*old.heard.Load()) < pulseLost/2
}

func (l *links) enter(from cluster.ID, in *inbound) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if old := l.incoming[from]; old != nil {
		hangUp(old.conn)
	}
	l.incoming[from] = in
}

// leave reports whether the member has no other connection.
func (l *links) leave(from cluster.ID, in *inbound) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.incoming[from] != in {
		return false
	}
	delete(l.incoming, from)
	return true
}

func (s *Server) receive(in *inbound, from cluster.ID) error {
	var header [frameHeader]byte
	var buf []byte
	for frames := bufio.NewReaderSize(in.conn, bufferSize); ; {
		if _, err := io.ReadFull(frames, header[:]); err != nil {
			return err
		}
		size := int(binary.LittleEndian.Uint32(header[1:]))
		if size > maxFrame {
			return errBadFrame
		}
		buf = slices.Grow(buf[:0], size)[:size]
		if _, err := io.ReadFull(frames, buf); err != nil {
			return err
		}
		switch header[0] {
		case raftFrame:
			m := &pb.Message{}
			if proto.Unmarshal(buf, m) != nil || cluster.ID(m.GetFrom()) != from {
				return errBadFrame
			}
			s.Receive(m)
		case gossipFrame:
			g := &cluster.Gossip{}
			if json.Unmarshal(buf, g) != nil {
				return errBadFrame
			}
			in.heard.Store(new(time.Now()))
			s.Hear(g)
		}
	}
}
