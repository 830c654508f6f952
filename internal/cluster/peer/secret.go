package peer

import (
	"bytes"
	"crypto/ed25519"
	"crypto/pbkdf2"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"math/big"
	"os"
)

var errWrongSecret = errors.New("the other server has another --cluster-secret-file")

// ReadSecret returns the content of a secret's file, without the white space around it.
func ReadSecret(path string) ([]byte, error) {
	text, err := os.ReadFile(path)
	if text = bytes.TrimSpace(text); err == nil && len(text) == 0 {
		err = fmt.Errorf("%s is empty", path)
	}
	if err != nil {
		return nil, fmt.Errorf("--cluster-secret-file: %w. Make one with \"openssl rand -hex 32\", and give every member a copy", err)
	}
	return text, nil
}

// secure returns the TLS settings of both sides. The secret is the seed of a key pair, so every
// member has the same one, and accepts no other. Names and dates in a certificate play no part.
func secure(secret []byte) (*tls.Config, error) {
	const rounds = 50_000 // a stranger sees the public key, and so can test guesses
	seed, err := pbkdf2.Key(sha256.New, string(secret), []byte("graphd cluster key 1"), rounds, ed25519.SeedSize)
	if err != nil {
		return nil, err
	}
	key := ed25519.NewKeyFromSeed(seed)
	public := key.Public().(ed25519.PublicKey)
	template := &x509.Certificate{SerialNumber: big.NewInt(1)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, key)
	if err != nil {
		return nil, err
	}
	return &tls.Config{
		MinVersion:             tls.VersionTLS13,
		Certificates:           []tls.Certificate{{Certificate: [][]byte{certificate}, PrivateKey: key}},
		ClientAuth:             tls.RequireAnyClientCert,
		SessionTicketsDisabled: true,
		InsecureSkipVerify:     true, // VerifyConnection takes its place
		VerifyConnection: func(state tls.ConnectionState) error {
			if len(state.PeerCertificates) == 0 || !public.Equal(state.PeerCertificates[0].PublicKey) {
				return errWrongSecret
			}
			return nil
		},
	}, nil
}
