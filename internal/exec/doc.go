// Package exec runs plans. Compile turns each operator into closures once; a
// machine is one set of those closures with the row and the state that they work
// on, and is reused from run to run.
//
// Rows are pushed: an operator writes its slots of the machine's one row and calls
// the next. Nothing is copied or allocated for a row unless an operator must hold
// it, and then it is charged to the request's guard.
//
// A Program may be run by many goroutines at once. A machine belongs to one.
//
// All operators work on the machine's fields in their inner loops, so they share one
// package. A file's prefix names its job:
//
//	program, compiler, pipeline, machine*  from a plan to closures, and the state of a run
//	scan*       label and type scans; vectorized filters, aggregation and top-k pruning; morsel-driven parallelism
//	seek*       look-ups by id and through an index
//	expand*     one step along relationships; prefetching; worst-case optimal joins by intersection
//	join*       hash joins
//	path*       variable-length patterns, reachability, and shortest paths by bidirectional search
//	count*      factorized counting
//	aggregate, sort*, collector            operators that take in all their rows
//	set*        the hash tables and bitmaps behind DISTINCT and grouping
//	rows*, apply, procedure, loadcsv       filters, projections, subqueries and other sources of rows
//	subquery    EXISTS, COUNT and COLLECT in expressions
//	write*      CREATE, MERGE, SET, DELETE and CALL … IN TRANSACTIONS
package exec
