package datadir

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"time"

	"go.uber.org/zap"

	"graphd/internal/disk/snapshot"
	"graphd/internal/disk/vfs"
	"graphd/internal/disk/wal"
	"graphd/internal/storage"
)

// recovered is a database that was read from its files, which are still untouched.
type recovered struct {
	*Database
	header snapshot.Header
	end    *wal.End
	began  time.Time // zero for a new branch, which was not read
}

// load builds a database from its snapshot and its log. It writes nothing.
func load(name, dir string, options Options) (*recovered, error) {
	r := &recovered{Database: &Database{name: name, dir: dir, options: options.named(name)}, began: time.Now()}
	id, err := readID(options.FS, dir)
	if err != nil {
		return nil, r.refusal(err)
	}
	path := filepath.Join(dir, snapshotFile)
	err = vfs.Read(options.FS, path, func(file *io.SectionReader) error { return r.readSnapshot(file, id, options.twins[dir]) })
	if errors.Is(err, fs.ErrNotExist) {
		err = errors.New("the file is missing, or the folder is not graphd's")
	}
	if err != nil {
		return nil, r.refusal(fmt.Errorf("%s: %w", path, err))
	}
	if r.end, err = wal.Read(options.FS, dir, r.header.Log, r.header.Seq, r.store.Recover); err != nil {
		return nil, r.refusal(err)
	}
	return r, nil
}

func (r *recovered) readSnapshot(file *io.SectionReader, id string, twin *base) (err error) {
	options := storage.Options{ID: id, Log: journal{r.Database}, IndexFactory: r.options.IndexFactory, Cramped: r.options.cramped}
	r.store, r.header, err = twin.graph(file, options)
	if err != nil {
		return err
	}
	pin := r.store.Pin()
	defer pin.Release()
	r.latest.Store(describeSnapshot(pin.Seq(), pin.Graph(), file.Size()))
	return nil
}

func readGraph(file *io.SectionReader, options storage.Options) (store *storage.DB, header snapshot.Header, err error) {
	in, err := snapshot.NewReader(file, file.Size(), snapshot.File)
	if err == nil {
		store, header, err = in.Graph(options)
	}
	if err == nil {
		_, err = in.Expect(snapshot.End)
	}
	return store, header, err
}

// refusal adds the way out to an error that names a file.
func (r *recovered) refusal(err error) error {
	wayOut := "Put the right file back, or restore a backup with \"graphd restore --overwrite\", " +
		"or move the folder " + r.dir + " away to start without this database."
	if _, newer := errors.AsType[*wal.VersionError](err); newer {
		wayOut = "Run the newer graphd that wrote it."
	} else if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		wayOut = "See to the file's permissions and to the disk."
	} else if errors.Is(err, wal.ErrStopFile) {
		wayOut = "It holds no data: delete it."
	} else if frame, ok := errors.AsType[*wal.FrameError](err); ok && frame.Last >= r.header.Seq {
		wayOut += fmt.Sprintf(" To give up only the commits after %d, copy the folder, cut the file to %d bytes, "+
			"and delete any log file with a higher number.", frame.Last, frame.Offset)
	}
	return fmt.Errorf("the database %s cannot be opened: %w\nNothing was changed. %s", r.name, err, wayOut)
}

// resume repairs what a crash left and makes the database ready for commits.
func (r *recovered) resume(room *reserve) (*Database, error) {
	db, logger := r.Database, r.options.Logger
	db.reserve = room
	if err := sweep(db.options.FS, db.dir); err != nil {
		return nil, err
	}
	var err error
	db.log, err = r.end.Resume(wal.Options{
		SyncInterval: db.options.SyncInterval, AfterFunc: db.options.afterFunc,
		OnFailure: func(err error) {
			logger.Error("The log failed, so the database takes no more writes. Mend the disk and restart the server", zap.Error(err))
		},
	})
	if err != nil {
		return nil, err
	}
	if err := db.log.Trim(r.header.Log); err != nil {
		return nil, errors.Join(err, db.log.Close())
	}
	if r.end.Torn > 0 {
		logger.Warn("Cut a torn tail off the log: a write that a crash interrupted",
			zap.String("file", r.end.Path), zap.Int64("bytes", r.end.Torn), zap.Uint64("last_commit", r.end.Last))
	}
	if r.end.GivenUp > 0 {
		logger.Warn("The log was cut since the last stop, and has lost commits",
			zap.String("file", r.end.Path), zap.Uint64("lost", r.end.GivenUp), zap.Uint64("last_commit", r.end.Last))
	}
	if report := r.report(); !r.began.IsZero() && (report.Commit > 0 || report.Nodes > 0) {
		logger.Info("Recovered", zap.Int("nodes", report.Nodes), zap.Int("relationships", report.Relationships),
			zap.Uint64("commits_replayed", r.end.Last-r.header.Seq), zap.Duration("took", time.Since(r.began)))
	}
	db.startSnapshots()
	return db, nil
}

func (r *recovered) report() Report {
	report := describe(r.name, r.store)
	report.Torn = r.end.Torn
	return report
}

func (r *recovered) large() bool { return r.latest.Load().size+r.end.Size >= smallSnapshot }

// crampedShare says when memory is short: a graph takes up to about four times its files, and
// one that takes half of the limit has no room to be laid out again.
const crampedShare = 8

func sizeOnDisk(fsys vfs.FS, dirs map[string]string) (total int64) {
	for _, dir := range dirs {
		names, _ := fsys.List(dir) // loading reports what cannot be read
		for _, name := range names {
			_ = vfs.Read(fsys, filepath.Join(dir, name), func(file *io.SectionReader) error {
				total += file.Size()
				return nil
			})
		}
	}
	return total
}
