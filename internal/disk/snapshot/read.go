package snapshot

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"graphd/internal/storage"
)

var errMalformed = errors.New("a block is malformed")

// Graph reads the blocks of one graph and builds its database. Its id is the header's, unless options has one.
func (r *Reader) Graph(options storage.Options) (*storage.DB, Header, error) {
	content, err := r.Expect(headerBlock)
	if err != nil {
		return nil, Header{}, err
	}
	var head headerContent
	if n, err := binary.Decode(content, le, &head); err != nil || n != len(content) || head.Header.Log.After > head.Header.Seq {
		return nil, Header{}, errMalformed
	}
	options.ID = cmp.Or(options.ID, head.Header.Log.Database.String())
	l := loader{builder: storage.NewBuilder(options), left: head.Shape}
	for kind := headerBlock; kind != schemaBlock; {
		if kind, content, err = r.Block(); err == nil {
			err = l.load(kind, content)
		}
		if err != nil {
			return nil, Header{}, err
		}
	}
	if l.left.Nodes != 0 || l.left.Rels != 0 {
		return nil, Header{}, errors.New("its counts do not match its content")
	}
	db, err := l.builder.Finish(head.Header.Seq)
	return db, head.Header, err
}

// loader feeds blocks to a Builder, which checks what they mean.
type loader struct {
	builder           *storage.Builder
	left              shape // counts down
	nextNode, nextRel uint32
	labels            []storage.LabelID
	rest              []byte // of the block
	malformed         bool
}

func (l *loader) load(kind Kind, content []byte) error {
	names := l.builder.Names()
	var item func() error
	switch kind {
	case labelsBlock:
		item = func() error { return readName(l, len(names.Labels()), names.InternLabel) }
	case typesBlock:
		item = func() error { return readName(l, len(names.Types()), names.InternType) }
	case keysBlock:
		item = func() error { return readName(l, len(names.Keys()), names.InternKey) }
	case nodesBlock:
		item = l.node
	case relsBlock:
		item = l.rel
	case schemaBlock:
		l.builder.SetSchema(content)
		return nil
	default:
		return Misplaced(kind)
	}
	for l.rest = content; len(l.rest) > 0; {
		if err := item(); err != nil {
			return err
		}
	}
	return nil
}

func (l *loader) number() uint32 {
	n, size := binary.Uvarint(l.rest)
	if size <= 0 || n > math.MaxUint32 {
		l.malformed = true
		return 0
	}
	l.rest = l.rest[size:]
	return uint32(n)
}

// below reads a number that must be under limit.
func (l *loader) below(limit uint64) uint32 {
	n := l.number()
	if uint64(n) >= limit {
		l.malformed = true
		return 0
	}
	return n
}

// text returns a view of the block, which the next block overwrites.
func (l *loader) text() []byte {
	n := l.number()
	if uint64(n) > uint64(len(l.rest)) {
		l.malformed = true
		return nil
	}
	s := l.rest[:n]
	l.rest = l.rest[n:]
	return s
}

// id reads an id, which is stored as its distance from next.
func (l *loader) id(next *uint32, limit uint32) uint32 {
	id := *next + l.below(uint64(limit-*next))
	*next = id + 1
	return id
}

func readName[ID ~uint32](l *loader, want int, intern func(string) ID) error {
	name := string(l.text())
	if l.malformed {
		return errMalformed
	}
	if int(intern(name)) != want {
		return fmt.Errorf("the name %q is listed twice", name)
	}
	return nil
}

func (l *loader) node() error {
	id := l.id(&l.nextNode, l.left.NodeLimit)
	l.labels = l.labels[:0]
	for range l.below(uint64(len(l.rest))) {
		l.labels = append(l.labels, storage.LabelID(l.number()))
	}
	props := l.text()
	if l.left.Nodes--; l.malformed {
		return errMalformed
	}
	return l.builder.AddNode(storage.NodeID(id), l.labels, storage.PropsOf(props))
}

func (l *loader) rel() error {
	id := l.id(&l.nextRel, l.left.RelLimit)
	start, end, t, props := l.number(), l.number(), l.number(), l.text()
	if l.left.Rels--; l.malformed {
		return errMalformed
	}
	return l.builder.AddRel(storage.RelID(id), storage.NodeID(start), storage.NodeID(end), storage.TypeID(t), storage.PropsOf(props))
}
