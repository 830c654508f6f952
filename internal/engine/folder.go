package engine

import (
	"go.uber.org/zap"

	"graphd/internal/disk/datadir"
	"graphd/internal/search"
	"graphd/internal/storage"
)

// dataFolder is where the databases keep their files. The zero value keeps none.
type dataFolder struct{ disk *datadir.Folder }

// openDataFolder also returns the names of the databases that it recovered.
func openDataFolder(options *Options, log *zap.Logger) (dataFolder, []string, error) {
	if options.DataDir == "" {
		return dataFolder{}, nil, nil
	}
	disk, err := datadir.Open(options.DataDir, datadir.Options{
		IndexFactory: search.NewIndex, SyncInterval: options.SyncInterval, MaxMemory: options.MaxMemory, Logger: log,
		Embedded: options.Embedded,
	})
	if err != nil {
		return dataFolder{}, nil, err
	}
	return dataFolder{disk}, disk.Names(), nil
}

// open returns the graph of a database, new if there was none, and its files if it has any.
func (f dataFolder) open(name string) (*storage.DB, *datadir.Database, error) {
	if f.disk == nil || name == SystemDatabase {
		return storage.New(storage.Options{IndexFactory: search.NewIndex}), nil, nil
	}
	files, err := f.disk.Database(name)
	if err != nil {
		return nil, nil, err
	}
	return files.Store(), files, nil
}

func (f dataFolder) delete(name string) error {
	if f.disk == nil {
		return nil
	}
	return f.disk.Drop(name)
}

func (f dataFolder) withReserve(change func() error) error {
	if f.disk == nil {
		return change()
	}
	return f.disk.WithReserve(change)
}

func (f dataFolder) close() error {
	if f.disk == nil {
		return nil
	}
	return f.disk.Close()
}

func (db *database) diskSamples() []Sample {
	if db.files == nil {
		return nil
	}
	stats := db.files.Stats()
	return []Sample{
		gauge("log_bytes", "Bytes of log that a restart would replay.", stats.LogBytes),
		counter("log_syncs", "Syncs of the log.", stats.Syncs),
		gauge("log_failed", "1 if the log has failed, so that the database takes no writes.", flag(stats.Failed)),
		gauge("snapshot_bytes", "Size of the snapshot.", stats.SnapshotBytes),
		counter("snapshots", "Snapshots written.", stats.Snapshots),
		counter("snapshot_failures", "Snapshots that could not be written.", stats.SnapshotFailures),
	}
}
