package types

import (
	"encoding/hex"
	"strconv"
	"strings"
	"unsafe"
)

const uuidSize = 16

// UUID returns a UUID value. The most significant byte is first.
func UUID(u [uuidSize]byte) Value {
	return Value{kind: KindUUID, bits: uuidSize, ptr: unsafe.Pointer(&u)}
}

// UUID returns the UUID in v.
func (v Value) UUID() [uuidSize]byte { return *(*[uuidSize]byte)(v.ptr) }

// uuidGroups has the bytes in each group of a UUID's text.
var uuidGroups = [...]int{4, 2, 2, 2, 6}

// ParseUUID reads five groups of hexadecimal digits. As in Neo4j, a group may lack its leading zeros.
func ParseUUID(text string) (_ Value, ok bool) {
	groups := strings.SplitN(text, "-", len(uuidGroups))
	if len(groups) != len(uuidGroups) || len(text) > 2*uuidSize+len(uuidGroups)-1 {
		return Null, false
	}
	u := make([]byte, 0, uuidSize)
	for i, size := range uuidGroups {
		n, err := strconv.ParseUint(strings.TrimPrefix(groups[i], "+"), 16, 8*size)
		if err != nil {
			return Null, false
		}
		for shift := 8 * (size - 1); shift >= 0; shift -= 8 {
			u = append(u, byte(n>>shift))
		}
	}
	return UUID([uuidSize]byte(u)), true
}

func formatUUID(u []byte) string {
	var text []byte
	for _, size := range uuidGroups {
		text, u = append(hex.AppendEncode(text, u[:size]), '-'), u[size:]
	}
	return string(text[:len(text)-1])
}
