package temporal

import (
	"cmp"
	"time"
)

// Location returns the zone as package time has it. One without a name is called unnamed.
func (z *Zone) Location(unnamed string) *time.Location {
	if z.rules != nil {
		return z.rules
	}
	return time.FixedZone(cmp.Or(z.name, unnamed), int(z.offset))
}
