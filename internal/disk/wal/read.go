package wal

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"

	"graphd/internal/disk/vfs"
)

const (
	readBuffer = 64 << 10
	// batchSize is how many bytes of records Read gathers for one call of apply.
	batchSize = 4 << 20
)

// End is where and how a log ends.
type End struct {
	// Path names the last segment, and Last the last commit.
	Path string
	Last uint64
	// Torn counts the bytes after the last whole frame, up to the last that is not zero.
	Torn int64
	// GivenUp counts the commits that were cut off by hand after a clean stop.
	GivenUp uint64
	// Size counts the bytes of whole frames in all segments.
	Size int64

	fsys     vfs.FS
	dir      string
	segments []extent
}

// extent is what was found in one segment.
type extent struct {
	start   Position
	version uint32
	size    int64 // of the file
	end     int64 // of the last whole frame
	vouched int64 // the bytes before it are known to have been synced
	commits int64 // the end of the last commit
	sealed  bool
}

// reader goes through the segments of a log.
type reader struct {
	End
	skip      uint64
	apply     func(records ...[]byte) error
	batch     [][]byte
	batchSize int
}

// Read checks the log in dir from start to its end, and gives apply the records of the
// commits after skip, in order. The log must reach skip.
func Read(fsys vfs.FS, dir string, start Position, skip uint64, apply func(records ...[]byte) error) (*End, error) {
	r := &reader{End: End{fsys: fsys, dir: dir, Last: start.After}, skip: skip, apply: apply}
	for more := true; more; start.Segment++ {
		start.After, r.Path = r.Last, segmentPath(dir, start.Segment)
		e := extent{start: start, end: segmentHeaderSize, vouched: segmentHeaderSize}
		err := vfs.Read(fsys, r.Path, func(file *io.SectionReader) error { return r.readSegment(file, &e) })
		if errors.Is(err, fs.ErrNotExist) {
			err = errMissing
		}
		if err != nil {
			return nil, &SegmentError{r.Path, err}
		}
		r.segments, more = append(r.segments, e), e.sealed
		r.Size += e.end - segmentHeaderSize
	}
	if err := r.checkEnd(); err != nil {
		return nil, err
	}
	end := r.End
	return &end, nil
}

func (r *reader) readSegment(file *io.SectionReader, e *extent) error {
	if e.size = file.Size(); e.size < segmentHeaderSize {
		return errHeaderSum
	}
	in := bufio.NewReaderSize(file, int(min(file.Size(), readBuffer)))
	header := make([]byte, segmentHeaderSize)
	if _, err := io.ReadFull(in, header); err != nil {
		return err
	}
	if err := e.start.checkHeader(header); err != nil {
		return err
	}
	e.version = le.Uint32(header[len(segmentMagic):])
	binder := newBinder(e)
	for header = header[:frameHeaderSize]; !e.sealed && file.Size()-e.end >= frameHeaderSize; {
		if _, err := io.ReadFull(in, header); err != nil {
			return err
		}
		f, ok := binder.parseHeader(header, e.end)
		if !ok || f.size > uint64(file.Size()-e.end-frameHeaderSize) {
			break
		}
		record := make([]byte, f.size)
		if _, err := io.ReadFull(in, record); err != nil {
			return err
		}
		if crc32.Checksum(record, castagnoli) != f.sum {
			break
		}
		if err := r.take(f, record, e); err != nil {
			return err
		}
	}
	if err := r.applyBatch(); err != nil || e.sealed {
		return err
	}
	return r.readTail(file, &binder, e.end)
}

// take accepts a frame whose checksums hold.
func (r *reader) take(f frame, record []byte, e *extent) error {
	want := r.Last
	if f.kind == commitFrame {
		want++
	}
	if f.seq != want || f.kind < commitFrame || f.kind > sealFrame || f.synced > uint64(e.end) {
		return &FrameError{e.end, r.Last}
	}
	e.end += frameHeaderSize + int64(f.size)
	e.vouched, e.sealed, r.Last = max(e.vouched, int64(f.synced)), f.kind == sealFrame, f.seq
	if f.kind != commitFrame {
		return nil
	}
	if e.commits = e.end; f.seq <= r.skip {
		return nil
	}
	r.batch = append(r.batch, record)
	if r.batchSize += frameHeaderSize + len(record); r.batchSize < batchSize {
		return nil
	}
	return r.applyBatch()
}

func (r *reader) applyBatch() error {
	if len(r.batch) == 0 {
		return nil
	}
	err := r.apply(r.batch...)
	r.batch, r.batchSize = r.batch[:0], 0
	return err
}

// readTail looks at what follows the last whole frame. A crash may leave any of the
// unsynced sectors there, whole frames among them, but never a frame that was written
// after the bytes at end were synced.
func (r *reader) readTail(file *io.SectionReader, binder *binder, end int64) error {
	buf := make([]byte, min(file.Size()-end, readBuffer+frameHeaderSize))
	for offset := end; offset < file.Size(); offset += readBuffer {
		window := buf[:min(int64(len(buf)), file.Size()-offset)]
		if _, err := io.ReadFull(io.NewSectionReader(file, offset, int64(len(window))), window); err != nil {
			return err
		}
		if bytes.Count(window, []byte{0}) == len(window) {
			continue
		}
		r.Torn = offset - end + int64(len(bytes.TrimRight(window, "\x00")))
		for at := 0; ; at++ {
			next := bytes.Index(window[at:], []byte(frameMagic))
			if next < 0 {
				break
			}
			at += next
			if f, ok := binder.parseHeader(window[at:], offset+int64(at)); ok && f.synced > uint64(end) {
				return &FrameError{end, r.Last}
			}
		}
	}
	return nil
}

// checkEnd fails if something shows that the log once went further. Only a bare next
// segment may follow an unsealed one: a crash came between making it and the seal.
func (r *reader) checkEnd() error {
	last := r.segments[len(r.segments)-1]
	if r.Last < r.skip {
		return &SegmentError{r.Path, fmt.Errorf("it ends after commit %d, though it once held commit %d", r.Last, r.skip)}
	}
	if err := r.checkStop(&last); err != nil {
		return err
	}
	names, err := r.fsys.List(r.dir)
	if err != nil {
		return err
	}
	for _, name := range names {
		number, ok := segmentNumber(name)
		if !ok || number <= last.start.Segment {
			continue
		}
		later, path := last.start, segmentPath(r.dir, number)
		later.Segment = number
		header, size, err := readHeader(r.fsys, path)
		if err == nil {
			err = later.checkHeader(header)
		}
		if err != nil {
			return &SegmentError{path, err}
		}
		if size > segmentHeaderSize || number > last.start.Segment+1 {
			return &SegmentError{r.Path, &FrameError{last.end, r.Last}}
		}
	}
	return nil
}

func readHeader(fsys vfs.FS, path string) (header []byte, size int64, err error) {
	header = make([]byte, segmentHeaderSize)
	err = vfs.Read(fsys, path, func(file *io.SectionReader) error {
		if size = file.Size(); size < segmentHeaderSize {
			return errHeaderSum
		}
		_, err := io.ReadFull(file, header)
		return err
	})
	return header, size, err
}
