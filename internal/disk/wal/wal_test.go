package wal

import (
	"bytes"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"

	"graphd/internal/disk/vfs"
	"graphd/internal/disk/vfs/crashfs"
)

// Crashes and damage are tested with whole databases, in package datadir.

var noTimers = Options{AfterFunc: func(time.Duration, func()) {}}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func readAll(fsys vfs.FS, start Position, skip uint64) (records [][]byte, end *End, err error) {
	end, err = Read(fsys, ".", start, skip, func(batch ...[]byte) error {
		records = append(records, batch...)
		return nil
	})
	return records, end, err
}

func resume(tb testing.TB, fsys vfs.FS, start Position) *Writer {
	_, end, err := readAll(fsys, start, 0)
	must(tb, err)
	w, err := end.Resume(noTimers)
	must(tb, err)
	return w
}

func newLog(tb testing.TB) (*crashfs.FS, Position, *Writer) {
	fsys, start := crashfs.New(), Position{Database: uuid.UUID{1}, Salt: 2, Segment: 1}
	must(tb, vfs.ReplaceFile(fsys, segmentPath(".", 1), vfs.Bytes(start.header())))
	return fsys, start, resume(tb, fsys, start)
}

func TestRecordsOfEverySizeComeBack(t *testing.T) {
	fsys, start, w := newLog(t)
	var want [][]byte
	for i, size := range []int{0, 1, maxBuffer - 3*frameHeaderSize - 1, 1, maxBuffer, batchSize, 5} {
		want = append(want, bytes.Repeat([]byte{byte(i)}, size))
		must(t, w.Append(uint64(len(want)), want[i]))
	}
	must(t, w.Sync())
	for skip := range len(want) + 1 {
		got, end, err := readAll(fsys.PowerCut(nil), start, uint64(skip))
		if must(t, err); !slices.EqualFunc(got, want[skip:], bytes.Equal) || end.Size != w.Size() {
			t.Errorf("after commit %d: got %d records and %+v", skip, len(got), end)
		}
	}
	if _, _, err := readAll(fsys, start, uint64(len(want)+1)); err == nil {
		t.Error("a log that ends before its snapshot was accepted")
	}
	if cap(w.output.buf) > 2*maxBuffer {
		t.Errorf("the writer keeps %d bytes", cap(w.output.buf))
	}
}

func TestGroupCostsOneWriteAndOneSync(t *testing.T) {
	fsys, _, w := newLog(t)
	must(t, w.Append(1, []byte("reserves space")))
	var calls []string
	fsys.Before = func(op, _ string) error {
		calls = append(calls, op)
		return nil
	}
	for seq := range uint64(8) {
		must(t, w.Append(seq+2, []byte("record")))
	}
	if must(t, errors.Join(w.Sync(), w.Sync())); !slices.Equal(calls, []string{"write", "sync"}) {
		t.Errorf("got the calls %v", calls)
	}
}

// The frame that vouches for a damaged one is found wherever the reader's windows end.
func TestWitnessFarAway(t *testing.T) {
	for size := readBuffer - 2*frameHeaderSize; size <= readBuffer; size++ {
		fsys, start, w := newLog(t)
		must(t, errors.Join(w.Append(1, make([]byte, size)), w.Close()))
		file, err := fsys.Edit(segmentPath(".", 1))
		must(t, err)
		_, err = file.WriteAt([]byte{0}, segmentHeaderSize)
		must(t, err)
		if _, _, err = readAll(fsys, start, 0); !errors.As(err, new(*FrameError)) {
			t.Fatalf("a record of %d bytes: got %v", size, err)
		}
	}
}

// FuzzRead checks that any bytes give an error or a prefix of what was written, and that a
// log which can be read can be continued.
func FuzzRead(f *testing.F) {
	written := [][]byte{[]byte("one"), {}, []byte("three" + frameMagic)}
	fsys, start, w := newLog(f)
	for i, record := range written {
		must(f, errors.Join(w.Append(uint64(i+1), record), w.Sync()))
	}
	must(f, w.Close())
	seed, err := vfs.ReadFile(fsys, segmentPath(".", 1))
	must(f, err)
	f.Add(seed)
	f.Add(seed[:len(seed)-40])
	f.Fuzz(func(t *testing.T, segment []byte) {
		fsys := crashfs.New()
		must(t, vfs.ReplaceFile(fsys, segmentPath(".", 1), vfs.Bytes(segment)))
		got, end, err := readAll(fsys, start, 0)
		if err != nil {
			return
		}
		if !slices.EqualFunc(got, written[:min(len(got), len(written))], bytes.Equal) {
			t.Fatalf("got the records %q", got)
		}
		w := resume(t, fsys, start)
		must(t, errors.Join(w.Append(end.Last+1, []byte("next")), w.Close()))
		again, end, err := readAll(fsys, start, 0)
		if must(t, err); len(again) != len(got)+1 || end.Torn != 0 {
			t.Fatalf("after another commit: got %q and %+v", again, end)
		}
	})
}
