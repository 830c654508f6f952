package auth

// CheckFile fails unless data is a users file that Open would accept.
func CheckFile(data []byte) error {
	_, err := decode(data)
	return err
}
