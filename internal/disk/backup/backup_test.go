package backup

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRoundTripAndDamage(t *testing.T) {
	source := t.TempDir()
	path := filepath.Join(t.TempDir(), "backup.tgz")
	require.NoError(t, os.MkdirAll(filepath.Join(source, "archive", "7"), 0o700))
	for _, name := range []string{"db", "archive/7/rows"} {
		require.NoError(t, os.WriteFile(filepath.Join(source, name), []byte(strings.Repeat(name, 1000)), 0o600))
	}
	files := map[string]string{
		Database:  filepath.Join(source, "db"),
		"archive": filepath.Join(source, "archive"),
		"key":     filepath.Join(source, "absent"),
	}
	require.NoError(t, Write(path, Manifest{Mode: "serve", TakenAt: 5000}, files))
	info, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o600), info.Mode())

	dir := t.TempDir()
	m, err := Extract(path, dir)
	require.NoError(t, err)
	assert.Equal(t, Manifest{Format: 1, Mode: "serve", TakenAt: 5000}, m)
	rows, err := os.ReadFile(filepath.Join(dir, "archive", "7", "rows"))
	require.NoError(t, err)
	assert.Len(t, rows, 14_000)

	whole, err := os.ReadFile(path)
	require.NoError(t, err)
	for _, damaged := range [][]byte{
		nil,
		[]byte("text"),
		whole[:len(whole)/2],
		whole[:len(whole)-1],
		append(whole[:len(whole)-8:len(whole)-8], make([]byte, 8)...),
	} {
		require.NoError(t, os.WriteFile(path, damaged, 0o600))
		_, err = Extract(path, t.TempDir())
		require.ErrorContains(t, err, path)
	}

	files["../outside"] = files[Database]
	require.NoError(t, Write(path, Manifest{}, files))
	_, err = Extract(path, t.TempDir())
	require.ErrorContains(t, err, "escapes")
}
