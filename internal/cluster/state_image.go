package cluster

import (
	"encoding/json"
	"io"
	"maps"
	"slices"

	"github.com/google/uuid"

	"graphd/internal/disk/snapshot"
	"graphd/internal/disk/wal"
	"graphd/internal/storage"
)

// Image is the state at one index. It never changes, so it can be written while commits go on.
type Image struct {
	summary
	users  []byte
	graphs []namedGraph
}

type namedGraph struct {
	name   string
	header snapshot.Header
	graph  *storage.Graph
	twinOf string // an earlier database that holds the same
}

// twin is the content of a snapshot.Twin block.
type twin struct {
	ID uuid.UUID `json:"id"`
	Of string    `json:"of"`
}

func (s *state) image() *Image {
	image, first := &Image{summary: s.summary, users: s.users}, map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(s.databases)) {
		db := s.databases[name]
		pin := db.store.Pin()
		header := snapshot.Header{Log: wal.Position{Database: uuid.MustParse(db.store.ID())}, Seq: pin.Seq()}
		image.graphs = append(image.graphs, namedGraph{name, header, pin.Graph(), first[db.content()]})
		if pin.Release(); first[db.content()] == "" {
			first[db.content()] = name
		}
	}
	return image
}

// Write writes the image as a snapshot, for the disk or for another member.
func (image *Image) Write(out io.Writer) error {
	w := snapshot.NewWriter(out, snapshot.Member)
	w.Block(snapshot.Cluster, mustJSON(image.summary))
	w.Block(snapshot.Users, image.users)
	for _, g := range image.graphs {
		if w.Block(snapshot.Database, []byte(g.name)); g.twinOf != "" {
			w.Block(snapshot.Twin, mustJSON(twin{g.header.Log.Database, g.twinOf}))
		} else {
			w.Block(snapshot.Twin, nil)
			w.Graph(g.header, g.graph)
		}
	}
	return w.Close()
}

func mustJSON(v any) []byte {
	text, err := json.Marshal(v)
	if err != nil {
		panic(err) // only for a type that has no JSON
	}
	return text
}

func readSummary(in io.Reader, size int64, into *summary) (*snapshot.Reader, error) {
	r, err := snapshot.NewReader(in, size, snapshot.Member)
	if err != nil {
		return nil, err
	}
	content, err := r.Expect(snapshot.Cluster)
	if err != nil {
		return nil, err
	}
	return r, json.Unmarshal(content, into)
}

// verifyImage checks every checksum of a snapshot, and builds no graph.
func verifyImage(file *io.SectionReader) (s summary, err error) {
	r, err := readSummary(file, file.Size(), &s)
	for kind := snapshot.Cluster; err == nil && kind != snapshot.End; {
		kind, _, err = r.Block()
	}
	return s, err
}

// read fills an empty state from a snapshot of size bytes.
func (s *state) read(in io.Reader, size int64, cramped bool) error {
	r, err := readSummary(in, size, &s.summary)
	if err != nil {
		return err
	}
	s.term, s.next = s.Term, s.Index+1
	users, err := r.Expect(snapshot.Users)
	for s.users = slices.Clone(users); err == nil; {
		kind, content, err := r.Block()
		switch {
		case err != nil || kind == snapshot.End:
			return err
		case kind != snapshot.Database:
			return snapshot.Misplaced(kind)
		}
		name := string(content)
		db, err := s.readDatabase(r, cramped)
		if err != nil {
			return err
		}
		s.put(name, db)
	}
	return err
}

func (s *state) readDatabase(r *snapshot.Reader, cramped bool) (*database, error) {
	content, err := r.Expect(snapshot.Twin)
	if err != nil {
		return nil, err
	}
	if len(content) > 0 {
		var t twin
		if err := json.Unmarshal(content, &t); err != nil || s.databases[t.Of] == nil {
			return nil, errMalformed
		}
		return s.branch(s.databases[t.Of], t.ID)
	}
	options := s.options(uuid.Nil)
	options.ID, options.Cramped = "", cramped
	store, header, err := r.Graph(options)
	options.Replicator.(*replicator).database = header.Log.Database
	return &database{store: store}, err
}
