// Package vfs is the small file system through which the log and the snapshots reach
// the disk, so that tests can put crashfs in its place. It imports no sibling.
//
// An FS and its Files are safe for concurrent use. Nothing is durable until it is
// synced: a file's bytes and size by File.Sync, a folder's entries by FS.SyncDir.
package vfs

import (
	"errors"
	"io"
)

// ErrLocked is the error of FS.Lock when another holder excludes the caller.
var ErrLocked = errors.New("locked by another process")

// FS is a file system. What it creates only its owner may read.
type FS interface {
	// Create returns an empty file for writing, in place of any that has the name.
	Create(path string) (File, error)
	// Open returns a file for reading, and Edit for reading and writing.
	Open(path string) (File, error)
	Edit(path string) (File, error)
	// List returns the names in a folder, sorted.
	List(dir string) ([]string, error)
	Exists(path string) (bool, error)
	Mkdir(dir string) error
	// Rename gives a file or folder another name in the same folder, atomically. It
	// replaces a file of that name.
	Rename(from, to string) error
	// Link gives a file a second name, which must be new.
	Link(from, to string) error
	// Remove deletes a file, or a folder with all that is in it. It need not exist.
	Remove(path string) error
	SyncDir(dir string) error
	// Lock locks a file until Close or the end of the process. An exclusive lock creates it if need be.
	Lock(path string, shared bool) (io.Closer, error)
}

// File is an open file.
type File interface {
	io.ReaderAt
	io.WriterAt
	io.Closer
	Size() (int64, error)
	Truncate(size int64) error
	// Sync makes the bytes and the size durable. After an error the system may have
	// dropped the unsynced bytes and yet go on showing them, so a later Sync proves nothing.
	Sync() error
}
