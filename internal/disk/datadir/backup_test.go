package datadir

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"syscall"
	"testing"

	"graphd/internal/disk/vfs"
	"graphd/internal/disk/vfs/crashfs"
	"graphd/internal/storage"
)

const (
	backupPath         = "backup"
	oldUsers, newUsers = `{"format": 1}`, `{"format": 1, "users": []}`
)

var usersPath = filepath.Join(folderPath, UsersFile)

func withPair(t *testing.T, n int) *storage.DB {
	db := storage.New(storage.Options{})
	must(t, commit(db, pair(n, 10)))
	return db
}

// backedUp returns a folder with users, and beside it a backup of other data.
func backedUp(t *testing.T, users string) (fsys *crashfs.FS, inBackup map[string]string) {
	fsys = closedFolder(t)
	must(t, Install(folderPath, "extra", withPair(t, 30), false, manual(fsys)))
	putFile(t, fsys, usersPath, oldUsers)
	stores := map[string]*storage.DB{mainDB: withPair(t, 20), "other": withPair(t, 21)}
	_, _, err := SaveBackup(backupPath, false, manual(fsys), func(out io.Writer) error { return WriteBackup(out, stores, []byte(users)) })
	must(t, err)
	return fsys, map[string]string{mainDB: dump(graphOf(stores[mainDB])), "other": dump(graphOf(stores["other"]))}
}

// contents returns the dumps and the users that a start finds, which a check must foresee.
func contents(t *testing.T, fsys *crashfs.FS) map[string]string {
	t.Helper()
	reports, err := Check(folderPath, manual(fsys))
	must(t, err)
	f, err := Open(folderPath, manual(fsys))
	must(t, err)
	defer f.Close()
	found := dumpAll(t, f)
	for i, name := range f.Names() {
		if len(reports) != len(found) || reports[i] != describe(name, f.open[name].Store()) {
			t.Fatalf("a check gave %+v, and a start %v", reports, found)
		}
	}
	found[UsersFile] = files(t, fsys, folderPath)[usersPath]
	return found
}

// expectAtomic crashes and fails every call of change, which must leave all or nothing.
func expectAtomic(t *testing.T, start *crashfs.FS, after map[string]string, change func(vfs.FS) error) {
	before, chance := contents(t, start.Kill()), rand.New(rand.NewPCG(7, 8))
	check := func(when string, fsys *crashfs.FS) {
		if found := contents(t, fsys); !maps.Equal(found, before) && !maps.Equal(found, after) {
			t.Fatalf("%s: found %v", when, found)
		}
	}
	for n, reached := 1, true; reached; n++ {
		fsys, calls := start.Kill(), 0
		reached = false
		fsys.Before = func(op, path string) error {
			if calls++; calls != n {
				return nil
			}
			reached = true
			check(fmt.Sprint("power cut before ", op, " ", path), fsys.PowerCut(chance))
			killed := fsys.Kill()
			killed.Before = func(next, nextPath string) error {
				check(fmt.Sprint("killed before ", op, " ", path, ", power cut before ", next, " ", nextPath), killed.PowerCut(chance))
				return nil
			}
			check(fmt.Sprint("killed before ", op, " ", path), killed)
			return syscall.EIO
		}
		err := change(fsys)
		if check(fmt.Sprint("call ", n, " failed"), fsys.Kill()); err != nil {
			must(t, change(fsys))
		}
		if found := contents(t, fsys.PowerCut(nil)); !maps.Equal(found, after) {
			t.Fatalf("after success: found %v", found)
		}
	}
}

func TestRestoreIsAtomic(t *testing.T) {
	fsys, want := backedUp(t, newUsers)
	want[UsersFile] = newUsers
	expectAtomic(t, fsys, want, func(fsys vfs.FS) error { return errOf(Restore(backupPath, folderPath, true, manual(fsys))) })
}

func TestInstallIsAtomic(t *testing.T) {
	fsys, _ := backedUp(t, "")
	db, want := withPair(t, 40), contents(t, fsys)
	want[mainDB] = dump(graphOf(db))
	expectAtomic(t, fsys, want, func(fsys vfs.FS) error { return Install(folderPath, mainDB, db, true, manual(fsys)) })
}

func TestBackupWithoutUsersKeepsTheFolders(t *testing.T) {
	fsys, want := backedUp(t, "")
	putFile(t, fsys, usersPath+newSuffix, newUsers) // from a restore that crashed undecided
	must(t, errOf(Restore(backupPath, folderPath, true, manual(fsys))))
	if want[UsersFile] = oldUsers; !maps.Equal(contents(t, fsys), want) {
		t.Errorf("got %v", contents(t, fsys))
	}
}

func TestNothingIsOverwrittenUnasked(t *testing.T) {
	fsys, _ := backedUp(t, newUsers)
	before, options := files(t, fsys, "."), manual(fsys)
	_, _, saveErr := SaveBackup(backupPath, false, options, vfs.Bytes(nil))
	for i, err := range []error{
		saveErr, errOf(Restore(backupPath, folderPath, false, options)),
		CanInstall(folderPath, mainDB, false, options), Install(folderPath, mainDB, withPair(t, 1), false, options),
	} {
		if !errors.Is(err, ErrExists) {
			t.Errorf("case %d: got %v", i, err)
		}
	}
	_, _, err := SaveBackup(backupPath, true, options, vfs.Bytes([]byte(before[backupPath][:100])))
	if wantError(t, err, "did not arrive intact"); !maps.Equal(before, files(t, fsys, ".")) {
		t.Error("a file changed")
	}
}

func TestDamagedBackupIsRefused(t *testing.T) {
	fsys, _ := backedUp(t, newUsers)
	if reports, err := Check(backupPath, manual(fsys)); err != nil || len(reports) != 2 || reports[1].Nodes != 2 {
		t.Fatalf("got %+v and %v", reports, err)
	}
	content, before := files(t, fsys, ".")[backupPath], files(t, fsys, folderPath)
	for at := range len(content) {
		for _, damaged := range []string{flip(content, at), content[:at]} {
			putFile(t, fsys, backupPath, damaged)
			wantError(t, errOf(Check(backupPath, manual(fsys))), backupPath)
			wantError(t, errOf(Restore(backupPath, folderPath, true, manual(fsys))), backupPath)
		}
	}
	if !maps.Equal(before, files(t, fsys, folderPath)) {
		t.Error("the folder changed")
	}
}

func TestCheckReadsTheUsers(t *testing.T) {
	fsys, _ := backedUp(t, "{")
	wantError(t, errOf(Check(backupPath, manual(fsys))), "its users")
	putFile(t, fsys, usersPath, "{")
	wantError(t, errOf(Check(folderPath, manual(fsys))), usersPath)
}
