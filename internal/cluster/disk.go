package cluster

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"sync"
	"sync/atomic"

	pb "go.etcd.io/raft/v3/raftpb"

	"graphd/internal/disk/datadir"
	"graphd/internal/disk/vfs"
	"graphd/internal/disk/wal"
	"graphd/internal/guard"
)

// hardState is what Raft must not forget.
type hardState struct{ term, vote, commit uint64 }

// disk is a member's files: its identity, one snapshot and one log. It is safe for concurrent use.
//
// A record of the log is the hard state with the entries that came with it, so that a crash keeps
// both or neither. An entry replaces those from its index on.
type disk struct {
	fsys vfs.FS
	dir  string
	log  *wal.Writer

	snapshotSize atomic.Int64

	mu       sync.Mutex
	identity identity
	hard     hardState
	records  uint64 // the number of the last one
	last     uint64 // the index of the last entry
	snapshot uint64 // the index of the snapshot
	dirty    bool   // a record that others will rely on is not synced
}

func (d *disk) path(name string) string { return filepath.Join(d.dir, name) }

// record appends one. void, unless 0, is the index of a snapshot that is about to be installed:
// if it is, the entries before this record count no more. It needs d.mu.
func (d *disk) record(hard hardState, void uint64, entries []*pb.Entry) error {
	const numbers = 40
	size := numbers
	for _, e := range entries {
		size += numbers + len(e.GetData())
	}
	record := appendNumbers(make([]byte, 0, size), hard.term, hard.vote, hard.commit, void)
	for _, e := range entries {
		record = appendNumbers(record, e.GetIndex(), e.GetTerm(), uint64(e.GetType()), uint64(len(e.GetData())))
		record = append(record, e.GetData()...)
	}
	if err := d.log.Append(d.records+1, record); err != nil {
		return err
	}
	d.dirty = d.dirty || len(entries) > 0 || hard.term != d.hard.term || hard.vote != d.hard.vote
	if d.records, d.hard = d.records+1, hard; len(entries) > 0 {
		d.last = entries[len(entries)-1].GetIndex()
	}
	return nil
}

// write stores what a MsgStorageAppend holds, up to the next sync. It may be repeated after an error.
func (d *disk) write(m *pb.Message) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	hard := d.hard
	if m.GetTerm() != 0 {
		hard = hardState{m.GetTerm(), m.GetVote(), m.GetCommit()}
	}
	if s := m.GetSnapshot(); s != nil && s.GetMetadata().GetIndex() > d.snapshot {
		if err := d.install(hard, s); err != nil {
			return err
		}
	}
	if hard == d.hard && len(m.GetEntries()) == 0 {
		return nil
	}
	return d.record(hard, 0, m.GetEntries())
}

// sync makes the records durable, unless they only moved the commit index.
func (d *disk) sync() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.dirty {
		return nil
	}
	err := d.log.Flush()
	d.dirty = err != nil
	return err
}

// install makes a received file the snapshot. The rename decides. It needs d.mu.
func (d *disk) install(hard hardState, s *pb.Snapshot) error {
	index := s.GetMetadata().GetIndex()
	hard.commit = d.hard.commit // the new one would vouch for entries that the snapshot is to replace
	if err := d.record(hard, index, nil); err != nil {
		return err
	}
	if err := d.log.Flush(); err != nil {
		return err
	}
	if err := d.adopt(d.path(string(s.GetData())), index); err != nil {
		return err
	}
	d.last = index
	return nil
}

// adopt makes a durable file the snapshot. It may be repeated after an error, and needs d.mu.
func (d *disk) adopt(temp string, index uint64) error {
	path := d.path(datadir.ClusterSnapshot)
	exists, err := d.fsys.Exists(temp)
	if exists {
		err = d.fsys.Rename(temp, path)
	}
	if err == nil {
		err = d.fsys.SyncDir(d.dir)
	}
	if err != nil {
		return err
	}
	d.snapshot = index
	return vfs.Read(d.fsys, path, func(file *io.SectionReader) error {
		d.snapshotSize.Store(file.Size())
		return nil
	})
}

// receive stores a snapshot from another member under a name, if it arrives whole.
func (d *disk) receive(name string, in io.Reader) (s summary, err error) {
	err = vfs.WriteFile(d.fsys, d.path(name), func(out io.Writer) error {
		_, err := io.Copy(out, in)
		return err
	})
	if err == nil {
		err = vfs.Read(d.fsys, d.path(name), func(file *io.SectionReader) (err error) {
			s, err = verifyImage(file)
			return err
		})
	}
	if err != nil {
		d.discard(name)
	}
	return s, err
}

func (d *disk) discard(name string) { _ = d.fsys.Remove(d.path(name)) } // or else the next start does

// cut is a place in the log. A snapshot from index on makes all before it needless.
type cut struct {
	start wal.Position
	index uint64
}

func (d *disk) rotate() (*cut, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	start, err := d.log.Rotate()
	if err == nil {
		err = d.record(d.hard, 0, nil)
	}
	if err == nil {
		err = d.log.Flush()
	}
	return &cut{start, d.last}, err
}

// save writes an image as the snapshot, unless a later one is installed meanwhile. The image loses its graphs.
func (d *disk) save(image *Image, stop *atomic.Bool) error {
	const name = datadir.ClusterSnapshot + vfs.TempSuffix
	defer d.discard(name)
	err := vfs.WriteFile(d.fsys, d.path(name), func(out io.Writer) error {
		return guard.Linger(func() error {
			defer clear(image.graphs)
			return image.Write(stoppable{out, stop})
		})
	})
	if err != nil {
		return err
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if image.Index <= d.snapshot {
		return nil
	}
	d.last = max(d.last, image.Index)
	return d.adopt(d.path(name), image.Index)
}

// trim deletes the log before a cut that the snapshot has passed.
func (d *disk) trim(c *cut) error {
	if err := d.editIdentity(func(i *identity) { i.Log = c.start }); err != nil {
		return err
	}
	return d.log.Trim(c.start)
}

var errStopping = errors.New("the server is stopping")

type stoppable struct {
	out  io.Writer
	stop *atomic.Bool
}

func (w stoppable) Write(p []byte) (int, error) {
	if w.stop.Load() {
		return 0, errStopping
	}
	return w.out.Write(p)
}

// replay adds a record of the log to what has been read of it.
func (d *disk) replay(record []byte, w *window) error {
	in := decoder{rest: record}
	d.hard = hardState{in.number(), in.number(), in.number()}
	if void := in.number(); void != 0 && void <= w.after.Index {
		w.reset(w.after)
	}
	for len(in.rest) > 0 {
		e := &pb.Entry{Index: new(in.number()), Term: new(in.number()), Type: pb.EntryType(in.number()).Enum()}
		if e.Data = in.bytes(in.number()); in.err == nil && !w.add(e) {
			return fmt.Errorf("entry %d follows entry %d, so the snapshot is not this log's", e.GetIndex(), w.last())
		}
	}
	return in.err
}
