package bolt

import (
	"math"
	"time"

	"graphd/internal/engine"
	"graphd/internal/types"
)

// extras reads a request's map of options. It keeps the first error, and treats
// null as absent.
type extras struct {
	m   *types.Map
	err error
}

func extrasOf(v types.Value) extras {
	var x extras
	x.m = x.mapOf("extra", v)
	return x
}

func (x *extras) invalid(name, want string) {
	if x.err == nil {
		x.err = types.Errorf(types.InvalidRequest, "", "Illegal value for field %q: expected %s", name, want)
	}
}

// is reports whether v is of the given kind. Anything else but null is an error.
func (x *extras) is(name string, v types.Value, kind types.Kind, want string) bool {
	if v.Kind() != kind && !v.IsNull() {
		x.invalid(name, want)
	}
	return v.Kind() == kind
}

func (x *extras) get(key string) types.Value {
	if x.m == nil {
		return types.Null
	}
	v, _ := x.m.Get(key)
	return v
}

func (x *extras) mapOf(name string, v types.Value) *types.Map {
	if !x.is(name, v, types.KindMap, "a map") {
		return nil
	}
	return v.Map()
}

func (x *extras) stringOf(name string, v types.Value) string {
	if !x.is(name, v, types.KindString, "a string") {
		return ""
	}
	return v.Str()
}

func (x *extras) string(key string) string { return x.stringOf(key, x.get(key)) }

func (x *extras) int(key string, absent int64) int64 {
	if v := x.get(key); x.is(key, v, types.KindInt, "an integer") {
		return v.Int()
	}
	return absent
}

// strings returns nil only if the key is absent.
func (x *extras) strings(key string) []string {
	v := x.get(key)
	if !x.is(key, v, types.KindList, "a list of strings") {
		return nil
	}
	items := make([]string, v.Len())
	for i := range items {
		items[i] = x.stringOf(key, v.At(i))
	}
	return items
}

// notifications returns the filter that the options make of inherited.
func (x *extras) notifications(inherited engine.NotificationFilter) engine.NotificationFilter {
	if severity := x.string("notifications_minimum_severity"); severity != "" {
		inherited.MinSeverity = severity
	}
	for _, key := range [...]string{"notifications_disabled_categories", "notifications_disabled_classifications"} {
		if disabled := x.strings(key); disabled != nil {
			inherited.DisabledCategories = disabled
		}
	}
	return inherited
}

// transaction returns the options of BEGIN or of an auto-commit RUN.
func (x *extras) transaction(notices engine.NotificationFilter) engine.TxOptions {
	mode := x.string("mode")
	if mode != "" && mode != "r" && mode != "w" {
		x.invalid("mode", "'r' or 'w'")
	}
	const longest = math.MaxInt64 / 4 / int64(time.Millisecond)
	return engine.TxOptions{
		Database:         x.string("db"),
		ReadOnly:         mode == "r",
		Bookmarks:        x.strings("bookmarks"),
		Timeout:          time.Duration(min(max(x.int("tx_timeout", 0), 0), longest)) * time.Millisecond,
		Metadata:         x.mapOf("tx_metadata", x.get("tx_metadata")),
		ImpersonatedUser: x.string("imp_user"),
		Notifications:    x.notifications(notices),
	}
}
