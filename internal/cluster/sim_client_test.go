package cluster

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"maps"
	"slices"
	"strings"

	"github.com/google/uuid"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// Each database has a few lanes. A transaction reads its lane's ledger, a property of one node, and
// writes it back with its own number added. So a commit that is lost, doubled or built on the wrong
// state shows in the ledger. It also creates and deletes, so that ids are used again.
const lanes = 3

type outcome int

const (
	open outcome = iota // or unknown
	acknowledged
	refused
)

// operation is one write, to a lane or to the users.
type operation struct {
	ledger  string // the database's id and the lane, or "users"
	outcome outcome
}

// history is all that clients were told, and all that readers could see.
type history struct {
	operations []*operation
	digests    map[string]uint64 // by database and commit
	compared   map[*storage.DB]uint64
}

func newHistory() history {
	return history{digests: map[string]uint64{}, compared: map[*storage.DB]uint64{}}
}

// client is one transaction.
type client struct {
	server   *server
	store    *storage.DB
	lane     int
	reign    uint64 // the databases', when it began
	op       *operation
	tx       *storage.Tx
	proposal *storage.Proposal
	admin    <-chan error
	// A client that changes nothing has a read in place of a proposal. It saw ledger after so many
	// operations, of which those in due were acknowledged.
	read   *Read
	ledger string
	due    []int
	err    error
}

func (w *world) newID() string {
	var id uuid.UUID
	binary.LittleEndian.PutUint64(id[:], w.rand.Uint64())
	return id.String()
}

func (w *world) newOperation(ledger string) (*operation, string) {
	op := &operation{ledger: ledger}
	w.operations = append(w.operations, op)
	return op, mark(len(w.operations) - 1)
}

func mark(number int) string { return fmt.Sprintf("<%d>", number) }

func ledgerName(store *storage.DB, lane int) string { return fmt.Sprint(store.ID(), "/", lane) }

func laneNodes(g *storage.Graph, label string, lane int) []storage.NodeID {
	return g.ScanLabel(g.Names().Label(fmt.Sprint(label, lane)), 0, storage.NodeID(g.NodeIDLimit()), nil)
}

func ledgerIn(g *storage.Graph, lane int) string {
	if ids := laneNodes(g, "Ledger", lane); len(ids) > 0 {
		return g.NodeProp(ids[0], g.Names().Key("ops")).Str()
	}
	return ""
}

func graphOf(store *storage.DB) *storage.Graph {
	pin := store.Pin()
	defer pin.Release()
	return pin.Graph()
}

// begin opens a transaction and writes in it. It returns nil where that could wait for a lock.
func (s *server) begin(database string, lane, padding int) *client {
	store, reign := s.shown.Databases[database], s.node.reign.Load()
	if slices.ContainsFunc(s.clients, func(c *client) bool { return c.tx != nil && c.store == store && (c.lane == lane || c.reign != reign) }) {
		return nil
	}
	c := &client{server: s, store: store, lane: lane, reign: reign, tx: store.Begin(nil)}
	var number string
	c.op, number = s.world.newOperation(ledgerName(store, lane))
	s.clients = append(s.clients, c)
	c.err = c.tx.Statement(func() error { return c.write(number, padding) })
	return c
}

func (c *client) write(number string, padding int) (err error) {
	w, tx, names := c.server.world, c.tx, c.store.Names()
	g, label := tx.Graph(), func(name string) []storage.LabelID {
		return []storage.LabelID{names.InternLabel(fmt.Sprint(name, c.lane))}
	}
	text := func(key, value string) []storage.Prop {
		return []storage.Prop{{Key: names.InternKey(key), Value: types.String(value)}}
	}
	ledger := laneNodes(g, "Ledger", c.lane)
	if len(ledger) == 0 {
		ledger = make([]storage.NodeID, 1)
		ledger[0], err = tx.CreateNode(label("Ledger"), text("ops", number))
	} else {
		err = tx.SetNodeProps(ledger[0], text("ops", ledgerIn(g, c.lane)+number), false)
	}
	for _, old := range laneNodes(g, "Item", c.lane) {
		if err == nil && w.chance(0.5) {
			err = tx.DeleteNode(old, true)
		}
	}
	if err != nil {
		return err
	}
	item, err := tx.CreateNode(label("Item"), text(fmt.Sprint("key", w.rand.IntN(4)), number+strings.Repeat("x", padding)))
	if err == nil {
		_, err = tx.CreateRel(ledger[0], item, names.InternType("HAS"), text("op", number))
	}
	if err != nil || c.lane != 0 || !w.chance(0.1) {
		return err
	}
	if g.Schema().Index("items") != nil {
		return tx.DropIndex("items")
	}
	_, err = tx.CreateIndex(storage.IndexSpec{Name: "items", Kind: storage.Range, Tokens: []string{"Item1"}, Keys: []string{"key1"}})
	return err
}

func (c *client) submit() *client {
	if c.tx != nil && c.proposal == nil && c.err == nil {
		if p, err := c.tx.Submit(); err != nil {
			c.err = err
		} else {
			c.proposal = p
		}
	}
	return c
}

// look is a transaction that finds nothing to change.
func (s *server) look(database string, lane int) *client {
	store := s.shown.Databases[database]
	c := &client{server: s, ledger: ledgerIn(graphOf(store), lane)}
	for i, op := range s.world.operations {
		if op.outcome == acknowledged && op.ledger == ledgerName(store, lane) {
			c.due = append(c.due, i)
		}
	}
	c.read = s.node.BeginRead(s.node.Reign())
	s.clients = append(s.clients, c)
	return c
}

// administer adds to the users, which are a ledger too, and makes the given changes to databases.
func (s *server) administer(changes ...DatabaseChange) *client {
	c, number := &client{server: s}, ""
	c.op, number = s.world.newOperation("users")
	c.admin = s.node.Administer(s.node.reign.Load(), s.node.Administrations(), Administration{
		Users: append(slices.Clone(s.shown.Users), number...), Databases: changes,
	})
	s.clients = append(s.clients, c)
	return c
}

func closed(ch <-chan struct{}) bool {
	select {
	case <-ch:
		return true
	default:
		return false
	}
}

// finished records the client's outcome, once it has one.
func (c *client) finished() bool {
	w := c.server.world
	switch {
	case c.read != nil:
		if closed(c.read.Done) && c.read.Index != 0 {
			w.seen["confirmed reads"]++
			for _, number := range c.due {
				if !strings.Contains(c.ledger, mark(number)) {
					w.fail("%s confirmed a read that lacks the acknowledged operation %d", c.server.address, number)
				}
			}
		}
		return closed(c.read.Done)
	case c.err != nil:
		c.tx.Rollback()
	case len(c.admin) > 0:
		c.err = <-c.admin
	case c.proposal != nil && closed(c.proposal.Settled()):
		_, c.err = c.tx.Conclude(c.proposal)
	default:
		return false
	}
	switch e, _ := errors.AsType[*types.Error](c.err); {
	case c.err == nil:
		c.op.outcome = acknowledged
		w.seen["acknowledged"]++
	case errors.Is(c.err, ErrOutcomeUnknown):
		w.seen["unknown outcomes"]++
	case e != nil && (e.Class == storage.NotALeader || e.Class == Unavailable):
		if c.op.outcome = refused; c.proposal != nil {
			w.seen["refused after proposing"]++
		}
	default:
		w.fail("%s: a client got %v", c.server.address, c.err)
	}
	return true
}

// abandon is the end of a client whose server has died.
func (c *client) abandon() {
	if c.op != nil && c.proposal == nil && c.admin == nil {
		c.op.outcome = refused
	}
}

func digest(g *storage.Graph) uint64 {
	h, names := fnv.New64a(), g.Names()
	props := func(p storage.Props) (all []string) {
		for key, value := range p.All() {
			all = append(all, names.KeyName(key)+"="+value.Str())
		}
		return slices.Sorted(slices.Values(all))
	}
	for id := range g.Nodes() {
		fmt.Fprintln(h, id, names.LabelName(g.NodeLabels(id)[0]), props(g.NodeProps(id)))
	}
	for id := range g.Rels() {
		start, end, _ := g.RelEnds(id)
		fmt.Fprintln(h, id, start, end, props(g.RelProps(id)))
	}
	for _, ix := range g.Schema().Indexes {
		fmt.Fprintln(h, ix.ID, ix.Name, g.IndexSize(ix))
	}
	return h.Sum64()
}

// compare fails if a server shows anything at a commit that another has not shown at the same.
func (w *world) compare(s *server) {
	for _, name := range s.databaseNames() {
		store := s.shown.Databases[name]
		if seq, ok := w.compared[store]; ok && seq == store.Seq() {
			continue
		}
		w.compared[store] = store.Seq()
		key, sum := fmt.Sprint(store.ID(), "@", store.Seq()), digest(graphOf(store))
		if known, ok := w.digests[key]; ok && known != sum {
			w.fail("%s has diverged in %s at commit %d", s.address, name, store.Seq())
		}
		w.digests[key] = sum
	}
}

func ledgersOf(contents map[string]*storage.DB, users []byte) map[string]string {
	ledgers := map[string]string{"users": string(users)}
	for _, store := range contents {
		for lane := range lanes {
			ledgers[ledgerName(store, lane)] = ledgerIn(graphOf(store), lane)
		}
	}
	return ledgers
}

// audit follows heal. All servers must hold the same, and that must be what clients were told.
func (w *world) audit() {
	w.t.Helper()
	leader := w.leader()
	ledgers := ledgersOf(leader.shown.Databases, leader.shown.Users)
	for _, s := range w.active() {
		if !maps.Equal(ledgers, ledgersOf(s.shown.Databases, s.shown.Users)) || !slices.Equal(s.databaseNames(), leader.databaseNames()) {
			w.fail("%s and %s end differently", s.address, leader.address)
		}
	}
	w.checkLedgers(ledgers)
}

func (w *world) checkLedgers(ledgers map[string]string) {
	w.t.Helper()
	for number, op := range w.operations {
		ledger, exists := ledgers[op.ledger] // or else its database was dropped
		switch times := strings.Count(ledger, mark(number)); {
		case times > 1:
			w.fail("operation %d was applied %d times", number, times)
		case times == 0 && op.outcome == acknowledged && exists:
			w.fail("operation %d was acknowledged, and is lost", number)
		case times == 1 && op.outcome == refused:
			w.fail("operation %d was refused as retryable, and yet applied", number)
		}
	}
}
