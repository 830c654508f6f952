package engine

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"graphd/internal/builtin/procedures"
	"graphd/internal/disk/datadir"
	"graphd/internal/storage"
	"graphd/internal/types"
)

// BackupProcedure names the procedure whose rows, joined, are a backup file.
const BackupProcedure = "graphd.backup"

// backupChunk bounds a row of a backup, however large a property is.
const backupChunk = 256 << 10

func (e *Engine) backupProcedure() *procedures.Procedure {
	return &procedures.Procedure{
		ProcedureSignature: types.ProcedureSignature{
			Name: BackupProcedure, Mode: types.ModeDBMS,
			Columns: []types.Arg{{Name: "bytes", Type: types.TypeOf(types.KindBytes)}},
		},
		Doc:   "Streams a backup of all databases and the users.",
		Admin: true, OnSystem: true,
		Call: func(_ *procedures.Context, _ []types.Value, yield procedures.Yield) error {
			if e.member != nil {
				e.member.CatchUp(bookmarkTime)
			}
			users, err := e.savedUsers()
			if err != nil {
				return types.Errorf(types.ExecutionFailed, "", "The users could not be read for the backup: %v", err)
			}
			stores := map[string]*storage.DB{}
			for _, db := range e.databases.all() {
				if !db.isSystem() {
					stores[db.name] = db.store
				}
			}
			return datadir.WriteBackup(rowWriter(yield), stores, users)
		},
	}
}

// savedUsers returns the users file, or nothing if there is none.
func (e *Engine) savedUsers() ([]byte, error) {
	if e.member != nil {
		return e.users.File(), nil
	}
	if e.options.DataDir == "" {
		return nil, nil
	}
	if err := e.users.Flush(); err != nil {
		return nil, err
	}
	users, err := os.ReadFile(filepath.Join(e.options.DataDir, datadir.UsersFile))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return users, err
}

// rowWriter yields what is written to it as rows of bytes.
type rowWriter procedures.Yield

func (yield rowWriter) Write(p []byte) (int, error) {
	for chunk := range slices.Chunk(p, backupChunk) {
		if err := yield([]types.Value{types.Bytes(slices.Clone(chunk))}); err != nil {
			return 0, err
		}
	}
	return len(p), nil
}
