// Package snapshot writes a whole graph as a stream of checksummed blocks and builds a
// database from one, as docs/format/snapshot.md describes. Snapshot files and backups
// are both such streams. It imports storage and wal.
//
// A Writer or a Reader belongs to one goroutine and holds one block in memory. A Reader
// trusts nothing: damaged bytes give an error, never a wrong graph.
package snapshot

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"

	"graphd/internal/disk/wal"
)

// Version is the format that this package writes, and the newest that it reads.
const Version = 2

// Magic begins a stream and tells what it is.
type Magic string

// The kinds of stream.
const (
	File   Magic = "graphdSN"
	Backup Magic = "graphdBK"
	Member Magic = "graphdCL"
)

// Kind is the first byte of a block.
type Kind byte

// The kinds of block. Users and Database are not found in a File, and Cluster and Twin only in a Member.
const (
	Users    Kind = 'U'
	Database Kind = 'D'
	Cluster  Kind = 'C'
	Twin     Kind = 'W'
	End      Kind = 'Z'

	headerBlock Kind = 'H'
	labelsBlock Kind = 'L'
	typesBlock  Kind = 'T'
	keysBlock   Kind = 'K'
	nodesBlock  Kind = 'N'
	relsBlock   Kind = 'R'
	schemaBlock Kind = 'S'
)

const (
	preambleSize    = 12
	blockHeaderSize = 9
	sumSize         = 4
	// blockSize is the size at which a block of names or entities ends.
	blockSize = 256 << 10
)

var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	le         = binary.LittleEndian
)

// Writer writes a stream. After an error it does nothing, and Close returns the error.
type Writer struct {
	out io.Writer
	buf []byte // room for a block's header, then its content so far
	sum uint32 // of all bytes so far, but for the checksums
	err error

	packed []byte // one entity's properties
}

// NewWriter begins a stream.
func NewWriter(out io.Writer, magic Magic) *Writer {
	preamble := le.AppendUint32([]byte(magic), Version)
	w := &Writer{out: out, buf: make([]byte, blockHeaderSize), sum: crc32.Checksum(preamble, castagnoli)}
	_, w.err = out.Write(preamble)
	return w
}

// Block writes one block.
func (w *Writer) Block(kind Kind, content []byte) {
	w.buf = append(w.buf, content...)
	w.flush(kind)
}

func (w *Writer) flush(kind Kind) {
	if w.err == nil {
		w.buf[0] = byte(kind)
		le.PutUint64(w.buf[1:], uint64(len(w.buf)-blockHeaderSize))
		w.sum = crc32.Update(w.sum, castagnoli, w.buf)
		w.buf = le.AppendUint32(w.buf, w.sum)
		_, w.err = w.out.Write(w.buf)
	}
	w.buf = w.buf[:blockHeaderSize]
}

// Close ends the stream.
func (w *Writer) Close() error {
	w.flush(End)
	return w.err
}

// Reader reads a stream.
type Reader struct {
	in           io.Reader
	offset, size int64
	buf          []byte
	sum          uint32
}

// NewReader begins to read a stream of size bytes.
func NewReader(in io.Reader, size int64, magic Magic) (*Reader, error) {
	r := &Reader{in: in, size: size}
	preamble, err := r.read(preambleSize)
	switch {
	case err != nil:
		return nil, err
	case Magic(preamble[:len(magic)]) != magic:
		return nil, fmt.Errorf("it does not begin with %q", magic)
	case le.Uint32(preamble[len(magic):]) > Version:
		return nil, &wal.VersionError{Found: le.Uint32(preamble[len(magic):]), Known: Version}
	}
	r.sum = crc32.Checksum(preamble, castagnoli)
	return r, nil
}

// read returns the next n bytes, which are valid until the next call.
func (r *Reader) read(n uint64) ([]byte, error) {
	if n > uint64(r.size-r.offset) {
		return nil, fmt.Errorf("it is cut short, or damaged near byte %d", r.offset)
	}
	r.buf = slices.Grow(r.buf[:0], int(n))[:n]
	r.offset += int64(n)
	_, err := io.ReadFull(r.in, r.buf)
	return r.buf, err
}

// Block returns the next block, whose content is valid until the next call. The kind
// End means that the whole stream was sound.
func (r *Reader) Block() (Kind, []byte, error) {
	start := r.offset
	header, err := r.read(blockHeaderSize)
	if err != nil {
		return 0, nil, err
	}
	kind, size := Kind(header[0]), min(le.Uint64(header[1:]), uint64(r.size))
	r.sum = crc32.Update(r.sum, castagnoli, header)
	body, err := r.read(size + sumSize)
	if err != nil {
		return 0, nil, err
	}
	switch r.sum = crc32.Update(r.sum, castagnoli, body[:size]); {
	case r.sum != le.Uint32(body[size:]):
		return 0, nil, fmt.Errorf("the block at byte %d is damaged", start)
	case kind == End && r.offset < r.size:
		return 0, nil, errors.New("it has bytes after its end")
	}
	return kind, body[:size], nil
}

// Expect returns the content of the next block, which must be of the given kind.
func (r *Reader) Expect(want Kind) ([]byte, error) {
	kind, content, err := r.Block()
	if err == nil && kind != want {
		err = Misplaced(kind)
	}
	return content, err
}

// Misplaced returns the error for a sound block where none of its kind belongs.
func Misplaced(kind Kind) error { return fmt.Errorf("a block of kind %q is out of place", byte(kind)) }
