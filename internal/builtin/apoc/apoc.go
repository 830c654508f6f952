// Package apoc holds the functions and procedures of the APOC library that
// applications and frameworks call most, written from its documentation. It
// builds on the tables of exec/functions and exec/procedures, reads and writes
// through storage, and runs queries through procedures.Host.
//
// Its only state is the counter of virtual ids, so its tables may be shared. A writing procedure has no
// effect outside its transaction, as its statement may run again; the engine
// guards the one exception, apoc.periodic.iterate. Names that go into the text of
// a query pass through types.QuoteName, and values go in as parameters.
package apoc

import (
	"slices"

	"graphd/internal/builtin/functions"
	"graphd/internal/builtin/procedures"
)

// Functions returns the library's functions.
func Functions() []functions.Function {
	var all []functions.Function
	for _, f := range slices.Concat(
		collFunctions(),
		convertFunctions(),
		dateFunctions(),
		entityFunctions(),
		mapFunctions(),
		textFunctions(),
		typeFunctions(),
		validationFunctions(),
		virtualFunctions(),
	) {
		all = append(all, f.declare())
	}
	return all
}

// Procedures returns the library's procedures.
func Procedures() []*procedures.Procedure {
	var all []*procedures.Procedure
	for _, p := range slices.Concat(
		algoProcedures(),
		collProcedures(),
		createProcedures(),
		cypherProcedures(),
		mergeProcedures(),
		metaProcedures(),
		pathProcedures(),
		periodicProcedures(),
		refactorProcedures(),
		schemaProcedures(),
		sleepProcedures(),
		validationProcedures(),
		virtualProcedures(),
	) {
		all = append(all, p.declare())
	}
	return all
}
