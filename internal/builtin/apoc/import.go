package apoc

import (
	"strings"
	"time"

	"graphd/internal/builtin/apoc/jsondoc"
	"graphd/internal/builtin/procedures"
	"graphd/internal/types"
)

func importProcedures() []procedure {
	args := params{anyArg("urlOrBinaryFile"), optionalMap("config")}
	return []procedure{
		{
			name: "import.json", args: args, columns: progressColumns, writes: true, call: importing("json", importJSON),
			doc: "[Imports](#export-and-import) the lines or the array that `apoc.export.json.*` writes. Options: `importIdName` (`neo4jImportId`), `cleanup`, " +
				"`nodePropertyMappings`, `relPropertyMappings`, `nodePropFilter`, `relPropFilter`, `compression`.",
		},
		{
			name: "import.graphml", args: args, columns: progressColumns, writes: true, call: importing("graphml", importGraphML),
			doc: "Imports GraphML. Options: `readLabels`, `storeNodeIds`, `defaultRelationshipType` (`RELATED`), `compression`.",
		},
	}
}

// importer is one call of an import procedure.
type importer struct {
	*proc
	progress
	options config
	byID    map[string]value // the nodes, by their ids in the file
	input   *proc            // holds the memory of what is being read
}

func importing(format string, read func(im *importer, source value)) body {
	return func(p *proc, args []value) {
		im := &importer{proc: p, options: p.config(args[1]), byID: map[string]value{}, input: &proc{call: &call{Context: p.Context}, outer: p.outer}}
		defer im.input.releaseTo(0)
		im.progress = progress{file: textOrNull(textOf(args[0])), source: "file", format: format, started: time.Now(), batchSize: -1}
		if im.file.IsNull() {
			im.source = "binary"
		}
		read(im, args[0])
		p.yieldFields(progressColumns, im.fields(true))
	}
}

func (im *importer) addNode(id string, labels []string, props value) {
	if _, taken := im.byID[id]; taken {
		refuse("two nodes have the id %s", types.String(id).Brief())
	}
	im.put(im.byID, strings.Clone(id), im.counted(im.createNode(labels, props)))
}

func (im *importer) counted(entity value) value {
	im.count(entity, im.packedProps(entity).Len())
	im.input.releaseTo(0)
	return entity
}

func importJSON(im *importer, source value) {
	in, file, err := im.input.open(source, im.options, jsondoc.MemoryPerByte)
	must(err)
	defer file.Close()
	idKey := im.options.text("importIdName", "neo4jImportId")
	im.checkRead(jsondoc.NewReader(in, readBuffer).Each(func(value) bool { return true }, func(item value, _ bool) {
		record := im.input.config(item)
		id := types.MapOf(fields{idKey: entry(item, "id")})
		if im.options.flag("cleanup", false) {
			id = emptyMap
		}
		switch textOf(entry(item, "type")) {
		case "node":
			labels := im.texts(record.get(stringsType, "labels"))
			im.addNode(im.display(entry(item, "id")), labels, im.input.overlay(im.importedProps(record, "node", labels), id))
		case "relationship":
			relType := record.text("label", "")
			props := im.importedProps(record, "rel", []string{relType})
			im.counted(im.createRel(im.endOf(record.inner("start"), idKey), relType, props, im.endOf(record.inner("end"), idKey)))
		default:
			refuse("expected an object whose type is node or relationship, but got %s", item.Brief())
		}
	}))
}

// endOf finds a node of this file, or else one of an earlier import.
func (im *importer) endOf(end config, idKey string) (node value) {
	id := entry(end.given, "id")
	if node = im.byID[im.display(id)]; !node.IsNull() {
		return node
	}
	query := "MATCH (n" + tokenList(im.texts(end.get(stringsType, "labels"))) + " {" + types.QuoteName(idKey) + ": $id}) RETURN n LIMIT 1"
	im.run(procedures.Nested{Text: query, Params: types.MapOf(fields{"id": id}).Map()}, func(_ []string, row []value) { node = row[0] })
	if node.IsNull() {
		refuse("a relationship names the node %s, which has not come yet", id.Brief())
	}
	im.put(im.byID, im.display(id), node)
	return node
}

// importedProps applies the filters and the mappings of an entity's labels or type, and flattens inner maps.
func (im *importer) importedProps(record config, prefix string, tokens []string) value {
	c, props := im.input, fields{}
	for key, v := range allEntries(entries(record.get(types.MapType, "properties"))) {
		for _, token := range tokens {
			if class := im.options.inner(prefix+"PropertyMappings").inner(token).text(key, ""); class != "" && !v.IsNull() {
				v = c.convertTo(class, v)
				break
			}
		}
		c.put(props, key, v)
	}
	for _, token := range append(tokens, "_all") {
		for key := range c.config(im.options.given).inner(prefix + "PropFilter").set(token) {
			delete(props, key)
		}
	}
	return c.flatten(c.mapOf(props), ".")
}

// convertTo calls the function of Cypher that makes a value of a class, for a value or for each of a list.
func (p *proc) convertTo(class string, v value) value {
	if v.IsList() {
		return listOf(p.call, p.items(v), func(item value) value { return p.convertTo(class, item) })
	}
	name := oneOf("the type of a property", class, "Point", "LocalDate", "Date", "LocalTime", "LocalDateTime", "Duration", "OffsetTime", "Time", "ZonedDateTime", "DateTime")
	if short, ok := map[string]string{"LocalDate": "Date", "OffsetTime": "Time", "ZonedDateTime": "DateTime"}[name]; ok {
		name = short
	}
	if v.Kind() == types.KindMap {
		v = p.filterMap(v, func(_ string, field value) bool { return !field.IsNull() })
	}
	return got(p.outer.Host.Functions().Lookup(name).Call(p.Context, []value{v}))
}
