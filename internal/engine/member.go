package engine

import (
	"cmp"
	"fmt"
	"maps"
	"sync"

	"github.com/google/uuid"
	"go.uber.org/zap"

	"graphd/internal/auth"
	"graphd/internal/cluster/peer"
	"graphd/internal/disk/datadir"
	"graphd/internal/guard"
	"graphd/internal/search"
	"graphd/internal/storage"
)

// member is the engine as the host of a cluster's member. Its databases and users then change
// only when the cluster's log says so.
type member struct {
	*peer.Server
	engine *Engine
	// administering is held from working a change of users or databases out until it is settled.
	administering             sync.Mutex
	showPassword, settleUsers sync.Once
	loaded                    bool // the folder has been read
}

// Cluster returns the server's part in its cluster, or nil if it is alone.
func (e *Engine) Cluster() *peer.Server { return e.options.Cluster }

// startMember loads what the member has. One that has no data yet has only the system database.
func (e *Engine) startMember() error {
	if e.options.MaxMemory > 0 {
		defer guard.Frugal(e.options.MaxMemory)()
	}
	m := &member{Server: e.options.Cluster, engine: e}
	e.member, e.databases = m, &databases{}
	e.databases.byName.Store(&map[string]*database{})
	e.users = auth.OpenReplica(e.options.Auth, func() {
		if m.AwaitServing(servingTime, nil) == nil {
			m.CatchUp(catchUpTime)
		}
	})
	if err := cmp.Or(e.databases.add(SystemDatabase), m.Load(m)); err != nil {
		_ = e.databases.close() // it has no files to fail on
		return err
	}
	if m.loaded = true; m.HasState() {
		m.settleUsers.Do(e.users.Settle)
	}
	return nil
}

// Show implements cluster.Host.
func (m *member) Show(cluster string, c datadir.Contents) {
	e := m.engine
	if err := e.users.Load(c.Users); err != nil {
		e.log.Error("The cluster's users cannot be read", zap.Error(err))
	}
	if m.loaded {
		m.settleUsers.Do(e.users.Settle)
	}
	if password := e.users.GeneratedPassword(); password != "" && e.users.HasFirstUser() && e.options.ShowPassword != nil {
		m.showPassword.Do(func() { e.options.ShowPassword(auth.DefaultUser, password) })
	}
	e.databases.mu.Lock()
	defer e.databases.mu.Unlock()
	before, after := *e.databases.byName.Load(), map[string]*database{}
	stores, systemID := map[string]*storage.DB{SystemDatabase: before[SystemDatabase].store}, uuid.NewSHA1(uuid.Nil, []byte(cluster)).String()
	if maps.Copy(stores, c.Databases); stores[SystemDatabase].ID() != systemID {
		stores[SystemDatabase] = storage.New(storage.Options{ID: systemID})
	}
	for name, store := range stores {
		if after[name] = before[name]; after[name] == nil || after[name].store != store {
			after[name] = newDatabase(name, store, nil)
		}
	}
	e.databases.byName.Store(&after)
	for name, db := range before {
		if after[name] != db {
			m.retire(db)
		}
	}
}

// retire is evict without the wait: a transaction of db may be waiting for the caller.
func (m *member) retire(db *database) {
	db.closed.Store(true)
	m.engine.cancel(db.unavailable(), func(tx *transaction) bool { return tx.db.Load() == db })
	m.engine.clearPlans()
	go db.stop()
}

// Deposed implements cluster.Host.
func (m *member) Deposed() {
	m.engine.cancel(storage.ErrDeposed, func(tx *transaction) bool { return tx.reign.Load() != 0 })
}

// Room implements cluster.Host. It may use the reserve, so that a member with the leader's limit
// is never stopped by what the leader had room for.
func (m *member) Room() *guard.Guard {
	const checked = 256 << 10 // a guard looks at the heap for nothing less
	room := &guard.Guard{}
	room.Bind(m.engine.budget)
	room.SetDeleting(true)
	_ = room.Allow(checked) // the caller asks the guard
	return room
}

// Founding implements peer.Host.
func (m *member) Founding(own datadir.Contents) (c datadir.Contents, err error) {
	e := m.engine
	c.Databases = maps.Clone(own.Databases)
	if c.Databases[DefaultDatabase] == nil {
		c.Databases[DefaultDatabase] = storage.New(storage.Options{IndexFactory: search.NewIndex})
	}
	if script := e.options.InitScript; script != "" && c.Databases[DefaultDatabase].Seq() == 0 {
		if c.Databases[DefaultDatabase], err = e.buildFromScript(script); err != nil {
			return c, fmt.Errorf("--init failed, and no cluster was founded: %w", err)
		}
		e.log.Info("Ran the --init script", zap.String("file", script))
	}
	c.Users, err = e.users.Founding(own.Users)
	return c, err
}

// Recognize returns the user whom another member has let in.
func (e *Engine) Recognize(who auth.Identity) (*auth.User, error) {
	if user := e.users.Recognize(who); user != nil {
		return user, nil
	}
	return nil, errUnknownToLeader(who.Name)
}
