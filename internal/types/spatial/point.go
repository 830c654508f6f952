// Package spatial implements Cypher's points in its four coordinate reference
// systems, with distances and bounding boxes. It imports no other graphd
// package; types wraps its values.
//
// A Point is immutable, so any number of goroutines may share it. One made by
// this package has a known SRID, finite coordinates, and Z zero if it is 2D.
package spatial

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// The SRIDs of the coordinate reference systems.
const (
	WGS84       uint32 = 4326
	WGS843D     uint32 = 4979
	Cartesian   uint32 = 7203
	Cartesian3D uint32 = 9157
)

// Point is a position. In a geographic system X is the longitude and Y the
// latitude, in degrees, and Z the height in metres.
type Point struct {
	SRID    uint32
	X, Y, Z float64
}

// Dimensions returns 2 or 3.
func (p Point) Dimensions() int {
	if p.SRID == WGS843D || p.SRID == Cartesian3D {
		return 3
	}
	return 2
}

// Geographic reports whether the point lies on the globe.
func (p Point) Geographic() bool { return p.SRID == WGS84 || p.SRID == WGS843D }

// CRS returns the name of the point's coordinate reference system.
func (p Point) CRS() string { return systemNames[p.SRID] }

var systemNames = map[uint32]string{
	WGS84: "wgs-84", WGS843D: "wgs-84-3d", Cartesian: "cartesian", Cartesian3D: "cartesian-3d",
}

// Compare orders points by SRID, then X, Y and Z. This is the order of
// ORDER BY; Cypher's < is not defined on points. As in Neo4j, a coordinate of
// -0.0 is below 0.0, so test equality with Compare and not with ==.
func (p Point) Compare(o Point) int {
	return cmp.Or(cmp.Compare(p.SRID, o.SRID),
		compareCoordinates(p.X, o.X), compareCoordinates(p.Y, o.Y), compareCoordinates(p.Z, o.Z))
}

func compareCoordinates(a, b float64) int {
	return cmp.Or(cmp.Compare(a, b), cmp.Compare(math.Copysign(1, a), math.Copysign(1, b)))
}

// String returns the point as point({x: 1.0, y: 2.0, crs: 'cartesian'}).
func (p Point) String() string {
	s := "point({x: " + formatCoordinate(p.X) + ", y: " + formatCoordinate(p.Y)
	if p.Dimensions() == 3 {
		s += ", z: " + formatCoordinate(p.Z)
	}
	return s + ", crs: '" + p.CRS() + "'})"
}

// formatCoordinate writes a finite number as Cypher's toString does.
func formatCoordinate(f float64) string {
	digits, exponent := strconv.FormatFloat(f, 'f', -1, 64), ""
	if size := math.Abs(f); size != 0 && (size < 1e-3 || size >= 1e7) {
		digits, exponent, _ = strings.Cut(strconv.FormatFloat(f, 'e', -1, 64), "e")
		power, _ := strconv.Atoi(exponent)
		exponent = "E" + strconv.Itoa(power)
	}
	if !strings.Contains(digits, ".") {
		digits += ".0"
	}
	return digits + exponent
}
