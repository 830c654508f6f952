// Package storage holds the graph: nodes, relationships, indexes, constraints and
// the transactions that change them. It imports types and guard, and knows nothing
// of Cypher, Bolt or files.
//
// A reader pins a snapshot, which never changes, so it takes no lock and any number
// of goroutines may share it. A writer (Tx, one goroutine) works on a private fork:
// each of its statements sees all that was committed before the statement began,
// plus the transaction's own changes. docs/transactions.md has the exact promises.
//
// Snapshots and forks are the same type, Graph, and share every page that has not
// changed. Each page is stamped with the generation that made it, and a fork writes
// in place only to pages of its own generation. Giving a fork a new generation
// therefore freezes all that it has written so far.
//
// In every committed Graph:
//   - both ends of each relationship exist, and list it in their adjacency;
//   - an index lists an entity exactly when the entity has its token and keys;
//   - every constraint holds, and every count is exact.
//
// DB.commits.mu is taken before any other mutex of the package; no two of the
// others are ever held together.
//
// The parts read each other's pages and generations in their inner loops, so they share
// one package. A file's prefix names its job:
//
//	db*         a database, its snapshots and its clones
//	graph*      records, names, label bitmaps, counts, scans; the bulk loader and compaction
//	cow*        the copy-on-write table and B-tree that all else is kept in
//	adjacency*  each node's relationships, as sorted runs or, for a hub, chunks
//	props*      the packed properties of an entity, in segments if they are large
//	index*      ordered indexes; the interface to search indexes, and their filling after a start
//	schema*     definitions of indexes and constraints, and their checks
//	column*     the column cache and its zone maps
//	tx*         transactions: writes, group commit, the reuse of ids, leading and following
//	lock*       which locks a write takes (lock_acquire), the lock table, deadlock detection
//	log*        the change list, which is also the log record, and its replay
package storage
