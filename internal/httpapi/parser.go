package httpapi

import (
	"encoding/json"
	"errors"
	"io"
	"strings"

	"graphd/internal/admission"
	"graphd/internal/types"
)

const (
	chargeStep = 256 << 10
	// tokenCost is roughly the memory that one token of JSON turns into.
	tokenCost = 2 * types.ValueSize
)

// parser reads JSON as Cypher values, within limits on depth and memory.
type parser struct {
	tokens    *json.Decoder
	body      io.Reader
	allow     func(bytes int64) error
	maxDepth  int // of a parameter
	room      int // levels of JSON that may still open
	uncharged int64
}

func newParser(body io.Reader, maxDepth int, typed bool, allow func(int64) error) *parser {
	const envelope = 2 // the body and its parameters
	p := &parser{body: body, allow: allow, maxDepth: maxDepth, room: envelope + maxDepth}
	if typed {
		p.room += maxDepth + 3 // each value is wrapped in an object, and a vector has two levels of its own
	}
	p.tokens = json.NewDecoder(p)
	p.tokens.UseNumber()
	return p
}

// Read feeds the decoder. That doubles its buffer to hold a long token, and then
// copies the token, so the free space that it offers tells what it is about to take.
func (p *parser) Read(b []byte) (int, error) {
	if len(b) >= chargeStep {
		if err := p.allow(2 * int64(cap(b))); err != nil {
			return 0, err
		}
	}
	n, err := p.body.Read(b)
	p.uncharged += int64(n)
	return n, err
}

// document returns the body's one value, or io.EOF if there is none.
func (p *parser) document() (types.Value, error) {
	token, err := p.tokens.Token()
	if err != nil {
		return types.Null, err
	}
	v, err := p.value(token)
	if err != nil {
		return types.Null, err
	}
	switch _, err = p.tokens.Token(); {
	case err == nil:
		return types.Null, errors.New("more follows the first value")
	case errors.Is(err, io.EOF):
		return v, nil
	}
	return types.Null, err
}

// token returns the next token of a value that has begun.
func (p *parser) token() (json.Token, error) {
	if p.uncharged += tokenCost; p.uncharged >= chargeStep {
		if err := p.allow(p.uncharged); err != nil {
			return nil, err
		}
		p.uncharged = 0
	}
	token, err := p.tokens.Token()
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return token, err
}

func (p *parser) value(token json.Token) (types.Value, error) {
	switch t := token.(type) {
	case bool:
		return types.Bool(t), nil
	case string:
		return types.String(t), nil
	case json.Number:
		return number(t)
	case json.Delim:
		if p.room--; p.room < 0 {
			return types.Null, admission.TooDeep(p.maxDepth)
		}
		defer func() { p.room++ }()
		if t == '[' {
			return p.list()
		}
		return p.object()
	}
	return types.Null, nil
}

func number(n json.Number) (types.Value, error) {
	if strings.ContainsAny(string(n), ".eE") {
		if f, err := n.Float64(); err == nil {
			return types.Float(f), nil
		}
	} else if i, err := n.Int64(); err == nil {
		return types.Int(i), nil
	}
	return types.Null, badRequest("The number %.40s does not fit 64 bits", n)
}

func (p *parser) list() (types.Value, error) {
	var items []types.Value
	for {
		token, err := p.token()
		if err != nil || token == json.Delim(']') {
			return types.List(items), err
		}
		item, err := p.value(token)
		if err != nil {
			return types.Null, err
		}
		if len(items) == cap(items) {
			p.uncharged += int64(len(items)) * types.ValueSize
		}
		items = append(items, item)
	}
}

func (p *parser) object() (types.Value, error) {
	entries := map[string]types.Value{}
	for {
		token, err := p.token()
		key, isKey := token.(string)
		if err != nil || !isKey { // the decoder allows only a key or the end here
			return types.MapOf(entries), err
		}
		if token, err = p.token(); err == nil {
			entries[key], err = p.value(token)
		}
		if err != nil {
			return types.Null, err
		}
	}
}
