package engine

import (
	"cmp"

	"graphd/internal/builtin/procedures"
	"graphd/internal/cluster"
	"graphd/internal/types"
)

func (h *host) Routes() (seconds int64, writers, readers, routers []string) {
	return h.engine().routes(cmp.Or(h.session.client.ServerAddress, "localhost:7687"), func() bool { return h.guard.Err() != nil })
}

func (h *host) Servers() (servers []procedures.Server) {
	m := h.engine().member
	if m == nil {
		return []procedures.Server{{
			ID: h.engine().databases.lookup(SystemDatabase).id, Bolt: h.session.client.ServerAddress,
			Role: "single", Self: true, Writer: true, Voter: true, Reachable: true,
		}}
	}
	status := m.Status()
	for _, s := range status.Members {
		servers = append(servers, procedures.Server{
			ID: s.ID.String(), Bolt: s.Addresses.Bolt, HTTP: s.Addresses.HTTP, Cluster: s.Addresses.Cluster,
			Role: string(s.Role), Self: s.ID == status.Self, Writer: s.Role == cluster.Leader, Voter: s.Voter, Replica: s.Replica,
			Reachable: s.Reachable, Problem: s.Problem(), Lag: s.Lag, Commits: s.Report.Commits,
		})
	}
	return servers
}

func (h *host) RemoveServer(name string) error {
	return h.changeCluster(func(m *member) error { return m.RemoveMember(h.guard.Err, name) })
}

func (h *host) TransferLeader(name string) error {
	h.reign.Store(0) // or its success would fail the transaction
	return h.changeCluster(func(m *member) error { return m.TransferLeader(h.guard.Err, name) })
}

func (h *host) changeCluster(change func(*member) error) error {
	m := h.engine().member
	if m == nil {
		return types.Errorf(types.ProcedureCallFailed, "", "This server is in no cluster: it was started without --cluster.")
	}
	if err := change(m); err != nil {
		return cmp.Or(h.guard.Err(), error(types.Errorf(types.ProcedureCallFailed, "", "%v", err)))
	}
	return nil
}

// Role tells whether this server takes a database's writes, and whether it is fit for its reads.
func (e *Engine) Role(database string) (writes, reads bool) {
	switch m := e.member; {
	case e.databases.lookup(database) == nil:
		return false, false
	case m == nil:
		return true, true
	default:
		reads = m.Ready() == nil
		return reads && m.Reign() != 0, reads
	}
}

// Ready fails unless clients should be sent to this server.
func (e *Engine) Ready() error {
	if e.member == nil {
		return nil
	}
	return e.member.Ready()
}

// Busy reports whether a transaction is open.
func (e *Engine) Busy() bool { return e.openTransactions() > 0 }

func flag(set bool) int {
	if set {
		return 1
	}
	return 0
}

func (m *member) samples() []Sample {
	f, status := m.Figures(), m.Status()
	samples := []Sample{
		gauge("cluster_is_leader", "1 if this server takes the cluster's writes.", flag(m.Reign() != 0)),
		gauge("cluster_has_leader", "1 if this server knows of a leader.", flag(status.Leader != 0)),
		gauge("cluster_stalled", "1 if this server has stopped following, as its disk or its memory is full.", flag(f.Stalled)),
		gauge("cluster_members", "Members of the cluster, replicas included.", len(status.Members)),
		gauge("cluster_term", "The Raft term, which grows with each election.", f.Term),
		gauge("cluster_commit_index", "The last entry that this server knows to be committed.", f.Committed),
		gauge("cluster_applied_index", "The last entry that its readers see.", f.Applied),
		gauge("cluster_log_bytes", "Bytes of log that a restart would replay.", f.LogBytes),
		counter("cluster_log_syncs", "Syncs of the log.", f.Syncs),
		gauge("cluster_snapshot_bytes", "Size of the snapshot.", f.SnapshotBytes),
		counter("cluster_snapshots", "Snapshots written.", f.Snapshots),
		counter("cluster_snapshot_failures", "Snapshots that could not be written.", f.SnapshotFailures),
		counter("cluster_snapshots_installed", "Snapshots taken from a leader.", f.Installed),
	}
	for _, s := range status.Members {
		samples = append(samples,
			gauge("cluster_member_lag", "Entries that a member is behind the one that is furthest.", s.Lag).with("member", s.ID.String()),
			gauge("cluster_member_up", "1 if a member answers and has caught up.", flag(s.Problem() == "")).with("member", s.ID.String()))
	}
	return samples
}
