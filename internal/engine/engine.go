// Package engine runs a Temporal server and its web UI inside this process.
// It is the only package that imports them, because they take minutes to compile.
package engine

import (
	"context"
	"errors"
	"fmt"
	"net/netip"
	"sync"
	"time"

	enumspb "go.temporal.io/api/enums/v1"
	"go.temporal.io/api/operatorservice/v1"
	"go.temporal.io/server/common/authorization"
	"go.temporal.io/server/common/config"
	"go.temporal.io/server/common/metrics"
	"go.temporal.io/server/schema/sqlite"
	"go.temporal.io/server/temporal"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
)

const startTimeout = time.Minute

// Options describes an embedded server.
type Options struct {
	// Dir holds the server's SQLite file, and is made if need be.
	Dir string
	// Postgres is the URL of a database to use instead, in which the server makes a schema of its own.
	Postgres string
	// Listen is the host:port for clients. Port 0 picks a free one.
	Listen    string
	Namespace string
	// Minute is the length of a billing minute, which sets how punctual timers must be.
	Minute           time.Duration
	SearchAttributes map[string]enumspb.IndexedValueType
}

// Engine is a running Temporal server.
type Engine struct {
	server temporal.Server
	addr   netip.AddrPort
	log    *logger
	stop   sync.Once
}

// Start returns once the server answers, and has the namespace and its search attributes.
func Start(ctx context.Context, o Options) (*Engine, error) {
	database, err := prepareDatabase(ctx, o)
	if err != nil {
		return nil, err
	}
	ports, err := freePorts("TEMPORAL_LISTEN", o.Listen, len(services)-1)
	if err != nil {
		return nil, err
	}
	e := &Engine{addr: dialable(ports[0]), log: &logger{}}
	e.log.startingOrStopping.Store(true)
	e.server, err = temporal.NewServer(
		temporal.ForServices(temporal.DefaultServices),
		temporal.WithConfig(serverConfig(database, ports)),
		temporal.WithStaticHosts(staticHosts(ports)),
		temporal.WithDynamicConfigClient(tuning(o.Minute)),
		temporal.WithLogger(e.log),
		temporal.WithCustomMetricsHandler(metrics.NoopMetricsHandler),
		temporal.WithAuthorizer(authorization.NewNoopAuthorizer()),
		temporal.WithClaimMapper(func(*config.Config) authorization.ClaimMapper { return authorization.NewNoopClaimMapper() }),
	)
	if err == nil {
		err = e.server.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("starting Temporal: %w", err)
	}
	if err := e.addSearchAttributes(ctx, o); err != nil {
		e.Stop()
		return nil, fmt.Errorf("starting Temporal: %w", err)
	}
	e.log.startingOrStopping.Store(false)
	return e, nil
}

// prepareDatabase makes sure that the database has its schema and the namespace, whose retention is one day.
//
// Temporal's schema is never migrated. A new version of it starts empty, and every workflow picks up again from our
// own tables.
func prepareDatabase(ctx context.Context, o Options) (database *config.SQL, err error) {
	namespace, err := sqlite.NewNamespaceConfig(clusterName, o.Namespace, false, o.SearchAttributes)
	if err != nil {
		return nil, err
	}
	if o.Postgres != "" {
		database, err = preparePostgres(ctx, o.Postgres)
		if err == nil {
			err = sqlite.CreateNamespaces(database, namespace) // Despite its package, it works on any SQL store.
		}
		if err != nil {
			return nil, fmt.Errorf("the database at DATABASE_URL: %w", err)
		}
		return database, nil
	}
	database, err = prepareSQLite(o.Dir)
	if err == nil {
		err = sqlite.CreateNamespaces(database, namespace)
	}
	if err != nil {
		return nil, fmt.Errorf("the workflow history in %s: %w "+
			"(deleting that folder is safe: it holds no money and no machine)", o.Dir, err)
	}
	return database, nil
}

// addSearchAttributes waits for the server, and adds the attributes that an earlier version did not have.
func (e *Engine) addSearchAttributes(ctx context.Context, o Options) (err error) {
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	conn, err := grpc.NewClient(e.Addr(), grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy())
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, conn.Close()) }()
	operator := operatorservice.NewOperatorServiceClient(conn)
	list := &operatorservice.ListSearchAttributesRequest{Namespace: o.Namespace}
	known, err := operator.ListSearchAttributes(ctx, list, grpc.WaitForReady(true))
	if err != nil {
		return fmt.Errorf("listing the search attributes: %w", err)
	}
	missing := map[string]enumspb.IndexedValueType{}
	for name, kind := range o.SearchAttributes {
		if _, ok := known.GetCustomAttributes()[name]; !ok {
			missing[name] = kind
		}
	}
	if len(missing) == 0 {
		return nil
	}
	add := &operatorservice.AddSearchAttributesRequest{Namespace: o.Namespace, SearchAttributes: missing}
	if _, err := operator.AddSearchAttributes(ctx, add); err != nil {
		return fmt.Errorf("adding the search attributes: %w", err)
	}
	return nil
}

// Addr returns the host:port that clients on this machine dial.
func (e *Engine) Addr() string { return e.addr.String() }

// Stop shuts the server down. Stop the workers first, or it waits a second for their polls.
func (e *Engine) Stop() {
	e.stop.Do(func() {
		e.log.startingOrStopping.Store(true)
		_ = e.server.Stop() // All that matters is on disk already.
	})
}
