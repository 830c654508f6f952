package main

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// byteSize is a flag such as 512MiB.
type byteSize int64

// sizeUnits has Docker's and Java's single letters too, which are binary.
var sizeUnits = map[string]float64{
	"": 1, "b": 1,
	"kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	"ki": 1 << 10, "mi": 1 << 20, "gi": 1 << 30, "ti": 1 << 40,
	"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
}

const maxByteSize = 1 << 55

// UnmarshalText reads a number and an optional unit.
func (s *byteSize) UnmarshalText(text []byte) error {
	digits := strings.TrimRightFunc(string(text), unicode.IsLetter)
	unit, known := sizeUnits[strings.ToLower(string(text[len(digits):]))]
	n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if !known || err != nil || n < 0 || n*unit > maxByteSize {
		return fmt.Errorf("%q is not a size: write it as 512MiB or 4GiB", text)
	}
	*s = byteSize(n * unit)
	return nil
}

func (s byteSize) String() string {
	for _, unit := range []string{"GiB", "MiB", "KiB"} {
		if size := byteSize(sizeUnits[strings.ToLower(unit)]); s >= size && s%size == 0 {
			return fmt.Sprintf("%d%s", s/size, unit)
		}
	}
	return strconv.FormatInt(int64(s), 10)
}
