// Package secret makes, hashes and encrypts secrets.
package secret

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"fmt"
	"math/big"
	"sync"

	"golang.org/x/crypto/bcrypt"
)

// Token returns n random bytes in hex.
func Token(n int) string {
	b := make([]byte, n)
	_, _ = rand.Read(b) // It never fails.
	return hex.EncodeToString(b)
}

// Password makes up a password that Windows accepts: all four classes, and never three letters in a row,
// which could spell part of the user name. Characters that look alike are left out.
func Password() string {
	const (
		upper = "ABCDEFGHJKLMNPQRSTUVWXYZ"
		lower = "abcdefghijkmnpqrstuvwxyz"
		digit = "23456789"
		sign  = "@#%+="
	)
	var password []byte
	for _, third := range []string{digit, sign, digit, digit, sign, digit} {
		for _, class := range []string{upper, lower, third} {
			i, _ := rand.Int(rand.Reader, big.NewInt(int64(len(class))))
			password = append(password, class[i.Int64()])
		}
	}
	return string(password)
}

// FirstPassword makes up a sign-in password that is easy to read out and to type, and is meant to be changed at once.
func FirstPassword() string { return readableCharacters(10) }

func readableCharacters(length int) string {
	const characters = "abcdefghjkmnpqrstuvwxyz23456789"
	password := make([]byte, length)
	for i := range password {
		n, _ := rand.Int(rand.Reader, big.NewInt(int64(len(characters))))
		password[i] = characters[n.Int64()]
	}
	return string(password)
}

// Hash hashes a sign-in password.
func Hash(password string) (string, error) {
	hash, err := bcrypt.GenerateFromPassword([]byte(password), bcrypt.DefaultCost)
	return string(hash), err
}

var decoyHash = sync.OnceValue(func() string {
	hash, _ := Hash(Token(16))
	return hash
})

// Matches checks a password. An empty hash stands for an account that does not exist, and takes just as long to
// check, so that timing does not show which accounts exist.
func Matches(hash, password string) bool {
	if IsIssued(hash) {
		Matches("", password) // This takes the time that any other account's check does.
		return matchesIssued(hash, password)
	}
	if hash == "" {
		hash = decoyHash()
	}
	// bcrypt reads only the first 72 bytes, so a longer password would match whatever followed them.
	return bcrypt.CompareHashAndPassword([]byte(hash), []byte(password)) == nil && len(password) <= 72
}

// MAC authenticates a list of values. Each carries its length, so no two lists share an input.
func MAC(key []byte, values ...any) string {
	h := hmac.New(sha256.New, key)
	for _, v := range values {
		s := fmt.Sprint(v)
		_, _ = fmt.Fprintf(h, "%d:%s", len(s), s)
	}
	return base64.RawStdEncoding.EncodeToString(h.Sum(nil))
}

// Box encrypts small values with AES-256-GCM.
type Box struct{ aead cipher.AEAD }

// ErrWrongKey means that a value was sealed under another key or purpose, or has been altered.
var ErrWrongKey = errors.New("the value does not open with this key")

// NewBox derives a Box from the master key.
func NewBox(masterKey string) (Box, error) {
	key := sha256.Sum256([]byte(masterKey))
	block, err := aes.NewCipher(key[:])
	if err != nil {
		return Box{}, err
	}
	aead, err := cipher.NewGCMWithRandomNonce(block)
	return Box{aead}, err
}

// Seal encrypts a value for one purpose, so that it cannot be moved to another row and opened there.
func (b Box) Seal(value, purpose string) string {
	sealed := b.aead.Seal(nil, nil, []byte(value), []byte(purpose)) //nolint:gosec // This AEAD makes its own nonce.
	return base64.RawStdEncoding.EncodeToString(sealed)
}

// Open reverses Seal.
func (b Box) Open(sealed, purpose string) (string, error) {
	raw, err := base64.RawStdEncoding.DecodeString(sealed)
	if err == nil {
		raw, err = b.aead.Open(nil, nil, raw, []byte(purpose))
	}
	if err != nil {
		return "", ErrWrongKey
	}
	return string(raw), nil
}
