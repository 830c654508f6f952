package cypher

import (
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/types"
)

// typeName is one spelling of a type that has no inner type.
type typeName struct {
	words []string
	typ   types.Type
}

// typeNames lists the spellings, each before any that it begins with.
var typeNames = func() (names []typeName) {
	add := func(t types.Type, spellings ...string) {
		for _, spelling := range spellings {
			names = append(names, typeName{strings.Fields(spelling), t})
		}
	}
	add(types.Type{}, "NOTHING")
	add(types.TypeOf(), "NULL")
	add(types.BoolType, "BOOLEAN", "BOOL")
	add(types.StringType, "STRING", "VARCHAR")
	add(types.IntType, "INTEGER", "INT", "SIGNED INTEGER")
	add(types.FloatType, "FLOAT", "FLOAT64", "DOUBLE")
	add(types.TypeOf(types.KindDate), "DATE")
	add(types.TypeOf(types.KindLocalTime), "LOCAL TIME", "TIME WITHOUT TIME ZONE", "TIME WITHOUT TIMEZONE")
	add(types.TypeOf(types.KindTime), "ZONED TIME", "TIME WITH TIME ZONE", "TIME WITH TIMEZONE", "TIME")
	add(types.TypeOf(types.KindLocalDateTime), "LOCAL DATETIME", "TIMESTAMP WITHOUT TIME ZONE", "TIMESTAMP WITHOUT TIMEZONE")
	add(types.TypeOf(types.KindDateTime), "ZONED DATETIME", "TIMESTAMP WITH TIME ZONE", "TIMESTAMP WITH TIMEZONE", "DATETIME")
	add(types.TypeOf(types.KindDuration), "DURATION")
	add(types.PointType, "POINT")
	add(types.NodeType, "NODE", "VERTEX", "ANY NODE", "ANY VERTEX")
	add(types.RelType, "RELATIONSHIP", "EDGE", "ANY RELATIONSHIP", "ANY EDGE")
	add(types.MapType, "MAP", "ANY MAP")
	add(types.PathType, "PATH", "PATHS")
	add(propertyValueType(), "PROPERTY VALUE", "ANY PROPERTY VALUE")
	return names
}()

// propertyKinds are the kinds that a property, or each item of a list property, may have.
var propertyKinds = []types.Kind{
	types.KindBool, types.KindString, types.KindInt, types.KindFloat, types.KindDate, types.KindLocalTime,
	types.KindTime, types.KindLocalDateTime, types.KindDateTime, types.KindDuration, types.KindPoint, types.KindUUID,
}

func propertyValueType() types.Type {
	t := types.TypeOf(propertyKinds...).Union(types.VectorType).Union(types.ListOf(types.NumberType.NotNull()))
	for _, kind := range propertyKinds {
		t = t.Union(types.ListOf(types.TypeOf(kind).NotNull()))
	}
	return t
}

// valueType parses a type, which may be a union.
func (p *parser) valueType() types.Type {
	first := p.at
	p.descend()
	var union types.Type
	for {
		t := p.typePart()
		if t.Kinds != 0 && union.Kinds != 0 && t.Kinds.Has(types.KindNull) != union.Kinds.Has(types.KindNull) {
			p.rejectAs("42N63", first, "All types in a Closed Dynamic Union must be nullable, or be appended with `NOT NULL`")
		}
		union = union.Union(t)
		if len(union.Elems)+len(union.Shapes) > p.maxDepth { // a union compares its lists with each other
			p.fail(p.limitError(first, "The type has more than %d kinds of list or vector", p.maxDepth))
		}
		if !p.continuesUnion() {
			p.depth--
			return union
		}
		p.at++
	}
}

// typePart parses a type with its NOT NULL and LIST suffixes.
func (p *parser) typePart() types.Type {
	outer := p.depth
	t := p.simpleType()
	for {
		if p.notNull() {
			t = t.NotNull()
		}
		if !p.accept("LIST") && !p.accept("ARRAY") {
			p.depth = outer
			return t
		}
		p.descend()
		t = types.ListOf(t)
	}
}

func (p *parser) notNull() bool { return p.accept("NOT", "NULL") || p.accept("!") }

func (p *parser) simpleType() types.Type {
	for _, name := range typeNames {
		if p.accept(name.words...) {
			return name.typ
		}
	}
	switch {
	case p.isWord(p.at, " INT64 INTEGER64 "):
		p.require(ast.SizedNumberTypes, p.at)
		p.at++
		return types.IntType
	case p.accept("LIST"), p.accept("ARRAY"):
		if p.peek() != "<" {
			return types.ListType
		}
		return types.ListOf(p.innerType())
	case p.peek() == "VECTOR", p.peek() == "UUID":
		return p.vectorOrUUIDType()
	case p.accept("ANY"):
		p.accept("VALUE")
		if p.peek() != "<" {
			return types.AnyType
		}
		t := p.innerType()
		if at := p.at; p.notNull() {
			p.rejectAs("42I33", at, "Closed Dynamic Union Types can not be appended with `NOT NULL`, specify `NOT NULL` on all inner types instead.")
		}
		return t
	}
	p.unexpected("a type")
	return types.Type{}
}

// innerType parses a type in angle brackets, inside which every | joins types.
func (p *parser) innerType() types.Type {
	outer := p.bar
	p.at, p.bar = p.at+1, -1
	t := p.valueType()
	p.bar = outer
	p.expect(">")
	return t
}
