package guard

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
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
	var tightest int64
	for _, file := range append(cgroupFiles(root, "memory.max"), "sys/fs/cgroup/memory/memory.limit_in_bytes") {
		text, _ := fs.ReadFile(root, file) // a missing file sets no limit, nor does "max"
		limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
		if err == nil && (tightest == 0 || limit < tightest) {
			tightest = limit
		}
	}
	return tightest
}

// cgroupFiles lists the file of that name in the process's control group and its ancestors.
func cgroupFiles(root fs.FS, name string) []string {
	files := []string{path.Join("sys/fs/cgroup", name)}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // absent outside Linux
	for line := range strings.Lines(string(groups)) {
		group, unified := strings.CutPrefix(strings.TrimSpace(line), "0::")
		for ; unified && len(group) > 1; group = path.Dir(group) {
			files = append(files, path.Join("sys/fs/cgroup", group, name))
		}
	}
	return files
}

// HasCoreToSpare reports whether the process may use two cores or more. Go runs two threads
// under any quota, so Cores does not tell.
func HasCoreToSpare() bool { return cores >= 2 && cgroupAllowsCores(os.DirFS("/"), 2) }

func cgroupAllowsCores(root fs.FS, wanted int64) bool {
	read := func(file string) string {
		text, _ := fs.ReadFile(root, file) // a missing file sets no quota, nor do "max" and -1
		return strings.TrimSpace(string(text))
	}
	settings := []string{read("sys/fs/cgroup/cpu/cpu.cfs_quota_us") + " " + read("sys/fs/cgroup/cpu/cpu.cfs_period_us")}
	for _, file := range cgroupFiles(root, "cpu.max") {
		settings = append(settings, read(file))
	}
	return !slices.ContainsFunc(settings, func(setting string) bool {
		var quota, period int64
		_, err := fmt.Sscan(setting, &quota, &period)
		return err == nil && quota > 0 && quota < wanted*period
	})
}
