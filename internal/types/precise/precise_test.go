package precise

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

// The expected values are what Neo4j 5.26 answers.
func TestAgreesWithJava(t *testing.T) {
	for name, c := range map[string]struct{ got, want float64 }{
		"1.1^100":     {Pow(1.1, 100), 13780.61233982238},
		"2^0.3":       {Pow(2, 0.3), 1.2311444133449163},
		"(-2)^-3":     {Pow(-2, -3), -0.125},
		"exp(1)":      {Exp(1), math.E},
		"exp(2.5)":    {Exp(2.5), 12.182493960703473},
		"log(10)":     {Log(10), 2.302585092994046},
		"sin(1)":      {Sin(1), 0.8414709848078965},
		"sin(pi)":     {Sin(math.Pi), 1.2246467991473532e-16},
		"cos(1)":      {Cos(1), 0.5403023058681398},
		"tan(1)":      {Tan(1), 1.5574077246549023},
		"asin(0.5)":   {Asin(0.5), 0.5235987755982989},
		"acos(0.5)":   {Acos(0.5), 1.0471975511965979},
		"atan(2)":     {Atan(2), 1.1071487177940904},
		"atan2(1, 2)": {Atan2(1, 2), 0.4636476090008061},
	} {
		if c.got != c.want {
			t.Errorf("%s = %v, want %v", name, c.got, c.want)
		}
	}
}

func TestPowersOfTenAreExact(t *testing.T) {
	for n := -300; n <= 308; n++ {
		want, _ := strconv.ParseFloat("1e"+strconv.Itoa(n), 64)
		if got := Pow(10, float64(n)); got != want {
			t.Errorf("10^%d = %v", n, got)
		}
		if got := Log10(want); got != float64(n) {
			t.Errorf("log10(%v) = %v", want, got)
		}
	}
}

func TestStaysCloseToPackageMath(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	samples := []float64{0, 1, -1, 0.5, 2, 3, -3, 700, -800, 1e300, -1e300, 1e-300, math.Inf(1), math.Inf(-1), math.NaN()}
	for range 200 {
		samples = append(samples, random.NormFloat64()*math.Pow(10, float64(random.IntN(5)-2)))
	}
	check := func(name string, x, y, got, want float64) {
		if got != want && math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-11*math.Abs(want)+1e-300 {
			t.Errorf("%s(%v, %v) = %v, but package math gives %v", name, x, y, got, want)
		}
	}
	for _, x := range samples {
		for name, f := range map[string][2]func(float64) float64{
			"exp": {Exp, math.Exp}, "log": {Log, math.Log}, "log10": {Log10, math.Log10},
			"sin": {Sin, math.Sin}, "cos": {Cos, math.Cos}, "tan": {Tan, math.Tan},
			"asin": {Asin, math.Asin}, "acos": {Acos, math.Acos}, "atan": {Atan, math.Atan},
		} {
			check(name, x, 0, f[0](x), f[1](x))
		}
		for _, y := range samples {
			check("atan2", x, y, Atan2(x, y), math.Atan2(x, y))
			if math.Abs(x) != 1 {
				check("pow", x, y, Pow(x, y), math.Pow(x, y))
			}
		}
	}
}
