package peer

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"math"
	"math/rand/v2"
	"net"
	"runtime/debug"
	"slices"
	"time"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"graphd/internal/auth"
	"graphd/internal/cluster"
	"graphd/internal/disk/datadir"
)

// absenceTime is how long a majority of the peers waits for the rest, one of which may bring data.
const absenceTime = 10 * time.Second

// ownData is what a single server left in the folder.
type ownData struct {
	// contents has nil databases unless the folder was read as a single server's.
	contents datadir.Contents
	// fingerprint is empty if there is nothing to lose.
	fingerprint string
}

func readOwnData(folder *datadir.Folder) (*ownData, error) {
	contents, err := folder.Contents()
	if err != nil {
		return nil, err
	}
	own, users := &ownData{contents: contents}, contents.Users
	if !auth.Managed(users) {
		users = nil
	}
	used := users != nil || len(contents.Databases) > 1
	for _, db := range contents.Databases {
		pin := db.Pin()
		used = used || pin.Seq() > 0 || pin.Graph().NodeCount() > 0
		pin.Release()
	}
	if used {
		hash := sha256.New()
		err = datadir.WriteBackup(hash, contents.Databases, users)
		own.fingerprint = hex.EncodeToString(hash.Sum(nil))
	}
	return own, err
}

// dropOwnData follows the arrival of the cluster's data. It deletes only files that this process has
// read, and so knows the cluster to have. Any others may be the only copy of something.
func (s *Server) dropOwnData() {
	own := s.own.Swap(&ownData{})
	if own.contents.Databases == nil {
		if paths := s.folder.Strays(); len(paths) > 0 {
			s.log.Warn("The data folder is a member's, so a single server's files in it are not served. Move them out, or delete them",
				zap.Strings("paths", paths))
		}
		return
	}
	if err := s.folder.Clear(); err != nil {
		s.log.Warn("Cannot delete a single server's files, which the cluster's have replaced", zap.Error(err))
	}
	if own.fingerprint != "" {
		debug.FreeOSMemory()
	}
}

// founder returns the server that is to found a cluster of peers who have none: the first that
// has data, or else the first. It returns nil while they must wait.
//
// Two servers that see different peers may both found one. A server joins only one cluster, and
// either needs a majority of the peers to commit, so at most one of them ever takes a write.
func founder(answers []hello, waited time.Duration) (first *hello, err error) {
	present := 0
	for i := range answers {
		switch h := &answers[i]; {
		case h.Status.Self == 0:
			continue
		case h.Loading:
			return nil, nil
		case first == nil || first.Data == "" && h.Data != "":
			first = h
		case h.Data != "" && h.Data != first.Data:
			return nil, fmt.Errorf("the servers %s and %s have different data, and two are never merged", first.address, h.address)
		}
		present++
	}
	if present < len(answers) && (2*present <= len(answers) || waited < absenceTime) {
		return nil, nil
	}
	return first, nil
}

// found makes a new cluster, if that falls to this server.
func (s *Server) found(answers []hello, waited time.Duration) error {
	own := s.own.Load()
	if answering := slices.DeleteFunc(slices.Clone(answers), func(h hello) bool { return h.Status.Self == 0 }); 2*len(answering) <= len(answers) {
		s.majoritySince = waited
	}
	first, err := founder(answers, waited-s.majoritySince)
	switch {
	case err != nil && own.fingerprint != "":
		s.log.Error("Cannot found a cluster", zap.Error(err))
		s.sleep(dialTime) // so that the other sees this too, and does not go ahead
		return fmt.Errorf("cannot found a cluster: %w\nNo data was changed. Keep the data on one server, and start the others with empty folders", err)
	case err != nil:
		s.warn("", "Cannot found a cluster", zap.Error(err))
		return nil
	case !slices.ContainsFunc(answers, func(h hello) bool { return h.Status.Self == s.ID() }):
		s.warn("", "This server is not among its --peers, so it waits for them to found a cluster")
		return nil
	case first == nil || first.Status.Self != s.ID():
		return nil
	}
	f := cluster.Founding{Cluster: uuid.NewString(), Origin: own.fingerprint}
	if f.Members, err = firstMembers(answers); err != nil {
		return err
	}
	if f.Contents, err = s.host.Founding(own.contents); err != nil {
		return err
	}
	if err := s.Found(f); err != nil {
		return err
	}
	s.log.Info("Founded a cluster", zap.String("cluster", f.Cluster), zap.Stringer("member", s.ID()), zap.Bool("with_data", f.Origin != ""))
	if host, _, _ := net.SplitHostPort(first.address); everywhere(host) {
		s.log.Warn("No server on another machine can join, as this one does not know its own address. Give that as --peers HOST:PORT")
	}
	return nil
}

// firstMembers keeps the place of a peer that is absent. It will join as one that has lost its folder does.
func firstMembers(answers []hello) (members []cluster.Member, err error) {
	for _, h := range answers {
		m := cluster.Member{ID: h.Status.Self, Addresses: h.Addresses, Voter: true}
		if m.Addresses.Cluster = h.address; m.ID == 0 {
			m.ID = cluster.ID(1 + rand.Uint64N(math.MaxInt64))
		}
		if i := slices.IndexFunc(members, func(other cluster.Member) bool { return other.ID == m.ID }); i >= 0 {
			return nil, fmt.Errorf("--peers %s and %s are one server, or copies of one folder's %s; each needs its own",
				members[i].Addresses.Cluster, h.address, datadir.ClusterDir)
		}
		members = append(members, m)
	}
	return members, nil
}
