//go:build !invariants

package storage

// blockAfter is how many reads of its ids make a Block worth its cost.
const blockAfter = BlockSize / 4

// checkInvariants verifies a committed graph when built with the invariants tag.
func checkInvariants(*Graph) {}
