package peer

import (
	"bufio"
	"bytes"
	"context"
	"crypto/tls"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"time"

	"graphd/internal/cluster"
)

const (
	dialTime = 2 * time.Second
	idleTime = 30 * time.Second
)

// ErrUnsent is in the error of a request that certainly was not acted on.
var ErrUnsent = errors.New("cannot reach it")

func dial(ctx context.Context, config *tls.Config, address string) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, dialTime)
	defer cancel()
	conn, err := (&tls.Dialer{Config: config}).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnsent, err)
	}
	return conn, nil
}

// hangUp closes without TLS's farewell, which would wait for a peer that does not read.
func hangUp(conn net.Conn) { _ = conn.(*tls.Conn).NetConn().Close() }

func newClient(config *tls.Config) *http.Client {
	return &http.Client{Transport: &http.Transport{
		DialTLSContext:     func(ctx context.Context, _, address string) (net.Conn, error) { return dial(ctx, config, address) },
		DisableCompression: true, MaxIdleConnsPerHost: 64, IdleConnTimeout: idleTime,
	}}
}

// refusal is another server's answer that it will not, or not yet.
type refusal struct {
	status int
	text   string
}

func (r *refusal) Error() string { return r.text }

func (r *refusal) Is(target error) bool {
	return target == cluster.ErrPending && r.status == http.StatusServiceUnavailable ||
		target == ErrUnsent && r.status == http.StatusMisdirectedRequest
}

func refusalOf(response *http.Response) error {
	text, _ := io.ReadAll(io.LimitReader(response.Body, maxRequest)) // the status says enough
	return &refusal{response.StatusCode, strings.TrimSpace(string(text))}
}

// call sends JSON to an endpoint, and reads its answer into out.
func call(ctx context.Context, client *http.Client, address, path string, in, out any) error {
	body, err := json.Marshal(in)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, "https://"+address+path, bytes.NewReader(body))
	if err != nil {
		return err
	}
	response, err := client.Do(request)
	if err != nil {
		return errors.Unwrap(err) // without the URL
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return refusalOf(response)
	}
	return json.NewDecoder(response.Body).Decode(out)
}

// ask is call with a short time-out.
func (s *Server) ask(address, path string, in, out any) error {
	ctx, cancel := context.WithTimeout(s.life, dialTime)
	defer cancel()
	return call(ctx, s.client, address, path, in, out)
}

// request returns one that only a given member will take.
func (s *Server) request(ctx context.Context, to cluster.ID, address, method, path string, detail []byte, body io.Reader) (*http.Request, error) {
	r, err := http.NewRequestWithContext(ctx, method, "https://"+address+path, body)
	if err == nil {
		r.Header.Set(clusterHeader, s.Cluster())
		r.Header.Set(fromHeader, s.ID().String())
		r.Header.Set(addressHeader, s.addresses.Load().Cluster)
		r.Header.Set(toHeader, to.String())
		r.Header.Set(detailHeader, base64.StdEncoding.EncodeToString(detail))
	}
	return r, err
}

func detailOf(r *http.Request) []byte {
	detail, _ := base64.StdEncoding.DecodeString(r.Header.Get(detailHeader)) // whoever reads it checks it
	return detail
}

// open returns a connection that the other side has taken over.
func (s *Server) open(ctx context.Context, to cluster.ID, address, path string, detail []byte) (net.Conn, error) {
	request, err := s.request(ctx, to, address, http.MethodPost, path, detail, nil)
	if err != nil {
		return nil, err
	}
	conn, err := dial(ctx, s.tls, address)
	if err != nil {
		return nil, err
	}
	defer context.AfterFunc(ctx, func() { hangUp(conn) })()
	var response *http.Response
	if err = errors.Join(conn.SetDeadline(time.Now().Add(dialTime)), request.Write(conn)); err == nil {
		response, err = http.ReadResponse(bufio.NewReader(oneByOne{conn}), request)
	}
	if err == nil && response.StatusCode != http.StatusSwitchingProtocols {
		err = refusalOf(response)
	}
	if err = errors.Join(err, conn.SetDeadline(time.Time{})); err != nil {
		hangUp(conn)
		return nil, err
	}
	return conn, nil
}

// oneByOne keeps a buffer from reading past the end of HTTP.
type oneByOne struct{ io.Reader }

func (r oneByOne) Read(p []byte) (int, error) { return r.Reader.Read(p[:min(len(p), 1)]) }
