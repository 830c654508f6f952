package types

import (
	"errors"
	"fmt"

	"graphd/internal/types/spatial"
	"graphd/internal/types/temporal"
)

var errCutShort = errors.New("stored value is cut short")

// DecodeStored is ReadStored for bytes that may be damaged.
func DecodeStored(b string) (v Value, size int, err error) {
	if _, err := ValidateStored(b); err != nil {
		return Null, 0, err
	}
	v, size = ReadStored(b)
	return v, size, nil
}

// ValidateStored returns the size of the stored value at the start of b, or an
// error unless ReadStored can read a valid value there.
func ValidateStored(b string) (size int, err error) { return validateStored(b, 0) }

func validateStored(b string, depth int) (int, error) {
	if b == "" {
		return 0, errCutShort
	}
	tag := b[0]
	if size := int(fixedSizes[tag]); size != 0 {
		if size > len(b) {
			return 0, errCutShort
		}
		if tag < tagDate || tag == tagUUID {
			return size, nil
		}
		return size, validateRange(readFixed(tag, b[1:]))
	}
	if tag < tagString || tag > tagVector {
		return 0, fmt.Errorf("stored value has the unknown tag %#x", tag)
	}
	length, width := readUvarint(b[1:])
	if width == 0 || length > uint64(len(b)-1-width) {
		return 0, errCutShort
	}
	size := 1 + width + int(length)
	return size, validateBody(tag, b[1+width:size], depth)
}

func validateBody(tag byte, body string, depth int) error {
	switch tag {
	case tagList:
		return validateList(body, depth+1)
	case tagFloatList:
		if body == "" || len(body)%8 != 0 {
			return errCutShort
		}
	case tagNarrowList:
		if body == "" || len(body)%4 != 0 {
			return errCutShort
		}
	case tagVector:
		if body == "" {
			return errCutShort
		}
		if _, err := VectorValue(Vector{Coordinate(body[0]), body[1:]}); err != nil {
			return errors.New("stored VECTOR is out of range")
		}
	case tagZonedTime:
		if len(body) < instantWidth {
			return errCutShort
		}
		zone, err := temporal.LoadZone(body[instantWidth:])
		if err != nil {
			return fmt.Errorf("stored datetime: %w", err)
		}
		return validateRange(readDateTime(body, zone))
	case tagDuration:
		return validateDuration(body)
	}
	return nil
}

func validateList(body string, depth int) error {
	if depth > MaxDepth {
		return errors.New("stored list nests too deep")
	}
	count, width := readUvarint(body)
	if width == 0 {
		return errCutShort
	}
	for body = body[width:]; count > 0; count-- {
		size, err := validateStored(body, depth)
		if err != nil {
			return err
		}
		body = body[size:]
	}
	if body != "" {
		return errors.New("stored list has bytes after its last item")
	}
	return nil
}

func validateDuration(body string) error {
	var parts [4]int64
	for i := range parts {
		if body == "" || body[0] < tagSmallInt || body[0] >= tagNull || SkipStored(body) > len(body) {
			return errCutShort
		}
		part, size := ReadStored(body)
		parts[i], body = part.Int(), body[size:]
	}
	d, err := temporal.NewDuration(parts[0], parts[1], parts[2], parts[3])
	if err != nil || int64(d.Nanos) != parts[3] || body != "" {
		return errors.New("stored DURATION is out of range")
	}
	return nil
}

func validateRange(v Value) error {
	var valid bool
	switch v.kind {
	case KindDate:
		valid = v.Date().Valid()
	case KindLocalTime:
		valid = v.LocalTime().Valid()
	case KindTime:
		valid = v.Time().Valid()
	case KindLocalDateTime:
		valid = v.LocalDateTime().Valid()
	case KindDateTime:
		valid = v.DateTime().Valid()
	default:
		p := v.Point()
		made, err := spatial.New(int64(p.SRID), []float64{p.X, p.Y, p.Z}[:p.Dimensions()]...)
		valid = err == nil && made.Z == p.Z
	}
	if !valid {
		return fmt.Errorf("stored %s is out of range", v.kind)
	}
	return nil
}
