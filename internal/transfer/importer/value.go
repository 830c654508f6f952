package importer

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"graphd/internal/csv"
	"graphd/internal/transfer/literal"
	"graphd/internal/types"
)

// LiteralType is the type of a column whose cells are Cypher literals. It holds what
// neo4j-admin's types cannot.
const LiteralType = "cypher"

// parser reads a cell. The value may share the text's memory; nothing else may keep it.
type parser func(text string) (types.Value, error)

// parserFor also reports whether the empty text spells a value of the type.
func (im *importer) parserFor(h heading) (_ parser, emptyCounts bool, err error) {
	kind, isArray := strings.CutSuffix(h.kind, "[]")
	if h.space != "" {
		return nil, false, errors.New("only an id has a space")
	}
	parse, err := scalarParser(kind, h)
	if h.kind == "vector" {
		parse, err = vectorParser(h, im.VectorDelimiter)
	}
	isText := kind == "" || kind == "string" || kind == "char"
	switch {
	case err != nil:
		return nil, false, err
	case isArray:
		return im.arrayParser(parse, kind, isText), true, nil
	case isText:
		return parse, kind != "char", nil
	}
	return func(text string) (types.Value, error) {
		if text = strings.TrimSpace(text); text == "" {
			return types.Null, nil
		}
		return parse(text)
	}, false, nil
}

func scalarParser(kind string, h heading) (parser, error) {
	if instant, ok := literal.InstantKinds[kind]; ok {
		return instantParser(instant, h)
	}
	if kind == "point" {
		return pointParser(h)
	}
	parse, known := plainParsers[kind]
	if !known {
		return nil, fmt.Errorf("the type %q is unknown; the types are string, char, boolean, byte, short, int, long, float, double, "+
			"date, time, localtime, datetime, localdatetime, duration, point, uuid, vector and cypher; put a name that holds a colon in backticks", kind)
	}
	return parse, h.allowOptions()
}

var plainParsers = map[string]parser{
	"": parseString, "string": parseString, "char": parseChar,
	"byte": parseByte, "short": parseInteger, "int": parseInteger, "integer": parseInteger, "long": parseInteger,
	"float": parseFloat, "double": parseFloat,
	"boolean": parseBool, "bool": parseBool,
	"duration": parseDuration, "uuid": parseUUID, LiteralType: parseLiteral,
}

func (im *importer) arrayParser(parse parser, kind string, isText bool) parser {
	var items []types.Value
	return func(text string) (types.Value, error) {
		if items = items[:0]; text != "" && !isText && strings.TrimSpace(text) == "" {
			return types.Null, nil
		}
		for item := range strings.SplitSeq(text, im.ArrayDelimiter) {
			if text == "" {
				break
			}
			if !isText || im.CSV.TrimSpace {
				item = strings.TrimSpace(item)
			}
			value, err := parse(item)
			if err != nil {
				return types.Null, fmt.Errorf("%w (items are separated by %q, which --array-delimiter changes)", err, im.ArrayDelimiter)
			}
			items = append(items, value)
		}
		if kind == "byte" {
			return byteArray(items), nil
		}
		list := types.List(items)
		return list, types.CheckStorable(list)
	}
}

func byteArray(items []types.Value) types.Value {
	array := make([]byte, len(items))
	for i, item := range items {
		array[i] = byte(item.Int())
	}
	return types.Bytes(array)
}

func invalid(text, what, cause string) error {
	if cause != "" {
		cause = ": " + cause
	}
	return fmt.Errorf("%s is not %s%s", csv.Excerpt([]byte(text)), what, cause)
}

func parseString(text string) (types.Value, error) { return types.String(text), nil }

func parseChar(text string) (types.Value, error) {
	if utf8.RuneCountInString(text) != 1 {
		return types.Null, invalid(text, "one character", "")
	}
	return types.String(text), nil
}

func parseByte(text string) (types.Value, error) {
	n, err := parseInteger(text)
	if err == nil && (n.Int() < math.MinInt8 || n.Int() > math.MaxInt8) {
		err = invalid(text, "a byte", "it must be from -128 to 127")
	}
	return n, err
}

func parseInteger(text string) (types.Value, error) {
	n, err := strconv.ParseInt(text, 10, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		n, err = strconv.ParseInt(wholeDigits(text), 10, 64)
	}
	if err == nil {
		return types.Int(n), nil
	}
	cause := numberTrouble(text)
	_, notFloat := strconv.ParseFloat(text, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		cause = "it does not fit in 64 bits; make the column a string or a double"
	case notFloat == nil && strings.ContainsAny(text, "eE"):
		cause = "a spreadsheet may have rounded it; export the column as text"
	case notFloat == nil && strings.Contains(text, "."):
		cause = "remove the point if it groups thousands, or else make the column a double"
	}
	return types.Null, invalid(text, "an integer", cause)
}

var decimalNumber = regexp.MustCompile(`^([-+]?\d+)(?:\.(\d+))?(?:[eE]\+?(\d\d?))?$`)

// wholeDigits rewrites a whole number that was saved as a float, such as 12.0 or 1.25E+02.
// It leaves 1.000, whose point may group thousands, and 1.2E+15, which may have lost digits.
func wholeDigits(text string) string {
	m := decimalNumber.FindStringSubmatch(text)
	if m == nil {
		return text
	}
	fraction := m[2]
	shift, _ := strconv.Atoi(m[3]) // 0 if there is none
	if m[3] == "" && len(fraction) == 3 || shift > len(fraction) || strings.Trim(fraction[shift:], "0") != "" {
		return text
	}
	return m[1] + fraction[:shift]
}

func parseFloat(text string) (types.Value, error) {
	f, err := strconv.ParseFloat(text, 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return types.Null, invalid(text, "a float", "it is too large")
	case err != nil:
		return types.Null, invalid(text, "a number", numberTrouble(text))
	}
	return types.Float(f), nil
}

var (
	commaNumber   = regexp.MustCompile(`^[-+]?[\d.]*,[\d.,]+$`)
	groupedNumber = regexp.MustCompile(`^[-+]?\d+([ '.\x{a0}\x{202f}’]\d{3})+([.,]\d+)?$`)
)

func numberTrouble(text string) string {
	switch {
	case commaNumber.MatchString(text):
		return "it has a decimal comma, or one that groups thousands; write numbers as 1234.5"
	case groupedNumber.MatchString(text):
		return "its digits are grouped; write numbers as 1234.5"
	case strings.ContainsAny(text, "0123456789"):
		return "write only digits, a plain minus and a point, with no unit or other sign"
	}
	return "leave the cell empty if there is no value"
}

// parseBool refuses what neo4j-admin would silently read as false.
func parseBool(text string) (types.Value, error) {
	switch strings.ToLower(text) {
	case "true", "t", "yes", "y", "1":
		return types.True, nil
	case "false", "f", "no", "n", "0":
		return types.False, nil
	}
	return types.Null, invalid(text, "a boolean", "write true or false, or leave the cell empty")
}

func parseLiteral(text string) (types.Value, error) {
	value, err := literal.Parse(strings.Clone(text))
	if err == nil {
		err = types.CheckStorable(value)
	}
	if err != nil {
		return types.Null, invalid(text, "a property's value", err.Error())
	}
	return value, nil
}
