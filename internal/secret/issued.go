package secret

import (
	"crypto/hmac"
	"strings"
)

// IssuedHashPrefix begins the hash of a password from IssuePassword. No hash from Hash does.
const IssuedHashPrefix = "issued$"

// IssuePassword makes up a first password together with its hash, in microseconds. The password has 79 random bits,
// which nobody can search however fast its hash is. No spreadsheet takes it for a number or a formula.
func IssuePassword() (password, hash string) {
	groups := make([]string, 4)
	for i := range groups {
		groups[i] = readableCharacters(4)
	}
	password = strings.Join(groups, "-")
	return password, issuedHash(Token(8), password)
}

// IsIssued reports whether a hash is that of a password from IssuePassword.
func IsIssued(hash string) bool { return strings.HasPrefix(hash, IssuedHashPrefix) }

func issuedHash(salt, password string) string {
	return IssuedHashPrefix + salt + "$" + MAC([]byte(salt), password)
}

func matchesIssued(hash, password string) bool {
	salt, _, _ := strings.Cut(strings.TrimPrefix(hash, IssuedHashPrefix), "$")
	return hmac.Equal([]byte(hash), []byte(issuedHash(salt, password)))
}
