package types

import "slices"

// KindSet is a set of kinds.
type KindSet uint32

// AllKinds holds every kind, null included.
const AllKinds KindSet = 1<<(KindUUID+1) - 1

// Has reports whether k is in the set.
func (s KindSet) Has(k Kind) bool { return s&(1<<k) != 0 }

// Type is a set of values: a Cypher type as IS :: and signatures name it, or
// what the checker knows of an expression. The zero Type is NOTHING.
type Type struct {
	// Kinds holds KindNull unless the type is NOT NULL.
	Kinds KindSet
	// Elems applies when Kinds holds KindList: a list belongs to the type if all
	// its items belong to one of Elems. Empty means LIST<ANY>.
	Elems []Type
	// Shapes applies when Kinds holds KindVector: a vector belongs to the type if
	// it has one of them. Empty means any vector.
	Shapes []VectorShape
}

// TypeOf returns the nullable union of the given kinds.
func TypeOf(kinds ...Kind) Type {
	t := Type{Kinds: 1 << KindNull}
	for _, k := range kinds {
		t.Kinds |= 1 << k
	}
	return t
}

// ListOf returns the nullable type LIST<elem>.
func ListOf(elem Type) Type { return Type{Kinds: TypeOf(KindList).Kinds, Elems: []Type{elem}} }

// Is reports whether every value of t is null or has kind k.
func (t Type) Is(k Kind) bool { return t.Kinds&^TypeOf(k).Kinds == 0 }

// The nullable types that signatures use most.
var (
	AnyType    = Type{Kinds: AllKinds}
	BoolType   = TypeOf(KindBool)
	IntType    = TypeOf(KindInt)
	FloatType  = TypeOf(KindFloat)
	NumberType = TypeOf(KindInt, KindFloat)
	StringType = TypeOf(KindString)
	ListType   = TypeOf(KindList)
	MapType    = TypeOf(KindMap)
	NodeType   = TypeOf(KindNode)
	RelType    = TypeOf(KindRel)
	PathType   = TypeOf(KindPath)
	PointType  = TypeOf(KindPoint)
	VectorType = TypeOf(KindVector)
	UUIDType   = TypeOf(KindUUID)
)

// PropertyValueType holds all that a property may be.
var PropertyValueType = func() Type {
	scalars := []Kind{
		KindBool, KindString, KindInt, KindFloat, KindDate, KindLocalTime, KindTime,
		KindLocalDateTime, KindDateTime, KindDuration, KindPoint, KindUUID,
	}
	t := TypeOf(scalars...).Union(VectorType)
	for _, k := range scalars {
		t = t.Union(ListOf(TypeOf(k).NotNull()))
	}
	return t
}()

// NotNull returns t without null.
func (t Type) NotNull() Type {
	t.Kinds &^= 1 << KindNull
	return t
}

// Nullable returns t with null.
func (t Type) Nullable() Type {
	t.Kinds |= 1 << KindNull
	return t
}

// Elem returns the type of the items of t's lists, or NOTHING if it has no lists.
func (t Type) Elem() Type {
	if t.Kinds.Has(KindList) && len(t.Elems) == 0 {
		return AnyType
	}
	var elem Type
	for _, e := range t.elems() {
		elem = elem.Union(e)
	}
	return elem
}

// elems returns Elems if they apply.
func (t Type) elems() []Type {
	if !t.Kinds.Has(KindList) {
		return nil
	}
	return t.Elems
}

func (t Type) hasAllLists() bool { return t.Kinds.Has(KindList) && len(t.Elems) == 0 }

// Contains reports whether v belongs to t, as IS :: does. A byte array is a list
// of integers.
func (t Type) Contains(v Value) bool {
	if v.kind == KindVector {
		return t.hasShape(v.Vector().Shape())
	}
	if v.kind != KindList && t.Kinds.Has(v.kind) {
		return true
	}
	if !v.IsList() {
		return false
	}
	return t.hasAllLists() || slices.ContainsFunc(t.elems(), func(e Type) bool { return e.containsItems(v) })
}

func (t Type) containsItems(list Value) bool {
	for i := range list.typedItems() {
		if !t.Contains(list.At(i)) {
			return false
		}
	}
	return true
}

// Union returns the type of the values that belong to t or to o.
func (t Type) Union(o Type) Type {
	union := Type{Kinds: t.Kinds | o.Kinds, Shapes: uniteShapes(t, o)}
	if t.hasAllLists() || o.hasAllLists() {
		return union
	}
	for _, e := range slices.Concat(t.elems(), o.elems()) {
		if !slices.ContainsFunc(union.Elems, e.SubsetOf) {
			union.Elems = append(slices.DeleteFunc(union.Elems, func(old Type) bool { return old.SubsetOf(e) }), e)
		}
	}
	return union
}

// SubsetOf reports whether every value of t belongs to o.
func (t Type) SubsetOf(o Type) bool {
	switch {
	case t.Kinds&^o.Kinds != 0, slices.ContainsFunc(t.shapes(), func(s VectorShape) bool { return !o.hasShape(s) }):
		return false
	case o.hasAllLists():
		return true
	case t.hasAllLists():
		return slices.ContainsFunc(o.Elems, AnyType.SubsetOf)
	}
	for _, e := range t.elems() {
		if !slices.ContainsFunc(o.Elems, e.SubsetOf) {
			return false
		}
	}
	return true
}

// Intersects reports whether a value other than null can belong to both types.
// Two list types intersect if their items do, or if one has only nulls for items.
// Any two vector types count as intersecting.
func (t Type) Intersects(o Type) bool {
	common := t.Kinds & o.Kinds &^ (1 << KindNull)
	if common != 1<<KindList {
		return common != 0
	}
	a, b := t.Elem(), o.Elem()
	return a.Is(KindNull) || b.Is(KindNull) || a.Intersects(b)
}

// ValueType returns the narrowest type that holds v, as valueType() names it.
func ValueType(v Value) Type {
	if v.kind == KindVector {
		return v.Vector().Shape().Type().NotNull()
	}
	if !v.IsList() {
		return Type{Kinds: 1 << v.kind}
	}
	var elem Type
	for i := range v.typedItems() {
		if item := v.At(i); item.IsList() || item.kind == KindVector {
			elem = elem.Union(ValueType(item))
		} else {
			elem.Kinds |= 1 << item.kind
		}
	}
	return ListOf(elem).NotNull()
}
