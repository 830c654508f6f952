package main

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"graphd/internal/admission"
	"graphd/internal/engine"
	"graphd/internal/server"
)

func configOf(args ...string) (server.Config, error) {
	var commands cli
	command, err := newParser(&commands, io.Discard).Parse(args)
	if err != nil {
		return server.Config{}, err
	}
	return commands.Serve.config(command, nil), nil
}

func TestDefaults(t *testing.T) {
	c, err := configOf()
	if err != nil || c.Bolt != "127.0.0.1:7687" || c.HTTP != "127.0.0.1:7474" || c.Limits != admission.DefaultLimits() || c.Pprof {
		t.Errorf("got %+v and %v", c, err)
	}
}

func TestFlagsAndVariables(t *testing.T) {
	t.Setenv("GRAPHD_MAX_MEMORY", "1.5GiB")
	t.Setenv("GRAPHD_ALLOW_ORIGIN", "https://a.example,https://b.example")
	t.Setenv("GRAPHD_HTTP", "127.0.0.1:1")
	c, err := configOf(strings.Fields(`serve --http off --max-connections 1 --max-message-size 2m --max-login-size 3kB
		--login-timeout 4s --write-timeout 5s --max-depth 6 --query-timeout 7s --idle-transaction-timeout 0 --slow-query 9ms`)...)
	if err != nil {
		t.Fatal(err)
	}
	want := admission.Limits{Connections: 1, MessageSize: 2 << 20, LoginSize: 3000, LoginTimeout: 4 * time.Second, WriteTimeout: 5 * time.Second, Depth: 6}
	if c.Limits != want || c.HTTP != "" || len(c.AllowOrigins) != 2 {
		t.Errorf("got %+v", c)
	}
	e := c.Engine
	if got := fmt.Sprint(e.MaxMemory>>20, e.QueryTimeout, e.IdleTimeout, e.SlowQuery); got != "1536 7s 0s 9ms" {
		t.Errorf("got %s", got)
	}
	settings := map[string]engine.Setting{}
	for _, s := range e.Settings {
		settings[s.Name] = s
	}
	if s := settings["max-message-size"]; s.Value != "2MiB" || s.Default != "256MiB" {
		t.Errorf("got %+v", s)
	}
}

func TestBadFlagsAreNamed(t *testing.T) {
	for _, arg := range []string{
		"--max-memory=lots", "--max-memory=-1g", "--max-memory=512", "--max-memory=1e30", "--max-message-size=3x", "--max-depth=1001",
		"--max-connections=0", "--query-timeout=-1s", "--login-timeout=0", "--log-level=loud", "--colour",
	} {
		flag, _, _ := strings.Cut(arg, "=")
		if _, err := configOf(arg); err == nil || !strings.Contains(err.Error(), flag) {
			t.Errorf("%s: got %v", arg, err)
		}
	}
}

func TestFlagTableIsTrue(t *testing.T) {
	const page = "../../docs/operations.md"
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	command, err := newParser(&cli{}, io.Discard).Parse(nil)
	if err != nil {
		t.Fatal(err)
	}
	escape := strings.NewReplacer("|", `\|`, "*", "`*`").Replace
	var want strings.Builder
	for _, flag := range command.Selected().Flags {
		usage, preset := strings.TrimSpace("--"+flag.Name+" "+flag.PlaceHolder), ""
		if flag.Default != "" {
			preset = "`" + flag.Default + "` "
		}
		fmt.Fprintf(&want, "| `%s` | %s| %s |\n", escape(usage), preset, escape(flag.Help))
	}
	if got := regexp.MustCompile("(?m)(^\\| `--.*\n)+").Find(text); string(got) != want.String() {
		t.Errorf("the rows of the flag table in %s should be:\n%s", page, &want)
	}
}
