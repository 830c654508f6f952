package peer

import (
	"crypto/tls"
	"errors"
	"net"
	"net/http/httptest"
	"strings"
	"testing"

	"go.uber.org/zap"

	"graphd/internal/cluster"
)

// listening returns a member of a cluster, and an address of it.
func listening(t *testing.T, clusterID, secret string) (*Server, string) {
	s, err := Listen(Config{Listen: "127.0.0.1:0", Secret: []byte(secret), DataDir: t.TempDir(), Logger: zap.NewNop()})
	if err != nil {
		t.Fatal(err)
	}
	front := httptest.NewUnstartedServer(s.routes())
	front.TLS, front.Config.ErrorLog = s.tls, s.http.ErrorLog
	front.StartTLS()
	t.Cleanup(func() {
		if err := s.Close(); err != nil {
			t.Error(err)
		}
		front.Close()
	})
	if s.own.Store(&ownData{}); s.Adopt(clusterID, "") != nil {
		t.Fatal("it has a cluster already")
	}
	return s, front.Listener.Addr().String()
}

func TestOnlyAMemberCanSendMessages(t *testing.T) {
	target, address := listening(t, "ours", "right")
	for _, c := range []struct {
		cluster, secret string
		to              cluster.ID
		want            string
	}{
		{"ours", "right", target.ID(), ""},
		{"ours", "wrong", target.ID(), "another --cluster-secret-file"},
		{"theirs", "right", target.ID(), "another cluster"},
		{"ours", "right", target.ID() + 1, "another member has its address"},
	} {
		sender, _ := listening(t, c.cluster, c.secret)
		conn, err := sender.open(t.Context(), c.to, address, "/v1/messages", nil)
		if err == nil {
			hangUp(conn)
		}
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

// A stranger does not care whom it talks to, so the refusal must be the listener's own.
func TestTheListenerChecksTheSecretItself(t *testing.T) {
	_, address := listening(t, "ours", "right")
	wrong, err := secure([]byte("wrong"))
	if err != nil {
		t.Fatal(err)
	}
	for _, certificates := range [][]tls.Certificate{wrong.Certificates, nil} {
		client := newClient(&tls.Config{InsecureSkipVerify: true, Certificates: certificates})
		err := call(t.Context(), client, address, "/v1/hello", struct{}{}, &hello{})
		if _, answered := errors.AsType[*refusal](err); err == nil || answered {
			t.Errorf("a stranger got as far as HTTP: %v", err)
		}
	}
}

func TestAnUnresolvedNameDoesNotStopTheStart(t *testing.T) {
	// The resolver rejects such a name without asking anybody.
	s, err := Listen(Config{Listen: net.JoinHostPort("not..yet", "1"), Secret: []byte("s"), DataDir: t.TempDir(), Logger: zap.NewNop()})
	if err != nil {
		t.Fatal(err)
	}
	if err := s.Close(); err != nil {
		t.Error(err)
	}
}
