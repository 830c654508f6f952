package planner

import (
	"fmt"
	"slices"
	"strings"

	"graphd/internal/cypher/ast"
)

// Description is a plan as EXPLAIN and PROFILE show it: a tree whose root gives
// the result. An operator's first child is its input, and its second, if any, is
// the pipeline that it runs for each row.
type Description struct {
	Operator, Details string
	Identifiers       []string
	EstimatedRows     float64
	// Rows and DBHits are set by PROFILE. A hit is a node or a relationship that an
	// operator found or changed, or that a search looked at.
	Rows, DBHits int64
	Children     []*Description

	nestsFirstChild bool // it has no input, so no child is one
}

// maxDescribed bounds the operators shown for one pipeline, because clients
// decode the tree by recursion.
const maxDescribed = 200

// Describe returns the plan without run-time figures.
func (p *Plan) Describe() *Description { return p.Profile(nil) }

// Counts is what an operator did in one run: the rows that it passed on and, if it is a search
// from both ends, the relationships that it looked at.
type Counts struct{ Rows, Examined int64 }

// Profile returns the plan with what each operator did.
func (p *Plan) Profile(counts map[Op]*Counts) *Description {
	input := p.describe(p.Pipeline, counts)
	root := &Description{
		Operator: "ProduceResults", Details: list(p.Columns), Identifiers: input.Identifiers,
		EstimatedRows: input.EstimatedRows, Rows: input.Rows, Children: []*Description{input},
	}
	if len(p.Columns) == 0 {
		root.Rows = 0
	}
	return root
}

func (p *Plan) describe(pipeline Pipeline, counts map[Op]*Counts) *Description {
	var last *Description
	var identifiers []string
	if skipped := len(pipeline) - maxDescribed; skipped > 0 {
		last = &Description{Operator: "Omitted", Details: fmt.Sprintf("%d operators", skipped)}
		pipeline = pipeline[skipped:]
	}
	for _, op := range pipeline {
		f := &flow{subqueries: p.Subqueries}
		op.flow(f)
		for _, sym := range f.binds {
			if sym.Name != "" && len(identifiers) < maxDescribed && !slices.Contains(identifiers, sym.Name) {
				identifiers = append(identifiers, sym.Name)
			}
		}
		d := &Description{Identifiers: slices.Clip(identifiers), EstimatedRows: op.estimate().rows}
		d.Operator, d.Details = op.describe()
		if c := counts[op]; c != nil {
			if d.Rows = c.Rows; touchesStore(op) {
				d.DBHits = max(c.Rows, c.Examined)
			}
		}
		if d.nestsFirstChild = last == nil; last != nil {
			d.Children = append(d.Children, last)
		}
		if nested := p.describeNested(append(nestedIn(op), f.bodies...), d.Operator, counts); nested != nil {
			d.Children = append(d.Children, nested)
		}
		last = d
	}
	if last == nil {
		return &Description{Operator: "Argument", EstimatedRows: 1}
	}
	return last
}

// describeNested joins pipelines in pairs, as cypher-shell draws at most two children.
func (p *Plan) describeNested(nested []*Pipeline, operator string, counts map[Op]*Counts) *Description {
	nested = slices.DeleteFunc(nested, func(pipeline *Pipeline) bool { return len(*pipeline) == 0 })
	switch len(nested) {
	case 0:
		return nil
	case 1:
		return p.describe(*nested[0], counts)
	}
	left := p.describeNested(nested[:len(nested)/2], operator, counts)
	right := p.describeNested(nested[len(nested)/2:], operator, counts)
	return &Description{
		Operator: operator + "Parts", EstimatedRows: left.EstimatedRows + right.EstimatedRows,
		Rows: left.Rows + right.Rows, Children: []*Description{left, right}, nestsFirstChild: true,
	}
}

func touchesStore(op Op) bool {
	switch op.(type) {
	case Scan, *IDSeek, *IndexSeek, *UnionSeek, *LabelChoice, *Expand, *RelEnds, *Traverse, *Shortest, *Create, *Merge, *Update, *Delete:
		return true
	}
	return false
}

// String draws the tree with each operator above its input, and nested pipelines
// set in.
func (d *Description) String() string {
	var text strings.Builder
	var write func(d *Description, indent string)
	write = func(d *Description, indent string) {
		text.WriteString(strings.TrimRight(indent+d.Operator+" "+d.Details, " ") + "\n")
		for i, child := range slices.Backward(d.Children) {
			if i > 0 || d.nestsFirstChild {
				write(child, indent+"  ")
			} else {
				write(child, indent)
			}
		}
	}
	write(d, "")
	return text.String()
}

func nameOf(sym *Symbol) string {
	if sym.Name == "" {
		return fmt.Sprintf("anon_%d", sym.ID)
	}
	return sym.Name
}

func joined[T any](items []T, separator string, text func(T) string) string {
	parts := make([]string, 0, min(len(items), maxDescribed))
	for _, item := range items[:cap(parts)] {
		parts = append(parts, text(item))
	}
	if len(parts) < len(items) {
		parts = append(parts, "…")
	}
	return strings.Join(parts, separator)
}

func list(symbols []*Symbol) string { return joined(symbols, ", ", nameOf) }

func format[N ast.Node](node N) string { return ast.Format(node) }
