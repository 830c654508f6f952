package httpapi

import (
	"cmp"

	"graphd/internal/types"
)

func (e *encoder) vector(x types.Vector) {
	coordinate := e.raw
	if e.typed {
		coordinate = e.string
		e.open("{")
		defer e.close("}")
		e.key("coordinatesType").string(x.Type.ShortName())
		e.key("coordinates")
	}
	e.open("[")
	for i := range x.Len() {
		coordinate(x.Text(i))
	}
	e.close("]")
}

// unsupported stands in for a value that the format lacks. The first version has no such
// type, so there the statement also fails.
func (e *encoder) unsupported(kind types.Kind) {
	e.open("{")
	e.key("$type").string("Unsupported")
	e.key("_value").string(`Type "` + kind.String() + `" is not supported in the current MimeType.`)
	e.close("}")
	if e.minor == 0 {
		e.refused = cmp.Or(e.refused, unsupportedType(kind.String()))
	}
}

func unsupportedType(name string) error {
	return badRequest("Type %s is not supported. Use the media type %s.v1.2", name, typedJSON)
}

func untypeVector(m *types.Map) (types.Value, error) {
	name, _ := m.Get("coordinatesType")
	coordinates, _ := m.Get("coordinates")
	text, _ := name.Text()
	c := types.CoordinateNamed(text)
	if c == 0 || c.ShortName() != text || !coordinates.IsList() {
		return types.Null, badRequest("A Vector has a list of coordinates, and a coordinatesType of INT8, INT16, INT32, INT64, FLOAT32 or FLOAT64")
	}
	texts := make([]string, coordinates.Len())
	for i := range texts {
		texts[i], _ = coordinates.At(i).Text()
	}
	return types.ParseVector(c, texts)
}
