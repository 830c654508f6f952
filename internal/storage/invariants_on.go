//go:build invariants

package storage

// blockAfter is so low here that tests on small graphs read from Blocks too.
const blockAfter = 7

// invariantsLimit is the most ids that a graph may span and still be verified after every
// commit, which takes time in proportion to its size.
const invariantsLimit = 1024

func checkInvariants(g *Graph) {
	if uint64(g.nodeLimit)+uint64(g.relLimit) > invariantsLimit {
		return
	}
	if err := g.Verify(); err != nil {
		panic("storage: a commit broke an invariant: " + err.Error())
	}
}
