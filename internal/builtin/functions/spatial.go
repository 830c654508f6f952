package functions

import (
	"slices"

	"graphd/internal/types"
	"graphd/internal/types/spatial"
)

const categorySpatial = "Spatial"

// spatialFunctions lets the functions of points take any value, because Neo4j
// answers null, and not an error, for one that is no point.
func spatialFunctions() []Function {
	distance := Function{
		FunctionSignature: signature("point.distance", types.FloatType, param("from", types.AnyType), param("to", types.AnyType)),
		Category:          categorySpatial,
		Doc:               "The distance between two points of one system, else null. On the globe it is in metres.",
		Example:           Example{Expr: "point.distance(point({x: 1, y: 2}), point({x: 4, y: 6}))", Want: "5.0"},
		Notation:          []string{"point.distance(from :: POINT, to :: POINT) :: FLOAT"},
		Eval:              evalDistance,
	}
	shortDistance := alias(distance, "distance")
	shortDistance.Notation = []string{"distance(from :: POINT, to :: POINT) :: FLOAT"}
	return []Function{
		{
			FunctionSignature: signature("point", types.PointType, input(mapLikeType)),
			Category:          categorySpatial,
			Doc: "A point from `x`, `y` and `z`, or from `longitude`, `latitude` and `height`, " +
				"with an optional `crs` or `srid`. Null if any value is null.",
			Example: Example{Expr: "point({longitude: 5.32, latitude: 60.39}).crs", Want: "'wgs-84'"},
			Eval:    evalPoint,
		},
		distance,
		shortDistance,
		{
			FunctionSignature: signature("point.withinBBox", types.BoolType,
				param("point", types.AnyType), param("lowerLeft", types.AnyType), param("upperRight", types.AnyType)),
			Category: categorySpatial,
			Doc:      "Whether a point lies in or on a box, which may cross the date line. Null unless all are of one system.",
			Example:  Example{Expr: "point.withinBBox(point({x: 1, y: 2}), point({x: 0, y: 0}), point({x: 2, y: 2}))", Want: "true"},
			Notation: []string{"point.withinBBox(point :: POINT, lowerLeft :: POINT, upperRight :: POINT) :: BOOLEAN"},
			Eval:     evalWithinBBox,
		},
	}
}

func evalPoint(ctx *Context, args []types.Value) (types.Value, error) {
	m, err := ctx.Properties(args[0])
	if err != nil || slices.ContainsFunc(m.Map().Values, types.Value.IsNull) {
		return types.Null, err
	}
	var fields spatial.Fields
	if err := setFields(m.Map(), fields.Set); err != nil {
		return types.Null, err
	}
	p, err := fields.Build()
	if err != nil {
		return types.Null, types.Classify(err)
	}
	return types.Point(p), nil
}

func evalDistance(_ *Context, args []types.Value) (types.Value, error) {
	if allPoints(args) {
		if d, ok := spatial.Distance(args[0].Point(), args[1].Point()); ok {
			return types.Float(d), nil
		}
	}
	return types.Null, nil
}

func evalWithinBBox(_ *Context, args []types.Value) (types.Value, error) {
	if allPoints(args) {
		box := spatial.Box{Lower: args[1].Point(), Upper: args[2].Point()}
		if inside, ok := box.Contains(args[0].Point()); ok {
			return types.Bool(inside), nil
		}
	}
	return types.Null, nil
}

func allPoints(args []types.Value) bool {
	return !slices.ContainsFunc(args, func(v types.Value) bool { return v.Kind() != types.KindPoint })
}
