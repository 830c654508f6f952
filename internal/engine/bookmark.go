package engine

import (
	"strconv"
	"strings"

	"graphd/internal/types"
)

// A bookmark is this prefix, a database's id, a colon and the number of a commit.
const bookmarkPrefix = "graphd:"

// neo4jBookmarkPrefix begins the bookmarks that a driver still holds if it outlives a move from Neo4j.
const neo4jBookmarkPrefix = "FB:"

// bookmarkCache saves a session that reads from spelling the same bookmark again.
type bookmarkCache struct {
	databaseID string
	seq        uint64
	text       string
}

func (c *bookmarkCache) at(db *database, seq uint64) string {
	if c.databaseID != db.id || c.seq != seq {
		*c = bookmarkCache{db.id, seq, bookmarkPrefix + db.id + ":" + strconv.FormatUint(seq, 10)}
	}
	return c.text
}

// checkBookmarks fails unless db has every commit that the bookmarks name. There
// is nothing to wait for, as a commit is visible before it is acknowledged.
// Bookmarks of other databases say nothing about this one.
func checkBookmarks(db *database, bookmarks []string) error {
	for _, bookmark := range bookmarks {
		rest, ours := strings.CutPrefix(bookmark, bookmarkPrefix)
		id, digits, _ := strings.Cut(rest, ":")
		seq, err := strconv.ParseUint(digits, 10, 64)
		switch {
		case bookmark == "" || strings.HasPrefix(bookmark, neo4jBookmarkPrefix):
		case !ours || err != nil:
			return types.Errorf(invalidBookmark, "", "Supplied bookmark '%.100s' does not conform to the server's pattern", bookmark)
		case id == db.id && seq > db.store.Seq():
			return types.Errorf(bookmarkTimeout, "", "Database '%s' not up to the requested version: %d. Latest database version is %d",
				db.name, seq, db.store.Seq())
		}
	}
	return nil
}
