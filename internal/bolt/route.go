package bolt

import "graphd/internal/engine"

// route answers with the addresses of the servers in each role.
func (c *conn) route(f fields) error {
	var x extras
	var options engine.TxOptions
	if c.version >= v4_4 {
		x = extrasOf(f[2])
		options.Database, options.ImpersonatedUser = x.string("db"), x.string("imp_user")
	} else {
		options.Database = x.stringOf("db", f[2])
	}
	address := c.address(&x, f[0], c.client.ServerAddress)
	if x.err != nil {
		return x.err
	}
	routes, err := c.session.Load().Routes(options, address)
	if err != nil {
		return err
	}
	table := c.out.success().key("rt").entries()
	table.key("ttl").Int(routes.Seconds)
	table.key("db").String(routes.Database)
	roles := [...]string{"WRITE", "READ", "ROUTE"}
	table.key("servers").List(len(roles))
	for i, addresses := range [...][]string{routes.Writers, routes.Readers, routes.Routers} {
		server := c.out.entries()
		server.key("role").String(roles[i])
		server.key("addresses").Strings(addresses)
	}
	c.out.end()
	return nil
}
