package decimal

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/cockroachdb/apd/v3"
)

// Pattern is a pattern of DecimalFormat's with a language's signs.
type Pattern struct {
	Signs
	positive, negative                [2]string // prefix and suffix
	leastWhole, mostWhole             int
	leastFraction, mostFraction       int
	groupSize, exponentDigits, shifts int // shifts is 2 for per cent
}

const (
	longestPattern = 1000
	affix          = `((?:'[^']*'|[^#0,.;'])*)`
)

var (
	patternShape = regexp.MustCompile(`^` + affix + `([#,]*[0,]*)(?:\.(0*#*))?(?:E(0+))?` + affix + `(?:;` + affix + `[#0,.]*(?:E0+)?` + affix + `)?$`)
	quotedText   = regexp.MustCompile(`'[^']*'`)
)

// NewPattern reads a pattern. The empty one groups thousands and has up to three digits after the point.
func NewPattern(text string, signs Signs) (Pattern, error) {
	m := patternShape.FindStringSubmatch(cmp.Or(text[:min(len(text), longestPattern)], "#,##0.###"))
	if m == nil || len(text) > longestPattern {
		return Pattern{}, fmt.Errorf("%.100q is not a pattern for numbers", text)
	}
	whole := strings.ReplaceAll(m[2], ",", "")
	p := Pattern{
		Signs: signs, positive: [2]string{unquote(m[1]), unquote(m[5])}, negative: [2]string{unquote(m[6]), unquote(m[7])},
		leastWhole: strings.Count(whole, "0"), mostWhole: len(whole),
		leastFraction: strings.Count(m[3], "0"), mostFraction: len(m[3]), exponentDigits: len(m[4]),
	}
	if p.negative == [2]string{} || p.negative == p.positive {
		p.negative = [2]string{"-" + p.positive[0], p.positive[1]}
	}
	if p.leastWhole+p.leastFraction == 0 && p.mostFraction > 0 && whole != "" {
		p.leastWhole = 1
	}
	if comma := strings.LastIndex(m[2], ","); comma >= 0 {
		p.groupSize = len(m[2]) - comma - 1
	}
	if bare := quotedText.ReplaceAllString(m[1]+m[5], ""); strings.Contains(bare, "%") {
		p.shifts = 2
	} else if strings.Contains(bare, "‰") {
		p.shifts = 3
	}
	return p, nil
}

func unquote(text string) string {
	return quotedText.ReplaceAllStringFunc(text, func(quoted string) string { return cmp.Or(quoted[1:len(quoted)-1], "'") })
}

// Format writes a number, rounding half to even.
func (p Pattern) Format(number *apd.Decimal) string {
	around, d := p.positive, new(apd.Decimal).Abs(number)
	if number.Negative {
		around = p.negative
	}
	switch d.Exponent += int32(p.shifts); {
	case d.Form == apd.NaN:
		return "NaN"
	case d.Form == apd.Infinite:
		return around[0] + "∞" + around[1]
	case p.exponentDigits > 0:
		return around[0] + p.scientific(d) + around[1]
	}
	return around[0] + p.digits(d, p.mostFraction) + around[1]
}

func (p Pattern) digits(d *apd.Decimal, mostFraction int) string {
	whole, fraction, _ := strings.Cut(Fixed(d, mostFraction, apd.RoundHalfEven), ".")
	whole = fmt.Sprintf("%0*s", p.leastWhole, strings.TrimLeft(whole, "0"))
	if fraction = fraction[:max(min(p.leastFraction, len(fraction)), len(strings.TrimRight(fraction, "0")))]; fraction != "" {
		whole += "." + fraction
	}
	return p.Localize(cmp.Or(whole, "0"), p.groupSize)
}

// scientific keeps the exponent a multiple of the digits before the point if some of those are optional.
func (p Pattern) scientific(d *apd.Decimal) string {
	significant := max(1, p.mostWhole+p.mostFraction)
	_, _ = Context(significant, apd.RoundHalfEven).Round(d, d) // only an exponent far beyond a float's could fail
	exponent := Magnitude(d) + 1 - max(p.leastWhole, min(p.mostWhole, 1))
	if step := p.mostWhole; step > 1 && step > p.leastWhole {
		exponent = Magnitude(d) - (Magnitude(d)%step+step)%step
	}
	if d.IsZero() {
		exponent = 0
	}
	d.Exponent -= int32(exponent)
	return fmt.Sprintf("%sE%.*d", p.digits(d, significant), p.exponentDigits, exponent)
}

var exponentText = regexp.MustCompile(`^E-?\d{1,4}`)

// Parse reads a number at the start of a text, or returns nil.
func (p Pattern) Parse(text string) *apd.Decimal {
	for i, around := range [][2]string{p.negative, p.positive} {
		rest, ok := strings.CutPrefix(text, around[0])
		if !ok {
			continue
		}
		if d, rest := p.read(rest[:min(len(rest), longestPattern)]); d != nil && strings.HasPrefix(rest, around[1]) {
			d.Negative = i == 0
			d.Exponent -= int32(p.shifts)
			return d
		}
	}
	return nil
}

func (p Pattern) read(text string) (_ *apd.Decimal, rest string) {
	var plain strings.Builder
	for inFraction := false; text != ""; {
		if '0' <= text[0] && text[0] <= '9' {
			plain.WriteByte(text[0])
			text = text[1:]
		} else if after, ok := strings.CutPrefix(text, p.point); ok && !inFraction {
			plain.WriteByte('.')
			text, inFraction = after, true
		} else if after, ok := strings.CutPrefix(text, p.group); ok && !inFraction && p.groupSize > 0 {
			text = after
		} else {
			break
		}
	}
	exponent := exponentText.FindString(text)
	d, _, err := apd.NewFromString(plain.String() + exponent)
	if err != nil {
		return nil, text
	}
	return d, text[len(exponent):]
}
