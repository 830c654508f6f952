// Package gds compares graphd's graph algorithms with those of OpenGDS as it runs. Its tests
// need the build tag compat, Java and Maven; `make oracle` runs them.
package gds
