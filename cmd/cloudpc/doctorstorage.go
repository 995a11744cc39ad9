package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/jackc/pgx/v5"
	"go.temporal.io/api/workflowservice/v1"

	"cloudpc/internal/config"
	"cloudpc/store"
	"cloudpc/worker"
)

func (d *doctor) checkStorage(ctx context.Context) {
	databaseOK := d.check(ctx, "database",
		"Check DATA_DIR or DATABASE_URL, and that MASTER_ENCRYPTION_KEY is this installation's.", d.database)
	if !databaseOK {
		printVerdict("skip", "plans", "the checks below use the default plan and thresholds, and not this installation's")
	}
	temporalOK := d.check(ctx, "temporal",
		"Free TEMPORAL_LISTEN; or check TEMPORAL_ADDRESS and its credentials, and create TEMPORAL_NAMESPACE there.", d.temporal)
	if temporalOK && d.cfg.TemporalAddress != "" {
		d.check(ctx, "attributes", "No worker starts until TEMPORAL_NAMESPACE has these search attributes; see docs/cluster.md.",
			d.searchAttributes)
	}
}

func (d *doctor) database(ctx context.Context) (string, error) {
	const notCreatedYet = "empty; the first start sets it up"
	if err := refuseLostDatabase(ctx, d.cfg); err != nil {
		return "", err
	}
	if _, err := os.Stat(d.cfg.Database()); d.cfg.DatabaseURL == "" && errors.Is(err, os.ErrNotExist) {
		return notCreatedYet, nil
	}
	keysErr := d.cfg.LoadKeys(false)
	opts := storeOptions(d.cfg)
	opts.MustExist = true
	db, err := store.Open(ctx, opts)
	if errors.Is(err, store.ErrEmpty) {
		return notCreatedYet, checkMayCreateTables(ctx, d.cfg.DatabaseURL)
	}
	if err != nil {
		return "", errors.Join(err, keysErr)
	}
	defer func() { _ = db.Close() }()
	facts, err := db.Facts(ctx)
	if err != nil {
		return "", err
	}
	d.facts = facts
	switch {
	case keysErr != nil && !errors.Is(keysErr, os.ErrNotExist): // A start makes a missing signing key.
		return "", keysErr
	case d.cfg.MasterKey == d.cfg.CommentAsMasterKey():
		return "", caution{errors.New("open, but its master key is the comment after MASTER_ENCRYPTION_KEY; " + config.CommentKeyRemedy)}
	case facts.Held:
		return "open; a restore awaits `cloudpc admin confirm-restore`", nil
	}
	return "open, and the master key fits", nil
}

// checkMayCreateTables matters since PostgreSQL 15, which lets a user sign in to a database and create nothing there.
func checkMayCreateTables(ctx context.Context, postgresURL string) error {
	if postgresURL == "" {
		return nil
	}
	conn, err := pgx.Connect(ctx, postgresURL)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	var may bool
	err = conn.QueryRow(ctx, `SELECT COALESCE(has_schema_privilege(current_schema(), 'CREATE'), FALSE) AND NOT pg_is_in_recovery()`).Scan(&may)
	if err == nil && !may {
		return errors.New("it is empty, and the user of DATABASE_URL may not create tables; use the primary, as the database's owner")
	}
	return err
}

func (d *doctor) temporal(ctx context.Context) (string, error) {
	if d.cfg.TemporalAddress != "" {
		return d.temporalAt(ctx, d.cfg.TemporalAddress)
	}
	listener, err := listen(ctx, "TEMPORAL_LISTEN", d.cfg.TemporalListen)
	if err == nil {
		return "embedded, and not started by this check; TEMPORAL_LISTEN is free", listener.Close()
	}
	// Another Temporal, such as the demo's, would answer there just as well.
	if !d.cfg.DataDirClaimed() {
		return "", fmt.Errorf("%w, and no server is running on this DATA_DIR", err)
	}
	return d.temporalAt(ctx, d.cfg.TemporalListen)
}

func (d *doctor) temporalAt(ctx context.Context, address string) (string, error) {
	c, err := worker.Dial(ctx, address, d.cfg)
	if err != nil {
		return "", err
	}
	defer c.Close()
	_, err = c.WorkflowService().DescribeNamespace(ctx, &workflowservice.DescribeNamespaceRequest{Namespace: d.cfg.TemporalNamespace})
	return "answers at " + address + ", and has the namespace " + d.cfg.TemporalNamespace, err
}

func (d *doctor) searchAttributes(ctx context.Context) (string, error) {
	c, err := worker.Dial(ctx, d.cfg.TemporalAddress, d.cfg)
	if err != nil {
		return "", err
	}
	defer c.Close()
	toAdd, err := worker.CheckSearchAttributes(ctx, c, d.cfg.TemporalNamespace)
	if len(toAdd) > 0 {
		return "the first worker adds the search attributes " + strings.Join(toAdd, ", "), err
	}
	return "the namespace has the search attributes", err
}
