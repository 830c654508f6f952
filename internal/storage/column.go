package storage

import (
	"sync"
	"sync/atomic"

	"graphd/internal/guard"
	"graphd/internal/types"
)

// Columns is a cache of the properties of one database that are read most, decoded into
// Blocks. Its zero value is empty, and its methods are safe for concurrent use.
//
// Writers never touch it. A block is made from one directory that will not be written again,
// and bears its generation. Any write under a directory gives it a new generation, so a
// block serves exactly the graphs that share its directory, forks and old snapshots too.
type Columns struct {
	mu    sync.Mutex // held to add a column, and to replace a column's slots
	byKey map[columnKey]*Column
	bytes atomic.Int64
}

type columnKey struct {
	onRels bool
	key    KeyID
}

// Column is one property of all nodes, or of all relationships.
type Column struct {
	columnKey
	all   *Columns
	slots atomic.Pointer[[]blockSlot] // by id / BlockSize
	bytes atomic.Int64
}

// blockSlot holds the latest block of its ids, and counts the reads that it did not serve.
// The count is rough: readers may overwrite each other's.
type blockSlot struct {
	block    atomic.Pointer[Block]
	missed   atomic.Uint64 // a generation, then missedBits of count
	building atomic.Bool
}

const missedBits = 16

// Column returns the column of a key.
func (c *Columns) Column(onRels bool, key KeyID) *Column {
	c.mu.Lock()
	defer c.mu.Unlock()
	k := columnKey{onRels, key}
	if c.byKey[k] == nil {
		if c.byKey == nil {
			c.byKey = map[columnKey]*Column{}
		}
		c.byKey[k] = &Column{columnKey: k, all: c}
	}
	return c.byKey[k]
}

// Bytes returns about how much memory the blocks take.
func (c *Columns) Bytes() int64 { return c.bytes.Load() }

// Drop lets go of all blocks.
func (c *Columns) Drop() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, column := range c.byKey {
		column.slots.Store(nil)
		column.bytes.Store(0)
	}
	c.bytes.Store(0)
}

// stampAt returns the generation of the directory that has an id's properties, or 0.
func (c *Column) stampAt(g *Graph, id uint32) generation {
	if c.onRels {
		return g.relProps.stampAt(id / relGroup)
	}
	return g.nodes.stampAt(id)
}

func (c *Column) props(g *Graph, id uint32) Props {
	if c.onRels {
		return g.RelProps(RelID(id))
	}
	return g.NodeProps(NodeID(id))
}

// find returns the block that has an id's value in g, or nil.
func (c *Column) find(g *Graph, id uint32) *Block {
	if slots := c.slots.Load(); slots != nil && int(id/BlockSize) < len(*slots) {
		if b := (*slots)[id/BlockSize].block.Load(); b != nil && b.stamp == c.stampAt(g, id) {
			return b
		}
	}
	return nil
}

// Get returns the property of an entity, or null. room says whether a block may be made.
func (c *Column) Get(g *Graph, id uint32, r *Reader, room *guard.Guard) types.Value {
	// A prime, so that a loop that reads several columns in turn reports to each.
	const reportEvery = min(31, blockAfter)
	if b := c.find(g, id); b != nil {
		if b.width != 0 {
			return b.value(b.item(id))
		}
	} else if r.misses++; r.misses >= reportEvery {
		r.misses = 0
		c.miss(g, id, reportEvery/2+1, room)
	}
	return r.Get(c.props(g, id), c.key)
}

// Block returns the block that has an id's value in g, for the sake of so many reads. It
// returns nil while too few reads have asked for the block to pay, or if room has none.
func (c *Column) Block(g *Graph, id uint32, reads int, room *guard.Guard) *Block {
	if b := c.find(g, id); b != nil {
		return b
	}
	return c.miss(g, id, reads, room)
}

// miss makes a block once blockAfter reads have missed it with no write between them, so
// that a property that keeps changing costs its readers little more than it would without.
func (c *Column) miss(g *Graph, id uint32, reads int, room *guard.Guard) *Block {
	stamp := c.stampAt(g, id)
	if stamp == 0 || stamp == g.owner && !g.frozen {
		return nil
	}
	slot, none := c.slot(g, id), uint64(stamp)<<missedBits
	missed := slot.missed.Load() - none
	if missed >= 1<<missedBits {
		missed = 0 // it counted for another generation
	}
	if missed += uint64(reads); missed < blockAfter {
		slot.missed.Store(none + missed)
		return nil
	}
	slot.missed.Store(none)
	if !slot.building.CompareAndSwap(false, true) {
		return nil
	}
	defer slot.building.Store(false)
	if !room.Spare(c.all.Bytes()) {
		return nil
	}
	first := id &^ (BlockSize - 1)
	b := newBlock(stamp, func(place int) string { return c.props(g, first+uint32(place)).stored(c.key) })
	grown := b.size() - slot.block.Swap(b).size()
	c.bytes.Add(grown)
	c.all.bytes.Add(grown)
	return b
}

// slot returns the slot of an id, first making room for all the ids of g.
func (c *Column) slot(g *Graph, id uint32) *blockSlot {
	i := int(id / BlockSize)
	if slots := c.slots.Load(); slots != nil && i < len(*slots) {
		return &(*slots)[i]
	}
	c.all.mu.Lock()
	defer c.all.mu.Unlock()
	old := c.slots.Load()
	if old != nil && i < len(*old) {
		return &(*old)[i]
	}
	limit := g.nodeLimit
	if c.onRels {
		limit = g.relLimit
	}
	needed := max(i, int(limit/BlockSize)) + 1
	slots := make([]blockSlot, needed+needed/4)
	for j := 0; old != nil && j < len(*old); j++ {
		slots[j].block.Store((*old)[j].block.Load())
	}
	c.slots.Store(&slots)
	return &slots[i]
}
