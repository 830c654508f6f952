package expr

import (
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
	"graphd/internal/storage"
	"graphd/internal/types"
)

const tokenNameError types.Class = "Neo.ClientError.Schema.TokenNameError"

// labelTest reports whether a node's labels or a relationship's type satisfy a label expression.
type labelTest func(f *Frame, entity types.Value) (bool, error)

func (c *Compiler) hasLabels(e *ast.HasLabels, unknown error) Predicate {
	kinds := types.AnyType
	v, isVariable := e.Subject.(*ast.Variable)
	if isVariable {
		kinds = v.Sym.Type
	}
	subject, matches := c.value(e.Subject), c.labelTest(e.Labels, kinds)
	general := func(f *Frame) (bool, error) {
		entity, err := subject(f)
		switch {
		case err != nil:
			return false, err
		case isEntity(entity):
			return matches(f, entity)
		case entity.IsNull():
			return false, unknown
		}
		return false, types.Errorf(types.TypeError, "InvalidArgumentType", "Expected %s to be a Node or Relationship", entity.Brief())
	}
	if !isVariable || e.Labels.Op != ast.LabelName || !kinds.Is(types.KindNode) {
		return general
	}
	slot, label := c.slot(v.Sym), c.Names.Label(e.Labels.Name)
	if label == storage.NoLabel {
		return general
	}
	return func(f *Frame) (bool, error) {
		if node := f.Row[slot]; isStored(node, types.KindNode) {
			return f.Graph.HasLabel(node.NodeID(), label), nil
		}
		return general(f)
	}
}

// labelTest compiles e for entities of the given type.
func (c *Compiler) labelTest(e *ast.LabelExpr, subject types.Type) labelTest {
	operands := make([]labelTest, len(e.Operands))
	for i, operand := range e.Operands {
		operands[i] = c.labelTest(operand, subject)
	}
	switch e.Op {
	case ast.LabelName:
		t := unresolved(e.Name)
		if !subject.Is(types.KindRel) {
			t.label = c.Names.Label(e.Name)
		}
		if !subject.Is(types.KindNode) {
			t.relType = c.Names.Type(e.Name)
		}
		return func(f *Frame, entity types.Value) (bool, error) { return t.marks(f, entity), nil }
	case ast.LabelWildcard:
		return hasAnyLabel
	case ast.LabelNot:
		return func(f *Frame, entity types.Value) (bool, error) {
			ok, err := operands[0](f, entity)
			return !ok && err == nil, err
		}
	case ast.LabelAnd, ast.LabelOr:
		decisive := e.Op == ast.LabelOr
		return func(f *Frame, entity types.Value) (bool, error) {
			for _, operand := range operands {
				if ok, err := operand(f, entity); err != nil || ok == decisive {
					return ok, err
				}
			}
			return !decisive, nil
		}
	default:
		return dynamicTest(c.value(e.Dynamic), e.Op == ast.LabelDynamicAny)
	}
}

// token is a name that is a label of nodes and a type of relationships, with the ids
// that were known when it was compiled.
type token struct {
	name    string
	label   types.LabelID
	relType types.TypeID
}

func unresolved(name string) token { return token{name, storage.NoLabel, storage.NoType} }

func (t token) marks(f *Frame, entity types.Value) bool {
	virtual := entity.Virtual()
	switch isNode := entity.Kind() == types.KindNode; {
	case virtual != nil && isNode:
		return slices.Contains(virtual.Labels, t.name)
	case virtual != nil:
		return virtual.Type == t.name
	case isNode:
		if t.label == storage.NoLabel {
			t.label = f.Graph.Names().Label(t.name)
		}
		return f.Graph.HasLabel(entity.NodeID(), t.label)
	case t.relType == storage.NoType:
		t.relType = f.Graph.Names().Type(t.name)
	}
	return entity.RelType() == t.relType
}

func hasAnyLabel(f *Frame, entity types.Value) (bool, error) {
	switch {
	case entity.Kind() == types.KindRel:
		return true, nil
	case entity.Virtual() != nil:
		return len(entity.Virtual().Labels) > 0, nil
	case len(f.Graph.NodeLabels(entity.NodeID())) > 0:
		return true, nil
	}
	return false, f.CheckExists(entity)
}

// dynamicTest is $any(names) if decisive is true, and $all(names) if it is false.
func dynamicTest(eval Expr, decisive bool) labelTest {
	return func(f *Frame, entity types.Value) (bool, error) {
		var few [4]string
		names, err := appendNames(few[:0], f, eval)
		if err != nil {
			return false, err
		}
		for _, name := range names {
			if unresolved(name).marks(f, entity) == decisive {
				return decisive, nil
			}
		}
		return !decisive, nil
	}
}

// appendNames appends the names that a dynamic label or type stands for.
func appendNames(names []string, f *Frame, eval Expr) ([]string, error) {
	v, err := eval(f)
	if err != nil {
		return nil, err
	}
	for i := range length(v) {
		item := itemAt(v, i)
		if item.Kind() != types.KindString {
			return nil, types.Errorf(types.TypeError, "InvalidArgumentType",
				"Expected a label or relationship type to be a string or list of strings, got: %s", v.Brief())
		}
		if name := item.Str(); name == "" || strings.Contains(name, "\x00") {
			return nil, types.Errorf(tokenNameError, "",
				"%s is not a valid token name. Token names cannot be empty or contain any null-bytes.", item.Brief())
		}
		names = append(names, item.Str())
	}
	return names, nil
}

// LabelNames compiles names and dynamic labels joined by LabelAnd, as CREATE, MERGE, SET
// and REMOVE have them. The result lists the names in the order written, repeats included.
func (c *Compiler) LabelNames(e *ast.LabelExpr) (func(*Frame) ([]string, error), error) {
	var parts []Expr
	ast.Walk(e, func(node ast.Node) bool {
		switch label := node.(*ast.LabelExpr); {
		case label.Op == ast.LabelAnd:
			return true
		case label.Op == ast.LabelName:
			parts = append(parts, constant(types.String(label.Name)))
		case label.Dynamic != nil:
			parts = append(parts, c.value(label.Dynamic))
		default:
			c.fail(types.Errorf(types.InternalError, "", "%s is not a list of labels", ast.Format(e)))
		}
		return false
	})
	return func(f *Frame) (names []string, err error) {
		for _, part := range parts {
			if names, err = appendNames(names, f, part); err != nil {
				return nil, err
			}
		}
		return names, nil
	}, c.err
}
