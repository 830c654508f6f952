package cluster

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"

	"go.uber.org/zap"

	"graphd/internal/disk/datadir"
	"graphd/internal/disk/vfs"
	"graphd/internal/guard"
)

// unhosted is the Host of a Node whose folder is only read.
type unhosted struct{}

func (unhosted) Show(string, datadir.Contents) {}
func (unhosted) Deposed()                      {}
func (unhosted) Room() *guard.Guard            { return &guard.Guard{} }

// offline locks a member's folder and gives use what its whole log amounts to. That includes the
// entries that the member did not know to be committed, as the last acknowledged ones are among them.
func offline(config Config, use func(*datadir.Folder, datadir.Contents) error) (err error) {
	config.FS, config.Logger = cmp.Or[vfs.FS](config.FS, vfs.OS{}), zap.NewNop()
	if exists, _ := config.FS.Exists(filepath.Join(config.DataDir, datadir.ClusterDir, datadir.ClusterSnapshot)); !exists {
		return fmt.Errorf("%s is not the data folder of a member of a cluster, or has never had its data", config.DataDir)
	}
	folder, err := datadir.Claim(config.DataDir, datadir.Options{FS: config.FS, IndexFactory: config.IndexFactory})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, folder.Close()) }()
	n := newNode(config)
	n.host = unhosted{}
	if err := n.disk.readIdentity(); err != nil {
		return err
	}
	if _, err := n.disk.read(n.state, &n.window, config.MaxMemory); err != nil {
		return err
	}
	if err := n.applyAll(n.window.entries); err != nil {
		return damaged("the log", err)
	}
	return use(folder, n.state.contents())
}

// ReadFolder returns the databases and users of a member that is not running, and changes nothing.
// Of config it needs DataDir and IndexFactory. The databases refuse commits.
func ReadFolder(config Config) (contents datadir.Contents, err error) {
	err = offline(config, func(_ *datadir.Folder, c datadir.Contents) error {
		contents = c
		return nil
	})
	return contents, err
}

// Recover makes that member's folder a single server's.
func Recover(config Config) (reports []datadir.Report, err error) {
	err = offline(config, func(folder *datadir.Folder, c datadir.Contents) (err error) {
		reports, err = folder.Secede(c)
		return err
	})
	return reports, err
}
