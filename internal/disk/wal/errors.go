package wal

import (
	"errors"
	"fmt"
)

var (
	errHeaderSum = errors.New("its header is damaged")
	errOtherCopy = errors.New("it is the log of another copy of this database")
	errMissing   = errors.New("this segment of the log is missing")
	errClosed    = errors.New("the log is closed")
)

// ErrStopFile tells of damage to the note that a clean stop leaves, which holds no data.
var ErrStopFile = errors.New("it is damaged, or from another database")

// VersionError tells of a file in a format that only a later graphd reads.
type VersionError struct{ Found, Known uint32 }

func (e *VersionError) Error() string {
	return fmt.Sprintf("it has format version %d, and this graphd reads up to version %d", e.Found, e.Known)
}

// FrameError tells of damage to bytes that had been synced.
type FrameError struct {
	Offset int64
	// Last is the last commit before the damage.
	Last uint64
}

func (e *FrameError) Error() string {
	return fmt.Sprintf("it is damaged at byte %d, after commit %d", e.Offset, e.Last)
}

// SegmentError is any error of Read that concerns one file.
type SegmentError struct {
	Path string
	Err  error
}

func (e *SegmentError) Error() string { return e.Path + ": " + e.Err.Error() }

func (e *SegmentError) Unwrap() error { return e.Err }
