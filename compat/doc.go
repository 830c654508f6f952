// Package compat holds tests only. They run cypher-shell and Neo4j's official
// drivers against the built graphd binary, and are compiled under the build tag
// "compat" because they need Java, Python and Node. README.md says how to run them.
package compat
