package engine

import (
	"strconv"
	"strings"

	"graphd/internal/types"
)

// A bookmark is this prefix, a database's id, a colon and the number of a commit. In a cluster it
// has the cluster's id and an index of its log, which orders the commits of all databases.
const bookmarkPrefix = "graphd:"

// neo4jBookmarkPrefix begins the bookmarks that a driver still holds if it outlives a move from Neo4j.
const neo4jBookmarkPrefix = "FB:"

// bookmarkCache saves a session that reads from spelling the same bookmark again.
type bookmarkCache struct {
	databaseID string
	seq        uint64
	text       string
}

func (c *bookmarkCache) at(id string, seq uint64) string {
	if c.databaseID != id || c.seq != seq {
		*c = bookmarkCache{id, seq, bookmarkPrefix + id + ":" + strconv.FormatUint(seq, 10)}
	}
	return c.text
}

// checkBookmarks fails unless db has every commit that the bookmarks name. There
// is nothing to wait for, as a commit is visible before it is acknowledged.
// Bookmarks of other databases say nothing about this one.
func checkBookmarks(db *database, bookmarks []string) error {
	for _, bookmark := range bookmarks {
		switch id, seq, ok := parseBookmark(bookmark); {
		case bookmark == "" || strings.HasPrefix(bookmark, neo4jBookmarkPrefix):
		case !ok:
			return types.Errorf(invalidBookmark, "", "Supplied bookmark '%.100s' does not conform to the server's pattern", bookmark)
		case id == db.id && seq > db.store.Seq():
			return types.Errorf(bookmarkTimeout, "", "Database '%s' not up to the requested version: %d. Latest database version is %d",
				db.name, seq, db.store.Seq())
		}
	}
	return nil
}

func parseBookmark(bookmark string) (id string, seq uint64, ok bool) {
	rest, ours := strings.CutPrefix(bookmark, bookmarkPrefix)
	id, digits, _ := strings.Cut(rest, ":")
	seq, err := strconv.ParseUint(digits, 10, 64)
	return id, seq, ours && err == nil
}

// furthestBookmark returns the highest number among the bookmarks that have an id, or 0.
func furthestBookmark(of string, bookmarks []string) (furthest uint64) {
	for _, bookmark := range bookmarks {
		if id, seq, ok := parseBookmark(bookmark); ok && id == of {
			furthest = max(furthest, seq)
		}
	}
	return furthest
}
