package apoc

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"encoding/hex"
	"hash"
	"net/url"
	"strings"

	"graphd/internal/builtin/functions"
	"graphd/internal/types"
)

// javaURLCharacters covers the two characters on which Go's escaping differs from Java's.
var javaURLCharacters = strings.NewReplacer("%2A", "*", "~", "%7E")

func encodingFunctions() []function {
	return []function{
		rewriting("base64Encode", "The text in Base64.", "a?>~", "YT8+fg==", encoding(base64.StdEncoding)),
		rewriting("base64Decode", "The text from Base64.", "YT8+fg==", "a?>~", decoding(base64.RawStdEncoding)),
		rewriting("base64UrlEncode", "The text in Base64 for URLs.", "a?>~", "YT8-fg==", encoding(base64.URLEncoding)),
		rewriting("base64UrlDecode", "The text from Base64 for URLs.", "YT8-fg", "a?>~", decoding(base64.RawURLEncoding)),
		rewriting("urlencode", "The text as a value in a URL's query.", "a b&c", "a+b%26c",
			infallible(func(text string) string { return javaURLCharacters.Replace(url.QueryEscape(text)) })),
		rewriting("urldecode", "The reverse of `apoc.text.urlencode`.", "a+b%26c", "a b&c",
			func(text string) (string, error) { return decoded(url.QueryUnescape(text)) }),
		digest("md5", md5.New, "90015098"),
		digest("sha1", sha1.New, "a9993e36"),
		digest("sha256", sha256.New, "ba7816bf"),
		digest("sha384", sha512.New384, "cb00753f"),
		digest("sha512", sha512.New, "ddaf35a1"),
	}
}

func encoding(e *base64.Encoding) func(string) (string, error) {
	return infallible(func(text string) string { return e.EncodeToString([]byte(text)) })
}

func decoding(unpadded *base64.Encoding) func(string) (string, error) {
	return func(text string) (string, error) {
		raw, err := unpadded.DecodeString(strings.TrimRight(text, "="))
		return decoded(string(raw), err)
	}
}

// decoded keeps bytes that are no UTF-8 out of a string.
func decoded(text string, err error) (string, error) {
	if err != nil {
		return "", refuse("%v", err)
	}
	return strings.ToValidUTF8(text, "\uFFFD"), nil
}

func digest(name string, newHash func() hash.Hash, startForABC string) function {
	return function{
		name: "util." + name, args: params{listArg("values")}, returns: types.StringType,
		doc:     "The " + strings.ToUpper(name) + " digest of the items' texts, end to end, in hexadecimal. A null item adds nothing.",
		example: "(['a', 'bc']) STARTS WITH '" + startForABC + "'", want: "true",
		eval: func(ctx *functions.Context, args []value) (value, error) {
			parts, err := displayAll(ctx, types.List(withoutNulls(args[0])))
			h := newHash()
			for _, part := range parts {
				h.Write([]byte(part))
			}
			return types.String(hex.EncodeToString(h.Sum(nil))), err
		},
	}
}
