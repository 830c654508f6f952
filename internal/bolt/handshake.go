package bolt

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

// version is a Bolt version: the major number in the high byte.
type version uint16

// The versions at which something changed.
const (
	v4_3 version = 0x0403 // ROUTE; the utc patch
	v4_4 version = 0x0404 // ROUTE takes a map
	v5_0 version = 0x0500 // element ids; date-times in UTC
	v5_1 version = 0x0501 // LOGON and LOGOFF
	v5_4 version = 0x0504 // TELEMETRY
	v5_6 version = 0x0506 // statuses replace notifications
	v5_7 version = 0x0507 // GQL errors
	v5_8 version = 0x0508 // replies name the home database
	v6_0 version = 0x0600 // vectors
	v6_1 version = 0x0601 // UUIDs
)

func (v version) String() string { return fmt.Sprintf("%d.%d", v>>8, v&0xFF) }

// span is a run of versions as the handshake writes it: a reserved byte, how
// many older minor versions are included, the newest minor, and the major.
type span [4]byte

var (
	magic = []byte{0x60, 0x60, 0xB0, 0x17}
	// manifestSpan asks the server to list its versions for the client to choose.
	manifestSpan = span{0, 0, 1, 0xFF}
	// supported is Neo4j 2026.08's set, newest first. No server has ever spoken 5.5.
	supported = []span{{0, 1, 1, 6}, {0, 2, 8, 5}, {0, 4, 4, 5}, {0, 4, 4, 4}}

	errNotBolt   = errors.New("the peer does not speak Bolt")
	errNoVersion = errors.New("no Bolt version in common: graphd speaks 4.0 to 6.1")
)

func (s span) newest() version { return version(s[3])<<8 | version(s[2]) }

func (s span) has(v version) bool {
	return v <= s.newest() && v >= s.newest()-version(min(s[1], s[2]))
}

// best returns the newest supported version in s, or 0.
func (s span) best() version {
	for v := s.newest(); v > 0 && s.has(v); v-- {
		if slices.ContainsFunc(supported, func(ours span) bool { return ours.has(v) }) {
			return v
		}
	}
	return 0
}

// handshake agrees on a version. Each reply is one write, as the JavaScript
// driver parses only the first buffer that it gets.
func (c *conn) handshake() error {
	var hello [20]byte
	if _, err := io.ReadFull(&c.in, hello[:len(magic)]); err != nil || !bytes.HasPrefix(hello[:], magic) {
		return errors.Join(errNotBolt, err)
	}
	if _, err := io.ReadFull(&c.in, hello[len(magic):]); err != nil {
		return err
	}
	for offer := range slices.Chunk(hello[len(magic):], len(span{})) {
		if span(offer) == manifestSpan {
			return c.offerManifest()
		}
		if c.version = span(offer).best(); c.version != 0 {
			break
		}
	}
	_, err := c.out.socket.Write([]byte{0, 0, byte(c.version), byte(c.version >> 8)})
	if c.version == 0 {
		return errNoVersion
	}
	return err
}

func (c *conn) offerManifest() error {
	manifest := slices.Concat(manifestSpan[:], []byte{byte(len(supported))})
	for _, s := range supported {
		manifest = append(manifest, s[:]...)
	}
	const capabilities = 0
	if _, err := c.out.socket.Write(append(manifest, capabilities)); err != nil {
		return err
	}
	var choice span
	if _, err := io.ReadFull(&c.in, choice[:]); err != nil {
		return err
	}
	if _, err := binary.ReadUvarint(&c.in); err != nil {
		return err
	}
	choice[1] = 0
	if c.version, c.manifest = choice.best(), true; c.version == 0 {
		return errNoVersion
	}
	return nil
}

// Probe shakes hands as a client, and returns nil if a Bolt server answers.
func Probe(server io.ReadWriter) error {
	hello := slices.Clone(magic)
	for _, s := range supported[:4] { // a handshake has four offers
		hello = append(hello, s[:]...)
	}
	if _, err := server.Write(hello); err != nil {
		return err
	}
	var answer span
	if _, err := io.ReadFull(server, answer[:]); err != nil {
		return err
	}
	if answer[0] != 0 || answer.best() == 0 {
		return errNotBolt
	}
	return nil
}
