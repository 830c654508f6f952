// Package gds holds the graph algorithms, under the names, options and columns of Neo4j's
// Graph Data Science library. The algorithms themselves are in kernel, and the graphs that
// they run on in projection.
//
// An algorithm is one entry in a table, from which mode.go makes its procedures. The package
// keeps no state but the counter of virtual ids: projections are in the catalogue that Host
// gives. Everything here runs inside a kernel.Work, and fails through it.
package gds

import (
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/gds/projection"
	"graphd/internal/builtin/procedures"
)

// Version is the release of the library that graphd follows and reports.
const Version = "2.13.9"

// Host is what the library needs of a procedures.Host besides.
type Host interface {
	procedures.Host
	projection.Editor
	// Projections returns the catalogue of the transaction's database.
	Projections() *projection.Catalog
	// QueryText returns the running statement.
	QueryText() string
}

func algorithms() []*algorithm {
	return slices.Concat(centralityAlgorithms(), communityAlgorithms(), pathAlgorithms(), similarityAlgorithms(), embeddingAlgorithms())
}

// Procedures returns the library's procedures.
func Procedures() []*procedures.Procedure {
	all := catalogueProcedures()
	for _, a := range algorithms() {
		all = append(all, a.procedures()...)
	}
	return append(all, aliases(all)...)
}

func catalogueProcedures() []*procedures.Procedure {
	return slices.Concat(projectProcedures(), listProcedures(), nodeProcedures(), relationshipProcedures(), systemProcedures())
}

// Functions returns the library's functions.
func Functions() []functions.Function {
	return slices.Concat(utilityFunctions(), similarityFunctions(), []functions.Function{projectFunction()})
}
