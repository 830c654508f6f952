package spatial

import "math"

const (
	earthRadius      = 6_378_140.0 // metres
	radiansPerDegree = math.Pi / 180
)

// Distance returns how far apart two points are, in metres if they are
// geographic. It returns false for points of different systems.
func Distance(a, b Point) (float64, bool) {
	if a.SRID != b.SRID {
		return 0, false
	}
	if !a.Geographic() {
		return math.Sqrt(square(a.X-b.X) + square(a.Y-b.Y) + square(a.Z-b.Z)), true
	}
	if a.Dimensions() == 2 {
		return earthRadius * centralAngle(a, b), true
	}
	// The arc at the mean height is one leg of a right triangle, the climb the other.
	arc := (earthRadius + (a.Z+b.Z)/2) * centralAngle(a, b)
	return math.Sqrt(square(arc) + square(a.Z-b.Z)), true
}

// square rounds its product, so that no processor fuses it into a sum.
func square(f float64) float64 { return float64(f * f) }

func radians(degrees float64) float64 { return float64(degrees * radiansPerDegree) }

// centralAngle is the haversine formula.
func centralAngle(a, b Point) float64 {
	latA, latB := radians(a.Y), radians(b.Y)
	h := square(math.Sin((latB-latA)/2)) +
		float64(math.Cos(latA)*math.Cos(latB)*square(math.Sin((radians(b.X)-radians(a.X))/2)))
	h = min(h, 1) // rounding may exceed it between antipodes
	return 2 * math.Atan2(math.Sqrt(h), math.Sqrt(1-h))
}

// Box is the space between two corners of one system, its faces included. A
// geographic box whose Lower lies east of its Upper crosses the date line.
type Box struct{ Lower, Upper Point }

// Contains reports whether p lies in the box. The second result is false unless
// p and both corners are of one system.
func (b Box) Contains(p Point) (inside, ok bool) {
	lo, hi := b.Lower, b.Upper
	if p.SRID != lo.SRID || p.SRID != hi.SRID {
		return false, false
	}
	inside = lo.X <= p.X && p.X <= hi.X
	if b.crossesDateLine() {
		inside = lo.X <= p.X || p.X <= hi.X
	}
	return inside && lo.Y <= p.Y && p.Y <= hi.Y && lo.Z <= p.Z && p.Z <= hi.Z, true
}

func (b Box) crossesDateLine() bool { return b.Lower.Geographic() && b.Lower.X > b.Upper.X }

// Split returns the box itself, or its two halves if it crosses the date line.
// The points of each lie between its corners in the order of Point.Compare.
func (b Box) Split() []Box {
	b = Box{b.Lower.withZeros(-1), b.Upper.withZeros(1)} // both zeros are inside
	if !b.crossesDateLine() {
		return []Box{b}
	}
	west, east := b, b
	west.Lower.X, east.Upper.X = -180, 180
	return []Box{west, east}
}

// withZeros gives a sign to each coordinate that is zero.
func (p Point) withZeros(sign float64) Point {
	for _, c := range []*float64{&p.X, &p.Y, &p.Z}[:p.Dimensions()] {
		if *c == 0 {
			*c = math.Copysign(0, sign)
		}
	}
	return p
}

// BoxAround returns a box that holds every point whose Distance from center is
// at most radius, and others besides: an index seek must still test each one.
// The corners may be infinite.
func BoxAround(center Point, radius float64) Box {
	if !(radius > 0) {
		radius = 0
	}
	// The margins cover rounding, and differences whose square underflows.
	radius = radius*(1+1e-9) + 1e-150
	b := Box{center, center}
	if center.Dimensions() == 3 {
		b.Lower.Z, b.Upper.Z = center.Z-radius, center.Z+radius
	}
	if !center.Geographic() {
		b.Lower.X, b.Upper.X = center.X-radius, center.X+radius
		b.Lower.Y, b.Upper.Y = center.Y-radius, center.Y+radius
		return b
	}
	// An arc spans the widest angle at the lowest mean height that it can have.
	angle := 180.0
	if sphere := earthRadius + (center.Z+b.Lower.Z)/2; sphere > 0 {
		angle = min(angle, radius/sphere/radiansPerDegree+1e-6)
	}
	b.Lower.Y, b.Upper.Y = max(center.Y-angle, -90), min(center.Y+angle, 90)
	b.Lower.X, b.Upper.X = -180, 180
	if math.Abs(center.Y)+angle < 89.999 { // a cap over a pole has every longitude
		spread := math.Asin(math.Sin(radians(angle))/math.Cos(radians(center.Y)))/radiansPerDegree + 1e-6
		b.Lower.X, b.Upper.X = wrapLongitude(center.X-spread), wrapLongitude(center.X+spread)
	}
	return b
}
