package apoc

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

// display returns a value as Java prints it: strings have no quotes, at any depth.
func display(v value) string {
	if text, ok := v.Text(); ok {
		return text
	}
	var parts []string
	switch {
	case v.IsList():
		for _, item := range v.Items() {
			parts = append(parts, display(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case v.Kind() == types.KindMap:
		for i, key := range v.Map().Keys {
			parts = append(parts, key+"="+display(v.Map().Values[i]))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	}
	return v.String()
}

// placeholder matches %[position$][flags][width][.precision]conversion.
var placeholder = regexp.MustCompile(`%(?:([1-9]\d{0,3})\$)?([-+0,]*)(\d{0,4})(?:\.(\d{1,3}))?(.?)`)

// format fills in a template as Java's String.format does.
func format(ctx *functions.Context, template string, values []value) (string, error) {
	var out strings.Builder
	for next := 0; ; {
		at := strings.IndexByte(template, '%')
		if at < 0 {
			return out.String() + template, nil
		}
		m := placeholder.FindStringSubmatch(template[at:])
		out.WriteString(template[:at])
		template = template[at+len(m[0]):]
		if literal, ok := map[string]string{"%": "%", "n": "\n"}[m[5]]; ok {
			out.WriteString(literal)
			continue
		}
		position, err := strconv.Atoi(m[1])
		if err != nil {
			next++
			position = next
		}
		if position > len(values) {
			return "", refuse("there is no value for the format %s", m[0])
		}
		if err := ctx.Reserve(int64(out.Len()) + values[position-1].Size()); err != nil {
			return "", err
		}
		text, ok := convert(values[position-1], m[2], m[4], m[5])
		if !ok {
			return "", refuse("the format %s cannot show %s", m[0], values[position-1].Brief())
		}
		width, _ := strconv.Atoi(m[3])
		out.WriteString(padField(text, m[2], width))
	}
}

func convert(v value, flags, precision, conversion string) (text string, ok bool) {
	digits, _ := strconv.Atoi(cmp.Or(precision, "6"))
	switch lower, isInt := strings.ToLower(conversion), v.Kind() == types.KindInt; {
	case lower == "b":
		text = strconv.FormatBool(!v.IsNull() && (v.Kind() != types.KindBool || v.Bool()))
	case lower == "s" && precision != "":
		text = fmt.Sprintf("%.*s", digits, display(v))
	case lower == "s" || v.IsNull():
		text = display(v)
	case lower == "d" && isInt:
		text = decorate(v.String(), flags)
	case (lower == "x" || lower == "o") && isInt:
		text = fmt.Sprintf("%"+lower, uint64(v.Int()))
	case lower == "f" && v.IsNumber():
		text = decorate(fixedPoint(v.Number(), digits), flags)
	case lower == "e" && v.IsNumber():
		text = strconv.FormatFloat(v.Number(), 'e', digits, 64)
	default:
		return "", false
	}
	if conversion != strings.ToLower(conversion) {
		text = strings.ToUpper(text)
	}
	return text, true
}

// fixedPoint rounds the shortest decimal of f half up, as Java does; strconv would
// round its binary value half to even.
func fixedPoint(f float64, digits int) string {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return types.FormatFloat(f)
	}
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(f, 'f', -1, 64))
	return exact.FloatString(digits)
}

// decorate applies the flags that group thousands and show a plus.
func decorate(number, flags string) string {
	unsigned, negative := strings.CutPrefix(number, "-")
	if whole := len(unsigned) - len(strings.TrimLeft(unsigned, "0123456789")); strings.Contains(flags, ",") {
		for at := whole - 3; at > 0; at -= 3 {
			unsigned = unsigned[:at] + "," + unsigned[at:]
		}
	}
	switch {
	case negative:
		return "-" + unsigned
	case strings.Contains(flags, "+"):
		return "+" + unsigned
	}
	return unsigned
}

func padField(text, flags string, width int) string {
	missing := max(0, width-utf8.RuneCountInString(text))
	switch {
	case strings.Contains(flags, "-"):
		return text + strings.Repeat(" ", missing)
	case strings.Contains(flags, "0"):
		sign := len(text) - len(strings.TrimLeft(text, "+-"))
		return text[:sign] + strings.Repeat("0", missing) + text[sign:]
	}
	return strings.Repeat(" ", missing) + text
}
