package bolt_test

import (
	"net"
	"testing"
	"time"

	"graphd/internal/servertest"
)

// drain reads up to the end of the nth reply that is no record, and keeps nothing.
func (c *client) drain(n int) {
	for tag := byte(0); n > 0; {
		header, err := c.in.Peek(2)
		if err != nil {
			c.Fatal(err)
		}
		size := int(header[0])<<8 | int(header[1])
		if size > 0 && tag == 0 {
			head, _ := c.in.Peek(4)
			tag = head[3]
		}
		_, _ = c.in.Discard(2 + size) // the next Peek reports an error
		if size == 0 {
			if tag == 0x7F {
				c.Fatal("the query failed")
			} else if tag != 0x71 {
				n--
			}
			tag = 0
		}
	}
}

func roundTrips(b *testing.B, c *client, request []byte) {
	_ = c.conn.SetDeadline(time.Time{})
	b.ReportAllocs()
	for b.Loop() {
		if _, err := c.conn.Write(request); err != nil {
			b.Fatal(err)
		}
		c.drain(2)
	}
}

// BenchmarkRoundTrip compares RUN and PULL with a bare exchange over a socket.
func BenchmarkRoundTrip(b *testing.B) {
	request := chunked(0xFFFF, runWith("RETURN $x", dict{"x": 1}, dict{}), pullAll)
	b.Run("graphd", func(b *testing.B) { roundTrips(b, connect(b, servertest.Start(b), latest), request) })
	b.Run("socket", func(b *testing.B) {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			b.Fatal(err)
		}
		defer listener.Close()
		go echo(listener)
		conn, err := net.Dial("tcp", listener.Addr().String())
		if err != nil {
			b.Fatal(err)
		}
		roundTrips(b, over(b, nil, conn), request)
	})
}

func echo(listener net.Listener) {
	conn, err := listener.Accept()
	for buf, n := make([]byte, 4096), 0; err == nil; {
		if n, err = conn.Read(buf); err == nil {
			_, err = conn.Write(buf[:n])
		}
	}
}

// BenchmarkRecords streams 10,000 rows; its allocations should not depend on that number.
func BenchmarkRecords(b *testing.B) {
	c := connect(b, servertest.Start(b), latest)
	c.query("UNWIND range(1, 10000) AS i CREATE (:A {id: i, name: 'n' + i})-[:R {w: 0.5}]->(:B)")
	roundTrips(b, c, chunked(0xFFFF, run("MATCH (a:A)-[r]->(b) RETURN a, r, b"), pullAll))
}
