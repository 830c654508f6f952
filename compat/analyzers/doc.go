// Package analyzers compares the terms of graphd's full-text analyzers with those of Neo4j's,
// which Tokens.java runs in a process of its own. It holds only a test, which `make oracle` runs.
package analyzers
