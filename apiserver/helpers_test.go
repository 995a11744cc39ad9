package apiserver

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/crypto/bcrypt"

	"cloudpc/internal/config"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/testkit/apitest"
	"cloudpc/store"
	"cloudpc/store/fleet"
)

type J = apitest.J

const password = "pass-word"

func TestMain(m *testing.M) {
	time.Local = time.FixedZone("CST", 8*3600)
	slog.SetDefault(slog.New(slog.NewTextHandler(io.Discard, nil)))
	os.Exit(m.Run())
}

// api is the API in this process, on SQLite. A goroutine stands in for the PCs' workflows, with a cloud that does
// at once what it is told; e2e has the real ones.
type api struct {
	apitest.Client // not signed in
	owner          apitest.Client
	server         *Server
	store          *store.Store
	httpServer     *http.Server
	accounts       atomic.Int64
	machineHost    atomic.Value // the address that the cloud gives every machine
}

// newAPI starts an API with these settings; rate limits are off unless they say otherwise.
func newAPI(t *testing.T, settings ...map[string]string) *api {
	t.Parallel()
	vars := map[string]string{
		"DATA_DIR":       t.TempDir(),
		"RATE_LIMITS":    "off",
		"JWT_SECRET_KEY": "a signing key for the tests of the API",
		"TIMEZONE":       apitest.MiddayTimezone(), // Many tests read the totals of today, this week or this month.
	}
	for _, more := range settings {
		maps.Copy(vars, more)
	}
	cfg, err := config.Load(config.Serve, vars)
	require.NoError(t, err)
	a := &api{}
	a.machineHost.Store("192.0.2.7")
	a.store, err = store.Open(t.Context(), store.Options{
		Database: filepath.Join(cfg.DataDir, "test.db"), Mode: "serve", MasterKey: "master", Zone: cfg.Zone, Minute: cfg.Minute, Unsynced: true,
		DesktopPort: cfg.DesktopPort, Channels: store.Channels{Mail: cfg.SMTP.Addr != ""},
		Hash: func(password string) (string, error) {
			hash, err := bcrypt.GenerateFromPassword([]byte(password), bcrypt.MinCost)
			return string(hash), err
		},
	})
	require.NoError(t, err)
	t.Cleanup(func() { _ = a.store.Close() })
	_, err = a.store.EnsureOwner(t.Context(), password)
	require.NoError(t, err)
	a.driveMachines(t)

	a.server, err = New(Options{Config: cfg, Store: a.store, Version: "test", PingTemporal: func(context.Context) error { return nil }})
	require.NoError(t, err)
	server := httptest.NewUnstartedServer(nil)
	a.httpServer = a.server.HTTPServer()
	server.Config = a.httpServer
	server.Start()
	t.Cleanup(server.Close)
	a.Client = apitest.Client{T: t, BaseURL: server.URL}
	a.owner = a.Staff("admin", password)
	return a
}

var powerAfter = map[lifecycle.Action]lifecycle.Power{
	lifecycle.CreateMachine: lifecycle.On, lifecycle.StartMachine: lifecycle.On,
	lifecycle.StopMachine: lifecycle.Off, lifecycle.TerminateMachine: lifecycle.Missing,
}

func (a *api) driveMachines(t *testing.T) {
	ctx, woken, done := t.Context(), make(chan int64, 1000), make(chan struct{})
	a.store.OnWork(func(w store.Work) {
		if w.Kind == fleet.PCWork {
			woken <- w.ID
		}
	})
	machines := map[int64]lifecycle.Machine{}
	round := func(id int64) {
		m, known := machines[id]
		if !known {
			m.Power = lifecycle.Missing
		}
		q, _ := a.store.QueryFor(ctx, id)
		step, _ := a.store.Observe(ctx, id, q, m, "")
		if p, _ := a.store.Claim(ctx, step); p != nil {
			if power, changes := powerAfter[p.Action]; changes {
				m.Power, m.StoppedAt = power, a.store.Now()
			}
			m.ID, m.Host, m.DeadmanAt = fmt.Sprint("uhost-", id), a.machineHost.Load().(string), p.DeadmanAt
			machines[id], p.CloudID = m, m.ID
			_ = a.store.Report(ctx, *p, "")
		}
	}
	go func() {
		defer close(done)
		for {
			select {
			case id := <-woken:
				for s, _ := a.store.Tick(ctx, id); s.Look; s, _ = a.store.Tick(ctx, id) {
					round(id)
				}
			case <-ctx.Done():
				return
			}
		}
	}()
	t.Cleanup(func() { <-done })
}

// account is someone who is signed in.
type account struct {
	apitest.Client
	id    int64
	login string
	path  string // of their resource under /api/admin
}

// customer makes a customer with so much bonus.
func (a *api) customer(balance any) account {
	phone := fmt.Sprint(13900000000 + a.accounts.Add(1))
	id := a.owner.OK("POST /api/admin/users", J{"company_name": "Company", "contact_name": "Contact", "phone": phone, "password": password, "initial_balance": balance}).Int("id")
	return account{a.Customer(phone, password), id, phone, fmt.Sprint("/api/admin/users/", id)}
}

func (a *api) member(role store.Role) account {
	name := fmt.Sprint(role, a.accounts.Add(1))
	id := a.owner.OK("POST /api/admin/admins", J{"username": name, "password": password, "role": role}).Int("id")
	return account{a.Staff(name, password), id, name, fmt.Sprint("/api/admin/admins/", id)}
}

// running makes a customer whose PC has been charged its first minute.
func (a *api) running(balance any) account {
	u := a.customer(balance)
	u.OK("POST /api/container", J{"start": true})
	require.Eventually(a.T, func() bool { return u.OK("GET /api/container/my/status").Text("status") == "running" }, 30*time.Second, 10*time.Millisecond)
	return u
}
