package storage

import (
	"slices"
	"sync/atomic"
)

// generation names one stretch of writing to one fork. Whatever is stamped with a
// fork's current generation is reachable from that fork alone.
type generation uint64

var generations atomic.Uint64

func nextGeneration() generation { return generation(generations.Add(1)) }

// The sizes balance the three copies that the first write to a table makes: at a
// million items the root takes 2 KB, a directory 1 KB, and a page of nodes 0.5 KB.
const (
	pageBits = 5
	dirBits  = 7
	pageSize = 1 << pageBits
	dirSize  = 1 << dirBits
)

// table is a sparse copy-on-write array of fixed depth. Copying the struct forks it.
type table[T any] struct {
	root  []*directory[T]
	owner generation
}

type directory[T any] struct {
	pages [dirSize]*page[T]
	owner generation
}

type page[T any] struct {
	items [pageSize]T
	owner generation
}

// at returns item i for reading, or nil if its page was never written.
func (t *table[T]) at(i uint32) *T {
	if top := int(i >> (pageBits + dirBits)); top < len(t.root) {
		if d := t.root[top]; d != nil {
			if p := d.pages[i>>pageBits%dirSize]; p != nil {
				return &p.items[i%pageSize]
			}
		}
	}
	return nil
}

// page returns the page of item i for reading, or nil if it was never written.
func (t *table[T]) page(i uint32) *page[T] {
	if top := int(i >> (pageBits + dirBits)); top < len(t.root) && t.root[top] != nil {
		return t.root[top].pages[i>>pageBits%dirSize]
	}
	return nil
}

// stampAt returns the generation of the directory of item i, or 0 if it was never written.
func (t *table[T]) stampAt(i uint32) generation {
	if top := int(i >> (pageBits + dirBits)); top < len(t.root) && t.root[top] != nil {
		return t.root[top].owner
	}
	return 0
}

// edit returns item i for writing, first copying what owner does not own.
func (t *table[T]) edit(owner generation, i uint32) *T {
	if p := t.page(i); p != nil && p.owner == owner {
		return &p.items[i%pageSize]
	}
	top := int(i >> (pageBits + dirBits))
	t.root = ownSlice(t.root, &t.owner, owner, top+1)
	d := t.root[top]
	if d == nil || d.owner != owner {
		d = cloneOrNew(d)
		d.owner = owner
		t.root[top] = d
	}
	p := cloneOrNew(d.pages[i>>pageBits%dirSize])
	p.owner = owner
	d.pages[i>>pageBits%dirSize] = p
	return &p.items[i%pageSize]
}

// dropIfEmpty lets go of the page of item i, which was just edited, if all its items are
// zero. A fork that deletes in order of id thus needs no room for copies.
func dropIfEmpty[T comparable](t *table[T], i uint32) {
	var zero T
	if p := t.page(i); p != nil && p.items[i%pageSize] == zero && p.items[pageSize-1] == zero && p.items == [pageSize]T{} {
		t.root[i>>(pageBits+dirBits)].pages[i>>pageBits%dirSize] = nil
	}
}

// dropPage makes all the items of item i's page zero.
func (t *table[T]) dropPage(owner generation, i uint32) {
	t.edit(owner, i)
	t.root[i>>(pageBits+dirBits)].pages[i>>pageBits%dirSize] = nil
}

func cloneOrNew[T any](old *T) *T {
	fresh := new(T)
	if old != nil {
		*fresh = *old
	}
	return fresh
}

// ownSlice returns s with at least size items, copied unless stamp says that owner
// has it already.
func ownSlice[T any](s []T, stamp *generation, owner generation, size int) []T {
	if *stamp != owner {
		s, *stamp = slices.Clone(s), owner
	}
	if size > len(s) {
		s = append(s, make([]T, size-len(s))...)
	}
	return s
}
