//go:build !linux

package main

// leaveRoot has nothing to do, as there is no image for this system.
func leaveRoot(_, _ string, _ func(string)) error { return nil }
