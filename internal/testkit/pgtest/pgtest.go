// Package pgtest gives tests real PostgreSQL databases, on servers that it starts from the installed programs.
package pgtest

import (
	"os"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

var shared struct {
	once   sync.Once
	server *Server
	err    error
}

// Main runs a package's tests and then stops the server that URL started. Call it from TestMain.
func Main(m *testing.M) int {
	code := m.Run()
	if shared.server != nil {
		shared.server.destroy()
	}
	return code
}

// URL returns a fresh, empty database on the server that all tests of this process share.
func URL(t testing.TB) string {
	t.Helper()
	bin := programs(t)
	shared.once.Do(func() { shared.server, shared.err = create(bin) })
	require.NoError(t, shared.err)
	return shared.server.URL(t)
}

// New starts a server for one test alone, which may stop and start it.
func New(t testing.TB) *Server {
	t.Helper()
	s, err := create(programs(t))
	require.NoError(t, err)
	t.Cleanup(s.destroy)
	return s
}

func programs(t testing.TB) string {
	t.Helper()
	bin := findPrograms()
	if bin == "" {
		const message = "PostgreSQL is not installed (on Debian: apt-get install postgresql)"
		if os.Getenv("CI") == "true" {
			t.Fatal(message)
		}
		t.Skip(message)
	}
	return bin
}
