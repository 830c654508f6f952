package cluster

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"

	"github.com/google/uuid"

	"graphd/internal/disk/datadir"
	"graphd/internal/storage"
)

// summary is the part of the state that is neither graphs nor users.
type summary struct {
	Cluster string `json:"cluster"`
	// Origin is the fingerprint of the data that the cluster was founded with, if any.
	Origin string `json:"origin,omitempty"`
	// position is the last entry that has had its whole effect, so never a fragment with more to come.
	position
	roster
	Administrations uint64 `json:"administrations"` // how many have been applied
}

// state is what the log builds. It belongs to the Apply job.
type state struct {
	summary
	users     []byte
	databases map[string]*database
	byID      map[uuid.UUID]*database

	term    uint64  // of the last entry that was looked at
	next    uint64  // the index to apply next
	partial partial // the fragments so far of the proposal at next
	options func(id uuid.UUID) storage.Options
}

// database is a store and what it has in common with others.
type database struct {
	store *storage.DB
	// While it is at commit sharedAt, it holds the same as any other with that content.
	shared   string
	sharedAt uint64
}

// content names what the database holds now.
func (db *database) content() string {
	if db.shared != "" && db.store.Seq() == db.sharedAt {
		return db.shared
	}
	return fmt.Sprint(db.store.ID(), ":", db.store.Seq())
}

type partial struct {
	term, serial uint64
	fragments    [][]byte
}

// keepOnly drops the fragments of any other proposal, which will never be completed.
func (p *partial) keepOnly(term, serial uint64) {
	if p.term != term || p.serial != serial {
		*p = partial{term: term, serial: serial}
	}
}

// whole returns the content of the proposal that last ends.
func (p *partial) whole(last []byte) []byte {
	if len(p.fragments) == 0 {
		return last
	}
	return bytes.Join(append(p.fragments[:len(p.fragments):len(p.fragments)], last), nil)
}

func newState(options func(uuid.UUID) storage.Options) *state {
	return &state{databases: map[string]*database{}, byID: map[uuid.UUID]*database{}, options: options}
}

// put gives a name to a database, or to none.
func (s *state) put(name string, db *database) {
	if old := s.databases[name]; old != nil {
		old.store.Follow()
		delete(s.byID, uuid.MustParse(old.store.ID()))
		delete(s.databases, name)
	}
	if db != nil {
		s.databases[name], s.byID[uuid.MustParse(db.store.ID())] = db, db
	}
}

func (s *state) branch(source *database, id uuid.UUID) (*database, error) {
	store, err := source.store.Clone(s.options(id), nil)
	return &database{store: store, shared: source.content(), sharedAt: source.store.Seq()}, err
}

// administer applies all of an Administration or, on an error, none. New databases lead in
// reign unless that is 0.
func (s *state) administer(content []byte, reign uint64) error {
	var a Administration
	if err := json.Unmarshal(content, &a); err != nil {
		return err
	}
	after, made := maps.Clone(s.databases), make([]*database, len(a.Databases))
	for i, change := range a.Databases {
		if change.ID != "" {
			var err error
			if made[i], err = s.create(change, after[change.Source]); err != nil {
				return fmt.Errorf("the database %s: %w", change.Name, err)
			}
		}
		after[change.Name] = made[i]
	}
	for i, change := range a.Databases {
		if s.put(change.Name, made[i]); made[i] != nil && reign != 0 {
			made[i].store.Lead(reign)
		}
	}
	if s.Administrations++; a.Users != nil {
		s.users = a.Users
	}
	return nil
}

func (s *state) create(change DatabaseChange, source *database) (*database, error) {
	id, err := uuid.Parse(change.ID)
	switch {
	case err != nil:
		return nil, err
	case change.Source == "":
		return &database{store: storage.New(s.options(id))}, nil
	case source == nil:
		return nil, fmt.Errorf("its source %s does not exist", change.Source)
	}
	return s.branch(source, id)
}

func (s *state) contents() datadir.Contents {
	c := datadir.Contents{Databases: map[string]*storage.DB{}, Users: s.users}
	for name, db := range s.databases {
		c.Databases[name] = db.store
	}
	return c
}
