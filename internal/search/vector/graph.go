package vector

import (
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"
)

// slot numbers the nodes of a graph in the order in which they were placed.
type slot = uint32

const (
	noSlot    slot = math.MaxUint32
	blockSize      = 512
	// minLinks keeps a graph connected whatever the settings say.
	minLinks = 4
)

// graph is a hierarchical navigable small world (Malkov and Yashunin, 2016) that only
// grows. One goroutine places nodes, and then several link them. Searches take no lock:
// links are atomic, and a list that is read while it is rewritten still names only placed
// nodes.
type graph struct {
	codec
	links, efConstruction int

	blocks atomic.Pointer[blocks]
	entry  atomic.Uint32 // the node of the highest level, or noSlot
	levels *rand.Rand

	// entryMu is held to insert a node that will be the entry, and is taken before linkMu.
	entryMu sync.Mutex
	// linkMu guards writes to the links and twins of the nodes; one is held at a time.
	linkMu [256]sync.Mutex
}

// node is one vector that an entity has or had.
type node struct {
	retired atomic.Uint64 // the version of the first view without it, or 0
	entity  uint32
	// twin chains the nodes whose rows equal this one's. Only the first has links, since
	// many equal neighbours would crowd out the ways to anywhere else.
	twin  atomic.Uint32
	upper []linkList // for each level above 0
}

// linkList is a count and then room for the neighbours.
type linkList []atomic.Uint32

func (l linkList) neighbours() []atomic.Uint32 { return l[1 : 1+l[0].Load()] }

// block keeps rows and bottom links in flat arrays, which the collector need not scan.
type block struct {
	nodes  [blockSize]node
	rows   []float32
	bottom []atomic.Uint32
}

type blocks []*block

func (b blocks) at(s slot) *node { return &b[s/blockSize].nodes[s%blockSize] }

func newGraph(config *Config, s *space) *graph {
	g := &graph{codec: newCodec(config, s), links: max(config.Links, minLinks), levels: rand.New(rand.NewPCG(1, 2))}
	g.efConstruction = max(config.EfConstruction, g.links)
	g.blocks.Store(&blocks{})
	g.entry.Store(noSlot)
	return g
}

func (g *graph) nodes() blocks { return *g.blocks.Load() }

func (g *graph) bottomWidth() int { return 1 + 2*g.links }

// place stores the next node, which nothing links to until it is inserted.
func (g *graph) place(at slot, entity uint32, vector []float32) {
	if at%blockSize == 0 {
		grown := append(g.nodes(), &block{
			rows: make([]float32, blockSize*g.width), bottom: make([]atomic.Uint32, blockSize*g.bottomWidth()),
		})
		g.blocks.Store(&grown)
	}
	all := g.nodes()
	g.encode(g.row(all, at), vector)
	n := all.at(at)
	n.entity = entity
	n.twin.Store(noSlot)
	for g.levels.IntN(g.links) == 0 {
		n.upper = append(n.upper, make(linkList, 1+g.links))
	}
}

func (g *graph) row(all blocks, at slot) []float32 {
	return all[at/blockSize].rows[int(at%blockSize)*g.width:][:g.width]
}

func (g *graph) linksOf(all blocks, at slot, level int) linkList {
	if level > 0 {
		return all.at(at).upper[level-1]
	}
	return all[at/blockSize].bottom[int(at%blockSize)*g.bottomWidth():][:g.bottomWidth()]
}

func (g *graph) lockOf(at slot) *sync.Mutex { return &g.linkMu[int(at)%len(g.linkMu)] }
