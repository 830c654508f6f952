package importer

import (
	"fmt"
	"testing"

	"graphd/internal/storage"
)

func TestIDsThatDifferAreToldApart(t *testing.T) {
	texts := []string{"-0", "00", "+1", "-", "9223372036854775807", "9223372036854775808", "-9223372036854775808", "-9223372036854775809"}
	for i := range 30_000 { // the first of the descending ones are too far out for the dense ids
		texts = append(texts, fmt.Sprint(200_000-i), fmt.Sprint(i), fmt.Sprint(-1-i), fmt.Sprint(int64(i+1)<<40), fmt.Sprint("n", i))
	}
	var space idSpace
	for node, text := range texts {
		if other, found := space.find(textID([]byte(text))); found {
			t.Fatalf("%s is taken for %s", text, texts[other])
		}
		space.add(textID([]byte(text)), storage.NodeID(node))
	}
	for want, text := range texts {
		if node, found := space.find(textID([]byte(text))); !found || int(node) != want {
			t.Fatalf("%s: got %d and %v, want %d", text, node, found, want)
		}
	}
}
