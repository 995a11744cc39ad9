package engine

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/url"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"
	"go.temporal.io/server/common/config"
	"go.temporal.io/server/common/persistence/sql/sqlplugin/postgresql"
	"go.temporal.io/server/schema"
	pgschema "go.temporal.io/server/schema/postgresql/v12"
)

const (
	schemaPrefix = "cloudpc_temporal_"
	// postgresConns bounds each of the server's pools, and is also its number of shards.
	postgresConns = 8
)

func preparePostgres(ctx context.Context, address string) (*config.SQL, error) {
	u, urlErr := url.Parse(address)
	cfg, err := pgx.ParseConfig(address)
	if err != nil || urlErr != nil {
		return nil, errors.New("it is not a PostgreSQL URL") // The parsers' errors may quote the password.
	}
	name := strings.ReplaceAll(schemaPrefix+pgschema.Version+"_"+pgschema.VisibilityVersion, ".", "_")
	conn, err := pgx.ConnectConfig(ctx, cfg)
	if err != nil {
		return nil, err
	}
	err = pgx.BeginFunc(ctx, conn, func(tx pgx.Tx) error { return createSchema(ctx, tx, name) })
	if err := errors.Join(err, conn.Close(ctx)); err != nil {
		return nil, fmt.Errorf("creating the schema %s: %w", name, err)
	}
	// These go in as attributes because Temporal's default sslmode differs from PostgreSQL's, and because it escapes
	// a user and a password properly only there.
	attributes := map[string]string{"sslmode": "prefer", "user": cfg.User, "password": cfg.Password}
	for key := range u.Query() {
		attributes[key] = u.Query().Get(key)
	}
	attributes["search_path"] = name
	return &config.SQL{
		PluginName:        postgresql.PluginNamePGX,
		DatabaseName:      cfg.Database,
		ConnectProtocol:   "tcp",
		ConnectAddr:       net.JoinHostPort(cfg.Host, strconv.Itoa(int(cfg.Port))),
		ConnectAttributes: attributes,
		MaxConns:          postgresConns,
		MaxIdleConns:      postgresConns / 2,
	}, nil
}

// createSchema makes Temporal's tables, unless they exist, and drops those of other versions.
func createSchema(ctx context.Context, tx pgx.Tx, name string) error {
	rows, _ := tx.Query(ctx, `SELECT nspname FROM pg_namespace WHERE starts_with(nspname, $1)`, schemaPrefix)
	found, err := pgx.CollectRows(rows, pgx.RowTo[string])
	if err != nil {
		return err
	}
	var script strings.Builder
	for _, other := range found {
		if other == name {
			return nil
		}
		fmt.Fprintf(&script, "DROP SCHEMA %s CASCADE;\n", pgx.Identifier{other}.Sanitize())
	}
	fmt.Fprintf(&script, "CREATE SCHEMA %[1]s; SET LOCAL search_path = %[1]s;\n", name)
	for _, part := range []string{"temporal", "visibility"} {
		tables, err := fs.ReadFile(schema.Assets(), "postgresql/v12/"+part+"/schema.sql")
		if err != nil {
			return err
		}
		fmt.Fprintf(&script, "%s;\n", tables)
	}
	// Both stores read this one row, and each accepts a version at or above its own.
	fmt.Fprintf(&script, "CREATE VIEW schema_version AS "+
		"SELECT 0 AS version_partition, current_database()::text AS db_name, '%s'::text AS curr_version", pgschema.Version)
	_, err = tx.Exec(ctx, script.String())
	return err
}
