package cluster

import (
	"encoding/binary"
	"errors"

	"github.com/google/uuid"
)

// entryKind is the first byte of an entry. The values are part of the log's format.
type entryKind byte

const (
	commitEntry entryKind = 1 // its content is a record of one database
	adminEntry  entryKind = 2 // its content is an Administration, as JSON

	continued = 0x80 // added to the kind in all fragments but the last
)

// base names the state that an entry builds on: commit seq, as the leader of term knows it.
// A term has one leader, who numbers each commit once, so no two states share a name.
type base struct{ term, seq uint64 }

// header begins every fragment of a proposal.
type header struct {
	kind     entryKind
	more     bool
	serial   uint64 // tells the proposals of one leader apart
	base     base
	database uuid.UUID // of a commitEntry
}

const maxHeaderSize = 1 + 3*binary.MaxVarintLen64 + len(uuid.UUID{})

func (h *header) encode(content []byte) []byte {
	data := append(make([]byte, 0, maxHeaderSize+len(content)), byte(h.kind))
	if h.more {
		data[0] |= continued
	}
	data = appendNumbers(data, h.serial, h.base.term, h.base.seq)
	if h.kind == commitEntry {
		data = append(data, h.database[:]...)
	}
	return append(data, content...)
}

func decodeEntry(data []byte) (h header, content []byte, err error) {
	h.kind, h.more = entryKind(data[0]&^continued), data[0]&continued != 0
	in := decoder{rest: data[1:]}
	h.serial, h.base = in.number(), base{in.number(), in.number()}
	switch h.kind {
	case commitEntry:
		copy(h.database[:], in.bytes(uint64(len(h.database))))
	case adminEntry:
	default:
		return h, nil, errors.New("it is of a kind that only a newer graphd knows")
	}
	return h, in.rest, in.err
}

// Administration is one transaction's changes to the users and the list of databases.
type Administration struct {
	Users     []byte           `json:"users,omitempty"` // the whole new users file, or nothing
	Databases []DatabaseChange `json:"databases,omitempty"`
}

// DatabaseChange drops any database of that name, and then makes a new one if it has an ID.
type DatabaseChange struct {
	Name   string `json:"name"`
	ID     string `json:"id,omitempty"`
	Source string `json:"source,omitempty"` // of a branch
}

func appendNumbers(buf []byte, numbers ...uint64) []byte {
	for _, n := range numbers {
		buf = binary.AppendUvarint(buf, n)
	}
	return buf
}

var errMalformed = errors.New("it is malformed")

// decoder keeps its first error, and reads zeros after it.
type decoder struct {
	rest []byte
	err  error
}

func (d *decoder) number() uint64 {
	n, size := binary.Uvarint(d.rest)
	if size <= 0 {
		d.rest, d.err = nil, errMalformed
		return 0
	}
	d.rest = d.rest[size:]
	return n
}

func (d *decoder) bytes(n uint64) []byte {
	if n > uint64(len(d.rest)) {
		d.rest, d.err = nil, errMalformed
		return nil
	}
	b := d.rest[:n:n]
	d.rest = d.rest[n:]
	return b
}
