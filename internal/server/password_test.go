package server

import (
	"fmt"
	"net"
	"strings"
	"testing"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"go.uber.org/zap"
	"go.uber.org/zap/zaptest/observer"

	"graphd/internal/admission"
)

// exposed listens on loopback, but says that it listens on all addresses.
type exposed struct{ net.Listener }

func (e exposed) Addr() net.Addr {
	return &net.TCPAddr{IP: net.IPv4zero, Port: e.Listener.Addr().(*net.TCPAddr).Port}
}

// startExposed starts a server without NEO4J_AUTH, and returns the passwords that it showed.
func startExposed(t *testing.T, dataDir string, logger *zap.Logger) (s *Server, shown []string) {
	config := Config{Bolt: "127.0.0.1:0", Limits: admission.DefaultLimits()}
	config.Engine.DataDir = dataDir
	config.ShowPassword = func(_, password string) { shown = append(shown, password) }
	bound, err := bind(config)
	if err != nil {
		t.Fatal(err)
	}
	bound.bolt.Listener = exposed{bound.bolt.Listener}
	s = &Server{logger: logger}
	t.Cleanup(func() { _ = s.Close() })
	if err := s.serve(config, bound, admission.OriginPolicy{}); err != nil {
		t.Fatal(err)
	}
	return s, shown
}

func canQuery(t *testing.T, s *Server, token neo4j.AuthToken) bool {
	driver, err := neo4j.NewDriverWithContext("bolt://"+s.BoltAddr, token)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = driver.Close(t.Context()) }()
	_, err = neo4j.ExecuteQuery(t.Context(), driver, "CREATE ()", nil, neo4j.EagerResultTransformer)
	return err == nil
}

func TestExposedServerMakesUpAPasswordOnce(t *testing.T) {
	core, log := observer.New(zap.DebugLevel)
	dataDir := t.TempDir()
	s, shown := startExposed(t, dataDir, zap.New(core))
	if len(shown) != 1 || len(shown[0]) < 16 {
		t.Fatalf("it showed %q", shown)
	}
	password := shown[0]
	if canQuery(t, s, neo4j.NoAuth()) || canQuery(t, s, neo4j.BasicAuth("neo4j", "", "")) {
		t.Error("a client without the password got in")
	}
	if !canQuery(t, s, neo4j.BasicAuth("neo4j", password, "")) {
		t.Error("the password was refused")
	}
	if err := s.Close(); err != nil {
		t.Fatal(err)
	}
	if s, shown = startExposed(t, dataDir, zap.New(core)); shown != nil || !canQuery(t, s, neo4j.BasicAuth("neo4j", password, "")) {
		t.Errorf("after a restart it showed %q, or refused the password", shown)
	}
	if log.Filter(func(e observer.LoggedEntry) bool { return strings.Contains(fmt.Sprint(e), password) }).Len() > 0 {
		t.Error("the password is in the log")
	}
}
