package datadir

import (
	"fmt"
	"path/filepath"

	"graphd/internal/disk/vfs"
)

// refuseNeo4j fails for a data folder of Neo4j's, which has databases under the same name as
// graphd's. It comes before anything is written, the lock included.
func refuseNeo4j(fsys vfs.FS, path string) error {
	for _, parent := range []string{path, filepath.Join(path, databasesDir), filepath.Join(path, "data", databasesDir)} {
		names, _ := fsys.List(parent) // a folder that cannot be read is reported by whoever needs it
		for _, name := range append(names, ".") {
			store := filepath.Join(parent, name, "neostore")
			if exists, _ := fsys.Exists(store); exists {
				return fmt.Errorf("the folder %s holds a store of Neo4j's (%s), which is not graphd's to read or change\n"+
					"Nothing was changed. Give graphd a new folder with --data, start Neo4j on this one, and move the data with "+
					"\"graphd copy --from NEO4J-URI --to GRAPHD-URI\"", path, store)
			}
		}
	}
	return nil
}
