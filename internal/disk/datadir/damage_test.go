package datadir

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"graphd/internal/disk/vfs"
	"graphd/internal/disk/vfs/crashfs"
	"graphd/internal/storage"
)

const frameHeader = 36 // as in docs/format/log.md

var snapshotPath = filepath.Join(mainDir, snapshotFile)

// closedFolder has a snapshot of two commits, then segments 2, 3 and 4 with two each.
func closedFolder(t *testing.T) *crashfs.FS {
	fsys := crashfs.New()
	f, db := openMain(t, manual(fsys))
	commitPairs(t, db, 1, 2)
	must(t, db.Checkpoint())
	for n := 3; n < 7; n += 2 {
		commitPairs(t, db, n, n+1)
		must(t, errOf(db.log.Rotate()))
	}
	commitPairs(t, db, 7, 8)
	must(t, f.Close())
	return fsys
}

func flip(s string, at int) string { return s[:at] + string([]byte{s[at] ^ 0x10}) + s[at+1:] }

// expectRefusal checks that a start and a check both fail, and write nothing.
func expectRefusal(t *testing.T, fsys *crashfs.FS, parts ...string) error {
	t.Helper()
	fsys.Before = func(op, path string) error {
		t.Errorf("a start on a damaged folder made the call %s %s", op, path)
		return nil
	}
	wantError(t, errOf(Check(folderPath, manual(fsys))), parts...)
	_, err := Open(folderPath, manual(fsys))
	wantError(t, err, append(parts, "Nothing was changed")...)
	fsys.Before = nil
	return err
}

func TestEveryDamagedByteStopsTheStart(t *testing.T) {
	sound := closedFolder(t)
	for path, content := range files(t, sound, mainDir) {
		end := len(content)
		if path == logPath(4) {
			end -= frameHeader // the last mark, which holds no data
		}
		for at := range end {
			fsys := sound.Kill()
			putFile(t, fsys, path, flip(content, at))
			_ = expectRefusal(t, fsys, path)
		}
	}
}

func TestKindsOfDamage(t *testing.T) {
	sound := closedFolder(t)
	own, foreign := files(t, sound, mainDir), files(t, closedFolder(t), mainDir)
	copied := sound.Kill()
	f, db := openMain(t, manual(copied))
	must(t, f.Close())
	must(t, Install(folderPath, mainDB, db.Store(), true, manual(copied)))
	newer := func(path string) string { return own[path][:8] + "\x03" + own[path][9:] }
	const remove, restore = "remove", "graphd restore"
	for name, c := range map[string]struct{ path, content, problem, wayOut string }{
		"no snapshot":          {snapshotPath, remove, "missing", restore},
		"empty snapshot":       {snapshotPath, "", "cut short", restore},
		"short snapshot":       {snapshotPath, own[snapshotPath][:len(own[snapshotPath])-13], "cut short", restore},
		"long snapshot":        {snapshotPath, own[snapshotPath] + "x", "after its end", restore},
		"newer snapshot":       {snapshotPath, newer(snapshotPath), "format version 3", "newer graphd"},
		"newer log":            {logPath(4), newer(logPath(4)), "format version 3", "newer graphd"},
		"no first segment":     {logPath(2), remove, "missing", restore},
		"no middle segment":    {logPath(3), remove, "missing", restore},
		"no last segment":      {logPath(4), remove, "missing", restore},
		"empty segment":        {logPath(4), "", "header is damaged", restore},
		"short middle segment": {logPath(3), own[logPath(3)][:100], "after commit 4", "cut the file to 48 bytes"},
		"another database":     {logPath(4), foreign[logPath(4)], "another database", restore},
		"stray later segment":  {logPath(9), foreign[logPath(4)], "another database", restore},
		"another copy":         {logPath(2), files(t, copied, mainDir)[logPath(1)], "another copy", restore},
		"renamed segment":      {logPath(4), own[logPath(3)], "segment 3 under another name", restore},
		"zeroed frames":        {logPath(4), own[logPath(4)][:48] + strings.Repeat("\x00", 90) + own[logPath(4)][138:], "after commit 6", restore},
	} {
		t.Run(name, func(t *testing.T) {
			fsys := sound.Kill()
			if c.content == remove {
				must(t, fsys.Remove(c.path))
			} else {
				putFile(t, fsys, c.path, c.content)
			}
			_ = expectRefusal(t, fsys, c.path, c.problem, c.wayOut)
		})
	}
}

func TestDamageInOneDatabaseLeavesTheOthersUntouched(t *testing.T) {
	fsys := closedFolder(t)
	putFile(t, fsys, logPath(4), files(t, fsys, mainDir)[logPath(4)]+"torn")
	putFile(t, fsys, filepath.Join(folderPath, databasesDir, "other", "stranger"), "")
	_ = expectRefusal(t, fsys, "other", "not graphd's")
}

func TestTheWayOutWorks(t *testing.T) {
	fsys := closedFolder(t)
	content := files(t, fsys, mainDir)[logPath(3)]
	putFile(t, fsys, logPath(3), flip(content, len(content)-frameHeader-1))
	err := expectRefusal(t, fsys, "give up only the commits after 5")
	size, err := strconv.Atoi(regexp.MustCompile(`cut the file to (\d+)`).FindStringSubmatch(err.Error())[1])
	must(t, err)
	putFile(t, fsys, logPath(3), content[:size])
	must(t, fsys.Remove(logPath(4)))
	if _, db := openMain(t, manual(fsys)); graphOf(db.Store()).RelCount() != 5 {
		t.Errorf("got\n%s", dump(graphOf(db.Store())))
	}
}

func TestTornTailIsCutAndLogged(t *testing.T) {
	sound := closedFolder(t)
	content := files(t, sound, mainDir)[logPath(4)]
	last := len(content) - frameHeader // the end of commit 8
	for name, c := range map[string]struct {
		content           string
		commits, warnings int
	}{
		"zeros":            {content + strings.Repeat("\x00", 100_000), 8, 0},
		"rubbish":          {content + strings.Repeat("\x00rubbish", 20_000), 8, 1},
		"a repeated frame": {content + content[48:], 8, 1},
		"half a mark":      {content[:last+9], 8, 1},
		"half a commit":    {content[:last-9], 7, 1},
		"a hole in it":     {content[:last-30] + strings.Repeat("\x00", 20) + content[last-10:last], 7, 1},
	} {
		t.Run(name, func(t *testing.T) {
			fsys := sound.Kill()
			must(t, fsys.Remove(filepath.Join(mainDir, "stopped"))) // as after a crash
			putFile(t, fsys, logPath(4), c.content)
			before := files(t, fsys, folderPath)
			reports, err := Check(folderPath, manual(fsys))
			if must(t, err); (reports[0].Torn > 0) != (c.warnings > 0) || !maps.Equal(before, files(t, fsys, folderPath)) {
				t.Errorf("the check gave %+v, or changed a file", reports)
			}
			core, logs := observer.New(zap.WarnLevel)
			options := manual(fsys)
			options.Logger = zap.New(core)
			for extra := range 2 {
				f, db := openMain(t, options)
				if got := graphOf(db.Store()).RelCount(); got != c.commits+extra || logs.Len() != c.warnings {
					t.Errorf("got %d commits and the warnings %v", got, logs.All())
				}
				commitPairs(t, db, 9)
				must(t, f.Close())
			}
		})
	}
}

func TestLostTailAfterACleanStopIsDamage(t *testing.T) {
	sound := closedFolder(t)
	content := files(t, sound, mainDir)[logPath(4)]
	for lost := frameHeader + 1; lost < len(content)-48; lost++ {
		fsys := sound.Kill()
		putFile(t, fsys, logPath(4), content[:len(content)-lost]+strings.Repeat("\x00", lost))
		if strings.Trim(content[len(content)-lost:len(content)-frameHeader], "\x00") != "" {
			_ = expectRefusal(t, fsys, logPath(4), "damaged")
		}
	}
}

func TestStoreOfNeo4jIsNeverTouched(t *testing.T) {
	fsys := crashfs.New()
	putFile(t, fsys, filepath.Join(folderPath, databasesDir, "neo4j", "neostore"), "theirs")
	before := files(t, fsys, folderPath)
	if err := expectRefusal(t, fsys, "Neo4j", "graphd copy"); strings.Contains(err.Error(), "--overwrite") {
		t.Errorf("harmful advice: %v", err)
	}
	wantError(t, Install(folderPath, "neo4j", storage.New(storage.Options{}), true, manual(fsys)), "graphd copy")
	if !maps.Equal(before, files(t, fsys, folderPath)) {
		t.Error("the folder was changed")
	}
}

func TestDeletingTheLockLetsNobodyIn(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("an open file cannot be deleted")
	}
	dir := t.TempDir()
	f, err := Open(dir, Options{})
	must(t, err)
	must(t, os.Remove(filepath.Join(dir, lockFile)))
	wantError(t, errOf(Open(dir, Options{})), "locked by another")
	wantError(t, errOf(Check(dir, Options{})), "locked by another")
	must(t, f.Close())
}

func TestFullDiskStillTakesDeletes(t *testing.T) {
	fsys := crashfs.New()
	f, db := openMain(t, Options{FS: fsys})
	defer f.Close()
	fsys.SetFree(200_000)
	for size := 5000; size > 0; size /= 2 {
		for commit(db.Store(), pair(0, size)) == nil {
			continue
		}
	}
	must(t, commit(db.Store(), func(tx *storage.Tx) (err error) {
		for _, n := range slices.Collect(tx.Graph().Nodes()) {
			err = errors.Join(err, tx.DeleteNode(n, true))
		}
		return err
	}))
	must(t, f.WithReserve(func() error {
		return vfs.ReplaceFile(fsys, filepath.Join(folderPath, "small"), vfs.Bytes(make([]byte, 999)))
	}))
	must(t, db.Checkpoint())
	commitPairs(t, db, 1)
	recoverOnce(t, "after getting out", fsys.Kill(), exactly(dumpAll(t, f)))
}

func TestSnapshotDropsUnusedNames(t *testing.T) {
	fsys := crashfs.New()
	f, db := openMain(t, manual(fsys))
	db.Store().Names().InternLabel("Unused")
	db.Store().Names().InternKey("unused")
	commitPairs(t, db, 1)
	want := exactly(dumpAll(t, f))
	must(t, db.Checkpoint())
	if snapshot := files(t, fsys, mainDir)[snapshotPath]; strings.Contains(snapshot, "nused") || !strings.Contains(snapshot, "Half") {
		t.Errorf("the snapshot is %q", snapshot)
	}
	recoverOnce(t, "without the names", fsys.Kill(), want)
}

func TestLastCommitOfAKilledServerIsVouchedFor(t *testing.T) {
	fsys := crashfs.New()
	var timer func()
	_, db := openMain(t, Options{FS: fsys, afterFunc: func(_ time.Duration, fire func()) { timer = fire }})
	commitPairs(t, db, 1)
	timer()
	fsys = fsys.Kill()
	putFile(t, fsys, logPath(1), flip(files(t, fsys, mainDir)[logPath(1)], 100))
	_ = expectRefusal(t, fsys, "damaged at byte 48")
}

func TestFullDiskFailsCommitsUntilThereIsRoom(t *testing.T) {
	fsys := crashfs.New()
	_, db := openMain(t, manual(fsys))
	fsys.SetFree(5000)
	wantError(t, commit(db.Store(), pair(0, 6000)), "rolled back", syscall.ENOSPC.Error())
	acked := 0
	for commit(db.Store(), pair(acked, 500)) == nil {
		acked++
	}
	wantError(t, db.Checkpoint(), syscall.ENOSPC.Error())
	if got := graphOf(db.Store()).RelCount(); got != acked || acked < 5 {
		t.Errorf("readers see %d of %d commits", got, acked)
	}
	restarted := fsys.Kill()
	restarted.SetFree(0)
	recoverOnce(t, "on a full disk", restarted, exactly(map[string]string{mainDB: dump(graphOf(db.Store()))}))

	fsys.SetFree(1 << 20)
	commitPairs(t, db, acked)
	recoverOnce(t, "with room again", fsys.PowerCut(nil), exactly(map[string]string{mainDB: dump(graphOf(db.Store()))}))
	must(t, db.Checkpoint())
}

func TestFailedSyncEndsAllWrites(t *testing.T) {
	fsys := crashfs.New()
	f, db := openMain(t, manual(fsys))
	commitPairs(t, db, 1)
	want := exactly(dumpAll(t, f))
	fsys.Before = func(op, _ string) error {
		if op == "sync" {
			return syscall.EIO
		}
		return nil
	}
	wantError(t, commit(db.Store(), pair(2, 10)), "failed to sync", syscall.EIO.Error())
	fsys.Before = func(op, path string) error { return fmt.Errorf("a call after the failure: %s %s", op, path) }
	wantError(t, commit(db.Store(), pair(3, 10)), "takes no writes", syscall.EIO.Error())
	wantError(t, db.Checkpoint(), syscall.EIO.Error())
	if want.check(t, "reading", dumpAll(t, f)); !db.Stats().Failed {
		t.Error("the figures do not show the failure")
	}
	recoverOnce(t, "after a restart", fsys.Kill(), want)
}
