package gds

import (
	"fmt"
	"math"
	"runtime/debug"

	"graphd/internal/builtin/gds/projection"
	"graphd/internal/guard"
	"graphd/internal/types"
)

const (
	estimateColumns = "requiredMemory treeView mapView bytesMin bytesMax nodeCount relationshipCount heapPercentageMin heapPercentageMax"
	estimateDoc     = "Estimates the memory that the procedure would take."
)

var estimateArgs = []types.Arg{required("graphNameOrConfiguration", types.AnyType), optional("algoConfiguration", types.MapType, emptyMap)}

// size is that of a projection, with the bytes that it would take to make.
type size struct {
	nodes, edges int64
	bytes        float64 // as an imagined graph's may be beyond an integer
}

func sizeOf(g *projection.Graph) size {
	return size{int64(len(g.IDs)), int64(g.RelationshipCount()), float64(g.Bytes())}
}

func (a *algorithm) estimate(c *call, m mode, graph, given value) {
	entry, source, values := a.target(c, m, graph, given)
	var s size
	if entry == nil {
		s = source.estimate(c)
	} else {
		view := entry.View(c.Work, values.names("nodeLabels"), values.names("relationshipTypes"))
		s.nodes = int64(len(view.IDs))
		for _, r := range view.Types {
			s.edges += int64(r.Edges())
		}
	}
	s.bytes += a.memory(values, float64(s.nodes), float64(s.edges))
	c.emitEstimate(a.name, s)
}

// estimate goes by the database's counts. It has to run the queries of a Cypher projection.
func (s *source) estimate(c *call) size {
	if s.spec == nil {
		return sizeOf(s.load(c))
	}
	var total size
	db, names := c.Graph, c.Graph.Names()
	perNode := int64(8 + 4*len(s.spec.Relationships))
	for _, m := range s.spec.Nodes {
		if total.nodes += int64(db.LabelCount(names.Label(m.Source))); m.Source == projection.Star {
			total.nodes += int64(db.NodeCount())
		}
		perNode += 8 * int64(len(m.Properties))
	}
	total.nodes = s.countOr("nodeCount", min(total.nodes, int64(db.NodeCount())))
	for _, m := range s.spec.Relationships {
		edges := int64(db.TypeCount(names.Type(m.Source)))
		if m.Source == projection.Star {
			edges = int64(db.RelCount())
		}
		if s.countOr("nodeCount", -1) >= 0 { // an imagined graph
			edges = s.countOr("relationshipCount", 0) / int64(len(s.spec.Relationships))
		} else if m.Orientation == projection.Undirected {
			edges *= 2
		}
		total.edges += edges
		total.bytes += float64(edges) * float64(4+8*len(m.Properties))
	}
	total.bytes += float64(total.nodes) * float64(perNode)
	return total
}

func (s *source) countOr(option string, actual int64) int64 {
	if s.has(option) && s.config[option].Int() >= 0 {
		return s.config[option].Int()
	}
	return actual
}

func (c *call) emitEstimate(name string, s size) {
	heap := debug.SetMemoryLimit(-1)
	if machine := guard.DefaultLimit(); machine > 0 {
		heap = min(heap, machine)
	}
	bytes := int64(min(s.bytes, 1<<62))
	text, share := formatBytes(bytes), types.Float(math.Ceil(10*s.bytes/float64(heap))/10)
	c.emitFields(fields{
		"requiredMemory": types.String(text), "treeView": types.String(name + ": " + text + "\n"),
		"mapView":  types.MapOf(fields{"name": types.String(name), "memoryUsage": types.String(text)}),
		"bytesMin": integer(bytes), "bytesMax": integer(bytes), "heapPercentageMin": share, "heapPercentageMax": share,
		"nodeCount": integer(s.nodes), "relationshipCount": integer(s.edges),
	})
}

func formatBytes(bytes int64) string {
	units := []string{"Bytes", "KiB", "MiB", "GiB", "TiB", "PiB"}
	for ; bytes >= 10<<10 && len(units) > 1; units = units[1:] {
		bytes >>= 10
	}
	return fmt.Sprint(bytes, " ", units[0])
}
