//go:build compat

package compat

import "testing"

// The console's tests start their own servers, as some kill them.
func TestConsoleInChromium(t *testing.T) {
	if *onNeo4j {
		t.Skip("the console is graphd's own")
	}
	t.Parallel()
	for _, file := range []string{"console", "picture"} {
		t.Run(file, func(t *testing.T) {
			succeed(t, client(t, "", "node", "--test-reporter=spec", "console/"+file+".test.mjs"))
		})
	}
}
