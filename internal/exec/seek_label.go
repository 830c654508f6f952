package exec

import (
	"slices"

	"graphd/internal/planner"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// labelChooser runs a LabelChoice in one machine.
type labelChooser struct {
	m      *machine
	scan   *scan
	seeks  map[types.LabelID]step
	labels []types.LabelID
	// passed holds the labels of $any whose nodes have been passed on already.
	passed []types.LabelID
}

func (c *compiler) labelChoice(op *planner.LabelChoice) operator {
	names, slot := c.expr(op.Names), op.Node.ID
	seeks := map[types.LabelID]operator{}
	for _, seek := range op.Seeks {
		seeks[types.LabelID(seek.Index.Tokens[0])] = c.operator(seek)
	}
	return func(m *machine, next step) stage {
		l := &labelChooser{m: m, seeks: map[types.LabelID]step{}}
		once := func() error {
			if slices.ContainsFunc(l.passed, func(label types.LabelID) bool { return m.Graph.HasLabel(m.row[slot].NodeID(), label) }) {
				return nil
			}
			return next()
		}
		l.scan = &scan{scanner: scanner{subject: subject{slot: slot}}, m: m, next: once}
		for label, seek := range seeks {
			l.seeks[label] = seek(m, once).push
		}
		return stage{push: func() error {
			l.passed = nil
			switch v, err := names(m.Frame); {
			case err != nil || !l.resolve(asList(v)) || v.IsNull() || len(l.labels) == 0 && !op.Any:
				l.scan.labelled = false // the filter that follows raises the error, if a row gets there
				return l.scan.all()
			case op.Any:
				return l.findAny()
			}
			return l.find(l.narrowest())
		}}
	}
}

// resolve fills labels, and reports whether all names were valid and few enough to try in turn.
func (l *labelChooser) resolve(names types.Value) bool {
	const most = 64
	l.labels = l.labels[:0]
	for i := range min(names.Len(), most) {
		name := names.At(i)
		if name.Kind() != types.KindString {
			return false
		}
		label, err := labelNames.id(l.m, name.Str(), false)
		if err != nil {
			return false
		}
		l.labels = append(l.labels, label)
	}
	return names.Len() <= most
}

// narrowest returns a label that has a seek, or else the rarest.
func (l *labelChooser) narrowest() types.LabelID {
	size := func(label types.LabelID) int {
		if label == storage.NoLabel || l.seeks[label] != nil {
			return 0
		}
		return l.m.Graph.LabelCount(label)
	}
	return slices.MinFunc(l.labels, func(a, b types.LabelID) int { return size(a) - size(b) })
}

func (l *labelChooser) findAny() error {
	for i, label := range l.labels {
		l.passed = l.labels[:i]
		if err := l.find(label); err != nil {
			return err
		}
	}
	return nil
}

func (l *labelChooser) find(label types.LabelID) error {
	if seek := l.seeks[label]; seek != nil {
		return seek()
	}
	l.scan.label, l.scan.labelled = label, true
	return l.scan.all()
}
