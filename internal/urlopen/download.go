package urlopen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
)

const (
	maxRedirects = 10
	// patience bounds a host's silence, or it could hold a query's locks for ever.
	patience = 2 * time.Minute
)

var errSilent = fmt.Errorf("the host has sent nothing for %v", patience)

// transport keeps no connection, so that a download leaves nothing behind.
var transport = &http.Transport{Proxy: http.ProxyFromEnvironment, DisableKeepAlives: true, MaxResponseHeaderBytes: 1 << 20}

var defaultPorts = map[string]string{"http": "80", "https": "443"}

// Host allows the URLs of one host. An empty scheme or port allows any.
type Host struct{ scheme, name, port string }

// UnmarshalText reads HOST, HOST:PORT, or either after http:// or https://. A scheme
// without a port stands for its own port.
func (h *Host) UnmarshalText(text []byte) error {
	address := string(text)
	if !strings.Contains(address, "://") {
		address = "//" + address
	}
	u, err := url.Parse(strings.TrimSuffix(address, "/"))
	if err != nil || u.Hostname() == "" || u.Path != "" || u.RawQuery != "" || u.User != nil ||
		strings.Contains(u.Host, "*") || u.Scheme != "" && defaultPorts[u.Scheme] == "" {
		return fmt.Errorf("%q is not one host: write it as example.org, example.org:8080 or https://example.org", text)
	}
	*h = hostOf(u)
	return nil
}

func hostOf(u *url.URL) Host {
	return Host{u.Scheme, strings.ToLower(u.Hostname()), cmp.Or(u.Port(), defaultPorts[u.Scheme])}
}

func (h Host) String() string {
	text := h.name
	if strings.Contains(text, ":") {
		text = "[" + text + "]"
	}
	if h.port != "" {
		text += ":" + h.port
	}
	if h.scheme != "" {
		text = h.scheme + "://" + text
	}
	return text
}

func (p Policy) check(u *url.URL) error {
	asked := hostOf(u)
	if slices.ContainsFunc(p.Hosts, func(h Host) bool {
		return h.name == asked.name && cmp.Or(h.port, asked.port) == asked.port && cmp.Or(h.scheme, asked.scheme) == asked.scheme
	}) {
		return nil
	}
	return fmt.Errorf("the host %s is not allowed; start graphd with --allow-url %[1]s", u.Host)
}

func (p Policy) checkRedirect(next *http.Request, earlier []*http.Request) error {
	if len(earlier) > maxRedirects {
		return fmt.Errorf("it redirects more than %d times", maxRedirects)
	}
	next.Header.Del("Referer") // the first URL's query may be a secret
	if err := p.check(next.URL); err != nil {
		return fmt.Errorf("it redirects, and %w", err)
	}
	return nil
}

// body is a download in progress.
type body struct {
	io.ReadCloser
	cancel  context.CancelCauseFunc
	silence *time.Timer // runs only while the host is awaited
}

func (p Policy) download(u *url.URL, done <-chan struct{}) (io.ReadCloser, error) {
	if err := p.check(u); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		select {
		case <-done:
			cancel(nil)
		case <-ctx.Done():
		}
	}()
	b := &body{cancel: cancel, silence: time.AfterFunc(patience, func() { cancel(errSilent) })}
	defer b.silence.Stop()
	var err error
	if b.ReadCloser, err = p.get(ctx, u); err != nil {
		cancel(nil)
		return nil, err
	}
	return b, nil
}

func (p Policy) get(ctx context.Context, u *url.URL) (io.ReadCloser, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, u.String(), nil)
	if err != nil {
		return nil, errors.New("the URL is malformed")
	}
	request.Header.Set("User-Agent", "graphd")
	client := http.Client{Transport: transport, CheckRedirect: p.checkRedirect}
	response, err := client.Do(request)
	if err != nil {
		return nil, cmp.Or(errors.Unwrap(err), err) // without the URL, which the caller names
	}
	if response.StatusCode != http.StatusOK {
		return nil, errors.Join(fmt.Errorf("the host answered %s", response.Status), response.Body.Close())
	}
	return response.Body, nil
}

func (b *body) Read(buf []byte) (int, error) {
	b.silence.Reset(patience)
	defer b.silence.Stop()
	return b.ReadCloser.Read(buf)
}

func (b *body) Close() error {
	defer b.cancel(nil)
	return b.ReadCloser.Close()
}
