package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// imageUser is the user, and the group, of Neo4j's image and of graphd's.
const imageUser = 7474

// leaveRoot is for the drop-in image, which starts as root. It gives the server's folders to the
// image's user, and then becomes that user.
func leaveRoot(dirs folders, warn func(string)) error {
	if os.Getenv(imageVariable) != "drop-in" || os.Geteuid() != 0 {
		return nil
	}
	dirs.takeOver(warn)
	if err := errors.Join(syscall.Setgroups(nil), syscall.Setgid(imageUser), syscall.Setuid(imageUser)); err != nil {
		return fmt.Errorf("cannot leave root (run the container with --user %[1]d:%[1]d, or let it keep SETUID and SETGID): %w", imageUser, err)
	}
	return nil
}

// takeOver leaves an import folder that all can read, and an export folder that all can write to.
func (f folders) takeOver(warn func(string)) {
	give := func(dir string, change func(*os.Root) error) {
		root, err := openWithoutLinks(dir)
		if err == nil {
			err = errors.Join(change(root), root.Close())
		}
		if err != nil {
			warn(fmt.Sprintf("Could not give %s to the user %d: %v", dir, imageUser, err))
		}
	}
	if f.data != "" {
		give(f.data, chownAll)
	}
	if info, err := os.Stat(f.imports); err == nil && info.Mode()&0o005 != 0o005 {
		give(f.imports, chownAll)
	}
	if info, err := os.Stat(f.exports); f.exports != "" && (err != nil || info.Mode()&0o007 != 0o007) {
		// An export replaces a file by renaming, so the files may keep their owners.
		give(f.exports, func(root *os.Root) error { return root.Lchown(".", imageUser, imageUser) })
	}
}

// openWithoutLinks opens a folder, which it makes if need be. No step of the path may be a link: the
// image's user can write to /data, and so could point /data/import at a folder of root's.
func openWithoutLinks(dir string) (*os.Root, error) {
	path, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	if path == "/" {
		return nil, errors.New("it is the root of the file system")
	}
	root, err := os.OpenRoot("/")
	for names := strings.Split(path[1:], "/"); len(names) > 0 && err == nil; names = names[1:] {
		mode := fs.FileMode(0o755) // the image's user must get through the folders that stay root's
		if len(names) == 1 {
			mode = 0o700
		}
		root, err = descend(root, names[0], mode)
	}
	return root, err
}

// descend closes parent.
func descend(parent *os.Root, name string, mode fs.FileMode) (*os.Root, error) {
	defer parent.Close()
	entry, err := parent.Lstat(name)
	if errors.Is(err, fs.ErrNotExist) {
		if err = parent.Mkdir(name, mode); err == nil {
			entry, err = parent.Lstat(name)
		}
	}
	if err != nil {
		return nil, err
	}
	if !entry.IsDir() {
		return nil, fmt.Errorf("%s is a link or a file, and not a folder", name)
	}
	child, err := parent.OpenRoot(name)
	if err != nil {
		return nil, err
	}
	if opened, err := child.Stat("."); err != nil || !os.SameFile(entry, opened) {
		return nil, errors.Join(fmt.Errorf("%s changed while it was opened", name), child.Close())
	}
	return child, nil
}

// chownAll follows no link. It goes on after a failure, as a read-only mount may lie inside, and
// returns the first.
func chownAll(root *os.Root) (first error) {
	_ = fs.WalkDir(root.FS(), ".", func(path string, _ fs.DirEntry, err error) error {
		if err == nil {
			err = root.Lchown(path, imageUser, imageUser)
		}
		if first == nil {
			first = err
		}
		return nil
	})
	return first
}
