package admission

import (
	"net/http"
	"strings"
	"testing"
)

func TestCheck(t *testing.T) {
	app := []string{"HTTPS://App.Example:443/"}
	tests := []struct {
		name           string
		origins, hosts []string
		password       bool
		host, origin   string
		refusal        string
	}{
		{name: "a program", host: "127.0.0.1:7474"},
		{name: "IPv6", host: "[::1]:7474"},
		{name: "a container's name", host: "graphd:7474"},
		{name: "below localhost", host: "db.localhost:7474"},
		{name: "the server as its own origin", host: "localhost:7687", origin: "http://localhost:7687"},
		{name: "another site", host: "localhost:7474", origin: "https://other.example", refusal: "--allow-origin"},
		{name: "another port", host: "localhost:7474", origin: "http://localhost:3000", refusal: "--allow-origin"},
		{name: "a sandboxed page", host: "localhost:7474", origin: "null", refusal: "--allow-origin"},
		{name: "a password changes nothing", password: true, host: "localhost:7474", origin: "https://other.example", refusal: "--allow-origin"},
		{name: "an allowed site", origins: app, host: "localhost:7474", origin: "https://app.example"},
		{name: "its other scheme", origins: app, host: "localhost:7474", origin: "http://app.example", refusal: "--allow-origin"},
		{name: "a longer name", origins: app, host: "localhost:7474", origin: "https://app.example.other.example", refusal: "--allow-origin"},
		{name: "all sites", origins: []string{"*"}, host: "localhost:7474", origin: "null"},
		{name: "a rebound name", host: "other.example:7474", refusal: "--allow-host"},
		{name: "a rebound name with a password", password: true, host: "other.example:7474", origin: "http://other.example:7474", refusal: "--allow-origin"},
		{name: "an allowed name", hosts: []string{"DB.example:7687"}, host: "db.example:7474"},
		{name: "any name with a password", password: true, host: "db.example:7474"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			policy, err := NewOriginPolicy(test.origins, test.hosts)
			if err != nil {
				t.Fatal(err)
			}
			policy.Passwordless = !test.password
			r := &http.Request{Host: test.host, Header: http.Header{}}
			if test.origin != "" {
				r.Header.Set("Origin", test.origin)
			}
			err = policy.Check(r)
			if (err == nil) != (test.refusal == "") || err != nil && !strings.Contains(err.Error(), test.refusal) {
				t.Errorf("got %v, want refusal %q", err, test.refusal)
			}
		})
	}
}

func TestMalformedOrigins(t *testing.T) {
	for _, text := range []string{"", "app.example", "localhost:3000", "https://app.example/page", "https://*.example"} {
		if _, err := NewOriginPolicy([]string{text}, nil); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
