package types

// CheckStorable fails unless a property may hold v: a value other than a map, node,
// relationship or path, or a list whose leaves have one type and one depth and are
// neither null nor vectors. Integers and floats count as one type. Null passes: it removes a property.
func CheckStorable(v Value) error {
	switch v.kind {
	case KindMap, KindNode, KindRel, KindPath:
		return errNotPrimitive(v)
	case KindList:
		if v.Size() > MaxSize {
			return errTooLarge()
		}
		var l leaves
		return l.check(v, 1)
	default:
		return nil
	}
}

// leaves remembers what the items of a list, at any depth, have looked like.
type leaves struct {
	first     Value // null until there is one
	depth     int   // of first
	listDepth int   // of the deepest list
}

func (l *leaves) check(list Value, depth int) error {
	l.listDepth = max(l.listDepth, depth)
	if l.depth != 0 && depth > l.depth {
		return errMixedList()
	}
	for i := range list.typedItems() {
		var err error
		if item := list.At(i); item.kind == KindList {
			err = l.check(item, depth+1)
		} else {
			err = l.checkLeaf(item, depth)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (l *leaves) checkLeaf(v Value, depth int) error {
	switch v.kind {
	case KindNull:
		return errNotStorable("22N39", "Collections containing null values can not be stored in properties.")
	case KindMap, KindNode, KindRel, KindPath, KindBytes, KindVector:
		return errNotPrimitive(v)
	default:
	}
	if l.depth == 0 {
		l.first, l.depth = v, depth
	}
	if depth != l.depth || depth < l.listDepth || ranks[v.kind] != ranks[l.first.kind] {
		return errMixedList()
	}
	if v.kind == KindPoint && v.Point().SRID != l.first.Point().SRID {
		return errNotStorable("22N39", "Collections containing point values with different CRS can not be stored in properties.")
	}
	return nil
}

func errNotPrimitive(v Value) error {
	return errNotStorable("22N01", "Property values can only be of primitive types or arrays thereof. Encountered: "+v.Brief()+".")
}

func errMixedList() error {
	return errNotStorable("22N39", "Collections containing mixed types can not be stored in properties.")
}

func errNotStorable(status, msg string) error {
	return &Error{Class: TypeError, Detail: Detail("InvalidPropertyType").As(status), Msg: msg}
}
