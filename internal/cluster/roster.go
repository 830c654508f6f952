package cluster

import (
	"fmt"
	"slices"
	"strconv"

	pb "go.etcd.io/raft/v3/raftpb"
)

// ID identifies a member for as long as its folder lasts.
type ID uint64

func (id ID) String() string { return fmt.Sprintf("%016x", uint64(id)) }

// MarshalText implements encoding.TextMarshaler.
func (id ID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText implements encoding.TextUnmarshaler.
func (id *ID) UnmarshalText(text []byte) error {
	n, err := strconv.ParseUint(string(text), 16, 64)
	*id = ID(n)
	return err
}

// Addresses are where a member listens, each as host:port.
type Addresses struct {
	Cluster string `json:"cluster"`
	// Listen is what it binds, which differs from Cluster behind a name, a proxy or a wildcard.
	Listen string `json:"listen,omitempty"`
	Bolt   string `json:"bolt,omitempty"`
	HTTP   string `json:"http,omitempty"`
}

// Member is one server of a cluster.
type Member struct {
	ID        ID        `json:"id"`
	Addresses Addresses `json:"addresses"`
	// Replica says that it is never to vote. Any other is made a Voter once it has caught up.
	Replica bool `json:"replica,omitempty"`
	Voter   bool `json:"voter,omitempty"`
}

// roster is the membership at one index of the log. It is replaced, never changed.
type roster struct {
	Members []Member `json:"members"`
	Removed []ID     `json:"removed,omitempty"`
}

func (r roster) find(id ID) (Member, bool) {
	if i := slices.IndexFunc(r.Members, func(m Member) bool { return m.ID == id }); i >= 0 {
		return r.Members[i], true
	}
	return Member{}, false
}

// with returns the roster after a change to one member.
func (r roster) with(kind pb.ConfChangeType, m Member) roster {
	r.Members = slices.Clone(r.Members)
	i := slices.IndexFunc(r.Members, func(other Member) bool { return other.ID == m.ID })
	switch {
	case kind == pb.ConfChangeRemoveNode:
		r.Removed = append(slices.Clone(r.Removed), m.ID)
		r.Members = slices.DeleteFunc(r.Members, func(other Member) bool { return other.ID == m.ID })
	case i >= 0:
		r.Members[i] = m
	default:
		r.Members = append(r.Members, m)
	}
	return r
}

func (r roster) confState() *pb.ConfState {
	cs := &pb.ConfState{AutoLeave: new(false)}
	for _, m := range r.Members {
		if m.Voter {
			cs.Voters = append(cs.Voters, uint64(m.ID))
		} else {
			cs.Learners = append(cs.Learners, uint64(m.ID))
		}
	}
	return cs
}
