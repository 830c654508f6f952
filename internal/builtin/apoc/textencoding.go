package apoc

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base64"
	"encoding/hex"
	"hash"
	"io"
	"net/url"
	"strconv"
	"strings"

	"github.com/google/uuid"

	"graphd/internal/types"
)

// javaURLCharacters covers the two characters on which Go's escaping differs from Java's.
var javaURLCharacters = strings.NewReplacer("%2A", "*", "~", "%7E")

func encodingFunctions() []function {
	return []function{
		rewriting("base64Encode", "The text in Base64.", "a?>~", "YT8+fg==", toBase64(base64.StdEncoding)),
		rewriting("base64Decode", "The text from Base64.", "YT8+fg==", "a?>~", fromBase64(base64.RawStdEncoding)),
		rewriting("base64UrlEncode", "The text in Base64 for URLs.", "a?>~", "YT8-fg==", toBase64(base64.URLEncoding)),
		rewriting("base64UrlDecode", "The text from Base64 for URLs.", "YT8-fg", "a?>~", fromBase64(base64.RawURLEncoding)),
		rewriting("urlencode", "The text as a value in a URL's query.", "a b&c", "a+b%26c",
			func(c *call, text string) string {
				c.reserve(9 * len(text))
				return javaURLCharacters.Replace(url.QueryEscape(text))
			}),
		rewriting("urldecode", "The reverse of `apoc.text.urlencode`.", "a+b%26c", "a b&c",
			func(_ *call, text string) string { return validText(valid(url.QueryUnescape(text))) }),
		digest("md5", md5.New, "90015098"),
		digest("sha1", sha1.New, "a9993e36"),
		digest("sha256", sha256.New, "ba7816bf"),
		digest("sha384", sha512.New384, "cb00753f"),
		digest("sha512", sha512.New, "ddaf35a1"),
		{
			name: "data.url", args: params{textArg("url")}, returns: types.MapType, eval: urlParts,
			doc: "The parts of a URL, or null if it is none.", example: "('https://example.org:81/a?b#c').file", want: "'/a?b'",
		},
	}
}

func uuidFunctions() []function {
	short := func(id uuid.UUID) value { return types.String(base64.RawStdEncoding.EncodeToString(id[:])) }
	const long, encoded = "'00000000-0000-0000-0000-0000000000ff'", "'AAAAAAAAAAAAAAAAAAAA/w'"
	return []function{
		{
			name: "create.uuid", returns: types.StringType, volatile: true, doc: "A random UUID.", example: "() =~ '[0-9a-f-]{36}'", want: "true",
			eval: func(*call, []value) value { return types.String(uuid.NewString()) },
		},
		{
			name: "create.uuidBase64", returns: types.StringType, volatile: true, doc: "A random UUID in Base64.", example: "() =~ '.{22}'", want: "true",
			eval: func(*call, []value) value { return short(uuid.New()) },
		},
		{
			name: "create.uuidHexToBase64", args: params{textArg("uuid")}, returns: types.StringType,
			doc: "A UUID in Base64.", example: "(" + long + ")", want: encoded,
			eval: func(_ *call, args []value) value { return short(valid(uuid.Parse(args[0].Str()))) },
		},
		{
			name: "create.uuidBase64ToHex", args: params{textArg("base64Uuid")}, returns: types.StringType,
			doc: "A UUID from Base64.", example: "(" + encoded + ")", want: long,
			eval: func(c *call, args []value) value {
				c.reserve(len(args[0].Str()))
				return types.String(valid(uuid.FromBytes(valid(base64.RawStdEncoding.DecodeString(strings.TrimRight(args[0].Str(), "="))))).String())
			},
		},
	}
}

func toBase64(e *base64.Encoding) func(*call, string) string {
	return func(_ *call, text string) string { return e.EncodeToString([]byte(text)) }
}

func fromBase64(unpadded *base64.Encoding) func(*call, string) string {
	return func(_ *call, text string) string {
		return validText(string(valid(unpadded.DecodeString(strings.TrimRight(text, "=")))))
	}
}

// validText keeps bytes that are no UTF-8 out of a string.
func validText(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }

func digest(name string, newHash func() hash.Hash, startForABC string) function {
	return function{
		name: "util." + name, args: params{listArg("values")}, returns: types.StringType,
		doc:     "The " + strings.ToUpper(name) + " digest of the items' texts, end to end, in hexadecimal. A null item adds nothing.",
		example: "(['a', 'bc']) STARTS WITH '" + startForABC + "'", want: "true",
		eval: func(c *call, args []value) value {
			h := newHash()
			for _, item := range c.withoutNulls(args[0]) {
				text := builder{c: c, sortsKeys: true}
				text.display(item)
				got(io.WriteString(h, text.String()))
			}
			return types.String(hex.EncodeToString(h.Sum(nil)))
		},
	}
}

func urlParts(c *call, args []value) value {
	c.reserve(8 * len(args[0].Str()))
	u, err := url.Parse(args[0].Str())
	if err != nil || u.Scheme == "" {
		return types.Null
	}
	file, port := u.EscapedPath(), types.Null
	if u.RawQuery != "" {
		file += "?" + u.RawQuery
	}
	if n, err := strconv.Atoi(u.Port()); err == nil {
		port = integer(n)
	}
	return types.MapOf(fields{
		"protocol": types.String(u.Scheme), "user": textOrNull(u.User.String()), "host": types.String(validText(u.Hostname())), "port": port,
		"path": types.String(u.EscapedPath()), "file": types.String(file), "query": textOrNull(u.RawQuery), "anchor": textOrNull(u.EscapedFragment()),
	})
}
