// Package cluster replicates all of a server's databases and users through one Raft group.
// Consensus is go.etcd.io/raft; this package is its log on disk and its state machine.
// docs/cluster.md has the promises, and docs/format/cluster.md the bytes.
//
// A Node starts no goroutine, reads no clock and opens no socket. Package peer drives it with
// real ones, and the tests with simulated ones. Its driver calls Tick, hands it messages, and
// runs its three jobs, each on one goroutine: Persist, Apply and Checkpoint. The jobs do their
// slow work without Node.mu, so no heartbeat waits for a disk or for an index.
//
//   - Only Apply changes what readers see, on the leader too, and it never passes over an
//     entry because of anything local.
//   - A leader takes writes only while it reigns: from applying the first entry of its term.
//   - An entry names its base, and every member skips one that does not fit.
//   - A proposal fails as retryable only if it can never be applied.
//   - A member's id is made with its folder, so one that has lost its votes is a stranger.
//
// A storage.DB's commit lock is taken before Node.mu. No other two locks are held together.
//
//	node*    the Node: elections, proposals, the jobs, membership, reports, waiting
//	entry    what an entry holds
//	state*   the state machine, and its image in a snapshot
//	disk*    the member's files
//	window   the end of the log, in memory
package cluster
