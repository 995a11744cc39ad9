package main

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"go.temporal.io/sdk/client"

	"cloudpc/activities"
	"cloudpc/apiserver"
	"cloudpc/internal/compshare"
	"cloudpc/internal/config"
	"cloudpc/internal/disk/space"
	"cloudpc/internal/engine"
	"cloudpc/internal/gateway"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/secret"
	"cloudpc/store"
	"cloudpc/web"
	"cloudpc/worker"
)

func serveCommand() *cobra.Command {
	var role string
	cmd := &cobra.Command{
		Use: "serve", Short: "Run the service against the real cloud", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			cfg, err := loadServerConfig()
			if err != nil {
				return err
			}
			if err := cfg.CheckServe(role); err != nil {
				return err
			}
			s := newService(cfg, role)
			s.gateways, err = cfg.Payments.Gateways()
			if err != nil {
				return err
			}
			return s.run(cmd.Context())
		},
	}
	cmd.Flags().StringVar(&role, "role", "all", "what this process runs: all, api or worker")
	return cmd
}

// service is one running process. Its parts start in order, and stop in the reverse order.
type service struct {
	cfg  *config.Config
	role string

	listener   net.Listener
	disk       *diskGauge
	diskAlerts *diskAlerts
	store      *store.Store
	cloud      *compshare.Client
	engine     *engine.Engine // nil with an outside Temporal
	temporal   client.Client
	temporalUI string
	stopWorker func()
	gateways   gateway.Set
	web        http.Handler

	stops     []func()
	banner    []string
	lastSteps []startStep // the demo's, which need the open store
	failed    chan error
}

func newService(cfg *config.Config, role string) *service {
	return &service{cfg: cfg, role: role, disk: newDiskGauge(cfg.DataDir), diskAlerts: &diskAlerts{cfg: cfg}, web: web.Handler()}
}

// startStep starts one part of the service.
type startStep func(context.Context) error

func (s *service) onStop(stop func()) { s.stops = append(s.stops, stop) }

func (s *service) addToBanner(name, value string) {
	s.banner = append(s.banner, fmt.Sprintf("  %-18s %s", name, value))
}

// run starts everything and waits for a signal. The demo's own steps run once the data folder has been claimed.
func (s *service) run(ctx context.Context, demoSteps ...startStep) error {
	s.failed = make(chan error, 1)
	defer func() {
		for _, stop := range slices.Backward(s.stops) {
			stop()
		}
	}()
	steps := slices.Concat(
		[]startStep{s.claimDataDir, s.awaitDisk, s.checkDatabase, s.loadKeys, s.listen},
		demoSteps,
		[]startStep{s.openStore, s.connectTemporal, s.serveMetrics, s.reportUptime, s.startWorker, s.ensureOwner, s.serveAPI},
		[]startStep{s.watchEngine, s.watchDisk},
		s.lastSteps,
	)
	for _, start := range steps {
		err := start(ctx)
		if ctx.Err() != nil {
			return nil // A signal during the start is an ordinary shutdown, whatever it did to the step.
		}
		if err != nil {
			return s.blameDisk(err)
		}
	}
	fmt.Printf("cloudpc %s is ready\n", currentVersion())
	for _, line := range s.banner {
		fmt.Println(line)
	}
	select {
	case <-ctx.Done():
		slog.Info("shutting down")
		return nil
	case err := <-s.failed:
		return err
	}
}

func (s *service) claimDataDir(context.Context) error {
	if s.role != "all" {
		return nil // Split roles keep no state in the folder, and may share it.
	}
	release, err := s.cfg.ClaimDataDir()
	if err != nil {
		return err
	}
	s.onStop(release)
	return nil
}

// checkDatabase comes before the steps that would make keys or sample data for a new installation.
func (s *service) checkDatabase(ctx context.Context) error { return refuseLostDatabase(ctx, s.cfg) }

func (s *service) loadKeys(ctx context.Context) error {
	if s.role != "all" {
		return nil // Split roles take theirs from the environment.
	}
	if err := keepCommentAsMasterKey(ctx, s.cfg); err != nil {
		return err
	}
	return s.cfg.LoadKeys(true)
}

func listen(ctx context.Context, setting, address string) (net.Listener, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", setting, err)
	}
	return listener, nil
}

// listen comes early, so that a busy port is reported before anything slow is started.
func (s *service) listen(ctx context.Context) (err error) {
	if s.role == "worker" {
		return nil
	}
	s.listener, err = listen(ctx, "HTTP_ADDR", s.cfg.HTTPAddr)
	if err != nil {
		return err
	}
	s.onStop(func() { _ = s.listener.Close() })
	url := "http://" + s.listener.Addr().String()
	pair, err := s.cfg.Certificate()
	if err != nil {
		return err
	}
	if pair != nil {
		url = "https://" + s.listener.Addr().String()
		s.listener = tls.NewListener(s.listener, &tls.Config{
			Certificates: []tls.Certificate{*pair},
			MinVersion:   tls.VersionTLS12,
			NextProtos:   []string{"h2", "http/1.1"},
		})
	}
	s.addToBanner("App and API", url)
	s.addToBanner("Staff console", url+"/admin/")
	s.addToBanner("API reference", url+"/api/docs/")
	return nil
}

func storeOptions(cfg *config.Config) store.Options {
	return store.Options{
		Database: cfg.Database(), Mode: string(cfg.Mode), MasterKey: cfg.MasterKey, Zone: cfg.Zone, Minute: cfg.Minute,
		DesktopPort: cfg.DesktopPort, CloudLocation: lifecycle.Location{Region: cfg.Cloud.Region, Zone: cfg.Cloud.Zone},
		Channels: store.Channels{
			Mail:          cfg.SMTP.Addr != "",
			AlertEmails:   cfg.AlertEmails,
			AlertWebhook:  cfg.AlertWebhook.URL != "",
			NoticeWebhook: cfg.NoticeWebhook.URL != "",
			AlertRobot:    cfg.AlertWebhook.IsRobot(),
			NoticeRobot:   cfg.NoticeWebhook.IsRobot(),
		},
	}
}

func openStore(ctx context.Context, cfg *config.Config) (*store.Store, error) {
	db, err := store.Open(ctx, storeOptions(cfg))
	if err != nil {
		return nil, databaseError(cfg, err)
	}
	return db, nil
}

func (s *service) openStore(ctx context.Context) (err error) {
	s.store, err = openStore(ctx, s.cfg)
	if err != nil {
		return err
	}
	s.onStop(func() { _ = s.store.Close() })
	s.cloud = compshare.New(s.cfg.Cloud, s.cfg.Minute)
	s.store.CheckSalesAgainst(s.cloud.Offer())
	if s.role != "all" {
		return nil
	}
	return s.cfg.MarkDataDirUsed()
}

// ensureOwner creates the first super admin if there is none. A generated password is shown only once, so this step
// runs after those that are likely to fail, and prints at once instead of waiting for the banner.
func (s *service) ensureOwner(ctx context.Context) error {
	password := cmp.Or(s.cfg.AdminPassword, secret.Password())
	created, err := s.store.EnsureOwner(ctx, password)
	if err != nil {
		return fmt.Errorf("creating the super admin: %w", err)
	}
	if created && s.cfg.AdminPassword == "" {
		fmt.Printf("The super admin is `admin`. Its password is shown only this once: %s\n", password)
	}
	return nil
}

func (s *service) connectTemporal(ctx context.Context) (err error) {
	address := s.cfg.TemporalAddress
	s.temporalUI = "http://" + s.cfg.TemporalUIAddr
	if address == "" {
		address, err = s.startEngine(ctx)
		if err != nil {
			return err
		}
	}
	s.temporal, err = worker.Dial(ctx, address, s.cfg)
	if err != nil && s.role == "api" {
		// An API starts without Temporal, because customers must be able to stop being charged, and SQL is enough for that.
		slog.Warn("Temporal does not answer; commands are recorded, and carried out when it does", "address", address, "error", err)
		s.temporal, err = worker.DialLazily(address, s.cfg)
	}
	if err != nil {
		return fmt.Errorf("TEMPORAL_ADDRESS %s: %w", address, err)
	}
	s.onStop(s.temporal.Close)
	s.onStop(worker.Dispatch(s.temporal, s.store))
	s.addToBanner("Temporal gRPC", address)
	return nil
}

func (s *service) startWorker(ctx context.Context) error {
	if s.role == "api" {
		return nil
	}
	if err := s.runWorker(ctx); err != nil {
		return err
	}
	s.onStop(func() { s.stopWorker() })
	return nil
}

// runWorker starts a worker, and makes it the one that stopWorker stops.
func (s *service) runWorker(ctx context.Context) error {
	stop, err := worker.Start(ctx, s.temporal, &activities.Activities{
		Config:   s.cfg,
		Store:    s.store,
		Gateways: s.gateways,
		Cloud:    s.cloud,
	})
	if err != nil {
		return err
	}
	s.stopWorker = sync.OnceFunc(stop)
	return nil
}

func (s *service) serveAPI(context.Context) error {
	if s.role == "worker" {
		return nil
	}
	options := apiserver.Options{
		Config: s.cfg, Store: s.store, Gateways: s.gateways, Version: currentVersion(), Web: s.web, TemporalUI: s.temporalUI,
		PingTemporal: func(ctx context.Context) error {
			_, err := s.temporal.CheckHealth(ctx, nil)
			return err
		},
	}
	if s.role == "all" {
		options.DiskLevel = func() space.Level { return s.disk.read().Level }
	}
	api, err := apiserver.New(options)
	if err != nil {
		return fmt.Errorf("setting up the API: %w", err)
	}
	s.onStop(api.AwaitDesktops)
	s.serve(api.HTTPServer(), s.listener)
	return nil
}

// serve runs an HTTP server until the service stops, and then lets its requests finish.
func (s *service) serve(server *http.Server, listener net.Listener) {
	go func() {
		if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
			s.failed <- err
		}
	}()
	s.onStop(func() {
		ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
		defer cancel()
		if err := server.Shutdown(ctx); err != nil {
			_ = server.Close()
		}
	})
}
