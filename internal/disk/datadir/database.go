package datadir

import (
	"errors"
	"sync"
	"sync/atomic"

	"graphd/internal/disk/wal"
	"graphd/internal/storage"
)

// Database is a storage.DB whose commits go to a log on disk.
type Database struct {
	name, dir string
	options   Options
	store     *storage.DB
	log       *wal.Writer
	reserve   *reserve

	// latest describes the snapshot on disk.
	latest              atomic.Pointer[snapshotInfo]
	snapshots, failures atomic.Uint64
	snapshotting        sync.Mutex
	// trimming is held to rotate or trim the log, and by a branch that is taking its files.
	trimming   sync.Mutex
	wake, stop chan struct{}
	background sync.WaitGroup
}

// Store returns the graph.
func (db *Database) Store() *storage.DB { return db.store }

// Stats are the figures of a database's files. The counts are since it was opened.
type Stats struct {
	LogBytes, SnapshotBytes            int64
	Syncs, Snapshots, SnapshotFailures uint64
	// Failed tells that a write or a sync of the log failed, so that commits are refused.
	Failed bool
}

// Stats returns the present figures.
func (db *Database) Stats() Stats {
	return Stats{
		LogBytes: db.log.Size(), SnapshotBytes: db.latest.Load().size, Failed: db.log.Failure() != nil,
		Syncs: db.log.Syncs(), Snapshots: db.snapshots.Load(), SnapshotFailures: db.failures.Load(),
	}
}

// close abandons a snapshot that is being written: the log holds all that it would.
func (db *Database) close() error {
	close(db.stop)
	db.background.Wait()
	return db.log.Close()
}

// journal is the storage.Log of a Database. The store needs one before the log is read.
type journal struct{ db *Database }

func (j journal) Append(seq uint64, record []byte) error {
	db := j.db
	if db.log == nil {
		return errors.New("the database was opened only for reading")
	}
	err := db.reserve.write(func() bool { return db.store.OnlyRemoves(record) }, func() error { return db.log.Append(seq, record) })
	if db.log.Size() >= db.latest.Load().logLimit() {
		select {
		case db.wake <- struct{}{}:
		default:
		}
	}
	return err
}

func (j journal) Sync() error { return j.db.log.Sync() }
