// Package server puts a graphd together: the engine, the Bolt listener and the
// HTTP listener. A Server's methods are safe for concurrent use.
//
// The ports are bound before the engine opens, so that a port in use is reported
// at once and /readyz can tell that recovery is still running. They close before
// the engine does, so that no request meets a closed engine.
package server

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"net"
	"sync"
	"time"

	"go.uber.org/zap"

	"graphd/internal/admission"
	"graphd/internal/auth"
	"graphd/internal/bolt"
	"graphd/internal/cluster/peer"
	"graphd/internal/engine"
	"graphd/internal/httpapi"
)

// shutdownGrace is how long clients have to read the replies that are due.
const shutdownGrace = 2 * time.Second

// Config describes a server.
type Config struct {
	// Bolt and HTTP are the host:port to listen on. Port 0 picks a free one, and
	// an empty HTTP leaves that listener out.
	Bolt, HTTP string
	// Advertised is the host:port that routing clients are told to use.
	Advertised string
	// PollTime is as in bolt.Config.
	PollTime time.Duration
	// Auth is the value of NEO4J_AUTH.
	Auth string
	// ShowPassword is called once if the server has made up a password.
	ShowPassword func(user, password string)

	// TLSCert and TLSKey name PEM files. If they are set, both ports need TLS.
	TLSCert, TLSKey string
	// AllowOrigins and AllowHosts are as in admission.NewOriginPolicy.
	AllowOrigins, AllowHosts []string
	Pprof                    bool

	// Cluster, if set, makes the server a member. Its fields from Bolt on are set from the others here.
	Cluster *peer.Config

	Limits admission.Limits
	Logger *zap.Logger
	// Engine's Logger and Auth are set from the fields above.
	Engine engine.Options
}

// Server is a running graphd.
type Server struct {
	Engine *engine.Engine
	// BoltAddr and HTTPAddr are the host:port that it listens on.
	BoltAddr, HTTPAddr string

	logger      *zap.Logger
	certificate *certificate
	bolt        *bolt.Server
	http        *httpapi.Server // which has no listener unless HTTPAddr is set
	member      *peer.Server

	closing  sync.Once
	closeErr error
}

// Start returns a server that accepts queries.
func Start(config Config) (*Server, error) {
	s := &Server{logger: cmp.Or(config.Logger, zap.NewNop())}
	origins, err := admission.NewOriginPolicy(config.AllowOrigins, append([]string{config.Advertised}, config.AllowHosts...))
	if err != nil {
		return nil, err
	}
	if s.certificate, err = loadCertificate(config.TLSCert, config.TLSKey); err != nil {
		return nil, err
	}
	ports, err := bind(config)
	if err != nil {
		return nil, err
	}
	if err := s.serve(config, ports, origins); err != nil {
		_ = s.Close() // the engine did not open, and nothing else reports an error
		ports.close()
		return nil, err
	}
	s.announce()
	return s, nil
}

func (s *Server) serve(config Config, ports ports, origins admission.OriginPolicy) error {
	var secure *tls.Config
	if s.certificate != nil {
		secure = s.certificate.config()
	}
	s.BoltAddr = ports.bolt.address()
	var web net.Listener
	if ports.http != nil {
		s.HTTPAddr, web = ports.http.address(), ports.http
	}
	if web != nil || config.Cluster != nil { // a leader answers the HTTP clients of the others
		s.http = httpapi.Serve(web, httpapi.Config{
			Logger: s.logger, Limits: config.Limits, TLS: secure, Pprof: config.Pprof,
			BoltPort: ports.bolt.number(), Advertised: config.Advertised, IdleTimeout: config.Engine.IdleTimeout,
		})
	}
	if config.Cluster != nil {
		if err := s.joinCluster(config); err != nil {
			return err
		}
	}
	if err := s.openEngine(config, ports.loopback()); err != nil {
		return err
	}
	origins.Passwordless = !s.Engine.AuthRequired()
	s.bolt = bolt.Serve(ports.bolt, bolt.Config{
		Engine: s.Engine, Logger: s.logger, Limits: config.Limits, Origins: origins, TLS: secure,
		Advertised: config.Advertised, PollTime: config.PollTime,
	})
	if s.http != nil {
		s.http.Attach(httpapi.Backend{Engine: s.Engine, Origins: origins, BoltConnections: s.bolt.Connections})
	}
	if s.member != nil {
		s.member.Serve(peer.Clients{Bolt: s.bolt.ServeForwarded, HTTP: s.http.ServeForwarded})
	}
	return nil
}

func (s *Server) openEngine(config Config, loopback bool) (err error) {
	options := config.Engine
	options.Logger, options.Cluster, options.ShowPassword = s.logger, s.member, config.ShowPassword
	if options.Auth, err = auth.ParseConfig(config.Auth, loopback); err != nil {
		return err
	}
	e, err := engine.New(options)
	if err != nil {
		return err
	}
	s.Engine = e
	if password := e.GeneratedPassword(); password != "" && config.ShowPassword != nil && s.member == nil {
		config.ShowPassword(auth.DefaultUser, password)
	}
	if !e.AuthRequired() && !loopback {
		s.logger.Warn("Anyone who can reach this server may use it. Set NEO4J_AUTH=user/password to require a login")
	}
	return nil
}

// announce logs the lines that Testcontainers waits for. They have no fields, as
// its Java module wants the first to end in the port and a full stop.
func (s *Server) announce() {
	s.logger.Info("Bolt enabled on " + s.BoltAddr + ".")
	if s.HTTPAddr != "" {
		s.logger.Info("Remote interface available at " + s.URL() + "/")
	}
	s.logger.Info("Started.")
}

// URL returns the root of the HTTP listener, without a slash at its end.
func (s *Server) URL() string {
	if s.certificate != nil {
		return "https://" + s.HTTPAddr
	}
	return "http://" + s.HTTPAddr
}

// Reload reads the TLS certificate again, for new connections. If that fails,
// the old one stays.
func (s *Server) Reload() error {
	if s.certificate == nil {
		return nil
	}
	if err := s.certificate.reload(); err != nil {
		return err
	}
	s.logger.Info("Reloaded the TLS certificate")
	return nil
}

// Close rolls back open transactions, closes all connections and then the engine.
func (s *Server) Close() error {
	s.closing.Do(func() {
		if s.member != nil && s.bolt != nil {
			s.leaveCluster()
		}
		ctx, cancel := context.WithTimeout(context.Background(), shutdownGrace)
		defer cancel()
		if s.member != nil {
			defer context.AfterFunc(ctx, s.member.Stop)() // or a commit could wait for a majority for ever
		}
		var listeners sync.WaitGroup
		if s.bolt != nil {
			listeners.Go(func() { s.bolt.Shutdown(ctx) })
		}
		if s.http != nil {
			s.http.Shutdown(ctx)
		}
		listeners.Wait()
		if s.member != nil {
			s.closeErr = s.member.Close()
		}
		if s.Engine != nil {
			s.closeErr = errors.Join(s.closeErr, s.Engine.Close())
		}
	})
	return s.closeErr
}
