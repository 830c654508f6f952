package jsondoc_test

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"

	"graphd/internal/builtin/apoc/jsondoc"
	"graphd/internal/types"
)

// fromGo is what encoding/json reads, with all numbers as floats.
func fromGo(parsed any) types.Value {
	switch parsed := parsed.(type) {
	case bool:
		return types.Bool(parsed)
	case string:
		return types.String(parsed)
	case float64:
		return types.Float(parsed)
	case []any:
		items := make([]types.Value, len(parsed))
		for i, item := range parsed {
			items[i] = fromGo(item)
		}
		return types.List(items)
	case map[string]any:
		entries := map[string]types.Value{}
		for key, item := range parsed {
			entries[key] = fromGo(item)
		}
		return types.MapOf(entries)
	}
	return types.Null
}

// FuzzDocumentAndPath checks that nothing panics, and that strict JSON is read as encoding/json reads it.
func FuzzDocumentAndPath(f *testing.F) {
	f.Add(`{"a": [1, 2.5e1, {"b": null}], "c": "\ud83d\ude00\n\ud800x"}`, "$..b")
	f.Add(`/* c */ {a: ['x', NaN]} // d`, "$.a[-1:]")
	f.Add(`[{"k": 1}, {"k": [true]}]`, `$[?(@.k == 1 || !(@.k size 1) && @.j =~ /a/i)].k.length()`)
	f.Add(strings.Repeat("[", 2000), "['a', 'b']")
	f.Fuzz(func(t *testing.T, document, path string) {
		got, err := jsondoc.NewReader(strings.NewReader(document), 0).Next()
		var parsed any
		isSmall := len(document) < types.MaxDepth && !strings.Contains(strings.Map(digitsToZero, document), "0000000000000000")
		if isSmall && utf8.ValidString(document) && json.Unmarshal([]byte(document), &parsed) == nil {
			if want := fromGo(parsed); err != nil || !types.Equivalent(got, want) {
				t.Fatalf("read %s, %v; want %s", got, err, want)
			}
		}
		if p, pathErr := jsondoc.ParsePath(path); err == nil && pathErr == nil && len(document)*strings.Count(path, "..") < 200 {
			if _, err := p.Select(got, jsondoc.Options{Lenient: true, MissingAsNull: true}, func(int) {}); err != nil {
				t.Fatalf("a lenient selection failed: %v", err)
			}
		}
	})
}

func digitsToZero(r rune) rune {
	if '0' <= r && r <= '9' {
		return '0'
	}
	return r
}
