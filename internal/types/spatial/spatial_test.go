package spatial

import (
	"errors"
	"flag"
	"math"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	// These are defaults: flags on the command line are parsed later.
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "20000")); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

func drawPoint(t *rapid.T, srid uint32) Point {
	shape := Point{SRID: srid}
	limits := []float64{1e300, 1e300, 1e300}
	if shape.Geographic() {
		limits = []float64{400, 90, 2 * earthRadius}
	}
	var coordinates []float64
	for _, limit := range limits[:shape.Dimensions()] {
		coordinates = append(coordinates, rapid.Float64Range(-limit, limit).Draw(t, "coordinate"))
	}
	p, err := New(int64(srid), coordinates...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestBoxAroundHoldsEveryPointInRange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		srid := rapid.SampledFrom([]uint32{WGS84, WGS843D, Cartesian, Cartesian3D}).Draw(t, "srid")
		center, p := drawPoint(t, srid), drawPoint(t, srid)
		radius, _ := Distance(center, p)
		box := BoxAround(center, radius)
		if inside, _ := box.Contains(p); !inside {
			t.Fatalf("%v is %v from %v, yet outside %#v", p, radius, center, box)
		}
		if !slices.ContainsFunc(box.Split(), func(b Box) bool { return b.Lower.Compare(p) <= 0 && p.Compare(b.Upper) <= 0 }) {
			t.Fatalf("%v sorts outside %#v", p, box.Split())
		}
	})
}

func TestBoxAroundIsTightAcrossTheDateLine(t *testing.T) {
	box := BoxAround(Point{SRID: WGS84, X: 179.9}, 50_000)
	for longitude, want := range map[float64]bool{179.5: true, -179.7: true, 179.4: false, -179.6: false, 0: false} {
		if got, _ := box.Contains(Point{SRID: WGS84, X: longitude}); got != want {
			t.Errorf("longitude %v: inside is %v", longitude, got)
		}
	}
}

func TestSplitCoversBothZeros(t *testing.T) {
	origin := Point{SRID: Cartesian}
	negative := Point{SRID: Cartesian, X: math.Copysign(0, -1)}
	if negative.Compare(origin) >= 0 {
		t.Fatal("-0.0 does not sort before 0.0")
	}
	if b := (Box{origin, negative}).Split()[0]; b.Lower.Compare(negative) > 0 || b.Upper.Compare(origin) < 0 {
		t.Errorf("%v leaves out a zero", b)
	}
}
