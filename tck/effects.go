package tck

import (
	"context"
	"fmt"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/tck/notation"
)

// graphState is the set of facts that a later query could observe. The TCK
// defines side effects as the difference between two such sets, so a label
// counts once however many nodes have it, and a changed property is one
// removed and one added.
type graphState map[fact]bool

type fact struct {
	kind     string // as the TCK names it: nodes, relationships, labels or properties
	identity string
}

func (x *execution) readGraph(ctx context.Context) (graphState, error) {
	state := graphState{}
	for _, query := range []string{"MATCH (n) RETURN n", "MATCH ()-[r]->() RETURN r"} {
		o := x.send(ctx, AutoCommit, query, nil)
		if o.err != nil {
			return nil, fmt.Errorf("reading the graph with %s: %s", query, describe(o.err))
		}
		for _, row := range o.rows {
			switch entity := row[0].(type) {
			case neo4j.Node:
				state.addEntity("nodes", entity)
				for _, label := range entity.Labels {
					state[fact{"labels", label}] = true
				}
			case neo4j.Relationship:
				state.addEntity("relationships", entity)
			default:
				return nil, fmt.Errorf("%s returned %s", query, notation.Format(entity))
			}
		}
	}
	return state, nil
}

func (g graphState) addEntity(kind string, entity neo4j.Entity) {
	id := entity.GetElementId()
	g[fact{kind, id}] = true
	for key, value := range entity.GetProperties() {
		g[fact{"properties", notation.Format([]any{kind, id, key, value})}] = true
	}
}

// sideEffects counts the facts gained and lost, under names such as "+nodes".
func sideEffects(before, after graphState) map[string]int {
	effects := map[string]int{}
	for f := range after {
		if !before[f] {
			effects["+"+f.kind]++
		}
	}
	for f := range before {
		if !after[f] {
			effects["-"+f.kind]++
		}
	}
	return effects
}

func (x *execution) checkSideEffects(c call) error {
	if !x.outcome.judged {
		if _, err := x.succeeded(); err != nil {
			return err
		}
	}
	return compareCounts("side effects", c.Table, x.effects)
}
