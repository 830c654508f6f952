package guard

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
)

// DefaultLimit returns the memory limit to use when none is given: 75% of what the container
// or else the machine has, so that 1.25 times the limit still fits, and no more than keeps the
// runtime within GOMEMLIMIT. It is 0, for no limit, where nothing can be learnt.
func DefaultLimit() int64 {
	return defaultLimit(physicalMemory(), cgroupLimit(os.DirFS("/")), givenRuntimeLimit)
}

// givenRuntimeLimit is GOMEMLIMIT, or math.MaxInt64.
var givenRuntimeLimit = debug.SetMemoryLimit(-1)

func defaultLimit(physical, cgroup, runtime int64) int64 {
	if runtime == math.MaxInt64 {
		runtime = 0
	}
	return tighter(tighter(physical, cgroup)/4*3, runtime/runtimeShare*100)
}

// tighter returns the lower of two limits, of which 0 is none.
func tighter(a, b int64) int64 {
	if a == 0 || b > 0 && b < a {
		return b
	}
	return a
}

// cgroupLimit returns the tightest memory limit of the process's control group
// and its ancestors, or 0.
func cgroupLimit(root fs.FS) int64 {
	var tightest int64
	for _, file := range slices.Concat(cgroupFiles(root, "", "memory.max"), cgroupFiles(root, "", "memory.high"), cgroupFiles(root, "memory", "memory.limit_in_bytes")) {
		text, _ := fs.ReadFile(root, file) // a missing file sets no limit, nor does "max"
		limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
		if err == nil {
			tightest = tighter(tightest, limit)
		}
	}
	return tightest
}

// cgroupFiles lists the file of that name in the process's control group and its ancestors.
// controller names a hierarchy of version 1, and is empty for that of version 2.
func cgroupFiles(root fs.FS, controller, name string) []string {
	mount := path.Join("sys/fs/cgroup", controller)
	files := []string{path.Join(mount, name)}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // absent outside Linux
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || !slices.Contains(strings.Split(fields[1], ","), controller) {
			continue
		}
		for group := fields[2]; len(group) > 1; group = path.Dir(group) {
			files = append(files, path.Join(mount, group, name))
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
	var settings []string
	for _, file := range cgroupFiles(root, "cpu", "cpu.cfs_quota_us") {
		settings = append(settings, read(file)+" "+read(path.Join(path.Dir(file), "cpu.cfs_period_us")))
	}
	for _, file := range cgroupFiles(root, "", "cpu.max") {
		settings = append(settings, read(file))
	}
	return !slices.ContainsFunc(settings, func(setting string) bool {
		var quota, period int64
		_, err := fmt.Sscan(setting, &quota, &period)
		return err == nil && quota > 0 && quota < wanted*period
	})
}
