//go:build unix

package main

import (
	"bufio"
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"
)

// asCommand is the variable that makes the test binary act as graphd.
const asCommand = "TEST_AS_GRAPHD"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

// graphd returns the command, to be run in an empty folder and environment.
func graphd(t testing.TB, args ...string) *exec.Cmd {
	binary, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, binary, args...)
	cmd.Dir, cmd.Env = t.TempDir(), []string{asCommand + "=1"}
	return cmd
}

// serve starts a server on a free port, and returns its address and its log.
func serve(t testing.TB, args ...string) (cmd *exec.Cmd, address string, log *bufio.Scanner) {
	cmd = graphd(t, append(args, "--bolt", "127.0.0.1:0", "--http", "off")...)
	stderr, err := cmd.StderrPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // the end of the test's context has killed it
	enabled := regexp.MustCompile(`Bolt enabled on (\S+:\d+)\.("}|)$`)
	for log = bufio.NewScanner(stderr); log.Scan(); {
		if match := enabled.FindStringSubmatch(log.Text()); match != nil {
			return cmd, match[1], log
		}
	}
	t.Fatal("the server did not start")
	return nil, "", nil
}

func expectExit(t *testing.T, code int, text string, args ...string) {
	t.Helper()
	cmd := graphd(t, args...)
	if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != code || !strings.Contains(string(out), text) {
		t.Errorf("graphd %v: got %v and %q, want exit %d and %q", args, cmd.ProcessState, out, code, text)
	}
}

func TestLifeOfAServer(t *testing.T) {
	cmd, address, log := serve(t, "--ephemeral")
	expectExit(t, 1, "choose another with --bolt", "serve", "--ephemeral", "--bolt", address, "--http", "off")
	if err := cmd.Process.Signal(syscall.SIGHUP); err != nil {
		t.Fatal(err)
	}
	expectExit(t, 0, "", "health", "--bolt", address)
	if err := cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	last := ""
	for log.Scan() {
		last = log.Text()
	}
	if err := cmd.Wait(); err != nil || !strings.HasSuffix(last, "Stopped.") {
		t.Errorf("it ended with %v after %q", err, last)
	}
	if files, err := os.ReadDir(cmd.Dir); err != nil || len(files) > 0 {
		t.Errorf("an ephemeral server left %v (%v)", files, err)
	}
	expectExit(t, 1, "no Bolt server answers", "health", "--bolt", address)
}

func TestJSONLog(t *testing.T) {
	if _, _, log := serve(t, "--ephemeral", "--log-format", "json"); !json.Valid(log.Bytes()) {
		t.Errorf("%s is not JSON", log.Bytes())
	}
}

func TestOtherCommands(t *testing.T) {
	expectExit(t, 0, "as Neo4j 5.26", "version")
	expectExit(t, 0, "$GRAPHD_BOLT", "serve", "--help")
	expectExit(t, 2, "graphd --help", "nonsense")
}

func TestASecondSignalEndsAServerThatIsSlowToStop(t *testing.T) {
	cmd := graphd(t, "--ephemeral", "--bolt", "127.0.0.1:0", "--http", "off")
	log, pipe, err := os.Pipe()
	if cmd.Stderr = pipe; err != nil || cmd.Start() != nil {
		t.Fatal("the server did not start", err)
	}
	defer log.Close()
	lines := bufio.NewScanner(log)
	for lines.Scan() && !strings.HasSuffix(lines.Text(), "Started.") {
		t.Log(lines.Text())
	}
	// A full pipe blocks the server at its next line of log.
	go func() { _, _ = pipe.Write(make([]byte, 4<<20)) }()
	_, _ = log.Read(make([]byte, 1))
	ended := make(chan error)
	go func() { ended <- cmd.Wait() }()
	for tick := time.Tick(50 * time.Millisecond); ; {
		select {
		case <-tick:
			_ = cmd.Process.Signal(syscall.SIGTERM) // it may just have ended
		case err := <-ended:
			if cmd.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGTERM {
				t.Errorf("it ended with %v", err)
			}
			return
		}
	}
}
