package apoc

import (
	"bytes"
	"errors"
	"io"

	"graphd/internal/builtin/apoc/jsondoc"
	"graphd/internal/types"
	"graphd/internal/urlopen"
)

const readBuffer = 16 << 10

func loadProcedures() []procedure {
	rest := params{optionalText("path", ""), optionalMap("config")}
	return []procedure{
		{
			name: "load.json", args: append(params{anyArg("urlOrKeyOrBinary")}, rest...), columns: params{mapArg("value")},
			doc: "A row for each object in a file of [JSON](#json), or in what a path selects from it. A list of other values comes as `{result: list}`. " +
				"Options: `pathOptions`, `compression`, `failOnError`.",
			call: loadingJSON(func(v value) value {
				switch {
				case v.IsList():
					return types.MapOf(fields{"result": v})
				case v.Kind() != types.KindMap:
					return emptyMap
				}
				return v
			}),
		},
		{
			name: "load.jsonArray", args: append(params{textArg("url")}, rest...), columns: params{anyArg("value")},
			doc: "`apoc.load.json` that yields other values as they are.", call: loadingJSON(func(v value) value { return v }),
		},
	}
}

// open returns the content of a URL, under the rules of LOAD CSV, or that of a byte array.
// Each byte that is read is held, at a cost, until the caller releases it.
func (p *proc) open(source value, options config, cost int) (_ io.Reader, _ io.Closer, err error) {
	var in io.ReadCloser
	switch source.Kind() {
	case types.KindBytes:
		in = io.NopCloser(bytes.NewReader(source.Bytes()))
	case types.KindString:
		p.reserve(4 * len(source.Str()))
		in, err = p.outer.Host.Files().Open(urlopen.FileURL(source.Str()), p.Guard.Done())
	default:
		err = refusal("expected a URL or a byte array, but got " + source.Brief())
	}
	if p.step(); err != nil {
		return nil, nil, err
	}
	reader := &guardedReader{c: p.call, cost: cost}
	if ended := try(func() { reader.source = decompressing(in, options.text("compression", "NONE")) }); ended != nil {
		return nil, nil, errors.Join(ended.err, in.Close())
	}
	return reader, in, nil
}

// checkRead ends the call for an error in reading, which its cancellation may have caused.
func (c *call) checkRead(err error) {
	c.step()
	valid(0, err)
}

func loadingJSON(asRow func(value) value) body {
	return func(p *proc, args []value) {
		options := p.config(args[2])
		pick := p.selector(args[1], options.get(stringsType, "pathOptions"))
		in, file, err := p.open(args[0], options, jsondoc.MemoryPerByte)
		if args[0].IsNull() || err != nil && !options.flag("failOnError", true) {
			return
		}
		must(err)
		defer file.Close()
		isObject := func(v value) bool { return v.Kind() == types.KindMap }
		reader := jsondoc.NewReader(in, readBuffer)
		if path := args[1].Str(); path != "" && path != "$" {
			isObject = func(value) bool { return false } // a path needs the whole document
		}
		p.checkRead(reader.Each(isObject, func(document value, isItem bool) {
			if !isItem {
				document = got(p.Guard.Checked(pick(document)))
			}
			rows := []value{document}
			if !isItem && document.IsList() && (document.Len() == 0 || document.At(0).Kind() == types.KindMap) {
				rows = document.Items()
			}
			for _, row := range rows {
				p.yield(asRow(row))
			}
			p.releaseTo(0)
		}))
	}
}
