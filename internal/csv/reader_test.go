package csv

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	stdcsv "encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"
	"unicode/utf8"
)

// read returns a line for each record, warning and error. A null field is a dash.
func read(source io.Reader, options Options) string {
	var out []string
	options.Warn = func(w Warning) { out = append(out, "warning "+w.String()) }
	r, err := NewReader(source, options)
	for err == nil {
		var record []Field
		if record, err = r.Next(); err == nil {
			line := fmt.Sprint(r.Line())
			for _, f := range record {
				if f.Null() {
					line += " -"
				} else {
					line += fmt.Sprintf(" %q", f.Text)
				}
			}
			out = append(out, line)
		}
	}
	if !errors.Is(err, io.EOF) {
		out = append(out, "error "+err.Error())
	}
	return strings.Join(out, "\n")
}

func TestRecords(t *testing.T) {
	cypher := Options{Delimiter: ',', Backslash: true}
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{"", cypher, ""},
		{`"x""y","",, z ,`, cypher, `1 "x\"y" "" - " z " -`},
		{"\n\na\r\n\r\n \r\r\"\"\nb\r", cypher, "3 \"a\"\n5 \" \"\n7 \"\"\n8 \"b\""},
		{"\"1\n2\",\"3\r\n4\r\"\nb", cypher, `1 "1\n2" "3\r\n4\r"` + "\n5 \"b\""},
		{`5" nail, "p,q"`, cypher, `1 "5\" nail" " \"p" "q\""`},
		{`"m\n",u\"v`, cypher, `1 "m\\n" "u\\\"v"`},
		{`"C:\dir\",x`, Options{}, `1 "C:\\dir\\" "x"`},
		{`a§"b§"§¨`, Options{Delimiter: '§'}, `1 "a" "b§" "¨"`},
		{`"a"b`, Options{Delimiter: '"'}, `1 - "a" "b"`},
		{"'a,''b',\"c", Options{Quote: '\''}, `1 "a,'b" "\"c"`},
		{` a , " b " ,  `, Options{TrimSpace: true}, `1 "a" " b " -`},
		{"a;b\n1,5;2", Options{}, "1 \"a\" \"b\"\n2 \"1,5\" \"2\""},
		{"\"a,b,c\"\tp{x,y}", Options{}, `1 "a,b,c" "p{x,y}"`},
		{"sep=|\r\na,b|c", Options{}, `2 "a,b" "c"`},
		{"\xb3", Options{Encoding: "windows-1250"}, `1 "ł"`},
	} {
		if got := read(strings.NewReader(c.text), c.options); got != c.want {
			t.Errorf("%q:\ngot  %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestFaultsAreNamed(t *testing.T) {
	small := Options{MaxRecord: 1024}
	packed := gzipped(strings.Repeat("a,b\n", 1000))
	for _, c := range []struct {
		text    string
		options Options
		want    string
	}{
		{"a\n\"x,z\n3,4\n", Options{}, "error line 2: the quote that opens here is never closed"},
		{"a\n\"x,z\n\"3\",4\n", Options{}, "error line 2: the quote that opens here seems not to be closed: on line 3"},
		{`"a";"b"`, Options{Delimiter: ','}, `seem to be separated by ';'`},
		{`"a\"b"`, Options{}, "--legacy-style-quoting"},
		{`"a\"b\\"`, Options{Backslash: true}, "double each\n" + `1 "a\"b\\"`},
		{"a;b|c", Options{}, "error line 1: the fields may be separated by ';' or by '|'"},
		{"é é\n\xe9", Options{}, "error line 2: the text is UTF-8 elsewhere"},
		{"é é\n\xe9", Options{Lenient: true}, "bad bytes\n2 \"\uFFFD\""},
		{strings.Repeat("a\n", 100_000) + "caf\xe9 \x80", Options{}, "warning line 100001: the text is not UTF-8, so Windows-1252 is assumed"},
		{"a", Options{Encoding: "klingon"}, `"klingon" is unknown`},
		{strings.Repeat("x", 1024) + "\nb", small, "x\"\n2 \"b\""},
		{strings.Repeat("x", 1025), small, "error line 1: the record is longer than 1024 bytes"},
		{strings.Repeat(",", 1024), small, "error line 1: the record has more than 1024 fields"},
		{packed[:len(packed)-6], Options{}, "error the file is cut short"},
		{zipped("a.csv", "1", "b.csv", "2"), Options{}, "holds 2 files"},
		{zipped("[Content_Types].xml", "", "xl/workbook.xml", ""), Options{}, "save the sheet as CSV"},
	} {
		if got := read(strings.NewReader(c.text), c.options); !strings.Contains(got, c.want) {
			t.Errorf("%.40q: got %.300s, want %s", c.text, got, c.want)
		}
	}
}

func gzipped(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return out.String()
}

func zipped(namesAndTexts ...string) string {
	var out bytes.Buffer
	z := zip.NewWriter(&out)
	for pair := range slices.Chunk(namesAndTexts, 2) {
		w, _ := z.Create(pair[0])
		_, _ = io.WriteString(w, pair[1])
	}
	_ = z.Close()
	return out.String()
}

func wide(text string, bigEndian bool) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		out = append(out, byte(unit), byte(unit>>8))
	}
	return string(out)
}

func TestSavedFormsReadAlike(t *testing.T) {
	const clean, want = "\"name\",n\ncafé €,1\n", "1 \"name\" \"n\"\n2 \"café €\" \"1\""
	for name, text := range map[string]string{
		"mark": "\ufeff" + clean, "CRLF": strings.ReplaceAll(clean, "\n", "\r\n"), "CR": strings.ReplaceAll(clean, "\n", "\r"),
		"no last newline": strings.TrimSpace(clean), "UTF-16LE": wide("\ufeff"+clean, false), "UTF-16BE": wide("\ufeff"+clean, true),
		"bare UTF-16LE": wide(clean, false), "bare UTF-16BE": wide(clean, true), "Windows-1252": "\"name\",n\ncaf\xe9 \x80,1\n",
		"gzip": gzipped(wide("\ufeff"+clean, false)), "two gzips": gzipped(clean[:5]) + gzipped(clean[5:]),
		"zip": zipped("d/", "", "d/x.csv", clean, "__MACOSX/._x.csv", "x", ".DS_Store", "x"),
	} {
		for _, source := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			lines := strings.Split(read(source, Options{}), "\n")
			records := slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return strings.Contains(line, "Windows-1252") })
			if strings.Join(records, "\n") != want || len(records) < len(lines) != (name == "Windows-1252") {
				t.Errorf("%s: got %q", name, lines)
			}
		}
	}
}

// Every byte of the tail in turn is the last in the buffer.
func TestEndOfBufferChangesNothing(t *testing.T) {
	const tail = "\r\n\r\n\"a\"\"\\\\\r\n\"§é§\"\"\r\nz"
	options := Options{Delimiter: '§', Backslash: true}
	_, want, _ := strings.Cut(read(strings.NewReader("x"+tail), options), "\n")
	for i := range len(tail) + 1 {
		_, got, _ := strings.Cut(read(strings.NewReader(strings.Repeat("x", firstBufferSize-i)+tail), options), "\n")
		if got != want {
			t.Errorf("%d bytes from the end: got %s, want %s", i, got, want)
		}
	}
}

type endless byte

func (e endless) Read(buf []byte) (int, error) {
	return copy(buf, bytes.Repeat([]byte{byte(e)}, len(buf))), nil
}

func TestEndlessInputIsBounded(t *testing.T) {
	var largest int64
	options := Options{MaxRecord: 1 << 20, Allow: func(n int64) error {
		largest = max(largest, n)
		return nil
	}}
	got := read(io.MultiReader(strings.NewReader("a\n\""), endless('\n')), options)
	if !strings.Contains(got, "line 2: the quote that opens here is not closed within 1048576 bytes") || largest > 1<<20+100 {
		t.Errorf("got %s, with a buffer of %d", got, largest)
	}
	reads := 0
	options.Allow = func(int64) error {
		if reads++; reads > 100 {
			return errors.New("enough")
		}
		return nil
	}
	if got := read(endless('\n'), options); got != "error enough" {
		t.Errorf("got %s", got)
	}
}

// FuzzReader checks that any bytes give valid text or an error, that a buffer's end makes
// no difference, and that what encoding/csv writes of the records reads back the same.
func FuzzReader(f *testing.F) {
	for _, seed := range []string{"a,b\r\n\"x\"\"\n\",\\\"", "a;\"b\\\\\"\r\r", "caf\xe9|é", wide("\ufeffa\tb", true), gzipped("a,b"), zipped("a", "b")} {
		f.Add([]byte(seed), uint8(0))
	}
	f.Fuzz(func(t *testing.T, data []byte, mode uint8) {
		options := Options{Delimiter: []rune{0, ',', '§', '"'}[mode&3], Backslash: mode&4 != 0, TrimSpace: mode&8 != 0, Lenient: mode&16 != 0, MaxRecord: 1 << 17}
		records := readAll(t, data, options)
		if len(data) > 0 && len(data) < 1000 && options.Delimiter != 0 && !bytes.Contains(data, []byte{0}) {
			options.Encoding = "utf-8"
			padded := func(n int) []byte { return append(bytes.Repeat([]byte{'\n'}, n), data...) }
			early, late := readAll(t, padded(1), options), readAll(t, padded(firstBufferSize-int(mode)%len(data)), options)
			if !slices.EqualFunc(early, late, slices.Equal) {
				t.Fatalf("%q at the start of a buffer, but %q at its end", early, late)
			}
		}
		var rewritten bytes.Buffer
		for i := range records {
			records[i] = append([]string{"first"}, records[i]...)
		}
		if err := stdcsv.NewWriter(&rewritten).WriteAll(records); err != nil {
			t.Fatal(err)
		}
		if again := readAll(t, rewritten.Bytes(), Options{Delimiter: ',', Encoding: "utf-8"}); !slices.EqualFunc(records, again, slices.Equal) {
			t.Fatalf("%q came back as %q", records, again)
		}
	})
}

func readAll(t *testing.T, data []byte, options Options) (records [][]string) {
	options.Warn = func(Warning) {}
	r, err := NewReader(bytes.NewReader(data), options)
	inspector := Inspector{Reader: r, Header: true}
	for err == nil && len(records) < 1000 {
		var record []Field
		if record, err = r.Next(); err == nil {
			inspector.Inspect(record)
			records = append(records, Texts(record))
			if slices.ContainsFunc(record, func(f Field) bool { return !utf8.Valid(f.Text) }) {
				t.Fatalf("%q is not UTF-8", Texts(record))
			}
		}
	}
	return records
}
