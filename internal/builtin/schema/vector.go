package schema

import (
	"maps"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/gql"
	"graphd/internal/types"
)

// Neo4j 5 says whether a vector index is quantized, and later releases say how. An index always stores
// the first setting, which is the one that graphd goes by, and the newer two only if it was given one of them.
const (
	quantizedKey    = "vector.quantization.enabled"
	quantizationKey = "vector.quantization.type"
	expansionKey    = "vector.default_search_expansion_factor"
)

// defaultExpansions has the expansion factor that goes with each quantization.
var defaultExpansions = map[string]float64{"NONE": 1, "SCALAR": 1.5, "BINARY": 3}

func checkQuantization(key string, v types.Value) (types.Value, error) {
	name := strings.ToUpper(v.Str())
	if defaultExpansions[name] == 0 {
		return v, types.Errorf(InvalidArguments, "", "%s is an unsupported '%s'. Supported: [BINARY, NONE, SCALAR]", v.Brief(), key)
	}
	return types.String(name), nil
}

func checkExpansion(key string, v types.Value) (types.Value, error) {
	if factor := v.Number(); 1 <= factor && factor <= 10_000 {
		return types.Float(factor), nil
	}
	return v, types.Errorf(InvalidArguments, types.Status("22N03"), "'%s' must be between 1.0 and 10000.0 inclusively", key)
}

// settleQuantization makes the old setting follow the new one.
func settleQuantization(config map[string]types.Value, oldIsGiven bool) error {
	quantization, given := config[quantizationKey]
	if !given {
		return nil
	}
	quantized := types.Bool(quantization.Str() != "NONE")
	if oldIsGiven && quantized != config[quantizedKey] {
		return types.Errorf(types.ArgumentError, types.Status("22N05"), "'%s' contradicts '%s'. Give only one of them", quantizedKey, quantizationKey)
	}
	config[quantizedKey] = quantized
	return nil
}

func entriesOf(m *types.Map) map[string]types.Value {
	entries := make(map[string]types.Value, len(m.Keys))
	for i, key := range m.Keys {
		entries[key] = m.Values[i]
	}
	return entries
}

// withNewSettings returns the settings of a vector index as the current Neo4j lists them.
func withNewSettings(stored *types.Map) *types.Map {
	config := entriesOf(stored)
	if _, has := config[quantizationKey]; !has {
		if config[quantizationKey] = types.String("BINARY"); config[quantizedKey] == types.False {
			config[quantizationKey] = types.String("NONE")
		}
	}
	if _, has := config[expansionKey]; !has {
		config[expansionKey] = types.Float(defaultExpansions[config[quantizationKey].Str()])
	}
	delete(config, quantizedKey)
	return types.MapOf(config).Map()
}

// In returns the index with its settings as a language lists them. Cypher 5 has the old one, unless a new one was given.
func (ix *Index) In(language ast.Language) *Index {
	_, hasQuantization := ix.Config.Get(quantizationKey)
	_, hasExpansion := ix.Config.Get(expansionKey)
	if ix.Kind != ast.VectorIndex || language != ast.Cypher25 && !hasQuantization && !hasExpansion {
		return ix
	}
	listed := *ix
	listed.Config = withNewSettings(ix.Config)
	return &listed
}

// Portable returns settings that Neo4j 5 takes too, if some mean the same as the given ones.
func Portable(config *types.Map) *types.Map {
	quantization, has := config.Get(quantizationKey)
	if !has {
		return config
	}
	old := entriesOf(config)
	maps.DeleteFunc(old, func(key string, _ types.Value) bool { return key == quantizationKey || key == expansionKey })
	old[quantizedKey] = types.Bool(!types.Equivalent(quantization, types.String("NONE")))
	if portable := types.MapOf(old).Map(); types.Equivalent(types.MapValue(withNewSettings(portable)), types.MapValue(config)) {
		return portable
	}
	return config
}

// NeedsCypher25 reports whether the statement that makes the index is not Cypher 5.
func (ix *Index) NeedsCypher25() bool {
	return ix.Kind == ast.VectorIndex && len(ix.Tokens)+len(ix.Keys) > 2
}

// NeedsCypher25 reports whether the statement that makes the constraint is not Cypher 5.
func (c *Constraint) NeedsCypher25() bool {
	return (c.Type.Kinds|c.Type.Elem().Kinds)&(1<<types.KindVector|1<<types.KindUUID) != 0
}

// adviseOnDimensions returns nil unless Cypher 25 has made a vector index that takes any length.
func adviseOnDimensions(c *ast.CreateIndex, config *types.Map) *types.Notification {
	if _, given := config.Get("vector.dimensions"); given || c.Kind != ast.VectorIndex || c.Language != ast.Cypher25 {
		return nil
	}
	n := gql.Notify("00NA2", types.Pos{}, "Without `vector.dimensions`, a query vector of the wrong length finds nothing instead of failing.")
	return &n
}
