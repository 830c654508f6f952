// Package apoc holds the functions and procedures of the APOC library that applications and
// frameworks call most; compat/oracle compares them with the real one. It builds on the tables of
// builtin/functions and builtin/procedures, reads and writes through storage, and runs queries
// through procedures.Host.
//
// Each run of a function or procedure is a call (call.go), whose methods charge its memory and notice
// cancellation. Those checks are needed inside sorts, iterators and recursions, which have no error to
// return, so a call ends early by a panic, as encoding/json's encoder does. must, got and refuse raise
// it, and the wrappers in declare.go turn it back into an error. It must not cross another package's
// code that holds locks or goroutines, so a callback from the engine runs inside shielded.
//
// Its only state is the counter of virtual ids, so its tables may be shared. A writing procedure has no
// effect outside its transaction, as its statement may run again; the engine guards the exceptions,
// which commit batches. Names that go into the text of a query pass through types.QuoteName, and
// values go in as parameters.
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
		aggregateFunctions(),
		collFunctions(),
		convertFunctions(),
		cypherFunctions(),
		dateFunctions(),
		degreeFunctions(),
		entityFunctions(),
		mapFunctions(),
		mathFunctions(),
		metaFunctions(),
		numberFunctions(),
		pathFunctions(),
		schemaFunctions(),
		temporalFunctions(),
		textFunctions(),
		typeFunctions(),
		utilityFunctions(),
		uuidFunctions(),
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
		atomicProcedures(),
		collProcedures(),
		convertProcedures(),
		createProcedures(),
		cypherProcedures(),
		exportProcedures(),
		groupProcedures(),
		importProcedures(),
		loadProcedures(),
		mathProcedures(),
		mergeProcedures(),
		metaProcedures(),
		neighborProcedures(),
		nodesProcedures(),
		pathProcedures(),
		periodicProcedures(),
		phoneticProcedures(),
		refactorProcedures(),
		schemaProcedures(),
		utilityProcedures(),
		virtualProcedures(),
	) {
		all = append(all, p.declare())
	}
	return all
}
