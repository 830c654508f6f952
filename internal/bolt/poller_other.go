//go:build !linux

package bolt

const canPoll = false

func hasInput(uintptr) bool { return true }
