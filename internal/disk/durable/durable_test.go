package durable_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/disk/durable"
)

func TestWriteFileReplacesAFileAndLeavesNoDraft(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "keys", "one")
	require.NoError(t, durable.WriteFile(path, []byte("the first")))
	require.NoError(t, durable.WriteFile(path, []byte("second")))
	require.Error(t, durable.WriteFile(filepath.Dir(path), []byte("a folder is in the way")))

	got, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "second", string(got))
	info, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, os.FileMode(0o600), info.Mode())
	for _, folder := range []string{dir, filepath.Dir(path)} {
		entries, _ := os.ReadDir(folder)
		assert.Len(t, entries, 1)
	}
}
