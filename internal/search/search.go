// Package search joins the full-text and vector indexes to a database: it makes them from
// their definitions, and runs the background work that makes vector search fast. It
// imports storage and its own subpackages, and knows no Cypher.
//
// An index's content belongs to a storage.Graph and follows it through commits, rollbacks
// and recovery. No answer depends on how far the background work has come.
package search

import (
	"graphd/internal/search/analysis"
	"graphd/internal/search/fulltext"
	"graphd/internal/search/trigram"
	"graphd/internal/search/vector"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// NewIndex is the storage.IndexFactory of every database. Settings that the definition
// lacks take their defaults.
func NewIndex(def *storage.Index) (storage.SearchIndex, error) {
	setting := func(key string, fallback types.Value) types.Value {
		if v, _ := def.Options.Get(key); v.Kind() == fallback.Kind() {
			return v
		}
		return fallback
	}
	if def.Kind == storage.Text {
		return trigram.New(), nil
	}
	if def.Kind == storage.Vector {
		return vector.New(vector.Config{
			Dimensions:     int(setting("vector.dimensions", types.Int(0)).Int()),
			Euclidean:      setting("vector.similarity_function", types.String("")).Str() == "EUCLIDEAN",
			Links:          int(setting("vector.hnsw.m", types.Int(vector.DefaultLinks)).Int()),
			EfConstruction: int(setting("vector.hnsw.ef_construction", types.Int(vector.DefaultEfConstruction)).Int()),
			Quantized:      setting("vector.quantization.enabled", types.True).Bool(),
			Expansion:      setting("vector.default_search_expansion_factor", types.Float(1)).Float(),
			Attributes:     len(def.Keys) - 1,
		}), nil
	}
	name := setting("fulltext.analyzer", types.String(analysis.Default)).Str()
	analyzer := analysis.Named(name)
	if analyzer == nil {
		err := types.Errorf(types.ExecutionFailed, "", "No such full-text analyzer: '%s'", name)
		err.Hint = "db.index.fulltext.listAvailableAnalyzers() lists those that graphd has"
		return nil, err
	}
	return fulltext.New(analyzer, len(def.Keys)), nil
}
