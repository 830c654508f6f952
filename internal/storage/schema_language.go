package storage

// SetLanguage changes Schema.Language to 5 or 25, or to 0 for none. The change commutes with all
// others but its own kind, so it takes no lock: callers must see that two do not overlap.
func (tx *Tx) SetLanguage(version uint8) error {
	if err := tx.enter(); err != nil {
		return err
	}
	return tx.changeSchema(&change{op: opSetLanguage, id: uint32(version)})
}

// Language returns Schema.Language as readers see it.
func (db *DB) Language() uint8 { return db.durable.Load().graph.schema.Language }
