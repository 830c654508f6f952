package schema

import (
	"graphd/internal/storage"
	"graphd/internal/types"
)

// NewSearchIndex is the storage.IndexFactory of every database. It keeps the
// definition of a full-text or vector index, and no content.
func NewSearchIndex(*storage.Index) (storage.CustomIndex, error) { return definitionOnly{}, nil }

type definitionOnly struct{}

func (d definitionOnly) Fork() storage.CustomIndex         { return d }
func (definitionOnly) Update(_ uint32, _, _ []types.Value) {}
