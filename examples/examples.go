// Package examples holds the example graph, for the console to offer.
package examples

import _ "embed" // for Metro

// Metro is the script metro.cypher.
//
//go:embed metro.cypher
var Metro []byte
