package importer

import (
	"bytes"
	"strconv"

	"graphd/internal/storage"
)

// idSpace maps the ids of one :ID(space) to nodes. An id that spells an integer in the
// plainest way is kept as that integer, whatever its type, which is smaller and faster.
type idSpace struct {
	name    string
	integer bool // every id is one integer

	dense  []uint32 // a node's id plus one, for the integers from 0 that are close together
	count  int64
	others idTable
}

// id is an integer, or else text that is valid only for the current row.
type id struct {
	number int64
	text   []byte
}

// textID reads an id that is not empty.
func textID(text []byte) id {
	const safeDigits = 18 // which cannot overflow
	digits := bytes.TrimPrefix(text, []byte("-"))
	if len(digits) == 0 || len(digits) > safeDigits+1 || digits[0] == '0' && len(text) > 1 {
		return id{text: text}
	}
	var n int64
	for _, c := range digits {
		if c < '0' || c > '9' {
			return id{text: text}
		}
		n = n*10 + int64(c-'0')
	}
	if len(text) > safeDigits || len(digits) < len(text) {
		var err error
		if n, err = strconv.ParseInt(string(text), 10, 64); err != nil {
			return id{text: text}
		}
	}
	return id{number: n}
}

func (k id) String() string {
	if k.text != nil {
		return strconv.Quote(string(k.text))
	}
	return strconv.FormatInt(k.number, 10)
}

func (s *idSpace) heading() string {
	if s.name == "" {
		return ":ID"
	}
	return ":ID(" + s.name + ")"
}

func (s *idSpace) find(k id) (node storage.NodeID, found bool) {
	if k.text == nil && uint64(k.number) < uint64(len(s.dense)) && s.dense[k.number] != 0 {
		return storage.NodeID(s.dense[k.number] - 1), true
	}
	return s.others.find(k)
}

func (s *idSpace) add(k id, node storage.NodeID) {
	const slack, spread = 1 << 16, 4 // so that dense takes less than the table would
	if s.count++; k.text != nil || k.number < 0 || k.number >= slack+spread*s.count {
		s.others.add(k, node)
		return
	}
	if missing := int(k.number) + 1 - len(s.dense); missing > 0 {
		s.dense = append(s.dense, make([]uint32, missing)...)
	}
	s.dense[k.number] = uint32(node) + 1
}
