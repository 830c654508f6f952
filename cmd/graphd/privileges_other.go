//go:build !linux

package main

// leaveRoot has nothing to do, as there is no image for this system.
func leaveRoot(folders, func(string)) error { return nil }
