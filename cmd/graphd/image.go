package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// imageVariable is set by the Dockerfile, to the name of its target.
const imageVariable = "GRAPHD_IN_IMAGE"

// imagePresets are the Dockerfile's variables. They are only defaults, so Neo4j's settings replace them.
var imagePresets = map[string]string{"GRAPHD_BOLT": "0.0.0.0:7687", "GRAPHD_HTTP": "0.0.0.0:7474", "GRAPHD_DATA": "/data"}

// importFolders are where a container may have the files of LOAD CSV: graphd's place, and Neo4j's two.
var importFolders = []string{"/data/import", "/import", "/var/lib/neo4j/import"}

// folders are those that a server uses. It has none where the name is "".
type folders struct{ data, imports, exports string }

func (e *environment) inImage() bool { return e.vars[imageVariable] != "" }

func (e *environment) adoptImageFolders() {
	if !e.inImage() {
		return
	}
	if i := slices.IndexFunc(importFolders, exists); i >= 0 {
		e.offer("IMPORT_DIR", importFolders[i])
	}
	for _, path := range []string{"/conf/neo4j.conf", "/var/lib/neo4j/conf/neo4j.conf"} {
		if exists(path) {
			e.warn("%s is ignored: give its settings as variables or flags", path)
		}
	}
}

// adoptExport lets APOC write to the import folder, as it does on Neo4j. Only the image's own
// places qualify: any reader may export, and another import folder, such as /, may hold the data.
func (e *environment) adoptExport() {
	variable, enabled := e.take("apoc.export.file.enabled")
	if !strings.EqualFold(enabled, "true") {
		return
	}
	if dir := cmp.Or(e.set["GRAPHD_IMPORT_DIR"], e.vars["GRAPHD_IMPORT_DIR"]); e.inImage() && slices.Contains(importFolders, dir) {
		e.offer("EXPORT_DIR", dir)
	} else {
		e.warn("%s is ignored: --export-dir names the folder that APOC may write to", variable)
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// refuseNeo4jStore keeps graphd out of a volume that Neo4j has filled, as happens when only the
// name of the image is changed.
func refuseNeo4jStore(dir string) error {
	for _, database := range []string{"system", "neo4j"} {
		folder := filepath.Join(dir, "databases", database)
		if exists(filepath.Join(folder, "neostore")) || exists(filepath.Join(folder, "block.metadata.db")) {
			return fmt.Errorf("%s holds a store of Neo4j, which graphd cannot read and has left as it is. "+
				"Give graphd a folder of its own, and fill it with graphd copy; see docs/migrating.md", dir)
		}
	}
	return nil
}

// commandLine returns graphd's arguments for those of the process, which may be meant for one of
// Neo4j's programs: by the name that graphd is run under, or by its first argument.
func commandLine(argv []string) []string {
	program, args := strings.TrimSuffix(filepath.Base(argv[0]), ".exe"), argv[1:]
	if len(args) > 0 && !slices.Contains(neo4jPrograms, program) && slices.Contains(neo4jPrograms, args[0]) {
		program, args = args[0], args[1:]
	}
	first := cmp.Or(args[:min(1, len(args))]...)
	switch {
	case program == "cypher-shell":
		return append([]string{"shell"}, args...)
	case program == "neo4j" && first == "status":
		return append([]string{"health"}, args[1:]...)
	case program == "neo4j" && first == "console":
		return args[1:]
	case program == "neo4j" && first == "--version":
		return []string{"version"}
	case program == "neo4j-admin" && first == "": // it must not start a server
		return []string{"--help"}
	case first == "import":
		return append([]string{"import"}, importArguments(args[1:])...)
	case len(args) > 2 && slices.Equal(args[:3], []string{"database", "import", "full"}):
		return append([]string{"import"}, importArguments(args[3:])...)
	}
	return args
}

var neo4jPrograms = []string{"neo4j", "neo4j-admin", "cypher-shell"}
