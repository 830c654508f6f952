package csv

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// Archive is a source that can be read in any order, as a zip file must be. Any other
// source that turns out to be a zip file is first read into memory.
type Archive interface {
	io.ReaderAt
	Size() int64
}

// unpack returns the content of a gzip or zip file, whatever its name, or else source.
func unpack(source io.Reader, allow func(int64) error) (*bufio.Reader, error) {
	in := bufio.NewReaderSize(permitted{source, allow}, evidenceSize)
	magic, err := peek(in, 4)
	var content io.Reader
	switch {
	case err != nil:
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		content, err = gzip.NewReader(in)
	case string(magic) == "PK\x03\x04":
		archive, ok := source.(Archive)
		if !ok {
			if archive, err = holdInMemory(in, allow); err != nil {
				return nil, err
			}
		}
		content, err = onlyMember(archive)
	default:
		return in, nil
	}
	if err != nil {
		return nil, err
	}
	return bufio.NewReaderSize(content, evidenceSize), nil
}

// peek returns up to n bytes, and fewer only at the end.
func peek(in *bufio.Reader, n int) ([]byte, error) {
	head, err := in.Peek(n)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}

// permitted asks before each read, as compressed input may go on for ever and yield nothing.
type permitted struct {
	io.Reader
	allow func(int64) error
}

func (p permitted) Read(buf []byte) (int, error) {
	if err := p.allow(0); err != nil {
		return 0, err
	}
	return p.Reader.Read(buf)
}

func holdInMemory(in io.Reader, allow func(int64) error) (Archive, error) {
	var held bytes.Buffer
	for step := int64(evidenceSize); ; step = int64(held.Len()) {
		if err := allow(2 * (int64(held.Len()) + step)); err != nil {
			return nil, err
		}
		if _, err := io.CopyN(&held, in, step); errors.Is(err, io.EOF) {
			return bytes.NewReader(held.Bytes()), nil
		} else if err != nil {
			return nil, err
		}
	}
}

func onlyMember(archive Archive) (io.Reader, error) {
	z, err := zip.NewReader(archive, archive.Size())
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(z.File, func(f *zip.File) bool { return f.Name == "[Content_Types].xml" || f.Name == "mimetype" }) {
		return nil, errWorkbook
	}
	members := slices.DeleteFunc(z.File, func(f *zip.File) bool {
		return f.FileInfo().IsDir() || strings.HasPrefix(f.Name, "__MACOSX/") || strings.HasPrefix(path.Base(f.Name), ".")
	})
	if len(members) != 1 {
		return nil, fmt.Errorf("the zip archive holds %d files, and must hold exactly one", len(members))
	}
	return members[0].Open()
}

var errWorkbook = errors.New("the file is a spreadsheet's workbook; save the sheet as CSV")
