package snapshot

import (
	"bytes"
	"encoding/binary"
	"errors"
	"strings"
	"testing"

	"graphd/internal/storage"
	"graphd/internal/types"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// sample returns a chain of nodes with a gap in its ids, and a constraint.
func sample(tb testing.TB, nodes, textSize int) *storage.DB {
	db := storage.New(storage.Options{})
	labels := []storage.LabelID{db.Names().InternLabel("A"), db.Names().InternLabel("B")}
	for _, body := range []func(*storage.Tx) error{
		func(tx *storage.Tx) (err error) {
			for n := 0; n < nodes && err == nil; n++ {
				props := []storage.Prop{
					{Key: db.Names().InternKey("n"), Value: types.Int(int64(n))},
					{Key: db.Names().InternKey("text"), Value: types.String(strings.Repeat("x", textSize))},
				}
				id, nodeErr := tx.CreateNode(labels[:n%3], props)
				_, relErr := tx.CreateRel(id, id-min(id, 1), db.Names().InternType("R"), props[:n%3])
				err = errors.Join(nodeErr, relErr)
			}
			return err
		},
		func(tx *storage.Tx) error { return tx.DeleteNode(2, true) },
		func(tx *storage.Tx) error {
			_, err := tx.CreateConstraint(storage.ConstraintSpec{Token: "A", Keys: []string{"n"}})
			return err
		},
	} {
		tx := db.Begin(nil)
		must(tb, tx.Statement(func() error { return body(tx) }))
		_, err := tx.Commit()
		must(tb, err)
	}
	return db
}

func encode(tb testing.TB, db *storage.DB) []byte {
	var out bytes.Buffer
	pin, w := db.Pin(), NewWriter(&out, File)
	defer pin.Release()
	must(tb, pin.Graph().Verify())
	w.Graph(Header{Seq: pin.Seq()}, pin.Graph())
	must(tb, w.Close())
	return out.Bytes()
}

func decode(stream []byte) (*storage.DB, error) {
	r, err := NewReader(bytes.NewReader(stream), int64(len(stream)), File)
	if err != nil {
		return nil, err
	}
	db, _, err := r.Graph(storage.Options{})
	if err == nil {
		_, err = r.Expect(End)
	}
	return db, err
}

// blocks returns the kind and the content of each block, in the form that FuzzBlocks takes.
func blocks(tb testing.TB, stream []byte) (list [][]byte) {
	r, err := NewReader(bytes.NewReader(stream), int64(len(stream)), File)
	must(tb, err)
	for {
		kind, content, err := r.Block()
		if must(tb, err); kind == End {
			return list
		}
		list = append(list, append([]byte{byte(kind)}, content...))
	}
}

func TestGraphOfManyBlocksComesBack(t *testing.T) {
	const textSize = 200
	stream := encode(t, sample(t, 10_000, textSize))
	db, err := decode(stream)
	if must(t, err); !bytes.Equal(encode(t, db), stream) || db.Pin().Graph().NodeCount() != 9999 {
		t.Error("the graph differs")
	}
	for _, block := range blocks(t, stream) {
		if len(block) > blockSize+2*textSize {
			t.Errorf("a block has %d bytes", len(block))
		}
	}
}

// FuzzBlocks gives the reader blocks with any content and the right checksums. What it
// accepts must be a consistent graph.
func FuzzBlocks(f *testing.F) {
	const maxIDs = 1 << 12 // memory grows with the highest id
	separator := []byte("\xfe\xfe")
	f.Add(bytes.Join(blocks(f, encode(f, sample(f, 6, 3))), separator))
	f.Fuzz(func(t *testing.T, input []byte) {
		_, _ = decode(input) // it must not panic
		var stream bytes.Buffer
		w := NewWriter(&stream, File)
		for block := range bytes.SplitSeq(input, separator) {
			if len(block) == 0 {
				continue
			}
			var head headerContent
			if _, err := binary.Decode(block[1:], le, &head); err == nil && Kind(block[0]) == headerBlock &&
				max(head.Shape.NodeLimit, head.Shape.RelLimit) > maxIDs {
				return
			}
			w.Block(Kind(block[0]), block[1:])
		}
		must(t, w.Close())
		if db, err := decode(stream.Bytes()); err == nil {
			_, err := decode(encode(t, db))
			must(t, err)
		}
	})
}
