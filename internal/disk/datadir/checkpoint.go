package datadir

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"time"

	"go.uber.org/zap"

	"graphd/internal/disk/vfs"
	"graphd/internal/disk/wal"
	"graphd/internal/guard"
	"graphd/internal/storage"
)

const (
	// A snapshot is due when the log has minLog bytes and a logShare-th of the snapshot's. A
	// byte of log can take ten times as long to load as a byte of snapshot.
	minLog   = 8 << 20
	logShare = 16
	// A small record can shrink the graph a lot, or drop an index that a restart would still
	// build. Snapshots from this size on are renewed after either.
	smallSnapshot = 1 << 20
	// maxAge bounds how long any other shrinking, as of large properties, goes unnoticed.
	maxAge = time.Hour

	lookEvery          = time.Second
	minRetry, maxRetry = time.Second, time.Minute
)

var errStopping = errors.New("the database is closing")

// snapshotInfo describes a snapshot, without keeping its graph alive.
type snapshotInfo struct {
	seq      uint64
	size     int64
	entities int
	schema   *storage.Schema
	since    time.Time
}

func (s *snapshotInfo) logLimit() int64 { return max(minLog, s.size/logShare) }

func describeSnapshot(seq uint64, g *storage.Graph, size int64) *snapshotInfo {
	return &snapshotInfo{seq, size, g.NodeCount() + g.RelCount(), g.Schema(), time.Now()}
}

// due reports whether a new snapshot would be worth its cost.
func (db *Database) due() bool {
	pin := db.store.Pin()
	defer pin.Release()
	g, latest := pin.Graph(), db.latest.Load()
	switch {
	case pin.Seq() == latest.seq || db.log.Failure() != nil:
		return false
	case db.log.Size() >= latest.logLimit(), db.reserve.spent.Load(): // only a snapshot gives deleted data's room back
		return true
	case latest.size < smallSnapshot:
		return false
	}
	return g.NodeCount()+g.RelCount() < latest.entities/2 || lostIndex(latest.schema, g.Schema()) || time.Since(latest.since) > maxAge
}

// lostIndex reports whether an index of before is gone.
func lostIndex(before, after *storage.Schema) bool {
	if before == after {
		return false
	}
	return slices.ContainsFunc(before.Indexes, func(ix *storage.Index) bool { return !slices.Contains(after.Indexes, ix) })
}

func (db *Database) startSnapshots() {
	db.wake, db.stop = make(chan struct{}, 1), make(chan struct{})
	if db.options.afterFunc == nil {
		db.background.Go(db.takeSnapshots)
	}
}

func (db *Database) takeSnapshots() {
	for retry := minRetry; db.pause(lookEvery, db.wake); {
		if db.reserve.follow(db, db.entities()); !db.due() {
			continue
		}
		before := db.entities()
		err := db.Checkpoint()
		if err == nil || errors.Is(err, errStopping) {
			retry = minRetry
			continue
		}
		db.failures.Add(1)
		db.options.Logger.Error("A snapshot failed. No commit is lost, but the log grows until one succeeds",
			zap.Error(err), zap.Duration("next_try", retry))
		// A smaller graph may fit where this one did not.
		for waited := time.Duration(0); waited < retry && db.entities() >= before && db.pause(minRetry, nil); {
			waited += minRetry
		}
		retry = min(2*retry, maxRetry)
	}
}

func (db *Database) entities() int {
	pin := db.store.Pin()
	defer pin.Release()
	return pin.Graph().NodeCount() + pin.Graph().RelCount()
}

// pause waits for the time to pass or for wake, and returns false if the database is closing.
func (db *Database) pause(d time.Duration, wake <-chan struct{}) bool {
	select {
	case <-db.stop:
		return false
	case <-wake:
	case <-time.After(d):
	}
	return true
}

// Checkpoint writes a snapshot and deletes the log before it, while commits go on.
func (db *Database) Checkpoint() error {
	db.snapshotting.Lock()
	defer db.snapshotting.Unlock()
	began := time.Now()
	db.trimming.Lock()
	start, err := db.log.Rotate()
	db.trimming.Unlock()
	if err != nil {
		return err
	}
	// The last commits of the old segment are durable, and about to become visible.
	for db.store.Seq() < start.After {
		if err := db.log.Failure(); err != nil {
			return err
		}
		if !db.pause(time.Millisecond, nil) {
			return errStopping
		}
	}
	var written *snapshotInfo
	err = vfs.ReplaceFile(db.options.FS, filepath.Join(db.dir, snapshotFile), func(file io.Writer) error {
		return guard.Linger(func() (err error) {
			written, err = db.writePresent(file, start)
			return err
		})
	})
	if err != nil {
		return err
	}
	db.trimming.Lock()
	defer db.trimming.Unlock()
	err = db.log.Trim(start)
	db.latest.Store(written)
	db.snapshots.Add(1)
	db.options.Logger.Debug("Wrote a snapshot", zap.Int64("bytes", written.size), zap.Duration("took", time.Since(began)))
	return err
}

// writePresent writes the present graph as the snapshot whose log begins at start. Only it
// holds the graph, which is thus let go before the last syncs.
func (db *Database) writePresent(file io.Writer, start wal.Position) (*snapshotInfo, error) {
	header, g, err := capture(db.store)
	if err != nil {
		return nil, err
	}
	header.Log = start
	// With a SyncInterval the graph is ahead of the durable log, which a snapshot must never be.
	if err := db.log.Flush(); err != nil {
		return nil, err
	}
	out := &stoppableWriter{file: file, stop: db.stop}
	if err := writeSnapshot(out, header, g); err != nil {
		return nil, err
	}
	return describeSnapshot(header.Seq, g, out.written), nil
}

type stoppableWriter struct {
	file    io.Writer
	stop    <-chan struct{}
	written int64
}

func (w *stoppableWriter) Write(p []byte) (int, error) {
	select {
	case <-w.stop:
		return 0, errStopping
	default:
	}
	w.written += int64(len(p))
	return w.file.Write(p)
}
