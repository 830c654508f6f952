package importer

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"graphd/internal/csv"
	"graphd/internal/storage"
)

// viewOf returns bytes as a string that must not outlive the row.
func viewOf(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

func (im *importer) addNode(t *table, row []csv.Field) error {
	node := storage.NodeID(im.Result.Nodes)
	if t.ids != nil {
		key, err := idOf(t, t.ids, row)
		if err != nil {
			return err
		}
		space := t.ids[0].space
		if _, taken := space.find(key); taken {
			return im.skip(t, &im.SkippedNodes, im.SkipDuplicateNodes, "--skip-duplicate-nodes", duplicate(space, key))
		}
		space.add(key, node)
	}
	labels, err := im.labelsOf(t, row)
	if err != nil {
		return err
	}
	props, err := im.propsOf(t, row)
	if err != nil {
		return err
	}
	if err := checkRoom(im.Result.Nodes, "nodes"); err != nil {
		return err
	}
	im.Result.Nodes++
	return im.builder.AddNode(node, labels, props)
}

func duplicate(space *idSpace, key id) string {
	problem := fmt.Sprintf("the id %v is a duplicate: an earlier node in %s has it", key, space.heading())
	if space.name == "" {
		problem += " (if each kind of node counts its own ids, give each a space, as in :ID(Film))"
	}
	return problem
}

func (im *importer) addRelationship(t *table, row []csv.Field) error {
	startID, badStart := idOf(t, t.starts, row)
	endID, badEnd := idOf(t, t.ends, row)
	if err := cmp.Or(badStart, badEnd); errors.Is(err, errNoID) {
		return im.skipRelationship(t, err.Error())
	} else if err != nil {
		return err
	}
	// Side by side, the two look-ups wait for memory at the same time.
	start, hasStart := t.starts[0].space.find(startID)
	end, hasEnd := t.ends[0].space.find(endID)
	switch {
	case !hasStart:
		return im.skipRelationship(t, missing("start", t.starts[0].space, startID))
	case !hasEnd:
		return im.skipRelationship(t, missing("end", t.ends[0].space, endID))
	}
	relType, err := im.typeOf(t, row)
	if err != nil {
		return err
	}
	if relType == storage.NoType {
		return im.skipRelationship(t, "the :TYPE is empty")
	}
	props, err := im.propsOf(t, row)
	if err != nil {
		return err
	}
	rel := im.Result.Relationships
	if err := checkRoom(rel, "relationships"); err != nil {
		return err
	}
	im.Result.Relationships++
	return im.builder.AddRel(storage.RelID(rel), start, end, relType, props)
}

func (im *importer) skipRelationship(t *table, problem string) error {
	return im.skip(t, &im.SkippedRelationships, im.SkipBadRelationships, "--skip-bad-relationships", problem)
}

func missing(end string, space *idSpace, key id) string {
	problem := fmt.Sprintf("the %s node is missing: no node in %s has the id %v", end, space.heading(), key)
	if len(bytes.TrimSpace(key.text)) < len(key.text) {
		problem += " (its spaces count, unless you add --trim-strings)"
	}
	return problem
}

var errNoID = errors.New("the id is empty")

// idOf joins the values of several columns, as neo4j-admin does.
func idOf(t *table, columns []idColumn, row []csv.Field) (id, error) {
	var joined []byte
	for _, c := range columns {
		text := row[c.at].Text
		if len(text) == 0 {
			return id{}, t.inColumn(c.at, errNoID)
		}
		key := textID(text)
		if c.integer && key.text != nil {
			n, err := parseInteger(viewOf(bytes.TrimSpace(text)))
			if err != nil {
				return id{}, t.inColumn(c.at, invalid(string(text), "an integer", "for other ids, use --id-type=string"))
			}
			key = id{number: n.Int()}
		}
		switch {
		case len(columns) == 1:
			return key, nil
		case key.text == nil:
			joined = strconv.AppendInt(joined, key.number, 10)
		default:
			joined = append(joined, text...)
		}
	}
	return textID(joined), nil
}

func (t *table) inColumn(at int, err error) error {
	return fmt.Errorf("in column %d (%s), %w", at+1, strings.TrimSpace(t.header[at]), err)
}

func (im *importer) labelsOf(t *table, row []csv.Field) ([]storage.LabelID, error) {
	im.labels = append(im.labels[:0], t.labels...)
	for _, at := range t.labelColumns {
		for rest := viewOf(row[at].Text); rest != ""; {
			var name string
			if name, rest = cutName(rest, im.ArrayDelimiter); name == "" {
				continue
			}
			if err := im.addLabel(&im.labels, name); err != nil {
				return nil, t.inColumn(at, err)
			}
		}
	}
	slices.Sort(im.labels)
	return im.labels, nil
}

// cutName splits off the first name of a list, which may be in backticks.
func cutName(text, delimiter string) (name, rest string) {
	if name, rest, quoted := cutQuotedName(strings.TrimLeft(text, " ")); quoted {
		if rest, ends := strings.CutPrefix(rest, delimiter); ends || strings.TrimSpace(rest) == "" {
			return name, rest
		}
	}
	name, rest, _ = strings.Cut(text, delimiter)
	return strings.TrimSpace(name), rest
}

func (im *importer) addLabel(labels *[]storage.LabelID, name string) error {
	names := im.builder.Names()
	label := names.Label(name)
	if label == storage.NoLabel {
		if err := checkName("label", name); err != nil {
			return err
		}
		label = names.InternLabel(strings.Clone(name))
	}
	if !slices.Contains(*labels, label) {
		*labels = append(*labels, label)
	}
	return nil
}

func (im *importer) typeOf(t *table, row []csv.Field) (storage.TypeID, error) {
	if t.typeColumns == nil {
		return t.relType, nil
	}
	name := strings.TrimSpace(viewOf(row[t.typeColumns[0]].Text))
	if unquoted, rest, quoted := cutQuotedName(name); quoted && rest == "" {
		name = unquoted
	}
	if name == "" {
		return t.relType, nil
	}
	names := im.builder.Names()
	if known := names.Type(name); known != storage.NoType {
		return known, nil
	}
	return names.InternType(strings.Clone(name)), checkName("type", name)
}

// propsOf returns properties that are valid until the next row.
func (im *importer) propsOf(t *table, row []csv.Field) (_ storage.Props, err error) {
	for _, at := range t.unnamed {
		if !csv.Blank(row[at : at+1]) {
			return storage.Props{}, fmt.Errorf("column %d holds %s but has no heading; name it, or head it :IGNORE", at+1, csv.Excerpt(row[at].Text))
		}
	}
	im.props = im.props[:0]
	for _, c := range t.properties {
		field := row[c.at]
		if len(field.Text) == 0 && (!field.Quoted || !c.emptyCounts) {
			continue
		}
		if len(field.Text) == 0 && !slices.ContainsFunc(row, func(f csv.Field) bool { return !f.Quoted }) {
			im.note(t, `every field is in quotes, and "" is stored as an empty value; if it means no value, add --ignore-empty-strings`)
		}
		value, err := c.parse(viewOf(field.Text))
		if err != nil {
			return storage.Props{}, t.inColumn(c.at, err)
		}
		im.props = append(im.props, storage.Prop{Key: c.key, Value: value})
	}
	im.packed, err = storage.PackProps(im.packed[:0], im.props)
	return storage.PropsOf(im.packed), err
}
