package auth

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
)

// fileFormat is what this package writes. Format 1 had no checksum.
const fileFormat = 2

// userFile is the JSON form of a store.
type userFile struct {
	Format int          `json:"format"`
	Users  []storedUser `json:"users"`
	// Checksum is the SHA-256 of the file as it would be without this field.
	Checksum string `json:"checksum,omitempty"`
}

// encode returns the one text that a file with this content may have.
func (f userFile) encode() ([]byte, error) {
	f.Checksum = ""
	plain, err := json.MarshalIndent(f, "", "  ")
	if err != nil {
		return nil, err
	}
	f.Checksum = fmt.Sprintf("%x", sha256.Sum256(plain))
	return json.MarshalIndent(f, "", "  ")
}

type storedUser struct {
	Profile
	Password   *passwordHash `json:"pbkdf2Sha256"`
	Configured bool          `json:"configured,omitempty"`
	ID         string        `json:"id,omitempty"`
}

func load(file string, read func(string) ([]byte, error)) (roster, error) {
	if file == "" {
		return roster{}, nil
	}
	var users roster
	data, err := read(file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if _, err := read(WitnessOf(file)); errors.Is(err, fs.ErrNotExist) {
			return roster{}, nil
		}
		err = errors.New("the file is missing, though the folder has had users")
	case err != nil:
		return nil, fmt.Errorf("read users: %w", err)
	default:
		users, err = decode(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w; restore the file, or delete it and %s and create the users again", file, err, WitnessOf(file))
	}
	return users, nil
}

func decode(data []byte) (roster, error) {
	var content userFile
	if err := json.Unmarshal(data, &content); err != nil {
		return nil, fmt.Errorf("damaged: %w", err)
	}
	if content.Format < 1 || content.Format > fileFormat {
		return nil, fmt.Errorf("has format %d, and this graphd reads up to format %d", content.Format, fileFormat)
	}
	if content.Format > 1 || content.Checksum != "" {
		if whole, err := content.encode(); err != nil || !bytes.Equal(whole, data) {
			return nil, errors.New("damaged: its checksum does not match")
		}
	}
	users := roster{}
	for _, u := range content.Users {
		h := u.Password
		if h == nil || h.Rounds < 1 || len(h.Key) != sha256.Size || checkName(u.Name) != nil || users[u.Name] != nil {
			return nil, fmt.Errorf("the entry of user %q is damaged", u.Name)
		}
		slices.Sort(u.Roles)
		u.secret, u.configured, u.id = &secret{hash: h}, u.Configured, u.ID
		users[u.Name] = &draft{Profile: u.Profile}
	}
	return users, nil
}

func (r roster) encode() ([]byte, error) {
	content := userFile{Format: fileFormat}
	for _, name := range slices.Sorted(maps.Keys(r)) {
		d := r[name]
		content.Users = append(content.Users, storedUser{d.Profile, d.secret.stored(), d.configured, d.id})
	}
	return content.encode()
}

// save writes users to the store's file. The caller holds s.mu.
func (s *Store) save(users roster) error {
	if s.file == "" {
		for _, d := range users {
			d.secret.plain = "" // the quick digest is all that will ever be needed
		}
		return nil
	}
	data, err := users.encode()
	if err == nil {
		err = replaceFile(s.file, data)
	}
	if err != nil {
		return fmt.Errorf("save users: %w", err)
	}
	// The users are saved, so the change stands. If the witness fails, the next Flush tries again.
	s.unsaved = !s.hasWitness() && replaceFile(WitnessOf(s.file), []byte(WitnessText)) != nil
	return nil
}

// replaceFile writes a file that only its owner can read, so that a crash leaves
// either the old content or the new.
func replaceFile(file string, data []byte) error {
	temp := file + ".tmp"
	f, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Sync(), f.Close()); err != nil {
		return err
	}
	if err := os.Rename(temp, file); err != nil || runtime.GOOS == "windows" {
		return err // Windows cannot sync a folder
	}
	dir, err := os.Open(filepath.Dir(file))
	if err != nil {
		return err
	}
	return errors.Join(dir.Sync(), dir.Close())
}

func (s *Store) hasWitness() bool {
	_, err := os.Stat(WitnessOf(s.file))
	return err == nil
}
