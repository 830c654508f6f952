package datadir

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"graphd/internal/storage"
)

// Read returns the named database of a folder that no server is using, and changes nothing
// there. The database refuses commits.
func Read(path, name string, options Options) (db *storage.DB, err error) {
	options = options.withDefaults()
	err = whileUnused(options.FS, path, func() error {
		found, err := locateDatabases(options.FS, path)
		if err != nil {
			return err
		}
		if found[name] == "" {
			names := strings.Join(slices.Sorted(maps.Keys(found)), ", ")
			return fmt.Errorf("%s has no database %s; it has %s", path, name, cmp.Or(names, "none"))
		}
		r, err := load(name, found[name], options)
		if err == nil {
			db = r.store
		}
		return err
	})
	return db, err
}
