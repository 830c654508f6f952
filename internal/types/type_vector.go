package types

import (
	"cmp"
	"slices"
	"strconv"
)

// VectorShape is a set of vectors: those with a type of coordinate and a number of
// dimensions, each of which is 0 for any.
type VectorShape struct {
	Coordinate Coordinate
	Dimensions int
}

// Shape returns the narrowest shape that x has.
func (x Vector) Shape() VectorShape { return VectorShape{x.Type, x.Len()} }

// Type returns the nullable type of the vectors of the shape.
func (s VectorShape) Type() Type {
	t := VectorType
	if s != (VectorShape{}) {
		t.Shapes = []VectorShape{s}
	}
	return t
}

func (s VectorShape) subsetOf(o VectorShape) bool {
	return (o.Coordinate == 0 || o.Coordinate == s.Coordinate) && (o.Dimensions == 0 || o.Dimensions == s.Dimensions)
}

// String returns the name of the shape's type, such as VECTOR<INTEGER8 NOT NULL>(2).
func (s VectorShape) String() string {
	name := "VECTOR"
	switch s.Coordinate {
	case 0:
	case Int64:
		name += "<INTEGER NOT NULL>"
	case Float64:
		name += "<FLOAT NOT NULL>"
	default:
		name += "<" + s.Coordinate.String() + " NOT NULL>"
	}
	if s.Dimensions != 0 {
		name += "(" + strconv.Itoa(s.Dimensions) + ")"
	}
	return name
}

func compareShapes(a, b VectorShape) int {
	return cmp.Or(cmp.Compare(a.Coordinate-1, b.Coordinate-1), cmp.Compare(a.Dimensions, b.Dimensions)) // any coordinate comes last
}

var anyShape = []VectorShape{{}}

// shapes returns the shapes of t's vectors, which are none if it has none.
func (t Type) shapes() []VectorShape {
	switch {
	case !t.Kinds.Has(KindVector):
		return nil
	case len(t.Shapes) == 0:
		return anyShape
	}
	return t.Shapes
}

// hasShape reports whether all vectors of a shape belong to t.
func (t Type) hasShape(s VectorShape) bool { return slices.ContainsFunc(t.shapes(), s.subsetOf) }

// uniteShapes returns the Shapes of the union of two types.
func uniteShapes(t, o Type) []VectorShape {
	united := t.shapes()
	for _, s := range o.shapes() {
		if !slices.ContainsFunc(united, s.subsetOf) {
			united = slices.DeleteFunc(slices.Clone(united), func(old VectorShape) bool { return old.subsetOf(s) })
			at, _ := slices.BinarySearchFunc(united, s, compareShapes)
			united = slices.Insert(united, at, s)
		}
	}
	if slices.Equal(united, anyShape) {
		return nil
	}
	return united
}
