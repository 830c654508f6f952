package types

import (
	"slices"
	"strings"
)

var kindNames = [...]string{
	KindNull: "NULL", KindBool: "BOOLEAN", KindInt: "INTEGER", KindFloat: "FLOAT", KindString: "STRING",
	KindBytes: "BYTE ARRAY", KindList: "LIST", KindMap: "MAP", KindNode: "NODE", KindRel: "RELATIONSHIP",
	KindPath: "PATH", KindDate: "DATE", KindLocalTime: "LOCAL TIME", KindTime: "ZONED TIME",
	KindLocalDateTime: "LOCAL DATETIME", KindDateTime: "ZONED DATETIME", KindDuration: "DURATION", KindPoint: "POINT",
	KindVector: "VECTOR", KindUUID: "UUID",
}

// namingOrder is the order in which the name of a union lists its members.
var namingOrder = []Kind{
	KindBool, KindString, KindUUID, KindInt, KindFloat, KindDate, KindLocalTime, KindTime, KindLocalDateTime,
	KindDateTime, KindDuration, KindPoint, KindNode, KindRel, KindVector, KindMap, KindList, KindBytes, KindPath,
}

// String returns the kind's name in Cypher.
func (k Kind) String() string { return kindNames[k] }

// String returns the type's normalised name, such as LIST<INTEGER NOT NULL>.
func (t Type) String() string {
	suffix := " NOT NULL"
	if t.Kinds.Has(KindNull) {
		suffix = ""
	}
	switch {
	case t.Kinds == 0:
		return "NOTHING"
	case t.Is(KindNull):
		return "NULL"
	case t.Nullable().Kinds|1<<KindBytes == AllKinds && t.hasAllLists() && len(t.Shapes) == 0:
		return "ANY" + suffix
	}
	var names []string
	for _, k := range namingOrder {
		switch {
		case k == KindList:
			names = append(names, t.listNames()...)
		case k == KindVector:
			for _, shape := range t.shapes() {
				names = append(names, shape.String())
			}
		case t.Kinds.Has(k):
			names = append(names, k.String())
		}
	}
	return strings.Join(names, suffix+" | ") + suffix
}

func (t Type) listNames() []string {
	if t.hasAllLists() {
		return []string{"LIST<ANY>"}
	}
	var names []string
	for _, e := range slices.SortedFunc(slices.Values(t.elems()), compareForNaming) {
		names = append(names, "LIST<"+e.String()+">")
	}
	return names
}

// compareForNaming puts single types before unions, and orders both by their members.
func compareForNaming(a, b Type) int {
	x, y := a.namingPositions(), b.namingPositions()
	if (len(x) > 1) != (len(y) > 1) {
		return len(x) - len(y)
	}
	if c := slices.Compare(x, y); c != 0 || !a.Kinds.Has(KindList) || a.hasAllLists() || b.hasAllLists() {
		return c
	}
	return compareForNaming(a.Elem(), b.Elem())
}

func (t Type) namingPositions() []int {
	var positions []int
	for i, k := range namingOrder {
		if t.Kinds.Has(k) {
			positions = append(positions, i)
		}
	}
	return positions
}
