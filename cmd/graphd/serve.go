package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"github.com/alecthomas/kong"
	"go.uber.org/zap"

	"graphd/internal/admission"
	"graphd/internal/auth"
	"graphd/internal/csv"
	"graphd/internal/engine"
	"graphd/internal/guard"
	"graphd/internal/server"
	"graphd/internal/types"
	"graphd/internal/urlopen"
)

type serveCommand struct {
	Bolt              string        `group:"Network" default:"${bolt}" placeholder:"ADDR" help:"Address for Bolt and Bolt over WebSocket."`
	HTTP              string        `group:"Network" default:"127.0.0.1:7474" placeholder:"ADDR|off" help:"Address for the Query API, discovery, health checks and metrics."`
	AdvertisedAddress string        `group:"Network" placeholder:"ADDR" help:"Bolt address to give to routing clients, instead of the one they dialled."`
	TLSCert           string        `group:"Network" placeholder:"FILE" help:"PEM certificate chain. Both ports then require TLS."`
	TLSKey            string        `group:"Network" placeholder:"FILE" help:"PEM private key of the certificate."`
	AllowOrigin       []string      `group:"Network" placeholder:"ORIGIN" help:"Web origins whose pages may connect, or * for all."`
	AllowHost         []string      `group:"Network" placeholder:"NAME" help:"Further host names that a server without a password answers to, or * for all."`
	PollTime          time.Duration `group:"Network" default:"200us" placeholder:"TIME" help:"How long a core may watch for a lone Bolt client's next request before it sleeps; 0 for never."`

	Data         string        `group:"Data" default:"${data}" placeholder:"DIR" help:"Folder for the databases and the users."`
	Sync         string        `group:"Data" default:"always" enum:"always,interval" placeholder:"always|interval" help:"Sync the log before each commit is acknowledged, or only at intervals."`
	SyncInterval time.Duration `group:"Data" default:"100ms" placeholder:"TIME" help:"With --sync=interval, the longest wait from a commit to the start of its sync."`
	Ephemeral    bool          `group:"Data" help:"Write nothing to disk, and leave the data folder unread."`

	Cluster clusterFlags `group:"Cluster" embed:""`

	Init          string         `group:"Loading" placeholder:"FILE" help:"Cypher script to run before serving, if the database is new."`
	ImportDir     string         `group:"Loading" default:"import" placeholder:"DIR" help:"The only folder that file:/// URLs reach; empty for none."`
	ExportDir     string         `group:"Loading" placeholder:"DIR" help:"The only folder that apoc.export writes files to. Unset, it writes none."`
	AllowURL      []urlopen.Host `group:"Loading" placeholder:"HOST" help:"Hosts that http and https URLs in queries may name."`
	MaxRecordSize byteSize       `group:"Loading" default:"${record_size}" placeholder:"SIZE" help:"Longest record of a CSV file."`

	MaxMemory              byteSize      `group:"Limits" placeholder:"SIZE" help:"Memory for the graph, transactions and queries. Unset, it is 75% of the container's or the machine's."`
	QueryTimeout           time.Duration `group:"Limits" default:"0s" placeholder:"TIME" help:"Longest run of a statement; 0 for no limit."`
	IdleTransactionTimeout time.Duration `group:"Limits" default:"10m" placeholder:"TIME" help:"Longest silence of a client inside a transaction; 0 for no limit."`
	WriteTimeout           time.Duration `group:"Limits" default:"${write_timeout}" placeholder:"TIME" help:"Longest wait for a client to read a reply, or to send an HTTP body."`
	MaxConnections         int           `group:"Limits" default:"${connections}" placeholder:"N" help:"Open connections on each port."`
	MaxMessageSize         byteSize      `group:"Limits" default:"${message_size}" placeholder:"SIZE" help:"Largest Bolt message or HTTP body."`
	MaxLoginSize           byteSize      `group:"Limits" default:"${login_size}" placeholder:"SIZE" help:"Largest Bolt message before the login, and largest HTTP header."`
	LoginTimeout           time.Duration `group:"Limits" default:"${login_timeout}" placeholder:"TIME" help:"Longest time from connecting to sending credentials."`
	MaxDepth               int           `group:"Limits" default:"${depth}" placeholder:"N" help:"Deepest nesting in a query, a parameter or a value that a query builds, up to ${depth_ceiling}."`

	Edition         string `group:"Compatibility" default:"community" enum:"community,enterprise" placeholder:"community|enterprise" help:"Edition of Neo4j to report. With enterprise, tools offer users, databases and all constraints."`
	DefaultLanguage string `group:"Compatibility" default:"auto" enum:"auto,5,25" placeholder:"auto|5|25" help:"Version of Cypher for a statement without a prefix. With auto it is 5 if the text is valid as that, and else 25."`
	SingleDatabase  bool   `group:"Compatibility" help:"Refuse to create or drop a database, as Neo4j's Community Edition does."`

	Log       logFlags      `group:"Monitoring" embed:"" prefix:"log-"`
	SlowQuery time.Duration `group:"Monitoring" default:"1s" placeholder:"TIME" help:"Log the statements that take this long; 0 for none."`
	Pprof     bool          `group:"Monitoring" help:"Serve Go profiles to administrators at /debug/pprof/."`
}

// defaults gives the flags the values that other packages declare.
func defaults() kong.Vars {
	l := admission.DefaultLimits()
	return kong.Vars{
		"bolt":          "127.0.0.1:7687",
		"data":          "graphd-data",
		"write_timeout": l.WriteTimeout.String(),
		"connections":   strconv.Itoa(l.Connections),
		"message_size":  byteSize(l.MessageSize).String(),
		"login_size":    byteSize(l.LoginSize).String(),
		"record_size":   byteSize(csv.DefaultMaxRecord).String(),
		"login_timeout": l.LoginTimeout.String(),
		"depth":         strconv.Itoa(l.Depth),
		"depth_ceiling": strconv.Itoa(types.MaxDepth),
	}
}

// Help is the text above the flags in graphd serve --help.
func (*serveCommand) Help() string {
	return "NEO4J_AUTH=user/password sets the first login, and NEO4J_AUTH=none turns logins off. If it is unset, a server " +
		"on loopback accepts any credentials, and one on another address makes up a password for the user " +
		auth.DefaultUser + " and prints it once. NEO4J_AUTH_FILE names a file that holds the value."
}

// Validate refuses the limits under which no client could work.
func (c *serveCommand) Validate() error {
	const leastSize, leastDepth, leastMemory = 1 << 10, 2, 16 << 20
	for _, rule := range []struct {
		holds   bool
		message string
	}{
		{c.MaxMemory == 0 || c.MaxMemory >= leastMemory, "--max-memory must be at least 16MiB"},
		{c.Data != "" || c.Ephemeral, "--data must name a folder; to keep nothing on disk, use --ephemeral"},
		{c.SyncInterval > 0, "--sync-interval must be positive"},
		{c.QueryTimeout >= 0, "--query-timeout cannot be negative"},
		{c.IdleTransactionTimeout >= 0, "--idle-transaction-timeout cannot be negative"},
		{c.SlowQuery >= 0, "--slow-query cannot be negative"},
		{c.PollTime >= 0 && c.PollTime <= 5*time.Millisecond, "--poll-time must be from 0 to 5ms"},
		{c.WriteTimeout > 0, "--write-timeout must be positive"},
		{c.LoginTimeout > 0, "--login-timeout must be positive"},
		{c.MaxConnections > 0, "--max-connections must be positive"},
		{c.MaxMessageSize >= leastSize, "--max-message-size must be at least 1KiB"},
		{c.MaxRecordSize >= leastSize, "--max-record-size must be at least 1KiB"},
		{c.MaxLoginSize >= leastSize, "--max-login-size must be at least 1KiB"},
		{leastDepth <= c.MaxDepth && c.MaxDepth <= types.MaxDepth, fmt.Sprintf("--max-depth must be from %d to %d", leastDepth, types.MaxDepth)},
	} {
		if !rule.holds {
			return errors.New(rule.message)
		}
	}
	return c.Cluster.check(c)
}

// Run serves until SIGINT or SIGTERM.
func (c *serveCommand) Run(command *kong.Context, fromNeo4j adopted) error {
	logger, err := c.Log.logger()
	if err != nil {
		return err
	}
	member, err := c.Cluster.config(logger) // while the process may still read a file that only root can
	if err != nil {
		return err
	}
	if err := c.prepare(fromNeo4j, func(message string) { logger.Warn(message) }); err != nil {
		return err
	}
	guard.SpareThreads()
	// Signals are caught from here on, so that none is missed just after "Started.".
	stop, reload := make(chan os.Signal, 1), make(chan os.Signal, 1)
	signal.Notify(stop, os.Interrupt, syscall.SIGTERM)
	signal.Notify(reload, syscall.SIGHUP)
	starting, started := interruptible()
	config := c.config(command, logger)
	config.Engine.InitCancel, config.Cluster = starting.Done(), member
	if member != nil {
		config.Engine.InitCancel = nil // the script runs when the cluster is founded, after the start
	}
	s, err := server.Start(config)
	started()
	if err != nil {
		return err
	}
	for {
		select {
		case <-reload:
			if err := s.Reload(); err != nil {
				logger.Error("Kept the old TLS certificate", zap.Error(err))
			}
		case err := <-s.Failed():
			return errors.Join(err, s.Close())
		case <-stop:
			signal.Stop(stop) // a second signal ends the process at once
			logger.Info("Stopping.")
			if err := s.Close(); err != nil {
				return err
			}
			logger.Info("Stopped.")
			return nil
		}
	}
}

// prepare deals with what a server inherits from the place of a Neo4j.
func (c *serveCommand) prepare(fromNeo4j adopted, warn func(string)) error {
	if fromNeo4j.err != nil {
		return fromNeo4j.err
	}
	for _, message := range fromNeo4j.warnings {
		warn(message)
	}
	if c.Ephemeral {
		return leaveRoot(folders{imports: c.ImportDir, exports: c.ExportDir}, warn)
	}
	if err := refuseNeo4jStore(c.Data); err != nil {
		return err
	}
	return leaveRoot(folders{data: c.Data, imports: c.ImportDir, exports: c.ExportDir}, warn)
}

func (c *serveCommand) config(command *kong.Context, logger *zap.Logger) server.Config {
	c.MaxMemory = cmp.Or(c.MaxMemory, byteSize(guard.DefaultLimit()))
	language, _ := engine.ParseLanguage(c.DefaultLanguage) // the flag takes no other values
	config := server.Config{
		Bolt: c.Bolt, Advertised: c.AdvertisedAddress,
		Auth:    os.Getenv(authVariable),
		TLSCert: c.TLSCert, TLSKey: c.TLSKey,
		AllowOrigins: c.AllowOrigin, AllowHosts: c.AllowHost,
		Pprof:  c.Pprof,
		Logger: logger,
		// The password goes to standard output, and so stays out of the log.
		ShowPassword: func(user, password string) {
			fmt.Fprintf(command.Stdout, "Log in as %s with the password %s\nIt is shown only this once. Set NEO4J_AUTH=user/password to choose your own.\n", user, password)
		},
		Limits: admission.Limits{
			Connections: c.MaxConnections, MessageSize: int(c.MaxMessageSize), LoginSize: int(c.MaxLoginSize),
			LoginTimeout: c.LoginTimeout, WriteTimeout: c.WriteTimeout, Depth: c.MaxDepth,
		},
		Engine: engine.Options{
			MaxMemory: int64(c.MaxMemory), QueryTimeout: c.QueryTimeout, IdleTimeout: c.IdleTransactionTimeout,
			MaxDepth: c.MaxDepth, SlowQuery: c.SlowQuery, Settings: settings(command.Selected()), InitScript: c.Init,
			Enterprise: c.Edition == "enterprise", SingleDatabase: c.SingleDatabase, DefaultLanguage: language,
			Files: engine.Files{Policy: urlopen.Policy{Dir: c.ImportDir, Hosts: c.AllowURL, ExportDir: c.ExportDir}, MaxRecord: int(c.MaxRecordSize)},
		},
	}
	if guard.HasCoreToSpare() {
		config.PollTime = c.PollTime
	}
	if !c.Ephemeral {
		config.Engine.DataDir = c.Data
	}
	if c.Sync == "interval" {
		config.Engine.SyncInterval = c.SyncInterval
	}
	if c.HTTP != "off" {
		config.HTTP = c.HTTP
	}
	return config
}

// settings lists a command's flags for SHOW SETTINGS. No flag holds a secret.
func settings(command *kong.Node) []engine.Setting {
	var list []engine.Setting
	for _, flag := range command.Flags {
		list = append(list, engine.Setting{
			Name: flag.Name, Value: fmt.Sprint(flag.Target.Interface()), Default: flag.Default, Description: flag.Help,
		})
	}
	return list
}
