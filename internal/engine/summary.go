package engine

import (
	"slices"
	"strings"
	"time"

	"graphd/internal/storage"
	"graphd/internal/types"
)

// TxOptions are a client's wishes for a transaction.
type TxOptions struct {
	Database         string // empty for the user's home database
	ReadOnly         bool
	Bookmarks        []string
	Timeout          time.Duration // 0 for none
	Metadata         *types.Map
	ImpersonatedUser string
	Notifications    NotificationFilter
}

// NotificationFilter says which notifications a client wants. The zero value
// passes all.
type NotificationFilter struct {
	MinSeverity        string // OFF, WARNING, INFORMATION or empty
	DisabledCategories []string
}

func (f *NotificationFilter) passes(n *types.Notification) bool {
	if strings.EqualFold(f.MinSeverity, "OFF") || strings.EqualFold(f.MinSeverity, "WARNING") && n.Severity != "WARNING" {
		return false
	}
	return !slices.ContainsFunc(f.DisabledCategories, func(c string) bool { return strings.EqualFold(c, n.Category) })
}

// QueryType says what a statement does, in Bolt's spelling.
type QueryType string

// The query types.
const (
	ReadOnly    QueryType = "r"
	WriteOnly   QueryType = "w"
	ReadWrite   QueryType = "rw"
	SchemaWrite QueryType = "s"
)

// Counters are the changes that a statement made.
type Counters struct {
	NodesCreated, NodesDeleted                 int64
	RelationshipsCreated, RelationshipsDeleted int64
	PropertiesSet                              int64
	LabelsAdded, LabelsRemoved                 int64
	IndexesAdded, IndexesRemoved               int64
	ConstraintsAdded, ConstraintsRemoved       int64
	SystemUpdates                              int64
}

func (c *Counters) add(more storage.Counters) {
	c.NodesCreated += more.NodesCreated
	c.NodesDeleted += more.NodesDeleted
	c.RelationshipsCreated += more.RelsCreated
	c.RelationshipsDeleted += more.RelsDeleted
	c.PropertiesSet += more.PropertiesSet
	c.LabelsAdded += more.LabelsAdded
	c.LabelsRemoved += more.LabelsRemoved
	c.IndexesAdded += more.IndexesAdded
	c.IndexesRemoved += more.IndexesRemoved
	c.ConstraintsAdded += more.ConstraintsAdded
	c.ConstraintsRemoved += more.ConstraintsRemoved
}

// Summary describes a statement that has ended.
type Summary struct {
	Type          QueryType
	Counters      Counters
	Database      string
	Bookmark      string // set only for auto-commit
	HadRows       bool   // at least one row was produced
	Notifications []types.Notification
	// Plan is set by EXPLAIN and Profile by PROFILE. Each is the whole tree as
	// Bolt carries it: operatorType, args, identifiers, children, and so on.
	Plan, Profile *types.Map
}
