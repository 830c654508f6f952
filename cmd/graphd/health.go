package main

import (
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os"
	"time"

	"graphd/internal/bolt"
)

const healthTimeout = 3 * time.Second

type healthCommand struct {
	Bolt string `default:"${bolt}" placeholder:"ADDR" help:"Address of the server."`
}

// Run tries the handshake in the clear and then over TLS, as a server takes only one.
func (c *healthCommand) Run() error {
	err := c.probe(false)
	if err == nil || !errors.Is(err, os.ErrDeadlineExceeded) && c.probe(true) == nil {
		return nil
	}
	return fmt.Errorf("no Bolt server answers at %s: %w", c.Bolt, err)
}

func (c *healthCommand) probe(secure bool) error {
	conn, err := net.DialTimeout("tcp", c.Bolt, healthTimeout)
	if err != nil {
		return err
	}
	defer conn.Close()
	if err := conn.SetDeadline(time.Now().Add(healthTimeout)); err != nil {
		return err
	}
	if secure {
		// Nothing secret is sent, and a certificate seldom names the loopback address.
		return bolt.Probe(tls.Client(conn, &tls.Config{InsecureSkipVerify: true}))
	}
	return bolt.Probe(conn)
}
