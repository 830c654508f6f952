// Package maven fetches the Java programs that tests run beside graphd. It
// needs mvn on the PATH and imports nothing of graphd. Any number of
// goroutines and processes may call it: a download becomes visible whole, by a
// rename, or not at all.
package maven

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
)

const copyGoal = "org.apache.maven.plugins:maven-dependency-plugin:2.8:copy-dependencies"

// downloading lets one Maven run at a time: before 3.9, it does not lock its local repository.
var downloading sync.Mutex

// Classpath returns a Java class path that holds the dependencies of the given
// pom.xml. They are downloaded once, into the user's cache folder.
func Classpath(ctx context.Context, pom []byte) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	sum := sha256.Sum256(pom)
	dir := filepath.Join(cache, "graphd", "maven", fmt.Sprintf("%x", sum[:8]))
	downloading.Lock()
	defer downloading.Unlock()
	if !exists(dir) {
		if err := download(ctx, pom, dir); err != nil {
			return "", err
		}
	}
	return filepath.Join(dir, "lib", "*"), nil
}

func download(ctx context.Context, pom []byte, dir string) error {
	if err := os.MkdirAll(filepath.Dir(dir), 0o750); err != nil {
		return err
	}
	work, err := os.MkdirTemp(filepath.Dir(dir), "download")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(work) }()
	if err := os.WriteFile(filepath.Join(work, "pom.xml"), pom, 0o600); err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, "mvn", "--batch-mode", "--quiet", copyGoal, "-DoutputDirectory=lib")
	cmd.Dir = work
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("fetching jars (this needs Maven and Java 17): %w\n%s", err, out)
	}
	// The rename fails if another process has finished the same download.
	if err := os.Rename(work, dir); err != nil && !exists(dir) {
		return err
	}
	return nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
