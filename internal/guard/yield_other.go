//go:build !linux

package guard

import "runtime"

// Yield lets other goroutines run first.
func Yield() { runtime.Gosched() }
