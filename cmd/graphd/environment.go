package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	neo4jPrefix  = "NEO4J_"
	authVariable = "NEO4J_AUTH"
)

// environment is the process's variables, while those of Neo4j's image are turned into graphd's.
type environment struct {
	vars     map[string]string
	settings map[string]string // the variable that holds each of Neo4j's settings that is not yet used
	set      map[string]string // graphd's variables that are to change
	warnings []string          // they name no value, which may be a secret
}

// adopted is what came of reading Neo4j's variables. It concerns only the server.
type adopted struct {
	warnings []string
	err      error
}

// adoptEnvironment gives the process the GRAPHD_ variables that its NEO4J_ ones stand for.
func adoptEnvironment() adopted {
	e, err := readEnvironment(os.Environ())
	for name, value := range e.set {
		err = errors.Join(err, os.Setenv(name, value))
	}
	return adopted{e.warnings, err}
}

// needless are the variables that are meant for clients, or that ask for nothing.
var needless = strings.Fields(`AUTH AUTH_FILE AUTH_PATH URI URL ADDRESS USER USERNAME PASSWORD DATABASE CYPHER_SHELL_HISTORY HOME
	ACCEPT_LICENSE_AGREEMENT PLUGINS`)

func readEnvironment(environ []string) (*environment, error) {
	e := &environment{vars: map[string]string{}, settings: map[string]string{}, set: map[string]string{}}
	for _, entry := range environ {
		name, value, _ := strings.Cut(entry, "=")
		e.vars[name] = value
		if rest, ok := strings.CutPrefix(name, neo4jPrefix); ok && value != "" && !slices.Contains(needless, rest) && !isServiceLink(rest) {
			e.settings[strings.NewReplacer("__", "_", "_", ".").Replace(rest)] = name
		}
	}
	err := e.adoptAuth()
	e.adoptAddresses()
	e.adoptImageFolders()
	e.adopt("DATA", asIs, "server.directories.data", "dbms.directories.data")
	e.adopt("IMPORT_DIR", asIs, "server.directories.import", "dbms.directories.import")
	e.adoptExport()
	e.adopt("QUERY_TIMEOUT", asDuration, "db.transaction.timeout", "dbms.transaction.timeout")
	e.adopt("SLOW_QUERY", asDuration, "db.logs.query.threshold", "dbms.logs.query.threshold")
	e.adopt("ALLOW_ORIGIN", asIs, "dbms.security.http_access_control_allow_origin")
	e.adopt("EDITION", asEdition, "EDITION")
	e.adopt("DEFAULT_LANGUAGE", asLanguage, "db.query.default_language")
	e.checkPlugins()
	for _, setting := range slices.Sorted(maps.Keys(e.settings)) {
		if strings.Contains(setting, ".memory.") {
			e.warn("%s is ignored: --max-memory is graphd's one limit, and must hold the whole graph", e.settings[setting])
		} else {
			e.warn("%s is ignored: graphd has no such setting", e.settings[setting])
		}
	}
	return e, err
}

// isServiceLink reports whether Kubernetes made the variable, for a service named neo4j.
func isServiceLink(rest string) bool {
	return strings.HasPrefix(rest, "PORT") || strings.HasPrefix(rest, "SERVICE_")
}

func (e *environment) warn(format string, args ...any) {
	e.warnings = append(e.warnings, fmt.Sprintf(format, args...))
}

// take uses up a setting, which may have several names, the newest first.
func (e *environment) take(names ...string) (variable, value string) {
	for _, name := range names {
		variable = cmp.Or(variable, e.settings[name])
		delete(e.settings, name)
	}
	return variable, e.vars[variable]
}

// adopt sets GRAPHD_<flag> from a setting.
func (e *environment) adopt(flag string, convert func(string) (string, error), names ...string) {
	variable, value := e.take(names...)
	if variable == "" {
		return
	}
	if value, err := convert(value); err != nil {
		e.warn("%s is ignored: %v", variable, err)
	} else {
		e.offer(flag, value)
	}
}

// offer sets GRAPHD_<flag>, unless the user has.
func (e *environment) offer(flag, value string) {
	name := "GRAPHD_" + flag
	if own, given := e.vars[name]; !given || e.inImage() && own != "" && own == imagePresets[name] {
		e.set[name] = value
	}
}

func (e *environment) adoptAuth() error {
	for _, variable := range []string{"NEO4J_AUTH_PATH", "NEO4J_AUTH_FILE"} {
		if path := e.vars[variable]; path != "" {
			text, err := os.ReadFile(path)
			login := strings.TrimRight(string(text), "\r\n")
			if err != nil || login == "" {
				return fmt.Errorf("%s must name a file that holds user/password: %w", variable, cmp.Or(err, errors.New(path+" is empty")))
			}
			e.set[authVariable] = login
		}
	}
	if variable, enabled := e.take("dbms.security.auth_enabled"); strings.EqualFold(enabled, "false") {
		if login := cmp.Or(e.set[authVariable], e.vars[authVariable]); login == "" || login == "none" {
			e.set[authVariable] = "none"
		} else {
			e.warn("%s is ignored, as %s gives a password", variable, authVariable)
		}
	}
	return nil
}

// adoptAddresses follows Neo4j's rule that an address may leave its host or its port to a default.
func (e *environment) adoptAddresses() {
	_, host := e.take("server.default_listen_address", "dbms.default_listen_address", "dbms.connectors.default_listen_address")
	for _, connector := range []struct{ name, port string }{{"bolt", "7687"}, {"http", "7474"}} {
		flag := strings.ToUpper(connector.name)
		_, address := e.take("server."+connector.name+".listen_address", "dbms.connector."+connector.name+".listen_address")
		if address != "" || host != "" {
			usualHost, _, _ := net.SplitHostPort(e.vars["GRAPHD_"+flag])
			e.offer(flag, completeAddress(address, cmp.Or(host, usualHost, "127.0.0.1"), connector.port))
		}
	}
	if _, enabled := e.take("server.http.enabled", "dbms.connector.http.enabled"); strings.EqualFold(enabled, "false") {
		e.offer("HTTP", "off")
	}
	_, host = e.take("server.default_advertised_address", "dbms.default_advertised_address", "dbms.connectors.default_advertised_address")
	if _, address := e.take("server.bolt.advertised_address", "dbms.connector.bolt.advertised_address"); address != "" || host != "" {
		_, port, _ := net.SplitHostPort(cmp.Or(e.set["GRAPHD_BOLT"], e.vars["GRAPHD_BOLT"]))
		e.offer("ADVERTISED_ADDRESS", completeAddress(address, cmp.Or(host, "localhost"), cmp.Or(port, "7687")))
	}
}

func completeAddress(address, defaultHost, defaultPort string) string {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		host = address
	}
	return net.JoinHostPort(strings.Trim(cmp.Or(host, defaultHost), "[]"), cmp.Or(port, defaultPort))
}

func (e *environment) checkPlugins() {
	for _, variable := range []string{"NEO4J_PLUGINS", "NEO4JLABS_PLUGINS"} {
		for _, plugin := range strings.FieldsFunc(e.vars[variable], func(r rune) bool { return strings.ContainsRune(`[]"', \`, r) }) {
			if !slices.Contains([]string{"apoc", "apoc-core", "graph-data-science"}, plugin) {
				e.warn("%s names %q, which graphd does not have", variable, plugin)
			}
		}
	}
}

func asIs(value string) (string, error) { return value, nil }

func asLanguage(value string) (string, error) {
	if version, _ := strings.CutPrefix(strings.ToUpper(value), "CYPHER_"); version == "5" || version == "25" {
		return version, nil
	}
	return "", errors.New("it must be CYPHER_5 or CYPHER_25")
}

func asEdition(value string) (string, error) {
	if value != "community" && value != "enterprise" {
		return "", errors.New("it must be community or enterprise")
	}
	return value, nil
}

// asDuration also takes Neo4j's days, and its bare number of seconds.
func asDuration(value string) (string, error) {
	value, hours := strings.ReplaceAll(value, " ", ""), 0
	if _, err := strconv.Atoi(value); err == nil {
		value += "s"
	}
	if before, after, found := strings.Cut(value, "d"); found {
		if days, err := strconv.Atoi(before); err == nil {
			value, hours = cmp.Or(after, "0s"), days*24
		}
	}
	d, err := time.ParseDuration(value)
	if d += time.Duration(hours) * time.Hour; err != nil || d < 0 {
		return "", errors.New("it must be a time such as 30s")
	}
	return d.String(), nil
}
