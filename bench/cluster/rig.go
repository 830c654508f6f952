package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/compat/process"
)

// rig is the servers of one part, and their folder.
type rig struct {
	*options
	folder  string
	servers []*server
}

type server struct {
	data, bolt, http, cluster string
	process                   *process.Process
	driver                    neo4j.DriverWithContext
}

func (o *options) newRig() (*rig, error) {
	folder, err := os.MkdirTemp(o.cache, "servers")
	if err != nil {
		return nil, err
	}
	return &rig{options: o, folder: folder}, os.WriteFile(filepath.Join(folder, "secret"), []byte(rand.Text()), 0o600)
}

func (r *rig) close() {
	for _, s := range r.servers {
		s.kill()
	}
	_ = os.RemoveAll(r.folder) // it lies in the cache
}

func (s *server) kill() {
	if s.process != nil {
		_ = s.driver.Close(context.Background()) // the server goes in any case
		s.process.Kill()
		s.process = nil
	}
}

func (r *rig) newServer() (*server, error) {
	s := &server{data: filepath.Join(r.folder, strconv.Itoa(len(r.servers)))}
	for _, address := range []*string{&s.bolt, &s.http, &s.cluster} {
		port, err := r.freePort()
		if err != nil {
			return nil, err
		}
		*address = fmt.Sprint("127.0.0.1:", port)
	}
	r.servers = append(r.servers, s)
	return s, nil
}

func (o *options) freePort() (int, error) {
	if o.firstPort == 0 {
		return process.FreePort()
	}
	o.firstPort++
	return o.firstPort - 1, nil
}

func (r *rig) start(ctx context.Context, s *server, flags ...string) (err error) {
	cmd := exec.Command(r.graphd, append([]string{"--data", s.data, "--bolt", s.bolt, "--http", s.http}, flags...)...)
	cmd.Env = append(os.Environ(), "NEO4J_AUTH=none")
	if s.driver, err = neo4j.NewDriverWithContext("bolt://"+s.bolt, neo4j.NoAuth()); err == nil {
		s.process, err = process.Start(ctx, cmd, "Started.")
	}
	return err
}

func (r *rig) startMember(ctx context.Context, s *server, flags ...string) error {
	return r.start(ctx, s, append(flags, "--cluster", s.cluster, "--cluster-secret-file", filepath.Join(r.folder, "secret"))...)
}

// found makes three members of the rig's servers and new ones, and has the first lead.
func (r *rig) found(ctx context.Context) error {
	var peers []string
	for i := range 3 {
		if i == len(r.servers) {
			if _, err := r.newServer(); err != nil {
				return err
			}
		}
		peers = append(peers, r.servers[i].cluster)
	}
	for _, s := range r.servers {
		if err := r.startMember(ctx, s, "--peers", strings.Join(peers, ",")); err != nil {
			return err
		}
	}
	for _, s := range r.servers {
		if err := s.awaitReady(ctx); err != nil {
			return err
		}
	}
	return r.servers[0].query(ctx, "CALL graphd.cluster.transfer($to)", map[string]any{"to": peers[0]})
}

func (r *rig) join(ctx context.Context, flags ...string) (*server, error) {
	s, err := r.newServer()
	if err == nil {
		err = r.startMember(ctx, s, append(flags, "--join", r.servers[0].cluster)...)
	}
	if err == nil {
		err = s.awaitReady(ctx)
	}
	return s, err
}

func (s *server) get(path string) (string, error) {
	response, err := http.Get("http://" + s.http + path)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	return string(text), err
}

func (s *server) awaitReady(ctx context.Context) error {
	for deadline := time.Now().Add(10 * time.Minute); ; time.Sleep(50 * time.Millisecond) {
		text, err := s.get("/readyz")
		if text == "ready\n" {
			return nil
		}
		if err = errors.Join(err, ctx.Err()); err != nil || time.Now().After(deadline) || strings.Contains(text, "stopped following") {
			return fmt.Errorf("%s: %w\n%s", text, err, s.process.Output())
		}
	}
}

// metric returns one figure that has no labels.
func (s *server) metric(name string) (float64, error) {
	text, err := s.get("/metrics")
	if err != nil {
		return 0, err
	}
	_, rest, _ := strings.Cut(text, "\n"+name+" ")
	value, _, _ := strings.Cut(rest, "\n")
	return strconv.ParseFloat(value, 64)
}

func (s *server) query(ctx context.Context, text string, params map[string]any) error {
	session := s.driver.NewSession(ctx, neo4j.SessionConfig{DatabaseName: "neo4j"})
	defer session.Close(ctx)
	return run(ctx, session, text, params)
}

func run(ctx context.Context, session neo4j.SessionWithContext, text string, params map[string]any) error {
	result, err := session.Run(ctx, text, params)
	_, err = neo4j.CollectWithContext(ctx, result, err)
	return err
}
