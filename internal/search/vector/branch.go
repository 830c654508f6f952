package vector

import "graphd/internal/storage"

// borrowShare says when a branch builds a graph of its own: once more than this share of its
// vectors would have to be scored one by one.
const borrowShare = 32

// Branch implements storage.Brancher. The branch borrows the present view of each graph, which
// stays right for its own vectors however the source's graph grows.
func (ix *Index) Branch() storage.SearchIndex {
	branch := ix.Fork().(*Index)
	for i := range branch.spaces {
		s := &branch.spaces[i]
		v := s.follower.view.Load()
		s.follower = &follower{borrowed: v != nil}
		s.follower.view.Store(v)
	}
	return branch
}

// borrowedServes reports whether a borrowed view is near enough to s. It is Build's alone.
func (f *follower) borrowedServes(s *space) bool {
	return f.borrowed && len((&draft{view: *f.view.Load()}).changes(s)) <= s.count/borrowShare
}
