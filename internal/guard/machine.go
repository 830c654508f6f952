package guard

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
)

// DefaultLimit returns the memory limit to use when none is given: 75% of what
// the container or else the machine has, so that 1.25 times the limit still
// fits. It is 0, for no limit, where that cannot be learnt.
func DefaultLimit() int64 {
	total := physicalMemory()
	if limit := cgroupLimit(os.DirFS("/")); limit > 0 && (total == 0 || limit < total) {
		total = limit
	}
	return total / 4 * 3
}

// cgroupLimit returns the tightest memory limit of the process's control group
// and its ancestors, or 0.
func cgroupLimit(root fs.FS) int64 {
	files := []string{"sys/fs/cgroup/memory.max", "sys/fs/cgroup/memory/memory.limit_in_bytes"}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // absent outside Linux
	for line := range strings.Lines(string(groups)) {
		group, unified := strings.CutPrefix(strings.TrimSpace(line), "0::")
		for ; unified && len(group) > 1; group = path.Dir(group) {
			files = append(files, path.Join("sys/fs/cgroup", group, "memory.max"))
		}
	}
	var tightest int64
	for _, file := range files {
		text, _ := fs.ReadFile(root, file) // a missing file sets no limit, nor does "max"
		limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
		if err == nil && (tightest == 0 || limit < tightest) {
			tightest = limit
		}
	}
	return tightest
}
