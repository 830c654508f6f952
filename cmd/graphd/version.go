package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/alecthomas/kong"

	"graphd/internal/engine"
)

// version is set for a release with -ldflags "-X main.version=...".
var version string

type versionCommand struct{}

// Run prints the release, or else what the Go toolchain recorded of the checkout.
func (versionCommand) Run(command *kong.Context) error {
	recorded := "(devel)"
	if build, ok := debug.ReadBuildInfo(); ok {
		recorded = cmp.Or(build.Main.Version, recorded)
	}
	_, err := fmt.Fprintf(command.Stdout, "graphd %s (as Neo4j %s; %s %s/%s)\n",
		cmp.Or(version, recorded), engine.Neo4jVersion, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}
