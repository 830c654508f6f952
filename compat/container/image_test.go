//go:build compat

package container

import (
	"context"
	"crypto/x509"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"graphd/compat/process"
)

const (
	version   = "0.0.0-test"
	password  = "p@ss/w0rd!#$" // the Node module's has punctuation
	sizeLimit = 40_000_000
)

// image is the part of `image inspect` that Docker and Podman share, but for
// where they put the health check.
type image struct {
	Size        int
	Healthcheck struct{ Test []string }
	Config      struct {
		User                  string
		Env                   []string
		Volumes, ExposedPorts map[string]struct{}
		Healthcheck           struct{ Test []string }
	}
}

func TestImage(t *testing.T) {
	e := newEngine(t)
	e.build("minimal")
	healthCheck := checkImage(e)
	e.atEnd("volume", "rm", e.name)

	// These are what the Testcontainers modules pass.
	settings := []string{
		"--read-only", "--cap-drop", "ALL", "-v", e.name + ":/data",
		"-e", "NEO4J_AUTH=neo4j/" + password, "-e", `NEO4J_PLUGINS=["apoc"]`, "-e", `NEO4JLABS_PLUGINS=["apoc"]`,
		"-e", "NEO4J_ACCEPT_LICENSE_AGREEMENT=yes", "-e", "NEO4J_dbms_tx__log_rotation_size=42M",
	}
	first := start(e, settings)
	checkRoots(e)
	if got := e.do("exec", e.name, "graphd", "version"); !strings.Contains(got, version) {
		t.Errorf("the version is %q", got)
	}
	e.do(append([]string{"exec", e.name}, healthCheck...)...)
	if _, err := first.query("wrong-password", "RETURN 1"); err == nil || !strings.Contains(err.Error(), "Unauthorized") {
		t.Errorf("a wrong password gave %v", err)
	}
	first.want("CREATE (:Kept {n: 1})-[:NEXT]->(b:Kept {n: 2}) RETURN b.n", "[2]")
	first.stop(e)
	start(e, settings, "neo4j").want("MATCH (a:Kept)-[:NEXT]->(b) RETURN a.n, b.n", "[1 2]")
}

// checkRoots looks for the root certificates where Go does.
func checkRoots(e engine) {
	path := filepath.Join(e.t.TempDir(), "roots")
	e.do("cp", e.name+":/etc/ssl/certs/ca-certificates.crt", path)
	text, err := os.ReadFile(path)
	if n := strings.Count(string(text), "BEGIN CERTIFICATE"); n < 50 || !x509.NewCertPool().AppendCertsFromPEM(text) {
		e.t.Errorf("got %d root certificates and %v", n, err)
	}
}

// checkImage checks what the image declares, and returns its health check.
func checkImage(e engine) []string {
	var found []image
	if err := json.Unmarshal([]byte(e.do("image", "inspect", e.name)), &found); err != nil || len(found) != 1 {
		e.t.Fatalf("got %v and %v", found, err)
	}
	size, config := found[0].Size, found[0].Config
	e.t.Logf("the image has %d bytes", size)
	_, keepsData := config.Volumes["/data"]
	_, bolt := config.ExposedPorts["7687/tcp"]
	_, web := config.ExposedPorts["7474/tcp"]
	for promise, kept := range map[string]bool{
		"is under 40 MB":           0 < size && size < sizeLimit,
		"runs as user 7474":        config.User == "7474:7474",
		"keeps its data in /data":  keepsData,
		"exposes Bolt and HTTP":    bolt && web,
		"listens on all addresses": slices.Contains(config.Env, "GRAPHD_BOLT=0.0.0.0:7687") && slices.Contains(config.Env, "GRAPHD_HTTP=0.0.0.0:7474"),
	} {
		if !kept {
			e.t.Errorf("want an image that %s, got %+v", promise, found[0])
		}
	}
	for _, check := range [][]string{config.Healthcheck.Test, found[0].Healthcheck.Test} {
		if len(check) > 1 && check[0] == "CMD" {
			return check[1:]
		}
	}
	e.t.Fatal("the image has no HEALTHCHECK")
	return nil
}

// running is a container that is ready.
type running struct {
	*process.Process
	t         *testing.T
	bolt, web string
}

// start runs the image, and waits as the Testcontainers modules do.
func start(e engine, flags []string, command ...string) running {
	bolt, web := freeAddress(e.t), freeAddress(e.t)
	args := slices.Concat([]string{"run", "--name", e.name}, flags, e.network(bolt, web), []string{e.name}, command)
	ctx, cancel := context.WithTimeout(e.t.Context(), time.Minute)
	defer cancel()
	e.atEnd("rm", "--force", e.name)
	p, err := process.Start(ctx, e.cmd(args...), "Started.") // the Node module's line
	if err != nil {
		e.t.Fatal(err)
	}
	for module, line := range map[string]string{
		"Java and Go": `(?m)Bolt enabled on \S+:` + e.innerPort(bolt, 7687) + `\.$`,
		"Python":      "Remote interface available at",
	} {
		if !regexp.MustCompile(line).MatchString(p.Output()) {
			e.t.Errorf("%s would wait in vain for %s in:\n%s", module, line, p.Output())
		}
	}
	answer, err := http.Get("http://" + web + "/")
	if err != nil {
		e.t.Fatal(err)
	}
	defer answer.Body.Close()
	if answer.StatusCode != http.StatusOK {
		e.t.Errorf("GET / gave %s", answer.Status)
	}
	return running{p, e.t, bolt, web}
}

// stop also removes the container, so that only its mounts carry the data.
func (r running) stop(e engine) {
	e.do("stop", e.name)
	if err := r.Wait(); err != nil {
		r.t.Errorf("it did not stop cleanly: %v", err)
	}
	e.do("rm", e.name)
}

func (r running) query(password, text string) (*neo4j.EagerResult, error) {
	driver, err := neo4j.NewDriverWithContext("neo4j://"+r.bolt, neo4j.BasicAuth("neo4j", password, ""))
	if err != nil {
		return nil, err
	}
	defer func() { _ = driver.Close(r.t.Context()) }()
	return neo4j.ExecuteQuery(r.t.Context(), driver, text, nil, neo4j.EagerResultTransformer)
}

func (r running) want(text, row string) {
	r.t.Helper()
	result, err := r.query(password, text)
	if err != nil || len(result.Records) != 1 || fmt.Sprint(result.Records[0].Values) != row {
		r.t.Fatalf("%s: got %v and %v, want %s", text, result, err, row)
	}
}
