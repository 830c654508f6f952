package crashfs

import (
	"bytes"
	"math/rand/v2"
	"syscall"
	"testing"

	"graphd/internal/disk/vfs"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func content(f *FS, path string) string {
	data, err := vfs.ReadFile(f, path)
	if err != nil {
		return "missing"
	}
	return string(data)
}

func TestOnlyWhatIsSyncedSurvives(t *testing.T) {
	f := New()
	expect := func(f *FS, want string) {
		t.Helper()
		if got := content(f, "a"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	must(t, vfs.WriteFile(f, "a", vfs.Bytes([]byte("one"))))
	expect(f.PowerCut(nil), "missing")
	must(t, f.SyncDir("."))
	file, err := f.Edit("a")
	must(t, err)
	_, err = file.WriteAt([]byte("two"), 0)
	must(t, err)
	expect(f.Kill(), "two")
	expect(f.Kill().PowerCut(nil), "one")

	f.Before = func(string, string) error { return syscall.EIO }
	if file.Sync() == nil {
		t.Error("the sync did not fail")
	}
	f.Before = nil
	must(t, file.Sync())
	expect(f, "two")
	expect(f.PowerCut(nil), "one")
}

func TestSectorsSurviveOutOfOrder(t *testing.T) {
	f := New()
	must(t, vfs.ReplaceFile(f, "a", vfs.Bytes(make([]byte, 2*sectorSize))))
	file, err := f.Edit("a")
	must(t, err)
	_, err = file.WriteAt(bytes.Repeat([]byte{1}, 2*sectorSize), 0)
	must(t, err)
	chance, seen := rand.New(rand.NewPCG(1, 1)), map[string]bool{}
	for range 50 {
		seen[content(f.PowerCut(chance), "a")] = true
	}
	if len(seen) != 4 {
		t.Errorf("two sectors survived in %d ways", len(seen))
	}
}
