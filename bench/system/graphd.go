package system

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"time"

	"graphd/bench/dataset"
	"graphd/compat/process"
)

func freeAddr() (string, error) {
	port, err := process.FreePort()
	return fmt.Sprint("127.0.0.1:", port), err
}

func (c Config) loadGraphd(ctx context.Context, s *Server, g dataset.Graph, csv, store string) error {
	if g.Nodes != nil {
		args := append([]string{"import", "--data", store}, importArguments(g)...)
		if _, err := runIn(csv, exec.CommandContext(ctx, c.Graphd, args...)); err != nil {
			return err
		}
	}
	if err := c.startGraphd(ctx, s, store); err != nil {
		return err
	}
	return s.complete(ctx, g)
}

// startGraphd runs the binary with a password and otherwise its default settings, which sync every commit.
func (c Config) startGraphd(ctx context.Context, s *Server, store string) error {
	binary, err := os.ReadFile(c.Graphd)
	if err != nil {
		return fmt.Errorf("%w (make build makes the binary)", err)
	}
	version, err := runIn(store, exec.CommandContext(ctx, c.Graphd, "version"))
	if err != nil {
		return err
	}
	s.Version = fmt.Sprintf("%s, binary %.4x", version, sha256.Sum256(binary))
	addr, err := freeAddr()
	if err != nil {
		return err
	}
	if s.httpAddr, err = freeAddr(); err != nil {
		return err
	}
	cmd := exec.Command(c.Graphd, "--data", store, "--bolt", addr, "--http", s.httpAddr, fmt.Sprint("--pprof=", c.Profile))
	cmd.Env = append(os.Environ(), "NEO4J_AUTH="+user+"/"+password)
	began := time.Now()
	proc, err := process.Start(ctx, cmd, "") // connect notices the start sooner than reading the log would
	if err != nil {
		return err
	}
	s.pid = proc.PID()
	s.onStop(func() error { return errors.Join(cmd.Process.Signal(os.Interrupt), proc.Wait()) })
	return s.connect(ctx, addr, began)
}

func (c Config) startGraphdAndSend(ctx context.Context, s *Server, g dataset.Graph) error {
	csv, err := c.CSV(g)
	if err != nil {
		return err
	}
	store, err := c.scratch(s)
	if err != nil {
		return err
	}
	if err := c.startGraphd(ctx, s, store); err != nil {
		return err
	}
	if err := s.complete(ctx, g); err != nil {
		return err
	}
	for _, t := range g.Tables() {
		if err := s.sendTable(ctx, t, csv); err != nil {
			return err
		}
	}
	return nil
}

// Profile writes a CPU profile of graphd's next seconds to path.
func (s *Server) Profile(ctx context.Context, seconds int, path string) error {
	url := fmt.Sprintf("http://%s/debug/pprof/profile?seconds=%d", s.httpAddr, seconds)
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return err
	}
	request.SetBasicAuth(user, password)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	profile, err := io.ReadAll(response.Body)
	if err != nil {
		return err
	}
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("%s: %s: %s", url, response.Status, profile)
	}
	return os.WriteFile(path, profile, 0o600)
}
