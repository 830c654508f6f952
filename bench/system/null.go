package system

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"

	"graphd/bench/nullserver"
	"graphd/bench/workload"
	"graphd/compat/process"
)

// ServeNullFlag names the flag with which this program must call ServeNull.
const ServeNullFlag = "serve-null"

// StartNull runs a second copy of this program as the null server.
func StartNull(ctx context.Context, answers []nullserver.Canned) (*Server, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	addr, err := freeAddr()
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(self, "-"+ServeNullFlag, addr)
	stdin, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	proc, err := process.Start(ctx, cmd, "")
	if err != nil {
		return nil, err
	}
	s := &Server{Name: workload.Null, Version: "null Bolt server"}
	s.onStop(func() error { return errors.Join(stdin.Close(), proc.Wait()) })
	if err = json.NewEncoder(stdin).Encode(answers); err == nil {
		err = s.openSessions(ctx, addr)
	}
	if err != nil {
		return nil, errors.Join(err, s.Stop())
	}
	return s, nil
}

// ServeNull reads the answers from in, and serves them on addr until in closes.
func ServeNull(addr string, in io.Reader) error {
	var answers []nullserver.Canned
	decoder := json.NewDecoder(in)
	decoder.UseNumber()
	if err := decoder.Decode(&answers); err != nil {
		return fmt.Errorf("reading the canned answers: %w", err)
	}
	replies := nullserver.Replies{}
	for _, answer := range answers {
		replies.Add(answer)
	}
	l, err := net.Listen("tcp", addr)
	if err != nil {
		return err
	}
	go func() {
		_, _ = io.Copy(io.Discard, in) // an error means the same as the end
		_ = l.Close()
	}()
	if err := replies.Serve(l); !errors.Is(err, net.ErrClosed) {
		return err
	}
	return nil
}
