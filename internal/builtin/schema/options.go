package schema

import (
	"maps"
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// InvalidArguments is the class of error for options that make no sense.
const InvalidArguments types.Class = "Neo.ClientError.General.InvalidArguments"

// The keys of OPTIONS.
const (
	providerKey = "indexProvider"
	configKey   = "indexConfig"
)

// providers lists Neo4j's implementations of each kind, the current one first.
// graphd has one of each, and accepts all the names for it.
var providers = map[ast.IndexKind][]string{
	ast.RangeIndex:    {"range-1.0"},
	ast.TextIndex:     {"text-2.0", "text-1.0"},
	ast.PointIndex:    {"point-1.0"},
	ast.LookupIndex:   {"token-lookup-1.0"},
	ast.FulltextIndex: {"fulltext-1.0"},
	ast.VectorIndex:   {"vector-2.0", "vector-1.0", "vector-3.0"},
}

// setting is one key of indexConfig.
type setting struct {
	typ      types.Type
	fallback types.Value // null to leave it out
	// check returns the value to keep; nil keeps any value of the type.
	check func(key string, v types.Value) (types.Value, error)
}

var settings = map[ast.IndexKind]map[string]setting{
	ast.PointIndex: {
		"spatial.cartesian.min":    corner(-1e6, -1e6),
		"spatial.cartesian.max":    corner(1e6, 1e6),
		"spatial.cartesian-3d.min": corner(-1e6, -1e6, -1e6),
		"spatial.cartesian-3d.max": corner(1e6, 1e6, 1e6),
		"spatial.wgs-84.min":       corner(-180, -90),
		"spatial.wgs-84.max":       corner(180, 90),
		"spatial.wgs-84-3d.min":    corner(-180, -90, -1e6),
		"spatial.wgs-84-3d.max":    corner(180, 90, 1e6),
	},
	ast.FulltextIndex: {
		"fulltext.analyzer":              {typ: types.StringType, fallback: types.String("standard-no-stop-words")},
		"fulltext.eventually_consistent": {typ: types.BoolType, fallback: types.False},
	},
	ast.VectorIndex: {
		"vector.dimensions":           count(types.Null, 4096),
		"vector.hnsw.m":               count(types.Int(16), 512),
		"vector.hnsw.ef_construction": count(types.Int(100), 3200),
		quantizedKey:                  {typ: types.BoolType, fallback: types.True},
		quantizationKey:               {typ: types.StringType, check: checkQuantization},
		expansionKey:                  {typ: types.NumberType, check: checkExpansion},
		"vector.similarity_function":  {typ: types.StringType, fallback: types.String("COSINE"), check: checkSimilarity},
	},
}

// HasSetting reports whether the indexConfig of a kind of index may have a key.
func HasSetting(kind ast.IndexKind, key string) bool {
	_, known := settings[kind][key]
	return known
}

func corner(coordinates ...float64) setting {
	return setting{
		typ: types.ListOf(types.NumberType.NotNull()), fallback: types.FloatList(coordinates),
		check: func(key string, v types.Value) (types.Value, error) {
			if v.Len() != len(coordinates) {
				return v, types.Errorf(InvalidArguments, "", "'%s' must have %d coordinates", key, len(coordinates))
			}
			floats := make([]float64, v.Len())
			for i := range floats {
				floats[i] = v.At(i).Number()
			}
			return types.FloatList(floats), nil
		},
	}
}

func count(fallback types.Value, most int64) setting {
	return setting{typ: types.IntType, fallback: fallback, check: func(key string, v types.Value) (types.Value, error) {
		if v.Int() < 1 || v.Int() > most {
			return v, types.Errorf(types.ExecutionFailed, types.Status("22N03"), "'%s' must be between 1 and %d inclusively", key, most)
		}
		return v, nil
	}}
}

func checkSimilarity(key string, v types.Value) (types.Value, error) {
	name := strings.ToUpper(v.Str())
	if name != "COSINE" && name != "EUCLIDEAN" {
		return v, types.Errorf(types.ExecutionFailed, types.Status("42001 22N04"), "%s is an unsupported '%s'. Supported: [COSINE, EUCLIDEAN]", v.Brief(), key)
	}
	return types.String(name), nil
}

func badOptions(kind ast.IndexKind, format string, args ...any) error {
	return types.Errorf(InvalidArguments, "", "Could not create "+strings.ToLower(string(kind))+" index with "+format, args...)
}

// readOptions checks the value of OPTIONS, null if there is none, and returns
// the index's settings with the defaults filled in.
func readOptions(kind ast.IndexKind, options types.Value) (*types.Map, error) {
	if options.IsNull() {
		return readConfig(kind, &types.Map{})
	}
	if options.Kind() != types.KindMap {
		return nil, badOptions(kind, "options %s. Expected a map value.", options.Brief())
	}
	config := &types.Map{}
	for i, key := range options.Map().Keys {
		switch v := options.Map().Values[i]; {
		case strings.EqualFold(key, providerKey):
			if v.Kind() != types.KindString || !slices.Contains(providers[kind], strings.ToLower(v.Str())) {
				return nil, badOptions(kind, "specified index provider %s. The available index providers for the given type: %s.",
					v.Brief(), types.StringList(providers[kind]))
			}
		case !strings.EqualFold(key, configKey):
			return nil, types.Errorf(types.SyntaxError, types.Status("42001 22N04"),
				"Invalid option provided, valid options are `%s` and `%s`.", providerKey, configKey)
		case v.IsNull():
		case v.Kind() != types.KindMap:
			return nil, badOptions(kind, "specified index config %s. Expected a map.", v.Brief())
		default:
			config = v.Map()
		}
	}
	return readConfig(kind, config)
}

func readConfig(kind ast.IndexKind, given *types.Map) (*types.Map, error) {
	config := map[string]types.Value{}
	for key, s := range settings[kind] {
		if !s.fallback.IsNull() {
			config[key] = s.fallback
		}
	}
	oldIsGiven := false
	for i, key := range given.Keys {
		key = strings.ToLower(key)
		oldIsGiven = oldIsGiven || key == quantizedKey
		s, known := settings[kind][key]
		v := given.Values[i]
		switch {
		case !known:
			return nil, badOptions(kind, "specified index config: '%s' is an unrecognized setting. Supported: [%s]",
				key, strings.Join(slices.Sorted(maps.Keys(settings[kind])), ", "))
		case !s.typ.NotNull().Contains(v):
			return nil, badOptions(kind, "specified index config '%s'. Expected %s, but got %s.", key, s.typ, v.Brief())
		case s.check != nil:
			var err error
			if v, err = s.check(key, v); err != nil {
				return nil, err
			}
		}
		config[key] = v
	}
	err := settleQuantization(config, oldIsGiven)
	return types.MapOf(config).Map(), err
}

// NamesProvider reports whether a command's OPTIONS choose an index provider.
func NamesProvider(options types.Value) bool {
	return options.Kind() == types.KindMap &&
		slices.ContainsFunc(options.Map().Keys, func(key string) bool { return strings.EqualFold(key, providerKey) })
}
