package urlopen

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
)

// content returns what a URL holds, or the error.
func content(p Policy, address string) string {
	r, err := p.Open(address, nil)
	if err != nil {
		return err.Error()
	}
	defer r.Close()
	text, err := io.ReadAll(r)
	if err != nil {
		return err.Error()
	}
	return r.Name + " holds " + string(text)
}

func allowing(t *testing.T, host string) Policy {
	var h Host
	if err := h.UnmarshalText([]byte(host)); err != nil {
		t.Fatal(err)
	}
	return Policy{Hosts: []Host{h}}
}

func TestHostsMatchExactly(t *testing.T) {
	for _, c := range []struct {
		host, address string
		allowed       bool
	}{
		{"a.example", "https://A.example:8443/x", true},
		{"a.example", "https://a.example.b.example/x", false},
		{"a.example", "https://sub.a.example/x", false},
		{"a.example", "https://a.example@b.example/x", false},
		{"a.example:443", "https://a.example/x", true},
		{"a.example:443", "http://a.example/x", false},
		{"https://a.example/", "https://a.example/x", true},
		{"https://a.example", "http://a.example:443/x", false},
		{"[::1]:80", "http://[::1]/x", true},
	} {
		u, _ := url.Parse(c.address)
		if err := allowing(t, c.host).check(u); (err == nil) != c.allowed {
			t.Errorf("%s under %s: got %v", c.address, c.host, err)
		}
	}
	for _, bad := range []string{"", "*", "*.example", "a.example/data", "ftp://a.example", "u@a.example"} {
		if err := new(Host).UnmarshalText([]byte(bad)); err == nil {
			t.Errorf("%q was taken for a host", bad)
		}
	}
}

func TestDownloads(t *testing.T) {
	var visits atomic.Int32
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { visits.Add(1) }))
	defer other.Close()
	mux := http.NewServeMux()
	mux.HandleFunc("/data", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "rows") })
	mux.Handle("/moved", http.RedirectHandler("/data", http.StatusFound))
	mux.Handle("/loop", http.RedirectHandler("/loop", http.StatusFound))
	mux.Handle("/away", http.RedirectHandler(other.URL, http.StatusFound))
	host := httptest.NewServer(mux)
	defer host.Close()
	withLogin := strings.Replace(host.URL, "//", "//user:secret@", 1)
	for address, want := range map[string]string{
		withLogin + "/data": "/data holds rows",
		host.URL + "/moved": "holds rows",
		host.URL + "/loop":  "more than 10 times",
		withLogin + "/gone": "404 Not Found",
		host.URL + "/away":  "it redirects, and the host " + other.Listener.Addr().String() + " is not allowed; start graphd with --allow-url",
		other.URL:           "--allow-url",
	} {
		if got := content(allowing(t, host.URL), address); !strings.Contains(got, want) || strings.Contains(got, "secret") {
			t.Errorf("%s: got %s, want %s", address, got, want)
		}
	}
	if got := content(Policy{}, other.URL); !strings.Contains(got, "--allow-url") || visits.Load() > 0 {
		t.Errorf("got %s, and %d requests to a host that is not allowed", got, visits.Load())
	}
}
