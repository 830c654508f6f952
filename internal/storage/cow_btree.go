package storage

import "github.com/tidwall/btree"

// treeDegree keeps B-tree nodes near 1 KB, as a commit copies one per level.
const treeDegree = 16

func newTree[T any](less func(a, b T) bool) *btree.BTreeG[T] {
	return btree.NewBTreeGOptions(less, btree.Options{Degree: treeDegree, NoLocks: true})
}

// forkTree returns a writable copy of a tree that will not be written again. Copy
// writes to its receiver, which others may be reading or forking, so it is given a
// private copy of the tree's header.
func forkTree[T any](frozen *btree.BTreeG[T]) *btree.BTreeG[T] {
	header := *frozen
	return header.Copy()
}

// trimTree is forkTree with every node copied. A split leaves a node holding the array of
// both halves, so the copy of a tree that was filled in order takes half the memory.
func trimTree[T any](frozen *btree.BTreeG[T]) *btree.BTreeG[T] {
	tree := forkTree(frozen)
	tree.WalkMut(func([]T) bool { return true })
	return tree
}
