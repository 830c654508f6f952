// Package compat holds tests only. They run cypher-shell, Neo4j's official
// drivers and the frameworks built on them against the built graphd binary, and
// are compiled under the build tag "compat" because they need Java, Python, Node
// and Chromium. Each test has its own server, so they run in parallel. README.md
// says how to run them.
package compat
