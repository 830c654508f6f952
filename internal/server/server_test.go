package server_test

import (
	"fmt"
	"net"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"graphd/internal/server"
	"graphd/internal/servertest"
)

func TestStartUpErrorsSayWhatToDo(t *testing.T) {
	taken := servertest.Start(t).BoltAddr
	for advice, option := range map[string]servertest.Option{
		"with --bolt":           func(c *server.Config) { c.Bolt = taken },
		"--http off":            func(c *server.Config) { c.HTTP = taken },
		"write it as host:port": func(c *server.Config) { c.Bolt = "7687" },
		"--advertised-address":  func(c *server.Config) { c.Advertised = "db.example" },
		"--allow-origin":        func(c *server.Config) { c.AllowOrigins = []string{"app.example"} },
		"both --tls-cert":       func(c *server.Config) { c.TLSKey = "key.pem" },
		"must name a PEM":       func(c *server.Config) { c.TLSCert, c.TLSKey = "missing.pem", "missing.pem" },
		"user/password":         func(c *server.Config) { c.Auth = "nonsense" },
	} {
		if _, err := servertest.New(servertest.WithHTTP(), option); err == nil || !strings.Contains(err.Error(), advice) {
			t.Errorf("got %v, want %q", err, advice)
		}
	}
}

func TestFailedStartFreesThePorts(t *testing.T) {
	first := servertest.Start(t, servertest.WithHTTP())
	if err := first.Close(); err != nil {
		t.Fatal(err)
	}
	samePorts := func(c *server.Config) { c.Bolt, c.HTTP = first.BoltAddr, first.HTTPAddr }
	if _, err := servertest.New(samePorts, func(c *server.Config) { c.Auth = "nonsense" }); err == nil {
		t.Fatal("a malformed NEO4J_AUTH was accepted")
	}
	for _, address := range []string{first.BoltAddr, first.HTTPAddr} {
		if conn, err := net.Dial("tcp", address); err == nil {
			_ = conn.Close()
			t.Errorf("%s is still open", address)
		}
	}
}

func TestLogsWhatTestcontainersWaitsFor(t *testing.T) {
	core, log := observer.New(zap.InfoLevel)
	s := servertest.Start(t, servertest.WithHTTP(), func(c *server.Config) { c.Logger = zap.New(core) })
	for _, line := range []string{"Bolt enabled on " + s.BoltAddr + ".", "Remote interface available at http://" + s.HTTPAddr + "/", "Started."} {
		if found := log.FilterMessage(line).All(); len(found) != 1 || len(found[0].Context) > 0 {
			t.Errorf("got %v, want %q once and bare", found, line)
		}
	}
}

func TestAdvertisedAddress(t *testing.T) {
	s := servertest.Start(t, func(c *server.Config) { c.Advertised = "db.example:1234" })
	result, err := neo4j.ExecuteQuery(t.Context(), s.Driver(), "CALL dbms.routing.getRoutingTable({})", nil, neo4j.EagerResultTransformer)
	if err != nil {
		t.Fatal(err)
	}
	if table := fmt.Sprint(result.Records[0].Values); strings.Count(table, "db.example:1234") != 3 {
		t.Errorf("got %s", table)
	}
}
