package engine

import (
	"cmp"

	"graphd/internal/builtin/schema"
	"graphd/internal/cypher/ast"
	"graphd/internal/cypher/semantic"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// storedNames is the labels, types and keys that a query may store. Only these
// need to exist before it runs: a name that it merely reads stays unknown, and so
// keeps its warning and stays out of an editor's reach.
type storedNames struct {
	written []semantic.Name // in the text
	// open is set if a name may appear while the query runs, so that every name it
	// reads needs an id beforehand.
	open bool
}

func findStoredNames(query *ast.Query) *storedNames {
	s := &storedNames{}
	ast.Walk(query, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.Create:
			s.addPaths(node.Paths...)
		case *ast.Merge:
			s.addPaths(node.Path)
		case *ast.Set:
			s.addUpdates(node.Updates)
		case *ast.CallProcedure:
			s.open = s.open || node.Signature.Mode == types.ModeWrite || node.Signature.Mode == types.ModeSchema
		case *ast.CallSubquery:
			s.open = s.open || node.Batching != nil // a later batch sees what others have committed
		}
		return true
	})
	return s
}

func (s *storedNames) add(kind semantic.NameKind, text string) {
	s.written = append(s.written, semantic.Name{Kind: kind, Text: text})
}

func (s *storedNames) addPaths(paths ...*ast.PathPattern) {
	for _, path := range paths {
		for _, element := range path.Elements {
			switch element := element.(type) {
			case *ast.NodePattern:
				s.addLabels(semantic.LabelName, element.Labels)
				s.addKeys(element.Props)
			case *ast.RelPattern:
				s.addLabels(semantic.TypeName, element.Types)
				s.addKeys(element.Props)
			}
		}
	}
}

func (s *storedNames) addUpdates(updates []*ast.Update) {
	for _, u := range updates {
		switch {
		case u.Kind == ast.AddLabels:
			s.addLabels(semantic.LabelName, u.Labels)
		case u.Kind == ast.ReplaceProps || u.Kind == ast.MergeProps:
			s.addKeys(u.Value)
		case u.Kind == ast.SetProperty && u.DynamicKey != nil:
			s.open = true
		case u.Kind == ast.SetProperty:
			s.add(semantic.KeyName, u.Key)
		}
	}
}

func (s *storedNames) addLabels(kind semantic.NameKind, e *ast.LabelExpr) {
	switch {
	case e == nil:
	case e.Dynamic != nil:
		s.open = true
	case e.Op == ast.LabelName:
		s.add(kind, e.Name)
	default:
		for _, operand := range e.Operands {
			s.addLabels(kind, operand)
		}
	}
}

func (s *storedNames) addKeys(props ast.Expr) {
	switch props := props.(type) {
	case nil:
	case *ast.MapLiteral:
		for _, key := range props.Keys {
			s.add(semantic.KeyName, key)
		}
	default:
		s.open = true
	}
}

// intern gives each written name an id, asking allow about each new one.
func (s *storedNames) intern(names *storage.Names, allow func(name string) error) error {
	for _, name := range s.written {
		if isKnown(names, name) {
			continue
		}
		if err := cmp.Or(schema.CheckName(name.Text), allow(name.Text)); err != nil {
			return err
		}
		switch name.Kind {
		case semantic.LabelName:
			names.InternLabel(name.Text)
		case semantic.TypeName:
			names.InternType(name.Text)
		default:
			names.InternKey(name.Text)
		}
	}
	return nil
}

func isKnown(names *storage.Names, name semantic.Name) bool {
	switch name.Kind {
	case semantic.LabelName:
		return names.Label(name.Text) != storage.NoLabel
	case semantic.TypeName:
		return names.Type(name.Text) != storage.NoType
	case semantic.KeyName:
		return names.Key(name.Text) != storage.NoKey
	default:
		return names.Label(name.Text) != storage.NoLabel || names.Type(name.Text) != storage.NoType
	}
}
