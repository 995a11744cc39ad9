package secret_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/secret"
)

func TestPasswordsSuitWindows(t *testing.T) {
	seen := map[string]bool{}
	for range 200 {
		password := secret.Password()
		for _, rule := range []string{`^[A-Za-z0-9@#%+=]{8,30}$`, `[A-Z]`, `[a-z]`, `\d`, `\W`} {
			require.Regexp(t, rule, password)
		}
		require.NotRegexp(t, `[A-Za-z]{3}`, password)
		seen[password] = true
	}
	assert.Len(t, seen, 200)
}

func TestOnlyTheWholePasswordMatches(t *testing.T) {
	password := strings.Repeat("密", 24)
	hash, err := secret.Hash(password)
	require.NoError(t, err)
	assert.True(t, secret.Matches(hash, password))
	assert.False(t, secret.Matches(hash, password[3:]))
	assert.False(t, secret.Matches(hash, password+"x"), "bcrypt alone ignores what follows 72 bytes")
	assert.False(t, secret.Matches("", ""))
}

func TestMACDependsOnTheKeyAndOnWhereValuesEnd(t *testing.T) {
	key := []byte(secret.Token(16))
	mac := secret.MAC(key, "ab", 1)
	assert.Equal(t, secret.MAC(key, "ab", "1"), mac)
	for _, other := range []string{secret.MAC(key, "a", "b1"), secret.MAC(key, "ab", 1, ""), secret.MAC(key[1:], "ab", 1)} {
		assert.NotEqual(t, mac, other)
	}
}

func TestABoxOpensOnlyWithItsKeyAndPurpose(t *testing.T) {
	box, err := secret.NewBox(secret.Token(32))
	require.NoError(t, err)
	other, err := secret.NewBox(secret.Token(32))
	require.NoError(t, err)

	sealed := box.Seal("desktop", "pc 1")
	assert.NotEqual(t, sealed, box.Seal("desktop", "pc 1"))
	opened, err := box.Open(sealed, "pc 1")
	require.NoError(t, err)
	assert.Equal(t, "desktop", opened)

	_, err = other.Open(sealed, "pc 1")
	require.ErrorIs(t, err, secret.ErrWrongKey)
	_, err = box.Open(sealed, "pc 2")
	require.ErrorIs(t, err, secret.ErrWrongKey)
	for _, altered := range []string{"", "!", sealed[4:], "AAAA" + sealed[4:]} {
		_, err = box.Open(altered, "pc 1")
		require.ErrorIs(t, err, secret.ErrWrongKey)
	}
}

func TestAnIssuedPasswordMatchesOnlyItsOwnHash(t *testing.T) {
	password, hash := secret.IssuePassword()
	other, _ := secret.IssuePassword()
	assert.Regexp(t, `^[a-z2-9]{4}(-[a-z2-9]{4}){3}$`, password)
	assert.True(t, secret.Matches(hash, password))
	assert.False(t, secret.Matches(hash, other))
	assert.False(t, secret.Matches(hash, hash))
}
