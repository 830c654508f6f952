// Package admission decides whom a listener admits: how many connections, how large a
// request and which web pages. Each refusal names the flag behind it. It imports only types.
//
// A Gate and an OriginPolicy are safe for concurrent use; a Writer belongs to one
// goroutine at a time.
package admission

import (
	"time"

	"graphd/internal/types"
)

// Overloaded is the class of a refusal that is worth retrying later.
const Overloaded types.Class = "Neo.TransientError.Request.NoThreadsAvailable"

// ErrShuttingDown answers the work that a shutdown cuts short. Drivers retry it.
var ErrShuttingDown = types.Errorf("Neo.TransientError.General.DatabaseUnavailable", "", "The server is shutting down")

// Limits bound what one client may take. Every field must be positive.
type Limits struct {
	// Connections is how many may be open on one listener.
	Connections int
	// MessageSize bounds a Bolt message or an HTTP body, in bytes.
	MessageSize int
	// LoginSize bounds a Bolt message before the login, and HTTP headers.
	LoginSize int
	// LoginTimeout is the time from connecting to having sent credentials.
	LoginTimeout time.Duration
	// WriteTimeout is how long a client may leave a reply unread.
	WriteTimeout time.Duration
	// Depth bounds the nesting of lists and maps in a parameter. It is at most
	// types.MaxDepth.
	Depth int
}

// DefaultLimits returns limits that lie above what applications bring.
func DefaultLimits() Limits {
	return Limits{
		Connections:  10_000,
		MessageSize:  256 << 20,
		LoginSize:    64 << 10,
		LoginTimeout: 30 * time.Second,
		WriteTimeout: 10 * time.Minute,
		Depth:        types.MaxDepth / 2,
	}
}

// TooManyConnections returns the refusal of a connection beyond limit.
func TooManyConnections(limit int) error {
	return types.Errorf(Overloaded, "",
		"The server already has %d connections. Use smaller connection pools, or raise --max-connections", limit)
}

// MessageTooLarge returns the refusal of a request of more than limit bytes.
func MessageTooLarge(limit int) error {
	return types.Errorf(types.InvalidRequest, "",
		"The request is larger than %d bytes. Send smaller batches, or raise --max-message-size", limit)
}

// LoginTooLarge returns the refusal of more than limit bytes from a stranger.
func LoginTooLarge(limit int) error {
	return types.Errorf(types.InvalidRequest, "",
		"A request before the login is larger than %d bytes. Shorten it, or raise --max-login-size", limit)
}

// LoginTooSlow returns the refusal of a client that did not log in within limit.
func LoginTooSlow(limit time.Duration) error {
	return types.Errorf(types.InvalidRequest, "",
		"The client did not log in within %v. Log in sooner, or raise --login-timeout", limit)
}

// TooDeep returns the refusal of a parameter that is nested beyond limit.
func TooDeep(limit int) error {
	return types.Errorf(types.InvalidRequest, "",
		"A parameter is nested more than %d deep. Flatten it, or raise --max-depth", limit)
}
