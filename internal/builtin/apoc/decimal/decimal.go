// Package decimal writes and reads numbers by the patterns of Java's DecimalFormat, and has the
// rounding that APOC's other number functions share. It keeps no state.
package decimal

import (
	"strings"

	"github.com/cockroachdb/apd/v3"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// Context returns the rules for rounding to so many significant digits, or with 0 for not rounding.
func Context(digits int, rounding apd.Rounder) *apd.Context {
	c := apd.BaseContext.WithPrecision(uint32(digits))
	c.Rounding = rounding
	return c
}

// Magnitude returns the power of ten of d's first digit.
func Magnitude(d *apd.Decimal) int {
	if d.IsZero() {
		return 0
	}
	return int(d.NumDigits()) + int(d.Exponent) - 1
}

// Fixed writes a finite number with so many digits after the point.
func Fixed(d *apd.Decimal, digits int, rounding apd.Rounder) string {
	var rounded apd.Decimal
	// There is room for every digit and a carry, so this cannot fail.
	_, _ = Context(max(0, Magnitude(d))+digits+2, rounding).Quantize(&rounded, d, int32(-digits))
	return rounded.Text('f')
}

// Signs are what a language puts between thousands and before a fraction.
type Signs struct{ group, point string }

// SignsOf returns the signs of a language, and those of English for "" or one that is not known.
func SignsOf(name string) (_ Signs, known bool) {
	english := Signs{",", "."}
	if name == "" || name == "en" {
		return english, true
	}
	tag, err := language.Parse(name[:min(len(name), 35)])
	if err != nil {
		return english, false
	}
	sample := strings.FieldsFunc(message.NewPrinter(tag).Sprintf("%.1f", 11111.1), func(r rune) bool { return r == '1' })
	if len(sample) != 2 { // it has digits of its own
		return english, true
	}
	if base, _ := tag.Base(); base.String() == "fr" {
		sample[0] = "\u202f" // newer than the library's tables
	}
	return Signs{sample[0], sample[1]}, true
}

// Localize puts the signs into an unsigned number, in groups of a size unless that is 0.
func (s Signs) Localize(number string, groupSize int) string {
	whole := len(number) - len(strings.TrimLeft(number, "0123456789"))
	var out strings.Builder
	for i := range whole {
		if i > 0 && groupSize > 0 && (whole-i)%groupSize == 0 {
			out.WriteString(s.group)
		}
		out.WriteByte(number[i])
	}
	return out.String() + strings.Replace(number[whole:], ".", s.point, 1)
}
