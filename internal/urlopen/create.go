package urlopen

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"graphd/internal/types"
)

// FileURL returns the URL for an address that may also be a path, or a file URL with fewer than three
// slashes, as APOC allows. Any other URL is returned as it is.
func FileURL(address string) string {
	if rest, isFile := strings.CutPrefix(address, "file:"); isFile && !strings.HasPrefix(rest, "///") {
		return "file:///" + strings.TrimLeft(rest, "/")
	} else if isFile || strings.Contains(address, "://") {
		return address
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimLeft(address, "/")}).String()
}

// Output is a file that is being written. It takes its name only at Commit, so nobody
// reads half of it, and a failure leaves an earlier file of that name as it was.
type Output struct {
	root            *os.Root
	file            *os.File
	name, temporary string
	address         string
}

// Create begins a file inside ExportDir, in a folder that exists. The Output must be closed.
// An error, also one of the Output's, is a *types.Error.
func (p Policy) Create(address string) (*Output, error) {
	u, err := url.Parse(address)
	if err != nil || u.Scheme != "file" {
		return nil, types.Errorf(types.ExternalResource, "", "Cannot write to that URL: only a file in --export-dir can be written")
	}
	o := &Output{address: u.Redacted()}
	if err := o.open(p.ExportDir, u); err != nil {
		return nil, errors.Join(o.failure(err), o.Close())
	}
	return o, nil
}

func (o *Output) open(dir string, u *url.URL) (err error) {
	if dir == "" {
		return errors.New("the server writes no files; start it with --export-dir, or give no file and use the option stream")
	}
	if o.name, err = fileName(u); err != nil {
		return err
	}
	if o.root, err = os.OpenRoot(dir); err != nil {
		return errors.New("the folder that --export-dir names cannot be opened")
	}
	if info, err := o.root.Lstat(o.name); err == nil && !info.Mode().IsRegular() {
		return errors.New("it is a folder, a link, a pipe or a device, and not a regular file")
	}
	o.temporary = filepath.Join(filepath.Dir(o.name), ".export-"+rand.Text())
	o.file, err = o.root.OpenFile(o.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	if err != nil && !errors.Is(err, fs.ErrPermission) {
		return errors.New("the path does not lead to a folder inside the one that --export-dir names; a link may not leave it")
	}
	return err
}

func (o *Output) failure(cause error) error {
	if cause == nil {
		return nil
	}
	for errors.Unwrap(cause) != nil { // to what names no path
		cause = errors.Unwrap(cause)
	}
	return types.Errorf(types.ExternalResource, "", "Cannot write to '%.200s': %v", o.address, cause)
}

func (o *Output) Write(data []byte) (int, error) {
	n, err := o.file.Write(data)
	return n, o.failure(err)
}

// Commit makes the file durable, and gives it its name.
func (o *Output) Commit() error {
	err := o.file.Sync()
	if err == nil {
		err = o.file.Close()
	}
	if err == nil {
		err = o.root.Rename(o.temporary, o.name)
	}
	if err == nil {
		o.file = nil
	}
	return o.failure(err)
}

// Close removes a file that was not committed.
func (o *Output) Close() (err error) {
	if o.file != nil {
		_ = o.file.Close() // its content is given up
		err = o.root.Remove(o.temporary)
	}
	if o.root != nil {
		_ = o.root.Close() // only a handle on the folder
	}
	o.file, o.root = nil, nil
	return o.failure(err)
}
