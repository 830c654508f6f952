package bolt

import (
	"bytes"
	"testing"
)

func TestAMessageThatWasLeftOpenIsDropped(t *testing.T) {
	var clean, broken writer
	broken.begin(tagRecord, 1)
	broken.List(2)
	for _, w := range []*writer{&clean, &broken} {
		w.begin(tagFailure, 0)
		w.end()
	}
	if !bytes.Equal(clean.Buf, broken.Buf) {
		t.Errorf("got % x, want % x", broken.Buf, clean.Buf)
	}
}
