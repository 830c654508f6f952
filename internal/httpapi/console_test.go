package httpapi_test

import (
	"strings"
	"testing"

	"graphd/internal/servertest"
)

func TestOnlyBrowsersGetTheConsole(t *testing.T) {
	c := start(t, servertest.WithAuth("neo4j", "password"))
	for accept, want := range map[string]string{
		"text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8": "text/html",
		"text/html":                         "text/html",
		"":                                  "application/json",
		"*/*":                               "application/json",
		"application/json, text/html":       "application/json",
		"text/html;q=0.5, application/json": "application/json",
		"text/html;q=0":                     "application/json",
		"text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2": "application/json",
	} {
		header := c.do("GET", "/", "", "Accept", accept).is(200).header
		if got := header.Get("Content-Type"); !strings.HasPrefix(got, want) {
			t.Errorf("Accept: %s gave %s", accept, got)
		}
		if got := header.Get("Content-Security-Policy"); strings.HasPrefix(got, "default-src 'none'") != (want == "text/html") {
			t.Errorf("Accept: %s gave the policy %q", accept, got)
		}
	}
	c.do("GET", "/browser/", "", "Accept", "text/html").is(200, "console/main.mjs")
}

func TestConsoleFiles(t *testing.T) {
	c := start(t, servertest.WithAuth("neo4j", "password"))
	header := c.do("GET", "/console/api/client.mjs", "").is(200, "export class Client").header
	if got := header.Get("Content-Type"); got != "text/javascript; charset=utf-8" {
		t.Errorf("a module is served as %s", got)
	}
	c.do("GET", "/console/api/client.mjs", "", "If-None-Match", header.Get("ETag")).is(304)
	c.do("GET", "/console/metro.cypher", "").is(200, "Lighthouse")
	for _, path := range []string{"", "api", "api/", "index.html", "missing.mjs", "..%2Fconsole.go"} {
		c.do("GET", "/console/"+path, "").is(404)
	}
}
