package e2e

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"database/sql"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"cloudpc/internal/compshare/simulator"
	gateways "cloudpc/internal/gateway/simulator"
)

// The files of a release's recorded installation.
const (
	dataFolderFile = "data-folder.tar.gz"
	backupFile     = "backup.tar.gz"
	recordingFile  = "recording.json.gz"
)

// recording is what goes with a release's data folder and backup. Its passwords and keys open nothing else.
type recording struct {
	At            time.Time // just after the server was stopped
	Minute        string    // BILLING_MINUTE
	AdminPassword string
	AdminToken    string                      // a sign-in that was open
	Customers     map[string]recordedCustomer // by the part that each plays, such as "stopping"
	Keys          map[string]string           // by their kind, as in the OpenAPI document's x-callers

	// What the release left unfinished.
	Runs         map[string]string // the run id of each workflow that was running
	PendingOrder string            // its number
	OpenRefund   int64
	OpenSession  int64 // of an app

	PausedSchedules []string

	// A charge that was answered, and that must get the same answer for ever.
	UsageRequest, UsageReply json.RawMessage

	Machines []simulator.Machine
	Trades   []*gateways.Trade
	Answers  answers
}

type recordedCustomer struct {
	ID              int64
	Phone, Password string
	Machine         string // the cloud's id for their PC, if they have one
}

func gzipped(t testing.TB, content []byte) []byte {
	var packed bytes.Buffer
	w, err := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	require.NoError(t, err)
	w.Write(content)
	require.NoError(t, w.Close())
	return packed.Bytes()
}

func openGzipped(t testing.TB, path string) io.Reader {
	packed, err := os.ReadFile(path)
	require.NoError(t, err)
	r, err := gzip.NewReader(bytes.NewReader(packed))
	require.NoError(t, err)
	return r
}

func readRecording(t testing.TB, folder string) *recording {
	decoder := json.NewDecoder(openGzipped(t, filepath.Join(folder, recordingFile)))
	decoder.UseNumber()
	r := &recording{}
	require.NoError(t, decoder.Decode(r))
	return r
}

func packFolder(t testing.TB, dir string) []byte {
	var content bytes.Buffer
	archive := tar.NewWriter(&content)
	require.NoError(t, archive.AddFS(os.DirFS(dir)))
	require.NoError(t, archive.Close())
	return gzipped(t, content.Bytes())
}

func unpackFolder(t testing.TB, path, dir string) {
	archive := tar.NewReader(openGzipped(t, path))
	for {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return
		}
		require.NoError(t, err)
		if header.Typeflag != tar.TypeReg {
			continue
		}
		content, err := io.ReadAll(archive)
		require.NoError(t, err)
		target := filepath.Join(dir, header.Name)
		require.NoError(t, os.MkdirAll(filepath.Dir(target), 0o700))
		require.NoError(t, os.WriteFile(target, content, 0o600))
	}
}

// openDatabase opens a SQLite file or a PostgreSQL URL directly. The caller closes it.
func openDatabase(t testing.TB, database string) *sql.DB {
	driver := "pgx"
	if filepath.IsAbs(database) {
		driver = "sqlite3"
	}
	db, err := sql.Open(driver, database)
	require.NoError(t, err)
	return db
}

// queryColumn returns the values of a query's one column.
func queryColumn(t testing.TB, db *sql.DB, query string) []string {
	rows, err := db.Query(query)
	require.NoError(t, err)
	defer rows.Close()
	var values []string
	for rows.Next() {
		var value string
		require.NoError(t, rows.Scan(&value))
		values = append(values, value)
	}
	require.NoError(t, rows.Err())
	return values
}

func countRows(t testing.TB, db *sql.DB, table string) int {
	var n int
	require.NoError(t, db.QueryRow("SELECT COUNT(*) FROM "+table).Scan(&n), table)
	return n
}

// recordedValues are the kinds of row that every recording holds, by the query that lists them.
var recordedValues = map[string][]string{
	"SELECT kind FROM ledger": {
		"minute", "minute_refund", "staff_credit", "staff_debit", "staff_reversal", "write_off", "top_up", "overdraft_repaid", "payout",
		"payout_return", "bonus_lapse", "bonus_restore", "app_usage", "node_earned", "node_given", "node_received",
	},
	"SELECT status FROM containers":   {"creating", "stopped", "starting", "running", "stopping", "deleting", "error", "deleted"},
	"SELECT status FROM orders":       {"pending", "paid", "cancelled"},
	"SELECT status FROM refunds":      {"pending", "processing", "by_hand", "paid", "failed", "rejected", "cancelled"},
	"SELECT status FROM invoices":     {"pending", "issued", "rejected", "cancelled", "void"},
	"SELECT status FROM app_sessions": {"open", "closed", "timed_out"},
	"SELECT status FROM app_requests": {"pending", "approved", "rejected"},
	"SELECT status FROM deliveries":   {"pending", "sent", "failed"},
	"SELECT status FROM orphans":      {"kept", "deleted"},
	"SELECT pricing FROM apps":        {"per_seat", "per_use", "per_minute", "per_token", "free"},
}

// requireEveryKindOfRow checks a release's SQLite file before any later release has opened it. It returns the size of each table.
func requireEveryKindOfRow(t testing.TB, path string) map[string]int {
	db := openDatabase(t, path)
	defer db.Close()
	sizes := map[string]int{}
	for _, table := range queryColumn(t, db, "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'") {
		sizes[table] = countRows(t, db, table)
		require.NotZero(t, sizes[table], "the recording has no row in %s", table)
	}
	for query, values := range recordedValues {
		require.Empty(t, without(values, queryColumn(t, db, query)), "the recording lacks these of: %s", query)
	}
	return sizes
}
