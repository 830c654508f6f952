// Package wal is the write-ahead log of one database: numbered segment files of
// checksummed frames, described in docs/format/log.md. It imports only vfs, and a record
// is just bytes to it.
//
// Read changes nothing; the End that it returns resumes the log as a Writer, which is
// safe for concurrent use. On disk:
//   - every frame tells how much of its segment was durable when it was written, which
//     tells a torn tail from damage to synced bytes;
//   - a segment is sealed only once the next exists, and the next gets a frame only once
//     the seal is durable, so that no segment can go missing unnoticed.
package wal

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/google/uuid"
)

// Version is the format that this package writes, and the newest that it reads.
const Version = 2

const (
	segmentMagic      = "graphdWL"
	segmentHeaderSize = 48
	segmentPrefix     = "log-"

	frameMagic      = "\xf7\x9d\xc1"
	frameHeaderSize = 36
)

var (
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
	le         = binary.LittleEndian
)

// Position is the start of a segment.
type Position struct {
	Database uuid.UUID
	// Salt is random, and new for each restored copy of a database. No client knows it, so
	// no stored string can pass for a frame.
	Salt    uint64
	Segment uint64
	// After is the last commit before the segment.
	After uint64
}

func segmentPath(dir string, number uint64) string {
	return filepath.Join(dir, fmt.Sprintf("%s%010d", segmentPrefix, number))
}

func segmentNumber(name string) (number uint64, ok bool) {
	digits, ok := strings.CutPrefix(name, segmentPrefix)
	number, err := strconv.ParseUint(digits, 10, 64)
	return number, ok && err == nil
}

// Owns reports whether a file of that name is part of a log.
func Owns(name string) bool {
	_, segment := segmentNumber(name)
	return segment || name == stopFile
}

func (p Position) header() []byte { return p.headerOf(Version) }

func (p Position) headerOf(version uint32) []byte {
	b := le.AppendUint32([]byte(segmentMagic), version)
	b = le.AppendUint64(le.AppendUint64(append(b, p.Database[:]...), p.Salt), p.Segment)
	return le.AppendUint32(b, crc32.Checksum(b, castagnoli))
}

// checkHeader fails unless b is the header of the segment at p.
func (p Position) checkHeader(b []byte) error {
	const sumAt = segmentHeaderSize - 4
	switch database := uuid.UUID(b[12:28]); {
	case string(b[:8]) != segmentMagic:
		return fmt.Errorf("it does not begin as a log does, with %q", segmentMagic)
	case le.Uint32(b[8:]) > Version:
		return &VersionError{Found: le.Uint32(b[8:]), Known: Version}
	case le.Uint32(b[sumAt:]) != crc32.Checksum(b[:sumAt], castagnoli):
		return errHeaderSum
	case database != p.Database:
		return fmt.Errorf("it is the log of another database, %s and not %s", database, p.Database)
	case le.Uint64(b[28:]) != p.Salt:
		return errOtherCopy
	case le.Uint64(b[36:]) != p.Segment:
		return fmt.Errorf("it is segment %d under another name", le.Uint64(b[36:]))
	}
	return nil
}

type frameKind byte

const (
	commitFrame frameKind = 1 // holds the record of commit seq
	markFrame   frameKind = 2 // only vouches for the frames before it
	sealFrame   frameKind = 3 // the log goes on in the next segment
)

// frame is the header of a frame. In a mark or a seal, seq is the last commit.
type frame struct {
	kind   frameKind
	size   uint64 // of the record
	seq    uint64
	synced uint64 // the bytes of the segment before this offset were durable
	sum    uint32 // of the record
}

// binder computes the checksums that tie frame headers to their segment and offset.
type binder struct {
	seed    uint32
	scratch [8]byte
}

func newBinder(e *extent) binder {
	return binder{seed: le.Uint32(e.start.headerOf(e.version)[segmentHeaderSize-4:])}
}

func (b *binder) sum(header []byte, offset int64) uint32 {
	le.PutUint64(b.scratch[:], uint64(offset))
	return crc32.Update(crc32.Update(b.seed, castagnoli, b.scratch[:]), castagnoli, header[:frameHeaderSize-4])
}

func (b *binder) appendHeader(buf []byte, f frame, offset int64) []byte {
	at := len(buf)
	buf = append(append(buf, frameMagic...), byte(f.kind))
	buf = le.AppendUint32(le.AppendUint64(le.AppendUint64(le.AppendUint64(buf, f.size), f.seq), f.synced), f.sum)
	return le.AppendUint32(buf, b.sum(buf[at:], offset))
}

func (b *binder) parseHeader(header []byte, offset int64) (f frame, ok bool) {
	if len(header) < frameHeaderSize || string(header[:3]) != frameMagic || le.Uint32(header[32:]) != b.sum(header, offset) {
		return frame{}, false
	}
	return frame{
		kind: frameKind(header[3]), size: le.Uint64(header[4:]), seq: le.Uint64(header[12:]),
		synced: le.Uint64(header[20:]), sum: le.Uint32(header[28:]),
	}, true
}
