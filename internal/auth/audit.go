package auth

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// reportChanges tells, in words that hold no secret, how a roster differs from the users before it.
func reportChanges(before map[string]*User, after roster, audit func(user, change string)) {
	kept := map[*User]bool{}
	for _, d := range after {
		kept[d.user] = true
	}
	for _, name := range slices.Sorted(maps.Keys(before)) {
		if !kept[before[name]] {
			audit(name, "dropped")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(after)) {
		d := after[name]
		old := &Profile{Name: name, secret: d.secret, ChangeRequired: d.ChangeRequired}
		if d.user == nil {
			audit(name, "created")
		} else {
			old = d.user.Profile()
		}
		for _, field := range []struct {
			differs bool
			words   string
		}{
			{old.Name != d.Name, "renamed from " + old.Name},
			{old.secret != d.secret, "password changed"},
			{old.ChangeRequired != d.ChangeRequired, fmt.Sprint("password change required: ", d.ChangeRequired)},
			{old.Suspended != d.Suspended, fmt.Sprint("suspended: ", d.Suspended)},
			{old.HomeDatabase != d.HomeDatabase, "home database: " + cmp.Or(d.HomeDatabase, "none")},
			{!slices.Equal(old.Roles, d.Roles), fmt.Sprint("roles: ", d.Roles, ", before: ", old.Roles)},
		} {
			if field.differs {
				audit(name, field.words)
			}
		}
	}
}
