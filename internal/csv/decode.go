package csv

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// evidenceSize is how many bytes are looked at to tell an encoding.
const evidenceSize = 16 << 10

var (
	utf16LE = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16BE = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// byteOrderMarks has UTF-32 first, as its mark begins with that of UTF-16.
var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", utf16LE},
	{"\xfe\xff", utf16BE},
	{"\xef\xbb\xbf", unicode.UTF8},
}

// decoder turns a file's bytes into UTF-8. Text that nothing marks is passed on while it
// is ASCII; the first other byte, however late, decides between UTF-8 and Windows-1252.
type decoder struct {
	raw     *bufio.Reader
	decided io.Reader // nil while all has been ASCII
	assumed bool      // Windows-1252 was chosen
}

func newDecoder(source io.Reader, name string, allow func(int64) error) (*decoder, error) {
	raw, err := unpack(source, allow)
	if err != nil {
		return nil, explainCut(err)
	}
	head, err := peek(raw, evidenceSize)
	if err != nil {
		return nil, explainCut(err)
	}
	if bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0\xa1\xb1")) {
		return nil, errWorkbook
	}
	d := &decoder{raw: raw}
	for _, m := range byteOrderMarks {
		if bytes.HasPrefix(head, []byte(m.mark)) {
			d.decide(m.encoding)
			_, err := raw.Discard(len(m.mark))
			return d, err
		}
	}
	if name != "" {
		named, err := htmlindex.Get(name)
		if err != nil {
			return nil, fmt.Errorf("the encoding %q is unknown; name one such as utf-8, utf-16le, windows-1250 or shift_jis", name)
		}
		d.decide(named)
	} else if wide := unmarkedUTF16(head); wide != nil {
		d.decide(wide)
	}
	return d, nil
}

func (d *decoder) decide(e encoding.Encoding) {
	d.decided = d.raw // UTF-8 is checked record by record, where the line is known
	if e != unicode.UTF8 {
		d.decided = e.NewDecoder().Reader(d.raw)
	}
}

func (d *decoder) Read(buf []byte) (int, error) {
	if d.decided == nil {
		ahead, err := peek(d.raw, evidenceSize)
		if err != nil {
			return 0, explainCut(err)
		}
		if plain := asciiPrefix(ahead); plain > 0 {
			return d.raw.Read(buf[:min(plain, len(buf))])
		}
		if d.assumed = !mostlyUTF8(ahead); d.assumed {
			d.decide(charmap.Windows1252)
		} else {
			d.decide(unicode.UTF8)
		}
	}
	n, err := d.decided.Read(buf)
	return n, explainCut(err)
}

func explainCut(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file is cut short: it ends before its compression or its sender says it should")
	}
	return err
}

func asciiPrefix(text []byte) int {
	for i, c := range text {
		if c >= utf8.RuneSelf {
			return i
		}
	}
	return len(text)
}

// mostlyUTF8 weighs well-formed sequences, which other encodings seldom make by chance,
// against bad bytes.
func mostlyUTF8(text []byte) bool {
	balance := 0
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		text = text[size:]
	}
	return balance >= 0
}

// unmarkedUTF16 knows UTF-16 by the zero halves of its delimiters, digits and Latin
// letters, which all fall on one side. Other text has next to no zero bytes.
func unmarkedUTF16(head []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	even, odd := zeros[0], zeros[1]
	switch {
	case len(head)%2 != 0 || max(even, odd) < max(2, len(head)/16):
		return nil
	case odd > 4*even:
		return utf16LE
	case even > 4*odd:
		return utf16BE
	}
	return nil
}

// ReadText returns a whole file of any text, such as a script, unpacked and decoded as a
// CSV file is. assumed tells that it was taken for Windows-1252.
func ReadText(path string) (text string, assumed bool, err error) {
	file, err := os.Open(path)
	if err != nil {
		return "", false, err
	}
	defer file.Close()
	var all bytes.Buffer
	d, err := newDecoder(file, "", func(int64) error { return nil })
	if err == nil {
		_, err = all.ReadFrom(d)
	}
	if err == nil && !utf8.Valid(all.Bytes()) {
		err = errors.New("the text is UTF-8 only in part")
	}
	if err != nil {
		return "", false, fmt.Errorf("%s: %w", path, err)
	}
	return all.String(), d.assumed, nil
}
