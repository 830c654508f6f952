package system

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"graphd/bench/dataset"
	"graphd/compat/process"
)

// startRedis runs FalkorDB's server on store, and returns its port. It writes only when told to SAVE.
func (c Config) startRedis(ctx context.Context, s *Server, store string) (string, error) {
	python, err := c.python(ctx)
	if err != nil {
		return "", err
	}
	bin, err := runIn(store, exec.CommandContext(ctx, python, "-c", "import falkordb_bin; print(falkordb_bin.get_bin_dir())"))
	if err != nil {
		return "", err
	}
	port, err := process.FreePort()
	if err != nil {
		return "", err
	}
	cmd := exec.Command(filepath.Join(bin, "redis-server"), "--bind", "127.0.0.1", "--port", strconv.Itoa(port),
		"--save", "", "--loadmodule", filepath.Join(bin, "falkordb.so"))
	cmd.Dir = store
	proc, err := process.Start(ctx, cmd, "Ready to accept connections")
	if err != nil {
		return "", err
	}
	s.onStop(func() error { proc.Kill(); return nil })
	return strconv.Itoa(port), nil
}

func (c Config) startFalkorDB(ctx context.Context, s *Server, store string) error {
	port, err := c.startRedis(ctx, s, store)
	if err != nil {
		return err
	}
	return c.startWorker(ctx, s, store, port, "read")
}

func (c Config) loadFalkorDB(ctx context.Context, s *Server, g dataset.Graph, csv, store string) error {
	python, err := c.python(ctx)
	if err != nil {
		return err
	}
	port, err := c.startRedis(ctx, s, store)
	if err != nil {
		return err
	}
	args := []string{
		"-m", "falkordb_bulk_loader.bulk_insert", "bench", "--server-url", "redis://127.0.0.1:" + port,
		"--enforce-schema", "--id-type", "INTEGER",
	}
	var indexes []string
	for _, t := range g.Nodes {
		args = append(args, "--nodes-with-label", strings.Join(t.Labels, ":"), t.File())
		indexes = append(indexes, fmt.Sprintf("CREATE INDEX FOR (n:%s) ON (n.id)", t.Name()))
	}
	for _, t := range g.Relationships {
		args = append(args, "--relations-with-type", t.Type, t.File())
	}
	if _, err := runIn(csv, exec.CommandContext(ctx, python, args...)); err != nil {
		return err
	}
	if err := c.startWorker(ctx, s, store, port, "write"); err != nil {
		return err
	}
	return s.queryAll(ctx, indexes...)
}
