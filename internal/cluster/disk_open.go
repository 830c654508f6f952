package cluster

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"strings"

	"github.com/google/uuid"

	"graphd/internal/disk/datadir"
	"graphd/internal/disk/vfs"
	"graphd/internal/disk/wal"
)

const (
	identityFile   = "member.json"
	identityFormat = 1
)

// identity is the content of identityFile.
type identity struct {
	Format  int    `json:"format"`
	ID      ID     `json:"id"`
	Cluster string `json:"cluster,omitempty"` // empty until it founds or joins one
	// Origin is the fingerprint of the single server's data that it was let in with.
	Origin string       `json:"origin,omitempty"`
	Log    wal.Position `json:"log"`
	// Checksum is the CRC-32 of the file as it would be with 0 here.
	Checksum uint32 `json:"checksum"`
}

func (i identity) sum() uint32 {
	i.Checksum = 0
	return crc32.ChecksumIEEE(mustJSON(i))
}

func (d *disk) editIdentity(edit func(*identity)) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	edited := d.identity
	edit(&edited)
	edited.Checksum = edited.sum()
	err := vfs.ReplaceFile(d.fsys, d.path(identityFile), vfs.Bytes(append(mustJSON(edited), '\n')))
	if err == nil {
		d.identity = edited
	}
	return err
}

// damaged adds the way out to an error that names a file.
func damaged(path string, err error) error {
	wayOut := "If the other members are well, empty the data folder and start again: the server rejoins as a new member."
	if _, newer := errors.AsType[*wal.VersionError](err); newer {
		wayOut = "Run the newer graphd that wrote it."
	}
	return fmt.Errorf("cannot read %s: %w\nNothing was changed. %s", path, err, wayOut)
}

// readIdentity fails with fs.ErrNotExist for a folder that has never been a member's.
func (d *disk) readIdentity() error {
	path := d.path(identityFile)
	text, err := vfs.ReadFile(d.fsys, path)
	if errors.Is(err, fs.ErrNotExist) {
		if used, _ := d.fsys.Exists(d.path(datadir.ClusterSnapshot)); !used {
			return err
		}
		return damaged(path, errors.New("it is missing"))
	}
	if err == nil {
		err = json.Unmarshal(text, &d.identity)
	}
	switch {
	case err != nil:
		return damaged(path, err)
	case d.identity.Format > identityFormat:
		return damaged(path, &wal.VersionError{Found: uint32(d.identity.Format), Known: identityFormat})
	case d.identity.Checksum != d.identity.sum():
		return damaged(path, errors.New("its checksum does not match"))
	}
	return nil
}

// refuseForeign fails unless all in the member's folder is what an unfinished start may have left.
func (d *disk) refuseForeign() error {
	names, err := d.fsys.List(d.dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, name := range names {
		if !wal.Owns(name) && !strings.HasSuffix(name, vfs.TempSuffix) {
			return fmt.Errorf("%s is not graphd's, and a member needs %s to itself. Move it elsewhere", d.path(name), d.dir)
		}
	}
	return err
}

// create makes the files of a new member. The identity comes last.
func (d *disk) create(id ID) error {
	if err := d.refuseForeign(); err != nil {
		return err
	}
	if err := d.fsys.Remove(d.dir); err != nil {
		return err
	}
	if err := vfs.MakeDirs(d.fsys, d.dir); err != nil {
		return err
	}
	start, err := wal.Create(d.fsys, d.dir, uuid.New(), 0)
	if err == nil {
		err = d.fsys.SyncDir(d.dir)
	}
	if err != nil {
		return err
	}
	return d.editIdentity(func(i *identity) { *i = identity{Format: identityFormat, ID: id, Log: start} })
}

// load fills an empty state from the snapshot. It fails with fs.ErrNotExist if there is none.
// pace is called before each read, and may stop it.
func (d *disk) load(s *state, maxMemory int64, pace func(n int) error) error {
	const crampedShare = 8 // a graph takes up to about four times its file
	return vfs.Read(d.fsys, d.path(datadir.ClusterSnapshot), func(file *io.SectionReader) error {
		d.snapshotSize.Store(file.Size())
		return s.read(paced{file, pace}, file.Size(), maxMemory > 0 && file.Size() > maxMemory/crampedShare)
	})
}

type paced struct {
	in   io.Reader
	pace func(n int) error
}

func (r paced) Read(p []byte) (int, error) {
	if err := r.pace(len(p)); err != nil {
		return 0, err
	}
	return r.in.Read(p)
}

// read fills an empty state from the snapshot, if there is one, and w with the entries after it.
// It changes no file.
func (d *disk) read(s *state, w *window, maxMemory int64) (*wal.End, error) {
	if err := d.load(s, maxMemory, func(int) error { return nil }); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, damaged(d.path(datadir.ClusterSnapshot), err)
	}
	w.reset(s.position)
	end, err := wal.Read(d.fsys, d.dir, d.identity.Log, d.identity.Log.After, func(records ...[]byte) error {
		for _, record := range records {
			if err := d.replay(record, w); err != nil {
				return err
			}
		}
		return nil
	})
	switch {
	case err != nil:
		return nil, damaged("the log", err)
	case d.hard.commit > w.last():
		return nil, damaged(d.path(datadir.ClusterSnapshot), errors.New("it is missing, or older than the log"))
	case end.GivenUp > 0:
		return nil, damaged("the log", errors.New("it was cut, and a member must not forget what it has acknowledged"))
	}
	d.records, d.last, d.snapshot = end.Last, w.last(), s.Index
	d.hard.term, d.hard.commit = max(d.hard.term, s.Term), max(d.hard.commit, s.Index)
	return end, nil
}

// resume deletes what a crash left, and makes the log ready for records.
func (d *disk) resume(end *wal.End, options wal.Options) error {
	if err := d.fsys.SyncDir(d.dir); err != nil {
		return err
	}
	names, err := d.fsys.List(d.dir)
	if err != nil {
		return err
	}
	for _, name := range names {
		if strings.HasSuffix(name, vfs.TempSuffix) {
			d.discard(name)
		}
	}
	if d.log, err = end.Resume(options); err != nil {
		return err
	}
	return d.log.Trim(d.identity.Log)
}
