package datadir

import (
	"crypto/sha256"
	"io"
	"path/filepath"

	"graphd/internal/disk/snapshot"
	"graphd/internal/disk/vfs"
	"graphd/internal/storage"
)

// twins lets the databases whose snapshots are equal share that graph again after a start, so
// that a server with many branches still fits in its memory. It holds a base for the folder of
// each such database.
type twins map[string]*base

// base is the graph of a snapshot, once the first database has read it.
type base struct {
	store  *storage.DB
	header snapshot.Header
}

// findTwins compares contents, as a folder that was copied has lost its hard links. It passes
// over what it cannot read, which loading will report.
func findTwins(fsys vfs.FS, dirs map[string]string) twins {
	found := twins{}
	for _, sameSize := range groupSnapshots(fsys, dirs, func(file *io.SectionReader) (int64, error) { return file.Size(), nil }) {
		for _, equal := range groupSnapshots(fsys, sameSize, digest) {
			shared := &base{}
			for _, dir := range equal {
				found[dir] = shared
			}
		}
	}
	return found
}

func digest(file *io.SectionReader) (string, error) {
	hash := sha256.New()
	_, err := io.Copy(hash, file)
	return string(hash.Sum(nil)), err
}

// groupSnapshots returns the groups of two or more databases whose snapshots have the same key.
func groupSnapshots[K comparable](fsys vfs.FS, dirs map[string]string, keyOf func(*io.SectionReader) (K, error)) (groups []map[string]string) {
	byKey := map[K]map[string]string{}
	for name, dir := range dirs {
		_ = vfs.Read(fsys, filepath.Join(dir, snapshotFile), func(file *io.SectionReader) error {
			key, err := keyOf(file)
			if err != nil {
				return err
			}
			if byKey[key] == nil {
				byKey[key] = map[string]string{}
			}
			if byKey[key][name] = dir; len(byKey[key]) == 2 {
				groups = append(groups, byKey[key])
			}
			return nil
		})
	}
	return groups
}

// graph is readGraph, unless a twin has done that already. A nil base has no twin.
func (b *base) graph(file *io.SectionReader, options storage.Options) (store *storage.DB, header snapshot.Header, err error) {
	if b == nil {
		return readGraph(file, options)
	}
	if b.store == nil {
		shared := options
		shared.ID, shared.Log = "", nil
		if b.store, b.header, err = readGraph(file, shared); err != nil {
			return nil, header, err
		}
	}
	if options.ID == "" {
		options.ID = b.store.ID()
	}
	store, err = b.store.Clone(options, nil)
	return store, b.header, err
}
