package guard

import (
	"os"
	"runtime"
)

var cores = runtime.GOMAXPROCS(0)

// Cores returns how many goroutines may usefully compute at once.
func Cores() int { return cores }

// SpareThreads lets Go run a few more goroutines than there are Cores, unless
// GOMAXPROCS is set. Go takes a core from a busy goroutine only after 10 ms, and notices
// late that one waits in fsync; the system's scheduler serves a short query at once.
func SpareThreads() {
	const spare = 2
	if os.Getenv("GOMAXPROCS") == "" {
		runtime.GOMAXPROCS(cores + spare)
	}
}
