package projection

import (
	"cmp"
	"maps"
	"slices"
	"sync"
	"time"

	"graphd/internal/auth"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// Catalog holds the named projections of one database, and its running algorithms. They are
// in memory only, and outside transactions. The zero Catalog is empty, and its methods are
// safe for concurrent use.
//
// Each belongs to a user, and follows a renaming. An administrator sees everybody's.
type Catalog struct {
	mu      sync.Mutex
	entries map[key]*Entry
	jobs    map[*Job]struct{}
}

type key struct {
	owner *auth.User
	name  string
}

// Entry is a projection as it was when it was looked up.
type Entry struct {
	*Graph
	Name              string
	Owner             *auth.User
	Configuration     types.Value
	Created, Modified time.Time
	hold              *storage.Hold // the same in every state of one projection
}

// Job is a running algorithm.
type Job struct {
	ID, Task string
	Owner    *auth.User
	Started  time.Time
}

func sees(user, owner *auth.User) bool { return user == owner || user.Profile().Can(auth.Admin) }

// CheckFree fails if the user has a projection of that name.
func (c *Catalog) CheckFree(user *auth.User, name string) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.checkFree(key{user, name})
}

func (c *Catalog) checkFree(k key) error {
	c.dropLapsed()
	if c.entries[k] != nil {
		return types.Errorf(types.ProcedureCallFailed, "", "A graph with name '%s' already exists.", k.name)
	}
	return nil
}

// dropLapsed is for a cluster's follower, which cannot keep ids from being reused. A projection would
// then name the wrong nodes. The caller holds c.mu.
func (c *Catalog) dropLapsed() {
	for k, e := range c.entries {
		if e.hold.Lapsed() {
			e.hold.Release()
			delete(c.entries, k)
		}
	}
}

// Own returns the user's own projection of that name, or nil.
func (c *Catalog) Own(user *auth.User, name string) *Entry {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.dropLapsed()
	return c.entries[key{user, name}]
}

// List returns the projections that a user sees, by name.
func (c *Catalog) List(user *auth.User) []*Entry {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.dropLapsed()
	entries := slices.DeleteFunc(slices.Collect(maps.Values(c.entries)), func(e *Entry) bool { return !sees(user, e.Owner) })
	slices.SortFunc(entries, func(a, b *Entry) int { return cmp.Or(cmp.Compare(a.Name, b.Name), a.Created.Compare(b.Created)) })
	return entries
}

// Begin lists a job until end is called.
func (c *Catalog) Begin(job *Job) (end func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.jobs == nil {
		c.jobs = map[*Job]struct{}{}
	}
	c.jobs[job] = struct{}{}
	return func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		delete(c.jobs, job)
	}
}

// Jobs returns the running algorithms that a user sees, oldest first.
func (c *Catalog) Jobs(user *auth.User) []*Job {
	c.mu.Lock()
	defer c.mu.Unlock()
	jobs := slices.DeleteFunc(slices.Collect(maps.Keys(c.jobs)), func(j *Job) bool { return !sees(user, j.Owner) })
	slices.SortFunc(jobs, func(a, b *Job) int { return a.Started.Compare(b.Started) })
	return jobs
}
