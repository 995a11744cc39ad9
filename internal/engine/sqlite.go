package engine

import (
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"go.temporal.io/server/common/config"
	sqliteplugin "go.temporal.io/server/common/persistence/sql/sqlplugin/sqlite"
	"go.temporal.io/server/schema/sqlite"

	"cloudpc/internal/disk/durable"
	"cloudpc/internal/secret"
)

const filePrefix = "temporal-"

func prepareSQLite(dir string) (*config.SQL, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	path := filepath.Join(dir, fmt.Sprintf("%s%s-%s.db", filePrefix, sqlite.Version, sqlite.VisibilityVersion))
	if _, err = os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		err = createDatabase(path)
	}
	if err != nil {
		return nil, err
	}
	database := sqliteFile(path, map[string]string{"mode": "rw"})
	return database, keepStatements(database, "file:"+database.DatabaseName+"?"+url.Values{
		"mode": {"rw"}, "_time_format": {"sqlite"},
		"_pragma": {
			"busy_timeout=10000", "journal_mode=wal", "cache_size=-8000",
			"synchronous=normal",      // A power cut may cost the last moments of history, which the sweep makes up for.
			"locking_mode=exclusive",  // There is one connection, which need not lock the file for each transaction.
			"wal_autocheckpoint=8000", // Each checkpoint holds that connection up for a sync.
		},
	}.Encode())
}

// createDatabase builds the schema in a draft, so that a crash never leaves half of one at path.
func createDatabase(path string) error {
	dir := filepath.Dir(path)
	if err := errors.Join(os.MkdirAll(dir, 0o700), removeLeftovers(dir)); err != nil {
		return err
	}
	draft := filepath.Join(dir, filePrefix+"draft-"+secret.Token(8))
	if err := sqlite.SetupSchema(sqliteFile(draft, map[string]string{"mode": "rwc", "journal_mode": "off", "synchronous": "off"})); err != nil {
		return err
	}
	empty, err := os.ReadFile(draft)
	if err != nil {
		return err
	}
	return errors.Join(durable.WriteFile(path, empty), os.Remove(draft))
}

// removeLeftovers deletes drafts, files of other schemas, and logs that SQLite would apply to the new file.
func removeLeftovers(dir string) error {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), filePrefix) {
			err = errors.Join(err, os.Remove(filepath.Join(dir, entry.Name())))
		}
	}
	return err
}

func sqliteFile(path string, attributes map[string]string) *config.SQL {
	// The name becomes part of a URI.
	name := (&url.URL{Path: filepath.ToSlash(path)}).EscapedPath()
	return &config.SQL{PluginName: sqliteplugin.PluginName, DatabaseName: name, MaxConns: 1, ConnectAttributes: attributes}
}
