package system

import (
	"context"
	"crypto/sha256"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"graphd/bench/workload"
)

var (
	//go:embed worker.py
	workerSource string
	//go:embed requirements.txt
	requirements []byte
)

// python returns an interpreter that has the pinned peers installed.
func (c Config) python(ctx context.Context) (string, error) { return c.PythonWith(ctx, requirements) }

// PythonWith returns an interpreter that has what a requirements file lists.
func (c Config) PythonWith(ctx context.Context, requirements []byte) (string, error) {
	name := fmt.Sprintf("python-%.4x", sha256.Sum256(requirements))
	dir, err := cached(filepath.Join(c.Cache, name), func(dir string) error {
		if _, err := runIn(dir, exec.CommandContext(ctx, "python3", "-m", "venv", ".")); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, "requirements.txt"), requirements, 0o600); err != nil {
			return err
		}
		_, err := runIn(dir, exec.CommandContext(ctx, filepath.Join(dir, "bin", "python"), "-m", "pip", "install", "-r", "requirements.txt"))
		return err
	})
	return filepath.Join(dir, "bin", "python"), err
}

// worker is a client of worker.py, which times the queries itself. They exchange lines of JSON.
type worker struct {
	requests *json.Encoder
	replies  *json.Decoder
}

type workerReply struct {
	Version, Error string
	Replies        []Reply
}

// startWorker runs worker.py in dir, as the only client of s.
func (c Config) startWorker(ctx context.Context, s *Server, dir string, args ...string) error {
	python, err := c.python(ctx)
	if err != nil {
		return err
	}
	cmd := exec.CommandContext(ctx, python, append([]string{"-c", workerSource, s.Name}, args...)...)
	cmd.Dir, cmd.Stderr = dir, os.Stderr
	stdin, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	s.onStop(func() error { return errors.Join(stdin.Close(), cmd.Wait()) })
	w := worker{json.NewEncoder(stdin), json.NewDecoder(stdout)}
	w.replies.UseNumber()
	greeting, err := w.receive()
	s.Version, s.Clients = greeting.Version, []Client{w}
	return err
}

func (w worker) receive() (reply workerReply, err error) {
	if err := w.replies.Decode(&reply); err != nil {
		return reply, fmt.Errorf("reading from the Python worker: %w", err)
	}
	if reply.Error != "" {
		return reply, errors.New(reply.Error)
	}
	return reply, nil
}

func (w worker) Run(_ context.Context, text string, params []workload.Params, limit time.Duration) ([]Reply, error) {
	if err := w.requests.Encode(map[string]any{"text": text, "params": params, "limit": limit}); err != nil {
		return nil, err
	}
	reply, err := w.receive()
	return reply.Replies, err
}
