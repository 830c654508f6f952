package bolt

// routingTTL is how many seconds a driver may keep a routing table.
const routingTTL = 300

// route answers with a table in which this server has every role.
func (c *conn) route(f fields) error {
	var x extras
	var name, impersonated string
	if c.version >= v4_4 {
		x = extrasOf(f[2])
		name, impersonated = x.string("db"), x.string("imp_user")
	} else {
		name = x.stringOf("db", f[2])
	}
	address := c.address(&x, f[0], c.client.ServerAddress)
	if x.err != nil {
		return x.err
	}
	database, err := c.session.Load().ResolveDatabase(name, impersonated)
	if err != nil {
		return err
	}
	table := c.out.success().key("rt").entries()
	table.key("ttl").Int(routingTTL)
	table.key("db").String(database)
	roles := [...]string{"WRITE", "READ", "ROUTE"}
	table.key("servers").List(len(roles))
	for _, role := range roles {
		server := c.out.entries()
		server.key("role").String(role)
		server.key("addresses").Strings([]string{address})
	}
	c.out.end()
	return nil
}
