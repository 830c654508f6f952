package apoc

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cockroachdb/apd/v3"

	"graphd/internal/builtin/apoc/decimal"
	"graphd/internal/types"
)

// placeholder matches %[position$][flags][width][.precision]conversion.
var placeholder = regexp.MustCompile(`^%(?:([1-9]\d{0,3})\$)?([-+0, (#<]{0,9})(\d{0,4})(?:\.(\d{1,3}))?([sSbBdxXofeEgGn%])`)

// format fills in a template as Java's String.format does.
func (c *call) format(template string, values value, language string) string {
	out := builder{c: c}
	signs, _ := decimal.SignsOf(language)
	for next, position := 0, 0; ; {
		at := strings.IndexByte(template, '%')
		if at < 0 {
			out.add(template)
			return out.String()
		}
		m := placeholder.FindStringSubmatch(template[at:min(len(template), at+30)])
		if m == nil {
			refuse("the format has no valid conversion at %s", types.String(template[at:]).Brief())
		}
		out.add(template[:at])
		template = template[at+len(m[0]):]
		if literal, ok := map[string]string{"%": "%", "n": "\n"}[m[5]]; ok {
			out.add(literal)
			continue
		}
		if m[1] != "" {
			position, _ = strconv.Atoi(m[1])
		} else if !strings.Contains(m[2], "<") {
			next++
			position = next
		}
		if position < 1 || position > values.Len() {
			refuse("there is no value for the format %s", m[0])
		}
		text := c.convert(values.At(position-1), conversion{m[2], m[4], strings.ToLower(m[5]), signs})
		if m[5] != strings.ToLower(m[5]) {
			text = strings.ToUpper(text)
		}
		width, _ := strconv.Atoi(m[3])
		out.add(padField(text, m[2], width)...)
	}
}

type conversion struct {
	flags, precision, letter string
	signs                    decimal.Signs
}

func (c *call) convert(v value, as conversion) string {
	digits, _ := strconv.Atoi(cmp.Or(as.precision, "6"))
	switch isInt := v.Kind() == types.KindInt; {
	case as.letter == "b":
		return strconv.FormatBool(!v.IsNull() && (v.Kind() != types.KindBool || v.Bool()))
	case as.letter == "s" && as.precision != "":
		text := c.display(v)
		return text[:byteOffset(text, int64(digits))]
	case as.letter == "s" || v.IsNull():
		return c.display(v)
	case as.letter == "d" && isInt:
		return as.decorate(v.String())
	case (as.letter == "x" || as.letter == "o") && isInt:
		return fmt.Sprintf("%"+"#"[:min(1, strings.Count(as.flags, "#"))]+as.letter, uint64(v.Int()))
	case !strings.ContainsAny(as.letter, "feg") || !v.IsNumber():
		refuse("the format %%%s cannot show %s", as.letter, v.Brief())
	case math.IsNaN(v.Number()) || math.IsInf(v.Number(), 0):
		return types.FormatFloat(v.Number())
	}
	return as.decorate(floatText(v.Number(), as.letter, digits))
}

// floatText rounds the shortest decimal of f half up, as Java does; strconv would
// round its binary value half to even.
func floatText(f float64, letter string, digits int) string {
	d := got(new(apd.Decimal).SetFloat64(f))
	if letter == "f" {
		return decimal.Fixed(d, digits, apd.RoundHalfUp)
	}
	if letter == "g" {
		digits = max(digits, 1) - 1
	}
	got(decimal.Context(digits+1, apd.RoundHalfUp).Round(d, d))
	exponent := decimal.Magnitude(d)
	if letter == "g" && exponent >= -4 && exponent <= digits {
		return decimal.Fixed(d, digits-exponent, apd.RoundHalfUp)
	}
	d.Exponent -= int32(exponent)
	return fmt.Sprintf("%se%+03d", decimal.Fixed(d, digits, apd.RoundHalfUp), exponent)
}

// decorate applies the language's signs, and the flags that group thousands and show the sign.
func (as conversion) decorate(number string) string {
	unsigned, negative := strings.CutPrefix(number, "-")
	group := 0
	if strings.Contains(as.flags, ",") {
		group = 3
	}
	switch unsigned = as.signs.Localize(unsigned, group); {
	case negative && strings.Contains(as.flags, "("):
		return "(" + unsigned + ")"
	case negative:
		return "-" + unsigned
	case strings.Contains(as.flags, "+"):
		return "+" + unsigned
	case strings.Contains(as.flags, " "):
		return " " + unsigned
	}
	return unsigned
}

func padField(text, flags string, width int) []string {
	missing := max(0, width-utf8.RuneCountInString(text))
	switch {
	case strings.Contains(flags, "-"):
		return []string{text, strings.Repeat(" ", missing)}
	case strings.Contains(flags, "0"):
		sign := len(text) - len(strings.TrimLeft(text, "+- ("))
		return []string{text[:sign], strings.Repeat("0", missing), text[sign:]}
	}
	return []string{strings.Repeat(" ", missing), text}
}
