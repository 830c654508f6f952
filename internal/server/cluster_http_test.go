package server_test

import (
	"io"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"

	"graphd/internal/server"
	"graphd/internal/servertest"
)

func fetch(t *testing.T, m *servertest.Member, method, path, statement string) (status int, text string) {
	t.Helper()
	var body io.Reader
	if statement != "" {
		body = strings.NewReader(`{"statement": "` + statement + `"}`)
	}
	request, err := http.NewRequestWithContext(t.Context(), method, m.URL()+path, body)
	check(t, err)
	request.Header.Set("Content-Type", "application/json")
	request.SetBasicAuth("neo4j", "first-password")
	response, err := http.DefaultClient.Do(request)
	check(t, err)
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	check(t, err)
	return response.StatusCode, string(reply)
}

func expectReply(t *testing.T, m *servertest.Member, method, path, statement string, status int, part string) string {
	t.Helper()
	got, text := fetch(t, m, method, path, statement)
	if got != status || !strings.Contains(text, part) {
		t.Errorf("%s %s %s: got %d %s, want %d with %s", method, path, statement, got, text, status, part)
	}
	return text
}

func TestHTTPWorksOnEveryMember(t *testing.T) {
	t.Parallel()
	const query = "/db/neo4j/query/v2"
	c := servertest.NewCluster(t, 3, servertest.WithHTTP(), servertest.WithAuth("neo4j", "first-password"))
	expectReply(t, c.Members[0].Start(), "GET", "/readyz", "", 503, "does not have its cluster's data")
	c.Members[2].Options = append(c.Members[2].Options[:2:2], func(c *server.Config) { c.HTTP = "" })
	c.Start()
	a, b, leader := c.Members[0], c.Members[1], c.Members[2]
	check(t, a.Engine.Cluster().TransferLeader(t.Context().Err, leader.Peer.Listen)) // which has no HTTP port

	expectReply(t, a, "POST", query, "CREATE (n:N) RETURN labels(n)", 202, `[[["N"]]]`)
	expectReply(t, a, "POST", query, "MATCH (n) RETURN count(n)", 202, `[[1]]`)
	expectReply(t, a, "POST", query, "CREATE ({a: {b: 1}})", 400, "TypeError")
	begin := func() string {
		reply := expectReply(t, a, "POST", query+"/tx", "CREATE (:N)", 202, `"transaction"`)
		return query + "/tx/" + regexp.MustCompile(`"id":"(.*?)"`).FindStringSubmatch(reply)[1]
	}
	tx := begin()
	expectReply(t, b, "POST", tx, "MATCH (n) RETURN count(n)", 202, `[[2]]`) // as behind a load balancer
	expectReply(t, b, "POST", tx+"/commit", "", 202, `"bookmarks"`)
	expectReply(t, a, "POST", tx+"/commit", "", 404, "was not found")
	expectReply(t, b, "DELETE", begin(), "", 200, "")
	expectReply(t, b, "POST", query, "MATCH (n) RETURN count(n)", 202, `[[2]]`)

	check(t, a.Engine.Cluster().TransferLeader(t.Context().Err, a.Peer.Listen))
	for path, want := range map[string][2]int{
		"/db/neo4j/cluster/writable": {200, 404}, "/db/neo4j/cluster/read-only": {404, 200}, "/db/neo4j/cluster/available": {200, 200},
		"/db/nothing/cluster/available": {404, 404}, "/readyz": {200, 200},
	} {
		expectReply(t, a, "GET", path, "", want[0], "")
		expectReply(t, b, "GET", path, "", want[1], "")
	}
	page, err := os.ReadFile("../../docs/cluster.md")
	check(t, err)
	names := regexp.MustCompile("`(graphd_cluster_[a-z_]+)").FindAllStringSubmatch(string(page), -1)
	if _, served := fetch(t, b, "GET", "/metrics", ""); len(names) != strings.Count(served, "# TYPE graphd_cluster_") {
		t.Errorf("the page names %d metrics of these:\n%s", len(names), served)
	}
	for _, name := range names {
		expectReply(t, b, "GET", "/metrics", "", 200, "# TYPE "+name[1]+" ")
	}
	expectReply(t, a, "GET", "/metrics", "", 200, "graphd_cluster_is_leader 1")
	expectReply(t, b, "GET", "/metrics", "", 200, "graphd_cluster_is_leader 0")
	expectReply(t, b, "GET", "/metrics", "", 200, `graphd_nodes{database="neo4j"} 2`)
}
