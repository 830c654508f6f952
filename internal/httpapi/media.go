package httpapi

import (
	"mime"
	"net/http"
	"regexp"
	"strconv"
	"strings"

	"graphd/internal/types"
)

// The media types of the Query API. The typed one may be followed by a version, and that by +jsonl.
const (
	plainJSON  = "application/json"
	plainLines = "application/jsonl"
	typedJSON  = "application/vnd.neo4j.query"
)

// format is what a media type says about a body.
type format struct {
	mediaType string
	typed     bool
	minor     int  // the version of typed JSON
	lines     bool // it is a line for each event, in place of one object
}

var (
	plainFormat = format{mediaType: plainJSON}
	typedMedia  = regexp.MustCompile(`^` + regexp.QuoteMeta(typedJSON) + `(?:\.v1\.(\d{1,3})(\+jsonl)?)?$`)
)

func formatOf(mediaType string) (_ format, known bool) {
	if mediaType == plainJSON || mediaType == plainLines {
		return format{mediaType: mediaType, lines: mediaType == plainLines}, true
	}
	match := typedMedia.FindStringSubmatch(mediaType)
	if match == nil {
		return plainFormat, false
	}
	minor, _ := strconv.Atoi(match[1]) // 0 if there is none
	return format{mediaType: mediaType, typed: true, minor: minor, lines: match[2] != ""}, true
}

// has reports whether the format can hold a kind of value.
func (f format) has(kind types.Kind) bool {
	return !f.typed || (kind != types.KindVector || f.minor >= 1) && (kind != types.KindUUID || f.minor >= 2)
}

// negotiate returns the format that a request's Accept header prefers, or the first of those that it likes equally.
func negotiate(r *http.Request) (format, error) {
	accept := strings.Join(r.Header.Values("Accept"), ",")
	best, bestWeight := plainFormat, 0.0
	for item := range strings.SplitSeq(accept, ",") {
		mediaType, parameters, _ := mime.ParseMediaType(item)
		weight, err := strconv.ParseFloat(parameters["q"], 64)
		if err != nil {
			weight = 1
		}
		if f, known := formatOf(mediaType); weight > bestWeight && (known || mediaType == "*/*" || mediaType == "application/*") {
			best, bestWeight = f, weight
		}
	}
	if bestWeight == 0 && accept != "" {
		return best, invalid(http.StatusNotAcceptable, "Not Acceptable. Send Accept: %s, %s or %s", plainJSON, plainLines, typedJSON)
	}
	return best, nil
}
