//go:build compat

package compat

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// outcome is what page/page.test.mjs found.
type outcome struct {
	Text, Code       string
	Echoed           bool
	Sum              int
	Failure, Message string // the driver's error, if the queries did not run
}

func TestPageInChromium(t *testing.T) {
	t.Parallel()
	// Two ports of one host are two origins.
	allowed, stranger := servePage(t), servePage(t)
	addr := startServer(t, "--allow-origin", allowed.origin)

	onBothSchemes(t, addr, func(t *testing.T, uri string) {
		want := outcome{Text: "å日本😀", Code: "Neo.ClientError.Statement.ArithmeticError", Echoed: true, Sum: 50005000}
		if got := allowed.open(t, uri); got != want {
			t.Errorf("got %+v, want %+v", got, want)
		}
	})
	t.Run("another origin", func(t *testing.T) {
		if *onNeo4j {
			t.Skip("Neo4j lets every origin in")
		}
		got := stranger.open(t, "bolt://"+addr)
		if got.Failure != "ServiceUnavailable" || !strings.Contains(got.Message, "WebSocket connection failure") {
			t.Errorf("got %+v, want a failed WebSocket connection", got)
		}
		visits := execute(t, connect(t, "bolt://"+addr, password), "MATCH (v:Visit) RETURN DISTINCT v.from", nil).Records
		if len(visits) != 1 || visits[0].Values[0] != allowed.origin {
			t.Errorf("the visits are from %s, want only %s", asJSON(t, visits), allowed.origin)
		}
	})
}

// page is a web server for the folder of that name. One browser at a time may open it.
type page struct {
	origin   string
	outcomes chan outcome
}

func servePage(t *testing.T) *page {
	p := &page{outcomes: make(chan outcome, 1)}
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServer(http.Dir("page")))
	mux.Handle("GET /neo4j-web.esm.min.js", http.FileServer(http.Dir(inProject(t, "node_modules/neo4j-driver/lib/browser"))))
	mux.HandleFunc("POST /outcome", func(_ http.ResponseWriter, r *http.Request) {
		var got outcome
		if err := json.NewDecoder(r.Body).Decode(&got); err != nil {
			t.Error(err)
		}
		p.outcomes <- got
	})
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	p.origin = server.URL
	return p
}

// open loads the page in a new browser and has it query the server at uri.
func (p *page) open(t *testing.T, uri string) outcome {
	t.Helper()
	ctx, quit := context.WithTimeout(t.Context(), clientTimeout)
	defer quit()
	var log bytes.Buffer
	login := url.Values{"uri": {uri}, "user": {user}, "password": {password}}
	browser := chromium(ctx, t.TempDir(), p.origin+"/?"+login.Encode())
	browser.Stderr = &log
	var err error
	ended := make(chan struct{})
	go func() {
		err = browser.Run()
		close(ended)
	}()
	select {
	case got := <-p.outcomes:
		quit()
		<-ended
		return got
	case <-ended:
		t.Fatalf("the page gave no outcome (CHROMIUM names the browser): %v\n%s", err, &log)
		return outcome{}
	}
}

// chromium prepares a headless browser that can reach nothing but loopback.
func chromium(ctx context.Context, profile, address string) *exec.Cmd {
	args := []string{
		"--headless", "--disable-gpu", "--no-first-run", "--enable-logging=stderr", "--user-data-dir=" + profile,
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
		"--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium refuses to run as root otherwise
	}
	cmd := exec.CommandContext(ctx, cmp.Or(os.Getenv("CHROMIUM"), "chromium"), append(args, address)...)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) } // lets it end its own children
	cmd.WaitDelay = 30 * time.Second
	return cmd
}
