// Package nullserver is a Bolt server that has no database: it answers each
// known query with bytes encoded in advance. Its speed is the limit that the
// socket and the driver set. It imports only graphd's PackStream encoder.
//
// Replies are filled before Serve and only read afterwards. Each connection has
// one goroutine, which reads once and writes once for a query.
package nullserver

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"slices"

	"graphd/internal/bolt/packstream"
)

// Tags of messages and structures.
const (
	tagHello   = 0x01
	tagGoodbye = 0x02
	tagRun     = 0x10
	tagPull    = 0x3F
	tagNode    = 0x4E
	tagSuccess = 0x70
	tagRecord  = 0x71
)

// Canned is the answer to a query with one integer parameter. Its values are
// integers as json.Number, strings, and maps, which stand for Person nodes.
type Canned struct {
	Query     string
	Parameter string
	Value     int64
	Rows      [][]any
}

type reply struct{ run, pull []byte }

// Replies are found by the bytes of a RUN message, up to the end of its parameters.
type Replies map[string]reply

// Add encodes an answer.
func (r Replies) Add(c Canned) {
	var key packstream.Encoder
	key.Struct(tagRun, 3)
	key.String(c.Query)
	key.Map(1)
	key.String(c.Parameter)
	key.Int(c.Value)

	var fields []string
	var records []byte
	for _, row := range c.Rows {
		for len(fields) < len(row) {
			fields = append(fields, fmt.Sprint("column", len(fields)))
		}
		records = append(records, message(tagRecord, row)...)
	}
	r[string(key.Buf)] = reply{
		run:  message(tagSuccess, metadata{"fields": fields, "t_first": json.Number("0")}),
		pull: append(records, message(tagSuccess, metadata{"type": "r", "t_last": json.Number("0"), "db": "neo4j"})...),
	}
}

// metadata is a map that stays a map.
type metadata map[string]any

func message(tag byte, field any) []byte {
	var e packstream.Encoder
	e.Struct(tag, 1)
	encode(&e, field)
	var chunked []byte
	for chunk := range slices.Chunk(e.Buf, 0xFFFF) {
		chunked = append(binary.BigEndian.AppendUint16(chunked, uint16(len(chunk))), chunk...)
	}
	return append(chunked, 0, 0)
}

func encode(e *packstream.Encoder, value any) {
	switch v := value.(type) {
	case json.Number:
		n, _ := v.Int64() // the workloads return no other number
		e.Int(n)
	case string:
		e.String(v)
	case []string:
		e.Strings(v)
	case []any:
		e.List(len(v))
		for _, item := range v {
			encode(e, item)
		}
	case metadata:
		e.Map(len(v))
		for key, item := range v {
			e.String(key)
			encode(e, item)
		}
	case map[string]any:
		e.Struct(tagNode, 4)
		encode(e, v["id"])
		e.Strings([]string{"Person"})
		encode(e, metadata(v))
		e.String(fmt.Sprint("4:00000000-0000-0000-0000-000000000000:", v["id"]))
	default:
		e.Null()
	}
}

// Serve answers connections until the listener fails.
func (r Replies) Serve(l net.Listener) error {
	for {
		conn, err := l.Accept()
		if err != nil {
			return err
		}
		go r.serve(conn)
	}
}

// serve hangs up on a query that it does not know.
func (r Replies) serve(conn net.Conn) {
	defer conn.Close()
	in := bufio.NewReader(conn)
	const handshakeSize = 20
	if _, err := in.Discard(handshakeSize); err != nil {
		return
	}
	success := message(tagSuccess, metadata{})
	out := []byte{0, 0, 4, 5} // Bolt 5.4
	var request []byte
	var current reply
	for {
		if in.Buffered() == 0 && len(out) > 0 {
			if _, err := conn.Write(out); err != nil {
				return
			}
			out = out[:0]
		}
		if request = readMessage(in, request[:0]); len(request) < 2 {
			return
		}
		switch request[1] {
		case tagHello:
			out = append(out, message(tagSuccess, metadata{"server": "Neo4j/5.26.0", "connection_id": "null"})...)
		case tagRun:
			if current = r[string(request[:keyLength(request)])]; current.run == nil {
				return
			}
			out = append(out, current.run...)
		case tagPull:
			out = append(out, current.pull...)
		case tagGoodbye:
			return
		default:
			out = append(out, success...)
		}
	}
}

// readMessage appends a message's chunks to buf. It returns nil once the connection fails.
func readMessage(in *bufio.Reader, buf []byte) []byte {
	for {
		header, err := in.Peek(2)
		if err != nil {
			return nil
		}
		start, size := len(buf), int(binary.BigEndian.Uint16(header))
		_, _ = in.Discard(2) // they are buffered
		if size == 0 {
			return buf
		}
		buf = slices.Grow(buf, size)[:start+size]
		if _, err := io.ReadFull(in, buf[start:]); err != nil {
			return nil
		}
	}
}

// keyLength skips the tag, the query, and the marker, key and value of the parameters.
func keyLength(run []byte) int {
	at := 2
	for range 4 {
		if at+3 > len(run) {
			return min(at+1, len(run))
		}
		switch marker := run[at]; {
		case marker&0xF0 == 0x80:
			at += int(marker & 0x0F)
		case marker == 0xD0:
			at += 1 + int(run[at+1])
		case marker == 0xD1:
			at += 2 + int(binary.BigEndian.Uint16(run[at+1:]))
		case marker >= 0xC8 && marker <= 0xCB:
			at += 1 << (marker - 0xC8)
		}
		at++
	}
	return min(at, len(run))
}
