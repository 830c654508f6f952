package servertest

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"sync/atomic"
	"testing"
)

// usualPorts lie below those that the system gives out, so one stays free while its server
// restarts. TEST_PORTS names others.
const usualPorts = "20000-31999"

// A process takes ports in order from a random place, and so none twice.
var (
	portOffset = rand.IntN(1 << 16)
	portsTaken atomic.Int32
)

// FreeAddress returns a loopback address on which nothing listens.
func FreeAddress(tb testing.TB) string {
	var first, last int
	if _, err := fmt.Sscanf(cmp.Or(os.Getenv("TEST_PORTS"), usualPorts), "%d-%d", &first, &last); err != nil {
		tb.Fatalf("TEST_PORTS must be like %s: %v", usualPorts, err)
	}
	for range last - first + 1 {
		address := fmt.Sprint("127.0.0.1:", first+(portOffset+int(portsTaken.Add(1)))%(last-first+1))
		if listener, err := net.Listen("tcp", address); err == nil && listener.Close() == nil {
			return address
		}
	}
	tb.Fatal("no port is free")
	return ""
}
