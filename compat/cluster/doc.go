// Package cluster holds tests only. They run clusters of the built graphd binary, as an
// operator and an application would, and know nothing of its insides. They are compiled on
// Linux under the build tag "compat". ../README.md says how to run them.
package cluster
