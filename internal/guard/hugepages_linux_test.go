package guard

import (
	"bytes"
	"runtime"
	"testing"
)

func TestGatherKeepsMemoryAndRestsUntilTheHeapGrows(t *testing.T) {
	const size = 64 << 20
	data := bytes.Repeat([]byte("graph"), size/5)
	var pages HugePages
	runtime.GC()
	t.Logf("%d MiB are in huge pages", pages.Gather(false)>>20)
	if again := pages.Gather(false); again != 0 {
		t.Errorf("with nothing new, Gather went over %d bytes", again)
	}
	if got := bytes.Count(data, []byte("graph")); got != size/5 {
		t.Errorf("%d of %d words are left", got, size/5)
	}
}
