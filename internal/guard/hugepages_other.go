//go:build !linux

package guard

// HugePages moves the heap into huge pages, on Linux only.
type HugePages struct{}

// Gather does nothing, and so returns 0.
func (*HugePages) Gather(bool) (bytes int64) { return 0 }
