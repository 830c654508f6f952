package importer

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"graphd/internal/types"
)

// coordinateNames has neo4j-admin's name for each types.Coordinate.
var coordinateNames = []string{
	types.Int8: "byte", types.Int16: "short", types.Int32: "int", types.Int64: "long", types.Float32: "float", types.Float64: "double",
}

// VectorType returns the type of a column of vectors, as a header spells it.
func VectorType(shape types.VectorShape) string {
	return fmt.Sprintf("vector{coordinateType:%s,dimensions:%d}", coordinateNames[shape.Coordinate], shape.Dimensions)
}

func vectorParser(h heading, delimiter string) (parser, error) {
	name := h.options["coordinatetype"]
	c := types.CoordinateNamed(name)
	if at := slices.Index(coordinateNames, strings.ToLower(name)); at > 0 { // int and float have 64 bits in Cypher
		c = types.Coordinate(at)
	}
	dimensions, _ := strconv.Atoi(h.options["dimensions"]) // 0 if it is no number
	if !c.Valid() || dimensions < 1 || dimensions > types.MaxDimensions {
		return nil, fmt.Errorf("write a vector's type as in %s; the coordinate types are %s, and there are up to %d dimensions",
			VectorType(types.VectorShape{Coordinate: types.Float32, Dimensions: 3}), strings.Join(coordinateNames[1:], ", "), types.MaxDimensions)
	}
	delimiter = cmp.Or(delimiter, ";")
	return func(text string) (types.Value, error) {
		if n := strings.Count(text, delimiter) + 1; n != dimensions {
			return types.Null, invalid(text, fmt.Sprintf("a vector of %d dimensions", dimensions),
				fmt.Sprintf("it has %d (coordinates are separated by %q, which --vector-delimiter changes)", n, delimiter))
		}
		v, err := types.ParseVector(c, strings.Split(text, delimiter))
		if err != nil {
			return types.Null, invalid(text, "a vector", err.Error())
		}
		return v, nil
	}, h.allowOptions("coordinatetype", "dimensions")
}

func parseUUID(text string) (types.Value, error) {
	if u, ok := types.ParseUUID(text); ok {
		return u, nil
	}
	return types.Null, invalid(text, "a UUID", "write it as 32 hexadecimal digits in five groups")
}
