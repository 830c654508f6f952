package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"
)

// imageUser is the user, and the group, of Neo4j's image and of graphd's.
const imageUser = 7474

// leaveRoot is for the drop-in image, which starts as root. It gives the data folder to the
// image's user, and the import folder too if that user cannot read it, and then becomes that user.
func leaveRoot(dataDir, importDir string, warn func(string)) error {
	if os.Getenv(imageVariable) != "drop-in" || os.Geteuid() != 0 {
		return nil
	}
	if dataDir != "" {
		if err := errors.Join(os.MkdirAll(dataDir, 0o700), takeOver(dataDir)); err != nil {
			warn(fmt.Sprintf("Could not give %s to the user %d: %v", dataDir, imageUser, err))
		}
	}
	if info, err := os.Stat(importDir); err == nil && info.Mode()&0o005 != 0o005 {
		if err := takeOver(importDir); err != nil {
			warn(fmt.Sprintf("Could not give %s to the user %d: %v", importDir, imageUser, err))
		}
	}
	if err := errors.Join(syscall.Setgroups(nil), syscall.Setgid(imageUser), syscall.Setuid(imageUser)); err != nil {
		return fmt.Errorf("cannot leave root (run the container with --user %[1]d:%[1]d, or let it keep SETUID and SETGID): %w", imageUser, err)
	}
	return nil
}

// takeOver follows no link, so it changes nothing outside dir.
func takeOver(dir string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	return fs.WalkDir(root.FS(), ".", func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		return root.Lchown(path, imageUser, imageUser)
	})
}
