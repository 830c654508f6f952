//go:build !linux && !darwin && !windows

package guard

func physicalMemory() int64 { return 0 }
