// Package urlopen opens the URLs that queries name, and keeps them to what the operator
// allows: regular files inside one folder, and listed hosts. It imports only types.
//
// A Policy never changes, so any number of goroutines may use it. The zero Policy opens
// nothing. No error tells a client the server's paths, or repeats a URL's password.
package urlopen

import (
	"errors"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"
	"syscall"

	"graphd/internal/types"
)

// Policy says what queries may read and write.
type Policy struct {
	// Dir is the root of file:/// URLs; "" allows none.
	Dir string
	// Hosts are those that http and https URLs may name.
	Hosts []Host
	// ExportDir is the only folder in which files may be written; "" allows none.
	ExportDir string
}

// Resource is an open file or download, which must be closed.
type Resource struct {
	io.ReadCloser
	// Name is the URL without its scheme and its user, as Cypher's file() gives it.
	Name string
	// URL is fit for messages.
	URL string
}

// Open opens a URL. Closing done ends any wait for the network. An error is a *types.Error.
func (p Policy) Open(address string, done <-chan struct{}) (*Resource, error) {
	u, err := url.Parse(address)
	if malformed, ok := errors.AsType[*url.Error](err); ok {
		return nil, types.Errorf(types.ExternalResource, "", "Invalid URL: %v", malformed.Err)
	}
	r := &Resource{URL: address}
	if u.User != nil {
		r.URL = u.Redacted()
	}
	switch u.Scheme {
	case "file":
		r.Name = strings.TrimSuffix(address[len("file:"):], u.EscapedPath())
		r.Name = strings.TrimSuffix(r.Name, u.Path) + u.Path
		r.ReadCloser, err = p.openFile(u)
	case "http", "https":
		r.Name = "//" + u.Host + u.Path
		r.ReadCloser, err = p.download(u, done)
	case "":
		return nil, types.Errorf(types.ExternalResource, "", "Invalid URL '%s': no protocol. A file in --import-dir is written file:///name.csv", r.URL)
	default:
		return nil, types.Errorf(types.ExternalResource, "", "Invalid URL '%s': unknown protocol: %s. Use file, http or https", r.URL, u.Scheme)
	}
	if err != nil {
		return nil, r.Failure(err)
	}
	return r, nil
}

// Failure returns the error for a client when the resource cannot be read.
func (r *Resource) Failure(cause error) error {
	if onPath, ok := errors.AsType[*fs.PathError](cause); ok {
		cause = onPath.Err
	}
	return types.Errorf(types.ExternalResource, "", "Cannot load from URL '%s': %v", r.URL, cause)
}

// file can also be read in any order.
type file struct {
	*io.SectionReader
	io.Closer
}

func (p Policy) openFile(u *url.URL) (io.ReadCloser, error) {
	name, err := fileName(u)
	if err != nil {
		return nil, err
	}
	if p.Dir == "" {
		return nil, errors.New("the server reads no files; start it with --import-dir")
	}
	root, err := os.OpenRoot(p.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("the folder that --import-dir names does not exist; make it, and put the file there")
	}
	if err != nil {
		return nil, err
	}
	defer root.Close()
	return openRegular(root, name)
}

// fileName returns the path of a file URL within its folder. As in Neo4j, .. stops at the folder. An os.Root sees to links.
func fileName(u *url.URL) (string, error) {
	switch {
	case u.Opaque != "" || u.Host != "" || u.User != nil:
		return "", errors.New("a file URL begins with three slashes, as in file:///name.csv")
	case u.RawQuery != "" || u.ForceQuery || u.Fragment != "":
		return "", errors.New("a file URL has no query or fragment; write ? as %3F and # as %23")
	}
	return filepath.FromSlash("." + path.Clean("/"+u.Path)), nil
}

// openRegular looks before it opens, as opening a device can have effects, and again
// after, as the file may have been swapped. A pipe would block a plain open for ever.
func openRegular(root *os.Root, name string) (io.ReadCloser, error) {
	if err := checkRegular(root.Stat(name)); err != nil {
		return nil, err
	}
	f, err := root.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, err
	}
	info, err := f.Stat()
	if err := checkRegular(info, err); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return file{io.NewSectionReader(f, 0, info.Size()), f}, nil
}

func checkRegular(info fs.FileInfo, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return errors.New("there is no such file in the folder that --import-dir names, where the URL's path begins")
	case errors.Is(err, fs.ErrPermission):
		return errors.New("the server has no permission to read the file")
	case err != nil:
		return errors.New("the path does not lead to a file inside the folder that --import-dir names; a link may not leave it")
	case !info.Mode().IsRegular():
		return errors.New("it is a folder, a pipe or a device, and not a regular file")
	}
	return nil
}
