package bolt

import (
	"strings"

	"graphd/internal/bolt/packstream"
	"graphd/internal/gql"
	"graphd/internal/types"
)

// ShellAgent begins the user agent of graphd's shell, whose driver stops at Bolt 5.
const ShellAgent = "graphd-shell"

// chooseDialect settles how vectors and UUIDs travel, once the client has said who it is.
func (c *conn) chooseDialect() {
	dialect := packstream.Bolt5
	switch {
	case c.version >= v6_1:
		dialect = packstream.Bolt61
	case c.version == v6_0:
		dialect = packstream.Bolt60
	case strings.HasPrefix(c.client.UserAgent, ShellAgent):
		dialect = packstream.Spelt
	}
	c.out.Dialect, c.decoder.Dialect = dialect, dialect
}

// placeholderWarning tells a client that values of a kind were replaced.
func placeholderWarning(kind types.Kind) types.Notification {
	return gql.Notify("01N83", types.Pos{},
		"This client does not support the type `%s`, so it was sent a placeholder map for each such value. Upgrade the driver.", kind)
}
