package snapshot

import (
	"encoding/binary"

	"graphd/internal/disk/wal"
	"graphd/internal/storage"
)

// Header tells which state of which database a snapshot holds.
type Header struct {
	// Log is where the commits after Seq are found. In a backup only its Database is set.
	Log wal.Position
	// Seq is the last commit in the graph.
	Seq uint64
}

// shape follows the Header in its block.
type shape struct{ Nodes, Rels, NodeLimit, RelLimit uint32 }

// Graph writes the blocks of a graph.
func (w *Writer) Graph(header Header, g *storage.Graph) {
	content, err := binary.Append(nil, le, headerContent{header, shape{
		uint32(g.NodeCount()), uint32(g.RelCount()), g.NodeIDLimit(), g.RelIDLimit(),
	}})
	if err != nil {
		w.err = err
	}
	w.Block(headerBlock, content)
	used := g.Usage()
	w.names(labelsBlock, used.Labels)
	w.names(typesBlock, used.Types)
	w.names(keysBlock, used.Keys)
	w.nodes(g, used)
	w.rels(g, used)
	w.Block(schemaBlock, g.SchemaRecord())
}

type headerContent struct {
	Header Header
	Shape  shape
}

// flushFrom ends the block if it holds at least size bytes.
func (w *Writer) flushFrom(size int, kind Kind) {
	if len(w.buf)-blockHeaderSize >= size {
		w.flush(kind)
	}
}

func (w *Writer) number(n uint32) { w.buf = binary.AppendUvarint(w.buf, uint64(n)) }

func (w *Writer) text(s string) {
	w.buf = append(binary.AppendUvarint(w.buf, uint64(len(s))), s...)
}

func (w *Writer) props(p storage.Props, used *storage.Usage) {
	w.packed = used.AppendProps(w.packed[:0], p)
	w.buf = append(binary.AppendUvarint(w.buf, uint64(len(w.packed))), w.packed...)
}

func (w *Writer) names(kind Kind, names []string) {
	for _, name := range names {
		w.text(name)
		w.flushFrom(blockSize, kind)
	}
	w.flushFrom(1, kind)
}

func (w *Writer) nodes(g *storage.Graph, used *storage.Usage) {
	next := uint32(0)
	for id := range g.Nodes() {
		w.number(uint32(id) - next)
		next = uint32(id) + 1
		labels := g.NodeLabels(id)
		w.number(uint32(len(labels)))
		for _, label := range labels {
			w.number(used.Label(label))
		}
		w.props(g.NodeProps(id), used)
		if w.flushFrom(blockSize, nodesBlock); w.err != nil {
			return
		}
	}
	w.flushFrom(1, nodesBlock)
}

func (w *Writer) rels(g *storage.Graph, used *storage.Usage) {
	next := uint32(0)
	for id := range g.Rels() {
		start, end, t := g.RelEnds(id)
		w.number(uint32(id) - next)
		next = uint32(id) + 1
		w.number(uint32(start))
		w.number(uint32(end))
		w.number(used.Type(t))
		w.props(g.RelProps(id), used)
		if w.flushFrom(blockSize, relsBlock); w.err != nil {
			return
		}
	}
	w.flushFrom(1, relsBlock)
}
