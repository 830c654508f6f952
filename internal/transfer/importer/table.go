package importer

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"

	"graphd/internal/csv"
	"graphd/internal/storage"
)

// table is a Group being read, with what its header says.
type table struct {
	Group
	ofRels bool

	header     []string // nil until it is read
	headerLine int
	headerPath string
	delimiter  rune
	padded     bool // a space follows each delimiter
	named      int  // the columns up to the last that has a heading

	ids, starts, ends []idColumn // several are joined into one id
	labelColumns      []int
	typeColumns       []int
	unnamed           []int
	properties        []propertyColumn // in order of key
	labels            []storage.LabelID
	relType           storage.TypeID

	// Of the current file.
	path   string
	reader *csv.Reader
	noted  map[string]bool // the warnings given
}

type idColumn struct {
	at      int
	space   *idSpace
	integer bool
}

type propertyColumn struct {
	at    int
	key   storage.KeyID
	parse parser
	// emptyCounts says that "" is a value, and not the lack of one.
	emptyCounts bool
}

func (im *importer) readHeader(t *table, row []csv.Field) error {
	t.header, t.headerLine, t.headerPath, t.delimiter = csv.Texts(row), t.reader.Line(), t.path, t.reader.Delimiter()
	hasID := slices.ContainsFunc(t.header, idHeading.MatchString)
	if !hasID && headerFollows(t.reader.Ahead()) {
		return errors.New("this line seems to be a title, as the header comes later; remove the lines above the header")
	}
	if other := t.reader.OtherDelimiter(row); other != 0 && !idHeadingAlone.MatchString(t.header[0]) {
		return fmt.Errorf("the header is one field, as its fields seem to be separated by %q; correct --delimiter, or leave it out", other)
	}
	if t.ofRels && !hasID {
		return errNoEnds
	}
	if t.padded = len(row) > 1 && !slices.ContainsFunc(row[1:], unpadded); t.padded {
		t.reader.TrimSpace()
		im.note(t, "a space follows each delimiter, so the spaces around fields are dropped; put a value in quotes to keep its own")
	}
	if err := im.nameGroup(t); err != nil {
		return err
	}
	for at, text := range t.header {
		if err := im.addColumn(t, at, text); err != nil {
			return fmt.Errorf("column %d of the header, %s: %w", at+1, csv.Excerpt([]byte(text)), err)
		}
	}
	slices.SortFunc(t.properties, func(a, b propertyColumn) int { return cmp.Compare(a.key, b.key) })
	switch {
	case t.ofRels && (t.starts == nil || t.ends == nil):
		return errNoEnds
	case t.ofRels && t.typeColumns == nil && t.Names == nil:
		return errors.New("the relationships have no type: add a :TYPE column, or write --relationships=TYPE=FILE")
	case !t.ofRels && t.ids == nil:
		im.warnAt(t, "this line is taken as the header; it has no :ID column, so no relationship can name these nodes")
	}
	return nil
}

func unpadded(f csv.Field) bool { return f.Quoted || !bytes.HasPrefix(f.Text, []byte(" ")) }

var errNoEnds = errors.New("the header of relationships needs a :START_ID and an :END_ID column; if this line is data, name a header file before this one")

var (
	idHeading      = regexp.MustCompile(`(?im):[\s\pZ]*((START|END)[-_ ]*)?ID[\s\pZ]*($|[({",;|\t])`)
	idHeadingAlone = regexp.MustCompile(`(?i)^[^,;|\t]*:\s*ID\s*(\([^()]*\)|\{[^{}]*\})*$`)
)

// headerFollows looks for an id's heading in the next few lines.
func headerFollows(ahead []byte) bool {
	const titleLines = 10
	lines := bytes.FieldsFunc(ahead, func(r rune) bool { return r == '\n' || r == '\r' })
	return slices.ContainsFunc(lines[:min(len(lines), titleLines)], idHeading.Match)
}

func (im *importer) nameGroup(t *table) error {
	t.relType = storage.NoType
	for _, name := range t.Names {
		if t.ofRels {
			t.relType = im.builder.Names().InternType(name)
		} else if err := im.addLabel(&t.labels, name); err != nil {
			return err
		}
	}
	return nil
}

func (im *importer) addColumn(t *table, at int, text string) error {
	h, err := parseHeading(text)
	if err != nil {
		return err
	}
	if h.name == "" && h.kind == "" { // a spreadsheet's unused column
		t.unnamed = append(t.unnamed, at)
		return nil
	}
	t.named = at + 1
	switch h.kind {
	case "ignore":
		return nil
	case "id", "label":
		if t.ofRels {
			return errors.New("it belongs in a file of nodes; give this one with --nodes, or use :START_ID, :END_ID and :TYPE")
		}
	case "startid", "endid", "type":
		if !t.ofRels {
			return errors.New("it belongs in a file of relationships; give this one with --relationships")
		}
	default:
		return im.addProperty(t, at, h)
	}
	switch h.kind {
	case "label":
		t.labelColumns = append(t.labelColumns, at)
	case "type":
		if t.typeColumns = append(t.typeColumns, at); len(t.typeColumns) > 1 {
			return errors.New("a relationship has only one type")
		}
	case "id":
		return im.addIDColumn(t, at, h)
	case "startid":
		return im.addEndColumn(&t.starts, at, h)
	case "endid":
		return im.addEndColumn(&t.ends, at, h)
	}
	return nil
}

func (im *importer) addIDColumn(t *table, at int, h heading) error {
	integer, err := im.integerIDs(h, im.IntegerIDs)
	if err != nil {
		return err
	}
	if im.spaces[h.space] == nil {
		im.spaces[h.space] = &idSpace{name: h.space, integer: true}
	}
	space := im.spaces[h.space]
	if len(t.ids) > 0 && t.ids[0].space != space {
		return errors.New("the :ID columns of one file must name the same space")
	}
	t.ids = append(t.ids, idColumn{at, space, integer})
	space.integer = space.integer && integer && len(t.ids) == 1
	if label, given := h.options["label"]; given {
		if err := im.addLabel(&t.labels, label); err != nil {
			return err
		}
	}
	if h.name == "" {
		return nil
	}
	property := heading{name: h.name, kind: "string"}
	if integer {
		property.kind = "long"
	}
	return im.addProperty(t, at, property)
}

func (im *importer) addEndColumn(columns *[]idColumn, at int, h heading) error {
	space := im.spaces[h.space]
	if space == nil {
		var known []string
		for _, name := range slices.Sorted(maps.Keys(im.spaces)) {
			known = append(known, im.spaces[name].heading())
		}
		return fmt.Errorf("no file of nodes has the column %s; they have %v", (&idSpace{name: h.space}).heading(), known)
	}
	integer, err := im.integerIDs(h, space.integer)
	*columns = append(*columns, idColumn{at, space, integer})
	return err
}

func (im *importer) integerIDs(h heading, fallback bool) (bool, error) {
	if err := h.allowOptions("label", "idtype"); err != nil {
		return false, err
	}
	switch kind := folded(h.options["idtype"]); kind {
	case "":
		return fallback, nil
	case "string":
		return false, nil
	case "int", "integer", "long", "short", "byte":
		return true, nil
	default:
		return false, fmt.Errorf("the id-type must be string, int or long, and not %q", kind)
	}
}

func (h heading) allowOptions(allowed ...string) error {
	for _, key := range slices.Sorted(maps.Keys(h.options)) {
		if !slices.Contains(allowed, key) {
			return fmt.Errorf("its type has no option %q", key)
		}
	}
	return nil
}

func (im *importer) addProperty(t *table, at int, h heading) error {
	parse, emptyCounts, err := im.parserFor(h)
	if err = cmp.Or(err, checkName("property", h.name)); err != nil {
		return err
	}
	key := im.builder.Names().InternKey(h.name)
	if i := slices.IndexFunc(t.properties, func(c propertyColumn) bool { return c.key == key }); i >= 0 {
		return fmt.Errorf("column %d has that name too; rename one, or give it the type IGNORE", t.properties[i].at+1)
	}
	t.properties = append(t.properties, propertyColumn{at, key, parse, emptyCounts && !im.IgnoreEmptyStrings})
	return nil
}

func (t *table) ragged(row []csv.Field) error {
	if other := t.reader.OtherDelimiter(row); other != 0 {
		return fmt.Errorf("the row's fields seem to be separated by %q, and those of the header in %s by %q", other, t.headerPath, t.delimiter)
	}
	way := "to read the missing ones as empty, add --ignore-missing-columns"
	switch {
	case len(t.header) == 1 && t.ids == nil:
		way = fmt.Sprintf("or line %d may be a title above the header", t.headerLine)
	case len(row) > len(t.header):
		way = "to drop the last ones, add --ignore-extra-columns"
	}
	return fmt.Errorf("%s; %s", csv.Ragged(len(row), len(t.header), "the header"), way)
}
