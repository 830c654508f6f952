package apoc

import (
	"bytes"
	"compress/bzip2"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode/utf32"

	"graphd/internal/types"
)

var bytesType = types.TypeOf(types.KindBytes)

func binaryFunctions() []function {
	encoded := params{theText, optionalText("charset", "UTF-8")}
	return []function{
		{
			name: "text.byteCount", args: encoded, returns: types.IntType, doc: "The length in a character set.", example: "('é')", want: "2",
			eval: func(c *call, args []value) value { return integer(len(c.encode(args[0].Str(), args[1].Str()))) },
		},
		{
			name: "text.bytes", args: encoded, returns: types.ListType,
			doc: "The bytes in a character set, with `?` for what that lacks.", example: "('é')", want: "[195, 169]",
			eval: func(c *call, args []value) value {
				return listOf(c, c.encode(args[0].Str(), args[1].Str()), func(b byte) value { return integer(int(b)) })
			},
		},
		{
			name: "util.compress", args: params{textArg("data"), optionalMap("config")}, returns: bytesType,
			doc:     "A text as compressed bytes. Options: `compression` (`GZIP`, `DEFLATE` or `NONE`), `charset`.",
			example: "('a', {compression: 'NONE'})[0]", want: "97",
			eval: func(c *call, args []value) value {
				options := c.config(args[1])
				return c.compress(c.encode(args[0].Str(), options.text("charset", "UTF-8")), options.text("compression", "GZIP"))
			},
		},
		{
			name: "util.decompress", args: params{param("data", bytesType), optionalMap("config")}, returns: types.StringType,
			doc: "The reverse of `apoc.util.compress`. It also reads `BZIP2`.", example: "(apoc.util.compress('a'))", want: "'a'",
			eval: func(c *call, args []value) value {
				options, out := c.config(args[1]), builder{c: c}
				source := decompressing(bytes.NewReader(args[0].Bytes()), options.text("compression", "GZIP"))
				valid(io.Copy(&out, charset(options.text("charset", "UTF-8")).NewDecoder().Reader(source)))
				return types.String(out.String())
			},
		},
	}
}

// Write lets a builder stand in for a file.
func (b *builder) Write(data []byte) (int, error) {
	b.add(string(data))
	return len(data), nil
}

func charset(name string) encoding.Encoding {
	if strings.EqualFold(name, "UTF-32") {
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	}
	found, err := ianaindex.IANA.Encoding(name)
	if err != nil || found == nil {
		refuse("the character set %s is not supported", types.String(name).Brief())
	}
	return found
}

func (c *call) encode(text, name string) []byte {
	c.reserve(8 * len(text))
	encoder := charset(name).NewEncoder()
	if raw, err := encoder.Bytes([]byte(text)); err == nil {
		return raw
	}
	return valid(encoder.Bytes([]byte(strings.Map(func(r rune) rune {
		c.step()
		if _, err := encoder.String(string(r)); err != nil {
			return '?'
		}
		return r
	}, text))))
}

type unclosed struct{ io.Writer }

func (unclosed) Close() error { return nil }

// compressing returns a writer whose Close leaves out open.
func compressing(out io.Writer, method string) io.WriteCloser {
	switch oneOf("the compression", method, "NONE", "GZIP", "DEFLATE") {
	case "GZIP":
		return gzip.NewWriter(out)
	case "DEFLATE":
		return zlib.NewWriter(out)
	}
	return unclosed{out}
}

func (c *call) compress(data []byte, method string) value {
	c.reserve(3 * len(data))
	var out bytes.Buffer
	w := compressing(&out, method)
	got(io.Copy(w, &guardedReader{c: c, source: bytes.NewReader(data)}))
	must(w.Close())
	return types.Bytes(out.Bytes())
}

func decompressing(in io.Reader, method string) io.Reader {
	switch oneOf("the compression", method, "NONE", "GZIP", "DEFLATE", "BZIP2") {
	case "GZIP":
		return valid(gzip.NewReader(in))
	case "DEFLATE":
		return valid(zlib.NewReader(in))
	case "BZIP2":
		return bzip2.NewReader(in)
	}
	return in
}

// guardedReader fails once the call must stop. It takes each byte read to cost so many
// of memory, until the call releases them.
type guardedReader struct {
	c      *call
	source io.Reader
	cost   int
}

func (r *guardedReader) Read(buf []byte) (int, error) {
	n, err := r.source.Read(buf)
	if ended := try(func() {
		r.c.hold(n * r.cost)
		must(r.c.Guard.Allow(r.c.held / 4)) // a growing list may be about to move
	}); ended != nil {
		return 0, ended.err
	}
	return n, err
}
