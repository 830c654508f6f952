package semantic

import (
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// One inferred type serves both the planner, which needs a superset of the values,
// and the errors, which must come no earlier than Neo4j's. So types are widened
// where Neo4j widens them: null is ANY, and so is a mix of unrelated kinds. An
// expression is refused only if no value of its type would do.

// Sets of kinds, without null.
const (
	nullKind     types.KindSet = 1 << types.KindNull
	boolKind     types.KindSet = 1 << types.KindBool
	intKind      types.KindSet = 1 << types.KindInt
	floatKind    types.KindSet = 1 << types.KindFloat
	stringKind   types.KindSet = 1 << types.KindString
	bytesKind    types.KindSet = 1 << types.KindBytes
	listKind     types.KindSet = 1 << types.KindList
	mapKind      types.KindSet = 1 << types.KindMap
	nodeKind     types.KindSet = 1 << types.KindNode
	relKind      types.KindSet = 1 << types.KindRel
	pathKind     types.KindSet = 1 << types.KindPath
	dateKind     types.KindSet = 1 << types.KindDate
	durationKind types.KindSet = 1 << types.KindDuration
	pointKind    types.KindSet = 1 << types.KindPoint
	vectorKind   types.KindSet = 1 << types.KindVector
	uuidKind     types.KindSet = 1 << types.KindUUID

	valueKinds   = types.AllKinds &^ nullKind
	numberKinds  = intKind | floatKind
	entityKinds  = nodeKind | relKind
	mapLikeKinds = mapKind | entityKinds
	instantKinds = dateKind | 1<<types.KindLocalTime | 1<<types.KindTime | 1<<types.KindLocalDateTime | 1<<types.KindDateTime
	// keyedKinds have properties or fields.
	keyedKinds    = mapLikeKinds | instantKinds | durationKind | pointKind
	storableKinds = valueKinds &^ (mapLikeKinds | pathKind)
)

// deepestList bounds the nesting that a type records, so that comparing two
// types takes constant time.
const deepestList = 4

func ofKinds(kinds types.KindSet) types.Type { return types.Type{Kinds: kinds | nullKind} }

func kindsOf(t types.Type) types.KindSet { return t.Kinds &^ nullKind }

// only reports whether each value of t is null or has one of kinds.
func only(t types.Type, kinds types.KindSet) bool { return kindsOf(t)&^kinds == 0 }

// may reports whether some value of t has one of kinds.
func may(t types.Type, kinds types.KindSet) bool { return t.Kinds&kinds != 0 }

func nullable(t types.Type) types.Type {
	t.Kinds |= nullKind
	return t
}

func listOf(item types.Type) types.Type {
	depth := 1
	for t := item; len(t.Elems) > 0; t = t.Elems[0] {
		depth++
	}
	if depth > deepestList || kindsOf(item) == valueKinds {
		return types.ListType
	}
	return types.ListOf(item)
}

// itemOf returns the type of what indexing or iterating over a t yields.
func itemOf(t types.Type) types.Type {
	if !only(t, listKind) || len(t.Elems) != 1 {
		return types.AnyType
	}
	return nullable(t.Elems[0])
}

// unwound is itemOf for UNWIND and FOREACH, which take a value that is no list as
// a list of one.
func unwound(t types.Type) types.Type {
	if !may(t, listKind|bytesKind) {
		return nullable(t)
	}
	return itemOf(t)
}

// merge returns a nullable type that holds a and b. The zero Type is its identity.
func merge(a, b types.Type) types.Type {
	both := ofKinds(a.Kinds | b.Kinds)
	switch {
	case a.Kinds == 0:
		return nullable(b)
	case b.Kinds == 0:
		return nullable(a)
	case only(both, listKind):
		return listOf(merge(itemOf(a), itemOf(b)))
	case kindsOf(a) == kindsOf(b), only(both, numberKinds), only(both, mapLikeKinds):
		return both
	}
	return types.AnyType
}

// listOfItems is listOf for the merged type of a list's items, which may be none.
func listOfItems(items types.Type) types.Type {
	if items.Kinds == 0 {
		return types.ListType
	}
	return listOf(items)
}

func typeOfValue(v types.Value) types.Type {
	switch v.Kind() {
	case types.KindNull:
		return types.AnyType
	case types.KindList:
		var items types.Type
		for i := range v.Len() {
			items = merge(items, typeOfValue(v.At(i)))
		}
		return listOfItems(items)
	default:
		return types.TypeOf(v.Kind())
	}
}

// fits reports whether some value of have is accepted as a want, where an integer
// may stand for a float and a node or relationship for a map.
func fits(have, want types.Type) bool {
	accepted := kindsOf(want)
	if may(want, floatKind) {
		accepted |= intKind
	}
	if may(want, mapKind) {
		accepted |= entityKinds
	}
	common := have.Kinds & accepted
	if common != listKind || len(want.Elems) == 0 {
		return common != 0
	}
	for _, item := range want.Elems {
		if fits(itemOf(have), item) {
			return true
		}
	}
	return false
}

// mismatch has the GQL statuses that Neo4j gives: one for a variable or an argument, one for a
// list as a predicate, and one for all else.
func mismatch(class types.Class, at ast.Node, have, want types.Type) {
	status := "22NB1"
	switch at.(type) {
	case *ast.Variable, argument:
		status = "22N27"
	}
	if class == types.TypeError {
		status = "22N27"
	} else if only(have, listKind) && want.Is(types.KindBool) {
		status = "22N37"
	}
	raise(fault(class, at, invalidArgumentType.As(status), "Type mismatch: expected %s but was %s", describe(want), describe(have)), "")
}

// argument is the place of a function's argument.
type argument struct{ ast.Span }

// require fails unless an expression of type have may be a want.
func require(at ast.Node, have, want types.Type) {
	if !fits(have, want) {
		mismatch(types.SyntaxError, at, have, want)
	}
}

var kindNames = [...]string{
	types.KindBool: "Boolean", types.KindInt: "Integer", types.KindFloat: "Float", types.KindString: "String",
	types.KindBytes: "ByteArray", types.KindList: "List<T>", types.KindMap: "Map", types.KindNode: "Node",
	types.KindRel: "Relationship", types.KindPath: "Path", types.KindDate: "Date", types.KindLocalTime: "LocalTime",
	types.KindTime: "Time", types.KindLocalDateTime: "LocalDateTime", types.KindDateTime: "DateTime",
	types.KindDuration: "Duration", types.KindPoint: "Point", types.KindVector: "Vector", types.KindUUID: "UUID",
}

// describe names a type as Neo4j's compile-time errors do.
func describe(t types.Type) string {
	if kindsOf(t) == valueKinds {
		return "Any"
	}
	var names []string
	for kind := types.KindBool; int(kind) < len(kindNames); kind++ {
		switch {
		case !t.Kinds.Has(kind):
		case kind == types.KindList && len(t.Elems) > 0:
			for _, item := range t.Elems {
				names = append(names, "List<"+describe(item)+">")
			}
		default:
			names = append(names, kindNames[kind])
		}
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return strings.Join(names, "")
}
