package pgtest_test

import (
	"os"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

func run(t *testing.T, url, statement string) error {
	conn, err := pgx.Connect(t.Context(), url)
	if err != nil {
		return err
	}
	defer conn.Close(t.Context())
	_, err = conn.Exec(t.Context(), statement)
	return err
}

func TestEachDatabaseIsEmpty(t *testing.T) {
	first, second := pgtest.URL(t), pgtest.URL(t)
	require.NoError(t, run(t, first, "CREATE TABLE kept (n int)"))
	require.ErrorContains(t, run(t, second, "SELECT * FROM kept"), "does not exist")
}

func TestAPrivateServerKeepsItsAddressAndDataThroughAnOutage(t *testing.T) {
	server := pgtest.New(t)
	url := server.URL(t)
	require.NoError(t, run(t, url, "CREATE TABLE kept (n int)"))

	server.Stop()
	require.ErrorContains(t, run(t, url, "SELECT 1"), "refused")

	server.Start(t)
	require.NoError(t, run(t, url, "SELECT * FROM kept"))
}
