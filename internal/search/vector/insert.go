package vector

import "slices"

// insert links a placed node into the graph.
func (w *walker) insert(at slot) {
	top, row := len(w.all.at(at).upper), w.row(w.all, at)
	entry := w.entry.Load()
	if w.outranks(top, entry) {
		w.entryMu.Lock()
		defer w.entryMu.Unlock()
		if entry = w.entry.Load(); entry == noSlot {
			w.entry.Store(at)
			return
		}
	}

	// The node gets all its own links before any node links to it, so that no search
	// reaches it and finds no way on.
	chosen := make([][]candidate, 1+min(top, len(w.all.at(entry).upper)))
	found := w.descend(row, entry, top)
	for level := len(chosen) - 1; level >= 0; level-- {
		found = w.search(row, found, level, w.efConstruction, nil)
		if found[0].distance() == 0 {
			w.addTwin(found[0].slot(), at)
			return
		}
		chosen[level] = w.diverse(slices.Clone(found), w.links)
		setLinks(w.linksOf(w.all, at, level), chosen[level])
	}
	for level, neighbours := range chosen {
		for _, c := range neighbours {
			w.link(c.slot(), newCandidate(at, c.distance()), level)
		}
	}
	if w.outranks(top, entry) {
		w.entry.Store(at)
	}
}

func (w *walker) outranks(top int, entry slot) bool {
	return entry == noSlot || top > len(w.all.at(entry).upper)
}

func (w *walker) addTwin(first, at slot) {
	mu := w.lockOf(first)
	mu.Lock()
	defer mu.Unlock()
	head := &w.all.at(first).twin
	w.all.at(at).twin.Store(head.Load())
	head.Store(at)
}

// diverse keeps, in place, up to limit of the sorted candidates: those that are nearer to
// the node than to any kept before, so that its links lead in different directions.
func (w *walker) diverse(sorted []candidate, limit int) []candidate {
	kept := sorted[:0]
	for _, c := range sorted {
		row := w.row(w.all, c.slot())
		covers := func(k candidate) bool { return w.distance(row, w.row(w.all, k.slot())) < c.distance() }
		if slices.ContainsFunc(kept, covers) {
			continue
		}
		if kept = append(kept, c); len(kept) == limit {
			break
		}
	}
	return kept
}

// link adds a neighbour to a node, and thins out its links if they are full.
func (w *walker) link(from slot, to candidate, level int) {
	mu := w.lockOf(from)
	mu.Lock()
	defer mu.Unlock()
	list := w.linksOf(w.all, from, level)
	neighbours := list.neighbours()
	if n := len(neighbours) + 1; n < len(list) {
		list[n].Store(to.slot())
		list[0].Store(uint32(n))
		return
	}
	row := w.row(w.all, from)
	w.rivals = append(w.rivals[:0], to)
	for i := range neighbours {
		at := neighbours[i].Load()
		w.rivals = append(w.rivals, newCandidate(at, w.distance(row, w.row(w.all, at))))
	}
	slices.Sort(w.rivals)
	setLinks(list, w.diverse(w.rivals, len(neighbours)))
}

func setLinks(list linkList, to []candidate) {
	for i, c := range to {
		list[1+i].Store(c.slot())
	}
	list[0].Store(uint32(len(to)))
}
