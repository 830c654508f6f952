package copier

import (
	"fmt"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"graphd/internal/types"
	"graphd/internal/types/govalue"
)

// fromDriver converts what a property or an index's setting may hold.
func fromDriver(x any) (types.Value, error) {
	if err := checkValue(x); err != nil {
		return types.Null, err
	}
	return govalue.From(x)
}

// checkProperties fails for a value that the driver could not read, or that stands in for one
// that this version of Bolt lacks.
func checkProperties(properties map[string]any) error {
	for key, x := range properties {
		if err := checkValue(x); err != nil {
			return fmt.Errorf("the property %q: %w", key, err)
		}
	}
	return nil
}

func checkValue(x any) error {
	switch x := x.(type) {
	case []any:
		for _, item := range x {
			if err := checkValue(item); err != nil {
				return err
			}
		}
	case map[string]any:
		return fmt.Errorf("a property cannot hold a %T", x)
	case *dbtype.InvalidValue:
		_, err := govalue.From(x)
		return err
	}
	return nil
}

// roughSize is about the memory that a value of the driver takes.
func roughSize(x any) int {
	size := 24
	switch x := x.(type) {
	case string:
		size += len(x)
	case []byte:
		size += len(x)
	case []any:
		for _, item := range x {
			size += roughSize(item)
		}
	case map[string]any:
		for key, item := range x {
			size += len(key) + roughSize(item)
		}
	}
	return size
}
