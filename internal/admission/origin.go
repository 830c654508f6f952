package admission

import (
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"graphd/internal/types"
)

const wildcard = "*"

// OriginPolicy decides which web pages may reach the server through their visitor's browser.
// It holds the origins and host names that the operator has allowed; the zero value allows none.
//
// A page has two ways in. It can send a request across origins, which the browser marks
// with an Origin header. Or it can point its own DNS name at this machine (DNS rebinding)
// and appear to be of the same origin, which shows in the Host header.
type OriginPolicy struct {
	origins, hosts []string
	// Passwordless turns on the check of Host. With passwords, a page that
	// passes for the same origin has nothing to log in with.
	Passwordless bool
}

// NewOriginPolicy returns a policy that lets in the given origins, such as
// https://app.example, and host names. In either list * stands for all.
func NewOriginPolicy(origins, hosts []string) (OriginPolicy, error) {
	var p OriginPolicy
	for _, text := range origins {
		origin, ok := canonical(text)
		if !ok && text != wildcard {
			return OriginPolicy{}, fmt.Errorf("--allow-origin %q is not an origin: write it as https://app.example or http://localhost:3000", text)
		}
		p.origins = append(p.origins, origin)
	}
	for _, host := range hosts {
		p.hosts = append(p.hosts, Hostname(host))
	}
	return p, nil
}

// canonical returns an origin as a browser writes it.
func canonical(text string) (string, bool) {
	u, err := url.Parse(strings.ToLower(text))
	if err != nil || u.Scheme == "" || u.Host == "" || strings.Contains(u.Host, wildcard) ||
		u.User != nil || strings.Trim(u.Path, "/")+u.RawQuery+u.Fragment != "" {
		return text, false
	}
	defaultPort := map[string]string{"http": ":80", "https": ":443"}[u.Scheme]
	return u.Scheme + "://" + strings.TrimSuffix(u.Host, defaultPort), true
}

// Hostname returns the host of host[:port], in lower case and without brackets.
func Hostname(hostPort string) string {
	return strings.ToLower((&url.URL{Host: hostPort}).Hostname())
}

// Check returns an error for a request that must be refused.
func (p OriginPolicy) Check(r *http.Request) error {
	host := Hostname(r.Host)
	if p.Passwordless && !p.trusts(host) {
		return types.Errorf(types.Forbidden, "",
			"A server without a password does not answer to the name %q. Set a password, or add the name with --allow-host", host)
	}
	for _, origin := range r.Header.Values("Origin") {
		if !p.admits(origin, r.Host) {
			return types.Errorf(types.Forbidden, "",
				"Pages from %q may not use this server. Let them in with --allow-origin", origin)
		}
	}
	return nil
}

// trusts reports whether host is a name that a stranger's DNS cannot supply.
// Names without a dot are those of containers and of the local network.
func (p OriginPolicy) trusts(host string) bool {
	if _, err := netip.ParseAddr(host); err == nil {
		return true
	}
	return !strings.Contains(host, ".") || strings.HasSuffix(host, ".localhost") || listed(p.hosts, host)
}

func (p OriginPolicy) admits(origin, hostPort string) bool {
	origin, ok := canonical(origin)
	if listed(p.origins, origin) {
		return true
	}
	// Some WebSocket libraries name the server itself as their origin. Without a
	// port, the same text could also be a site on this host's other default port.
	_, originHost, _ := strings.Cut(origin, "://")
	host := Hostname(hostPort)
	return ok && strings.EqualFold(originHost, hostPort) && (&url.URL{Host: hostPort}).Port() != "" && p.trusts(host)
}

func listed(list []string, item string) bool {
	return slices.Contains(list, item) || slices.Contains(list, wildcard)
}
