package auth

import "path/filepath"

// WitnessText is what a witness holds. Only its existence counts.
const WitnessText = "This folder has users. While this file exists, graphd does not start without users.json.\n"

// WitnessOf names the file which shows that a users file has existed. Without it, losing the
// users would silently let anyone in.
func WitnessOf(file string) string { return filepath.Join(filepath.Dir(file), "has-users") }

// CheckFile fails unless data is a users file that Open would accept.
func CheckFile(data []byte) error {
	_, err := decode(data)
	return err
}

// Check fails, with the way out, if Open would. It reads files through read.
func Check(file string, read func(string) ([]byte, error)) error {
	_, err := load(file, read)
	return err
}
