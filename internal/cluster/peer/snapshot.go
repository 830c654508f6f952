package peer

import (
	"io"
	"net/http"
	"time"

	pb "go.etcd.io/raft/v3/raftpb"
	"google.golang.org/protobuf/proto"

	"graphd/internal/cluster"
)

// SendSnapshot streams the image on a connection of its own, so that no message waits behind it.
func (t transport) SendSnapshot(to cluster.ID, address string, m *pb.Message, image *cluster.Image) {
	s := t.server
	if !s.track() {
		return
	}
	go func() {
		defer s.running.Done()
		err := s.sendSnapshot(to, address, m, image)
		if err != nil {
			s.sleep(time.Second) // or Raft would try again with the next heartbeat
		}
		s.SnapshotSent(to, err)
	}()
}

func (s *Server) sendSnapshot(to cluster.ID, address string, m *pb.Message, image *cluster.Image) error {
	const patience = 5 * time.Second
	ctx, cancel := s.watch(s.life, to, patience)
	defer cancel()
	detail, err := proto.Marshal(m)
	if err != nil {
		return err
	}
	body, out := io.Pipe()
	defer body.Close()
	go func() { out.CloseWithError(image.Write(out)) }()
	request, err := s.request(ctx, to, address, http.MethodPost, "/v1/snapshot", detail, body)
	if err != nil {
		return err
	}
	response, err := s.client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return refusalOf(response)
	}
	return nil
}

func (s *Server) serveSnapshot(w http.ResponseWriter, r *http.Request, _ cluster.ID) {
	m := &pb.Message{}
	err := proto.Unmarshal(detailOf(r), m)
	if err == nil {
		err = s.ReceiveSnapshot(m, r.Body)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusConflict)
	}
}
