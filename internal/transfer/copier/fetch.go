package copier

import (
	"context"
	"fmt"

	"graphd/internal/storage"
	"graphd/internal/transfer/dump"
)

// Fetch reads the database into memory, in graphd's own compact form.
func (s Server) Fetch(ctx context.Context, withSchema bool) (*dump.Dump, error) {
	r, err := s.beginReading(ctx)
	if err != nil {
		return nil, err
	}
	defer r.session.Close(ctx)
	var statements []string
	if withSchema {
		if statements, err = r.readSchema(ctx); err != nil {
			return nil, err
		}
	}
	f := &fetcher{builder: storage.NewBuilder(storage.Options{})}
	if err := r.readGraph(ctx, f); err != nil {
		return nil, err
	}
	db, err := f.builder.Finish(0)
	if err != nil {
		return nil, err
	}
	d := dump.Of(db)
	d.Schema = statements
	return d, nil
}

// fetcher is the sink that builds a graph.
type fetcher struct {
	builder    *storage.Builder
	nodes      storage.NodeID
	rels       storage.RelID
	props      []storage.Prop
	packedRoom []byte
}

func (f *fetcher) addNode(names []string, properties map[string]any) error {
	props, err := f.pack(properties)
	if err != nil {
		return err
	}
	labels := make([]storage.LabelID, len(names))
	for i, name := range names {
		labels[i] = f.builder.Names().InternLabel(name)
	}
	f.nodes++
	return f.builder.AddNode(f.nodes-1, labels, props)
}

func (f *fetcher) addRel(start, end int, relType string, properties map[string]any) error {
	props, err := f.pack(properties)
	if err != nil {
		return err
	}
	f.rels++
	return f.builder.AddRel(f.rels-1, storage.NodeID(start), storage.NodeID(end), f.builder.Names().InternType(relType), props)
}

func (f *fetcher) pack(properties map[string]any) (_ storage.Props, err error) {
	f.props = f.props[:0]
	for key, x := range properties {
		value, err := fromDriver(x)
		if err != nil {
			return storage.Props{}, fmt.Errorf("the property %q: %w", key, err)
		}
		f.props = append(f.props, storage.Prop{Key: f.builder.Names().InternKey(key), Value: value})
	}
	f.packedRoom, err = storage.PackProps(f.packedRoom[:0], f.props)
	return storage.PropsOf(f.packedRoom), err
}
