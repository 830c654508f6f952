package admission

import "sync"

// maxRefusing bounds the connections that are open only to be told why they are
// refused, which takes a handshake.
const maxRefusing = 128

// Verdict is what a Gate decides about a new connection.
type Verdict uint8

// The verdicts.
const (
	Admit  Verdict = iota // serve it
	Refuse                // answer with TooManyConnections
	Drop                  // close it unanswered
)

// Gate counts the connections of one listener.
type Gate struct {
	limit int

	mu       sync.Mutex
	stats    Stats
	refusing int
}

// Stats are a Gate's figures.
type Stats struct {
	Open              int
	Admitted, Refused int64 // since the start
}

// NewGate returns a gate that admits limit connections at a time.
func NewGate(limit int) *Gate { return &Gate{limit: limit} }

// Enter judges a new connection. Leave must follow, with the same verdict.
func (g *Gate) Enter() Verdict {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.stats.Open < g.limit {
		g.stats.Open++
		g.stats.Admitted++
		return Admit
	}
	g.stats.Refused++
	if g.refusing < maxRefusing {
		g.refusing++
		return Refuse
	}
	return Drop
}

// Leave records that a connection has closed.
func (g *Gate) Leave(v Verdict) {
	g.mu.Lock()
	defer g.mu.Unlock()
	switch v {
	case Admit:
		g.stats.Open--
	case Refuse:
		g.refusing--
	}
}

// Stats returns the gate's figures.
func (g *Gate) Stats() Stats {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.stats
}
