package bolt

import (
	"net"
	"sync/atomic"
	"syscall"
	"time"
)

// pollAfter is how many requests in a row must come quickly, and from one connection, before
// it polls.
const pollAfter = 32

// poller watches a socket for a moment before its connection goes to sleep. Waking a thread
// on an idle core takes longer than a short query, above all in a virtual machine.
//
// It polls only for a quick client, and only while no other connection is heard from:
// several clients keep the threads awake by themselves, and need the cores.
type poller struct {
	socket syscall.RawConn // nil if it must not poll
	limit  time.Duration
	heard  *atomic.Pointer[poller] // the server's last connection to get a request
	watch  func(fd uintptr)

	streak  int
	replied time.Duration // when the wait began, or 0 outside one
	awake   bool          // the last wait ended without sleep
}

func (p *poller) init(s *Server, socket net.Conn) {
	if raw, ok := socket.(syscall.Conn); ok && canPoll && s.config.PollTime > 0 {
		p.socket, _ = raw.SyscallConn() // without it the connection just sleeps
		p.limit, p.heard, p.watch = s.config.PollTime, &s.heard, p.spin
	}
}

// wait is called once the replies are sent. It may return before there is input.
func (p *poller) wait() {
	if p.socket == nil {
		return
	}
	if p.replied = sinceStart(); p.streak < pollAfter {
		p.awake = false
		return
	}
	if !p.awake {
		// This thread was the one that waited on all sockets. Work for another makes Go
		// start one, which then takes that place.
		go func() {}()
	}
	_ = p.socket.Control(p.watch) // the read that follows meets any error again
}

func (p *poller) spin(fd uintptr) {
	for p.awake = hasInput(fd); !p.awake && p.heard.Load() == p && sinceStart()-p.replied < p.limit; {
		p.awake = hasInput(fd)
	}
}

// received is called for each request.
func (p *poller) received() {
	switch {
	case p.replied == 0:
	case p.heard.Load() != p:
		p.heard.Store(p)
		p.streak = 0
	case sinceStart()-p.replied < p.limit:
		p.streak = min(p.streak+1, pollAfter+pollAfter/4)
	default: // a few slow requests among quick ones are forgiven
		p.streak = max(p.streak-2, 0)
	}
	p.replied = 0
}
