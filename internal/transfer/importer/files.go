package importer

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// The names of the files in a folder that the exporter writes.
const (
	NodesPrefix         = "nodes-"
	RelationshipsPrefix = "relationships-"
	SchemaFile          = "schema.cypher"
)

// Group is files that are read as one: the first record is the header of all.
type Group struct {
	// Names are the labels of every node, or the one type of relationships that name none.
	Names []string
	Files []string
}

// NodeGroup reads the value of --nodes: [Label[:Label]...=]FILE[,FILE]...
func NodeGroup(arg string) (Group, error) {
	labels, files, err := splitArgument(arg)
	return Group{strings.FieldsFunc(labels, func(r rune) bool { return r == ':' }), files}, err
}

// RelationshipGroup reads the value of --relationships: [TYPE=]FILE[,FILE]...
func RelationshipGroup(arg string) (Group, error) {
	name, files, err := splitArgument(arg)
	if name == "" {
		return Group{Files: files}, err
	}
	return Group{[]string{name}, files}, err
}

func splitArgument(arg string) (names string, files []string, err error) {
	names, list, named := strings.Cut(arg, "=")
	if first, _, _ := strings.Cut(arg, ","); !named || exists(arg) || exists(first) {
		names, list = "", arg
	}
	if exists(list) {
		return names, []string{list}, nil
	}
	for pattern := range strings.SplitSeq(list, ",") {
		matches, err := expand(strings.TrimSpace(pattern))
		if err != nil {
			return "", nil, err
		}
		files = append(files, matches...)
	}
	return names, files, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// expand returns the file of that name, or else those whose names match it: as a regular
// expression, which neo4j-admin takes, or as a shell's pattern.
func expand(pattern string) ([]string, error) {
	_, err := os.Stat(pattern)
	if err == nil {
		return []string{pattern}, nil
	}
	dir, base := filepath.Split(pattern)
	globbed := func(name string) bool {
		matched, _ := filepath.Match(base, name) // a malformed pattern matches nothing
		return matched
	}
	var matches []string
	// Read as an expression, the shell's part_*.csv would also take part.csv.
	if !expressionSigns.MatchString(base) {
		matches = filesIn(dir, globbed)
	}
	if matches == nil && strings.ContainsAny(base, `*?+[(\`) {
		expression, invalid := regexp.Compile("^(?:" + base + ")$")
		matches = filesIn(dir, func(name string) bool { return globbed(name) || invalid == nil && expression.MatchString(name) })
	}
	if matches == nil {
		return nil, fmt.Errorf("cannot read %q: %w", pattern, errors.Unwrap(err))
	}
	return matches, nil
}

// expressionSigns matches what is usual in a regular expression and rare in a shell's pattern.
var expressionSigns = regexp.MustCompile(`[.\]][*?]|[+({|\\]`)

var digits = regexp.MustCompile(`\d+`)

// filesIn puts part2 before part10.
func filesIn(dir string, wanted func(name string) bool) (paths []string) {
	entries, _ := os.ReadDir(cmp.Or(dir, ".")) // a folder that cannot be read has no match
	for _, entry := range entries {
		if !entry.IsDir() && wanted(entry.Name()) {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	padded := func(path string) string {
		return digits.ReplaceAllStringFunc(path, func(number string) string { return fmt.Sprintf("%020s", number) })
	}
	slices.SortStableFunc(paths, func(a, b string) int { return strings.Compare(padded(a), padded(b)) })
	return paths
}

// AddExport adds the files of a folder that the exporter wrote.
func (o *Options) AddExport(dir string) error {
	if o.Schema = filepath.Join(dir, SchemaFile); !exists(o.Schema) {
		return fmt.Errorf("%s is not a finished export, as it has no %s; name other files with --nodes and --relationships", dir, SchemaFile)
	}
	groups := func(prefix string) (all []Group) {
		for _, path := range filesIn(dir, func(name string) bool {
			return strings.HasPrefix(name, prefix) && strings.HasSuffix(strings.TrimSuffix(name, ".gz"), ".csv")
		}) {
			all = append(all, Group{Files: []string{path}})
		}
		return all
	}
	o.Nodes = append(o.Nodes, groups(NodesPrefix)...)
	o.Relationships = append(o.Relationships, groups(RelationshipsPrefix)...)
	return nil
}

func totalSize(nodes, relationships []Group) (total int64, err error) {
	for _, group := range slices.Concat(nodes, relationships) {
		for _, path := range group.Files {
			info, err := os.Stat(path)
			if err != nil {
				return 0, err
			}
			if info.IsDir() {
				return 0, fmt.Errorf("%s is a folder: name the files in it", path)
			}
			total += info.Size()
		}
	}
	return total, nil
}

// countedFile reports progress. It may be a pipe.
type countedFile struct {
	file *os.File
	im   *importer
}

// regularFile is also a csv.Archive.
type regularFile struct {
	countedFile
	info fs.FileInfo
}

func (im *importer) open(path string) (io.ReadCloser, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, errors.Unwrap(err) // the caller names the file
	}
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		return regularFile{countedFile{file, im}, info}, nil
	}
	return countedFile{file, im}, nil
}

func (f countedFile) Read(buf []byte) (int, error) { return f.count(f.file.Read(buf)) }
func (f countedFile) Close() error                 { return f.file.Close() }
func (f regularFile) Size() int64                  { return f.info.Size() }

func (f regularFile) ReadAt(buf []byte, at int64) (int, error) {
	return f.count(f.file.ReadAt(buf, at))
}

func (f countedFile) count(n int, err error) (int, error) {
	if f.im.read += int64(n); f.im.Progress != nil {
		f.im.Progress(min(f.im.read, f.im.total), f.im.total)
	}
	return n, err
}
