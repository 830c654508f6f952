package engine

import (
	"errors"

	"go.uber.org/zap"

	"graphd/internal/exec/schema"
	"graphd/internal/storage"
)

// dataFolder is where the databases keep their files.
type dataFolder struct{}

func openDataFolder(options *Options, _ *zap.Logger) (*dataFolder, []string, error) {
	if options.DataDir != "" {
		return nil, nil, errors.New("this build keeps no data on disk; start it with --ephemeral")
	}
	return &dataFolder{}, nil, nil
}

func (f *dataFolder) open(string) (*storage.DB, func() error, error) {
	return storage.New(storage.Options{IndexFactory: schema.NewSearchIndex}), func() error { return nil }, nil
}

func (f *dataFolder) delete(string) error { return nil }

func (f *dataFolder) close() error { return nil }
