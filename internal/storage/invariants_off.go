//go:build !invariants

package storage

// checkInvariants verifies a committed graph when built with the invariants tag.
func checkInvariants(*Graph) {}
