package types

// KindSet is a set of kinds.
type KindSet uint32

// AllKinds holds every kind, null included.
const AllKinds KindSet = 1<<(KindPoint+1) - 1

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
)
