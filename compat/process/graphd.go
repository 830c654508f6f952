package process

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
)

// StartGraphd runs a graphd binary on a data folder and a free port, without logins.
func StartGraphd(ctx context.Context, binary, folder string) (uri string, stop func() error, err error) {
	port, err := FreePort()
	if err != nil {
		return "", nil, err
	}
	addr := fmt.Sprint("127.0.0.1:", port)
	cmd := exec.Command(binary, "--data", folder, "--bolt", addr, "--http", "off")
	cmd.Env = append(os.Environ(), "NEO4J_AUTH=none")
	server, err := Start(ctx, cmd, "Started.")
	return "bolt://" + addr, func() error { return errors.Join(cmd.Process.Signal(os.Interrupt), server.Wait()) }, err
}
