package spatial

import "strings"

// Fields is the map given to point(). The zero value is the empty map.
type Fields struct {
	// The coordinates by their plain names (x, y, z) and by their geographic
	// ones (longitude, latitude, height).
	plain, geographic coordinates
	srid              int64
	hasSRID           bool
}

type coordinates struct {
	values [3]float64
	given  [3]bool
}

// Set adds a key, in any letter case, and ignores one that points do not have.
// A coordinate is an int64 or a float64, srid an int64 and crs a string.
func (f *Fields) Set(key string, value any) error {
	name := strings.ToLower(key)
	if name == "crs" || name == "srid" {
		return f.setSystem(name, value)
	}
	axis, ok := axes[name]
	if !ok {
		return nil
	}
	target := &f.plain
	if axis.geographic {
		target = &f.geographic
	}
	switch n := value.(type) {
	case int64:
		target.values[axis.index] = float64(n)
	case float64:
		target.values[axis.index] = n
	default:
		return errorf("22N11", "The field %s of a point must be a number", name)
	}
	target.given[axis.index] = true
	return nil
}

func (f *Fields) setSystem(name string, value any) error {
	if f.hasSRID {
		return errorf("22N11", "Cannot specify both CRS and SRID")
	}
	f.hasSRID = true
	if code, ok := value.(int64); ok && name == "srid" {
		f.srid = code
		return nil
	}
	crs, ok := value.(string)
	if !ok || name != "crs" {
		return errorf("22N11", "The crs of a point must be a string, and its srid an integer")
	}
	for srid, known := range systemNames {
		if strings.EqualFold(known, crs) {
			f.srid = int64(srid)
			return nil
		}
	}
	return errorf("22N21", "Unknown coordinate reference system: %s", crs)
}

// Build returns the point. Unless crs or srid names its system, the keys choose
// it: x and y if both are there, else longitude and latitude.
func (f *Fields) Build() (Point, error) {
	c, flat, solid := f.plain, Cartesian, Cartesian3D
	byDegrees := !c.given[0] || !c.given[1]
	if byDegrees {
		c, flat, solid = f.geographic, WGS84, WGS843D
		if f.plain.given[2] {
			c.values[2], c.given[2] = f.plain.values[2], true
		}
	}
	if !c.given[0] || !c.given[1] {
		return Point{}, errorf("22N19", "A point must contain either 'x' and 'y' or 'latitude' and 'longitude'")
	}
	srid, values := int64(flat), c.values[:2]
	if c.given[2] {
		srid, values = int64(solid), c.values[:]
	}
	if f.hasSRID {
		srid = f.srid
	}
	p, err := New(srid, values...)
	if err == nil && byDegrees && !p.Geographic() {
		return Point{}, errorf("22N21", "Geographic points do not support the coordinate reference system %s", p.CRS())
	}
	return p, err
}
