package server_test

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j"
	"github.com/neo4j/neo4j-go-driver/v5/neo4j/config"

	"graphd/internal/bolt"
	"graphd/internal/server"
	"graphd/internal/servertest"
)

// writeCertificate puts a new key and its certificate in file, and returns a
// client's configuration that trusts only that one.
func writeCertificate(t *testing.T, file string) *tls.Config {
	public, private, err1 := ed25519.GenerateKey(nil)
	template := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}}
	certificate, err2 := x509.CreateCertificate(rand.Reader, template, template, public, private)
	key, err3 := x509.MarshalPKCS8PrivateKey(private)
	text := append(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})...)
	if err := errors.Join(err1, err2, err3, os.WriteFile(file, text, 0o600)); err != nil {
		t.Fatal(err)
	}
	trust := &tls.Config{RootCAs: x509.NewCertPool()}
	trust.RootCAs.AppendCertsFromPEM(text)
	return trust
}

// secureClients tries each kind of client on a new connection.
func secureClients(t *testing.T, s *servertest.Server, trust *tls.Config) map[string]error {
	errs := map[string]error{}
	for _, scheme := range []string{"bolt+s", "neo4j+s"} {
		driver, err := neo4j.NewDriverWithContext(scheme+"://"+s.BoltAddr, neo4j.NoAuth(), func(c *config.Config) { c.TlsConfig = trust.Clone() })
		if err != nil {
			t.Fatal(err)
		}
		if errs[scheme] = driver.VerifyConnectivity(t.Context()); errs[scheme] == nil {
			// The query is slow enough to be watched, which must leave TLS in order.
			_, errs[scheme] = neo4j.ExecuteQuery(t.Context(), driver, "UNWIND range(1, 1000000) AS x RETURN sum(x % 7)", nil, neo4j.EagerResultTransformer)
		}
		_ = driver.Close(t.Context())
	}
	client := &http.Client{Transport: &http.Transport{TLSClientConfig: trust.Clone()}}
	defer client.CloseIdleConnections()
	response, err := client.Get(s.URL() + "/readyz")
	if errs["https"] = err; err == nil {
		_ = response.Body.Close()
	}
	ws, _, err := websocket.Dial(t.Context(), "wss://"+s.BoltAddr, &websocket.DialOptions{HTTPClient: client})
	if errs["wss"] = err; err == nil {
		errs["wss"] = bolt.Probe(websocket.NetConn(t.Context(), ws, websocket.MessageBinary))
		_ = ws.CloseNow()
	}
	return errs
}

func TestTLS(t *testing.T) {
	file := filepath.Join(t.TempDir(), "server.pem")
	old := writeCertificate(t, file)
	s := servertest.Start(t, servertest.WithHTTP(), func(c *server.Config) { c.TLSCert, c.TLSKey = file, file })
	check := func(when string, trust *tls.Config, works bool) {
		for client, err := range secureClients(t, s, trust) {
			if (err == nil) != works {
				t.Errorf("%s, %s: got %v", when, client, err)
			}
		}
	}
	check("at the start", old, true)
	if s.Driver().VerifyConnectivity(t.Context()) == nil {
		t.Error("a client without TLS got in")
	}

	renewed := writeCertificate(t, file)
	if err := s.Reload(); err != nil {
		t.Fatal(err)
	}
	check("trusting the replaced certificate", old, false)

	if err := os.WriteFile(file, []byte("half written"), 0o600); err != nil || s.Reload() == nil {
		t.Fatalf("a broken certificate was not reported (%v)", err)
	}
	check("after a good reload and a failed one", renewed, true)
}
