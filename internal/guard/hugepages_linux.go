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
	live int64 // the heap at the last Gather, or the least that it has been since
}

// Gather asks for a huge page wherever one would replace small pages that are nearly
// all in memory, so the process hardly grows. It returns the bytes now in huge pages.
//
// The kernel copies each page, and meanwhile holds up those who touch new memory. So unless
// the data has moved, Gather does nothing until the live heap has grown by a quarter.
func (h *HugePages) Gather(moved bool) (bytes int64) {
	const worthwhile = 16 << 20
	live := LiveHeap()
	if h.live = min(h.live, live); moved {
		h.live = 0
	}
	if live-h.live < max(h.live/4, worthwhile) {
		return 0
	}
	h.live = live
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
