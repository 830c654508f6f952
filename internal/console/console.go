// Package console holds the web page that a browser gets at the HTTP port. The page is
// plain JavaScript modules, served as they are written, and it reaches the server only
// through the Query API and /metrics. So this package serves files and knows no engine.
//
//	assets/api     requests, replies and values
//	assets/editor  the editor, its completion, parameters and history
//	assets/graph   the picture of a graph: layout, drawing and gestures
//	assets/query   the Query view and the forms of a result
//	assets/views   the Schema and Server views, and the login
//
// No module builds markup from text: dom.mjs makes elements, and the policy below has the
// browser refuse any other way.
package console

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"mime"
	"net/http"
	"path"
	"strconv"
	"strings"
	"time"

	"graphd/examples"
)

// Page is the name of the file that loads all others.
const Page = "index.html"

const policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

//go:embed assets
var assets embed.FS

// mediaTypes does not depend on the machine's table, as package mime does.
var mediaTypes = map[string]string{
	".html": "text/html", ".css": "text/css", ".mjs": "text/javascript", ".svg": "image/svg+xml", ".cypher": "text/plain",
}

// Serve answers with one of the console's files, and reports whether it has that file.
func Serve(w http.ResponseWriter, r *http.Request, name string) bool {
	content, err := assets.ReadFile("assets/" + name)
	if name == "metro.cypher" {
		content, err = examples.Metro, nil
	}
	if err != nil {
		return false
	}
	header := w.Header()
	header.Set("Content-Type", mediaTypes[path.Ext(name)]+"; charset=utf-8")
	header.Set("Content-Security-Policy", policy)
	header.Set("Cache-Control", "no-cache") // so that an upgrade never mixes old modules with new
	header.Set("ETag", fmt.Sprintf(`"%x"`, sha256.Sum256(content)))
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
	return true
}

// javaAccept is what HttpURLConnection sends for a program that has stated no wish.
const javaAccept = "text/html, image/gif, image/jpeg, *;"

// Wanted reports whether a request comes from a browser: it prefers HTML to JSON.
func Wanted(r *http.Request) bool {
	accept := strings.Join(r.Header.Values("Accept"), ",")
	quality := map[string]float64{}
	for item := range strings.SplitSeq(accept, ",") {
		mediaType, params, _ := mime.ParseMediaType(item)
		quality[mediaType] = 1
		if q, err := strconv.ParseFloat(params["q"], 64); err == nil {
			quality[mediaType] = q
		}
	}
	return quality["text/html"] > quality["application/json"] && !strings.HasPrefix(accept, javaAccept)
}
