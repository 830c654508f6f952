package spatial

import (
	"fmt"
	"math"
	"strings"
)

// Error is the type of every error that this package returns. Each is the fault
// of an argument: coordinates that name no point, or a field that it lacks.
type Error struct {
	Msg    string
	Status string // of GQL
}

func (e *Error) Error() string { return e.Msg }

func errorf(status, format string, args ...any) error {
	return &Error{fmt.Sprintf(format, args...), status}
}

// New returns the point with two or three coordinates in the system srid. A
// longitude wraps into -180..180; a latitude beyond a pole is an error.
func New(srid int64, coordinates ...float64) (Point, error) {
	p := Point{SRID: uint32(srid)}
	if int64(p.SRID) != srid || p.CRS() == "" {
		return Point{}, errorf("22N21", "Unknown coordinate reference system code: %d", srid)
	}
	if len(coordinates) != p.Dimensions() {
		return Point{}, errorf("22N11", "Cannot create a point in the %dD system %s from %d coordinates",
			p.Dimensions(), p.CRS(), len(coordinates))
	}
	for _, c := range coordinates {
		if math.IsNaN(c) || math.IsInf(c, 0) {
			return Point{}, errorf("22N11", "Cannot create a point with non-finite coordinate values")
		}
	}
	p.X, p.Y = coordinates[0], coordinates[1]
	if len(coordinates) == 3 {
		p.Z = coordinates[2]
	}
	if p.Geographic() {
		if math.Abs(p.Y) > 90 {
			return Point{}, errorf("22N23",
				"Cannot create WGS84 point with invalid coordinate for Y: %s. Valid range is [-90, 90]", formatCoordinate(p.Y))
		}
		p.X = wrapLongitude(p.X)
	}
	return p, nil
}

func wrapLongitude(degrees float64) float64 {
	if math.Abs(degrees) <= 180 {
		return degrees
	}
	switch degrees = math.Mod(degrees, 360); {
	case degrees > 180:
		return degrees - 360
	case degrees < -180:
		return degrees + 360
	case degrees == 0:
		return 0 // not the negative zero that Mod gives for -360
	}
	return degrees
}

// Get returns the component with a name such as x or latitude, in any letter
// case: a float64, or a string for crs, or an int64 for srid.
func (p Point) Get(field string) (any, error) {
	name := strings.ToLower(field)
	switch name {
	case "crs":
		return p.CRS(), nil
	case "srid":
		return int64(p.SRID), nil
	}
	axis, ok := axes[name]
	if !ok {
		return nil, errorf("22N58", "No such field: %s", field)
	}
	if axis.index >= p.Dimensions() || axis.geographic && !p.Geographic() {
		return nil, errorf("22N58", "Field: %s is not available on point: %s", field, p)
	}
	return [...]float64{p.X, p.Y, p.Z}[axis.index], nil
}

var axes = map[string]struct {
	index      int
	geographic bool
}{
	"x": {0, false}, "y": {1, false}, "z": {2, false},
	"longitude": {0, true}, "latitude": {1, true}, "height": {2, true},
}
