package guard

import (
	"fmt"
	"os"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePageSize = 2 << 20

// HugePages moves the heap into huge pages. Walking a graph touches memory at random,
// and with small pages most of that time goes to translating addresses, above all in a
// virtual machine. Go does not ask for huge pages, and Linux often gives them only to
// those who ask. The zero value is ready, for one goroutine.
type HugePages struct {
	faults int64 // page faults of the process at the last Gather
}

// Gather asks for a huge page wherever one would replace small pages that are nearly
// all in memory, so the process hardly grows. It does nothing until much new memory has
// been touched, or where the kernel refuses, and returns the bytes now in huge pages.
func (h *HugePages) Gather() (bytes int64) {
	const worthwhile = 16 << 20
	var usage unix.Rusage
	if unix.Getrusage(unix.RUSAGE_SELF, &usage) != nil {
		return 0
	}
	faults := int64(usage.Minflt) //nolint:unconvert // it has 32 bits on some systems
	if (faults-h.faults)*int64(os.Getpagesize()) < worthwhile {
		return 0
	}
	h.faults = faults
	setting, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if !strings.Contains(string(setting), "[madvise]") {
		return 0 // the kernel does it unasked, or the administrator wants none
	}
	maps, _ := os.ReadFile("/proc/self/maps")
	for line := range strings.Lines(string(maps)) {
		var start, end uintptr
		var access, offset, device, inode string
		if _, err := fmt.Sscanf(line, "%x-%x %s %s %s %s", &start, &end, &access, &offset, &device, &inode); err == nil && access == "rw-p" && inode == "0" {
			bytes += collapse(start, end)
		}
	}
	return bytes
}

func collapse(start, end uintptr) (bytes int64) {
	pages := make([]byte, max(hugePageSize/os.Getpagesize(), 1))
	for at := (start + hugePageSize - 1) &^ (hugePageSize - 1); at+hugePageSize <= end; at += hugePageSize {
		if _, _, errno := unix.Syscall(unix.SYS_MINCORE, at, hugePageSize, uintptr(unsafe.Pointer(&pages[0]))); errno != 0 {
			break
		}
		absent := 0
		for _, page := range pages {
			absent += int(^page & 1)
		}
		if absent > len(pages)/32 {
			continue
		}
		if _, _, errno := unix.Syscall(unix.SYS_MADVISE, at, hugePageSize, unix.MADV_COLLAPSE); errno == 0 {
			bytes += hugePageSize
		}
	}
	return bytes
}
