package store

import (
	"context"
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/crypto/bcrypt"

	"cloudpc/internal/compshare"
	"cloudpc/internal/compshare/simulator"
	"cloudpc/internal/config"
	"cloudpc/internal/i18n"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/internal/testkit/pgtest"
	"cloudpc/store/fleet"
	"cloudpc/store/internal/db"
)

func TestMain(m *testing.M) { os.Exit(pgtest.Main(m)) }

const password = "pass-word"

var yuan = money.MustParse

// fixture is a store with a clock that only the test moves, and the real cloud client on a simulator.
type fixture struct {
	*Store
	opts   Options
	t      testing.TB
	ctx    context.Context
	clock  atomic.Int64
	phones atomic.Int64
	owner  Caller
	sim    *simulator.Simulator
	cloud  *compshare.Client
	// crashes are those that the rounds have yet to meet, once each.
	crashes sync.Map
	// alterReading, if set, makes each look show what the simulator would not.
	alterReading func(*lifecycle.Machine)

	mu   sync.Mutex
	work []Work
}

// both runs a test on SQLite and on PostgreSQL.
func both(t *testing.T, test func(*testing.T, *fixture), options ...func(*Options)) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) { test(t, newFixture(t, filepath.Join(t.TempDir(), "test.db"), options...)) })
	t.Run("postgres", func(t *testing.T) { test(t, newFixture(t, pgtest.URL(t), options...)) })
}

func inZone(name string) func(*Options) {
	return func(o *Options) { o.Zone = must(time.LoadLocation(name)) }
}

func newFixture(t testing.TB, database string, options ...func(*Options)) *fixture {
	f := &fixture{t: t, ctx: t.Context(), owner: Caller{Realm: Staff, ID: 1, Name: "admin", Role: SuperAdmin, IP: "192.0.2.1"}}
	opts := Options{
		Database: database, Mode: "serve", MasterKey: "a master key for the store's tests", Minute: time.Minute, Unsynced: true,
		CloudLocation: lifecycle.Location{Region: "cn-wlcb", Zone: "cn-wlcb-01"},
		Now:           func() time.Time { return time.UnixMilli(f.clock.Load()) },
		Hash: func(password string) (string, error) {
			hash, err := bcrypt.GenerateFromPassword([]byte(password), bcrypt.MinCost)
			return string(hash), err
		},
	}
	for _, apply := range append([]func(*Options){inZone("Asia/Shanghai")}, options...) {
		apply(&opts)
	}
	f.clock.Store(time.Date(2026, 2, 9, 10, 0, 0, 0, opts.Zone).UnixMilli())
	f.opts = opts
	f.Store = must(Open(f.ctx, opts))
	t.Cleanup(func() { require.NoError(t, f.Close()) })
	f.OnWork(func(w Work) {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.work = append(f.work, w)
	})
	must(f.EnsureOwner(f.ctx, password))

	f.sim = must(simulator.New(simulator.Options{Now: opts.Now}))
	server := httptest.NewServer(f.sim)
	t.Cleanup(server.Close)
	f.cloud = compshare.New(config.Cloud{
		BaseURL: server.URL, PublicKey: simulator.PublicKey, PrivateKey: simulator.PrivateKey, ProjectID: simulator.ProjectID,
		Region: "cn-wlcb", Zone: "cn-wlcb-01", ImageID: simulator.DefaultImage,
	}, time.Millisecond)
	return f
}

// must is for steps that only set a test up.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// errOf drops a result.
func errOf[T any](_ T, err error) error { return err }

// rows reads a whole list.
func rows[T any](l *List[T]) []T {
	page, total, err := l.Page(context.Background(), i18n.EN, 1, 100_000)
	if err != nil || total != int64(len(page)) {
		panic(fmt.Sprintf("a list of %d rows counts %d: %v", len(page), total, err))
	}
	return page
}

// atOnce runs n copies of fn together, and returns their errors.
func atOnce(n int, fn func(i int) error) []error {
	errs := make([]error, n)
	var running sync.WaitGroup
	for i := range n {
		running.Go(func() { errs[i] = fn(i) })
	}
	running.Wait()
	return errs
}

// pass moves the clock while no workflow runs.
func (f *fixture) pass(d time.Duration) { f.clock.Add(d.Milliseconds()) }

// jumpTo sets the clock to a time such as "2026-02-28 23:58:30".
func (f *fixture) jumpTo(local string) {
	f.clock.Store(must(time.ParseInLocation(time.DateTime, local, f.opts.Zone)).UnixMilli())
}

// customer makes a customer with so much bonus.
func (f *fixture) customer(balance string) Caller {
	in := NewUser{InitialBalance: yuan(balance)}
	in.CompanyName, in.ContactName, in.Password, in.Phone = "Company", "Contact", password, fmt.Sprint(13900000000+f.phones.Add(1))
	return Caller{Realm: Customer, ID: must(f.CreateUser(f.ctx, f.owner, in)).ID, Name: in.ContactName}
}

func (f *fixture) give(u Caller, amount string, cash bool) {
	must(f.ChangeBalance(f.ctx, f.owner, BalanceChange{Target: Target{ID: u.ID}, Type: "recharge", Amount: yuan(amount), PaidOffline: cash}))
}

func (f *fixture) configure(change func(*Settings)) { must(f.UpdateSettings(f.ctx, f.owner, change)) }

func (f *fixture) balance(u Caller) string { return must(f.Statistics(f.ctx, u.ID)).Balance.String() }

// sqlExec changes rows behind the store's back.
func (f *fixture) sqlExec(query string, args ...any) {
	f.update(func(tx *db.Tx) { tx.Exec(query, args...) })
}

// update runs a transaction that must succeed.
func (f *fixture) update(fn func(*db.Tx)) {
	require.NoError(f.t, f.db.Update(f.ctx, func(tx *db.Tx) error {
		fn(tx)
		return nil
	}))
}

// withPayer changes a wallet as a subject would.
func (f *fixture) withPayer(u Caller, fn func(*fleet.Payer)) error {
	return f.db.Update(f.ctx, func(tx *db.Tx) error {
		return fleet.WithPayer(tx, u.ID, func(p *fleet.Payer) error {
			fn(p)
			return nil
		})
	})
}

// number reads one integer behind the store's back.
func (f *fixture) number(query string, args ...any) int64 {
	return must(db.Read(f.ctx, f.db, func(tx *db.Tx) (int64, error) { return tx.Int(query, args...), nil }))
}

// pc reads a person's latest PC.
func (f *fixture) pc(u Caller) PC {
	return must(db.Read(f.ctx, f.db, func(tx *db.Tx) (pc PC, _ error) {
		tx.Get(&pc, `SELECT * FROM containers WHERE user_id = ? AND member_id = ? ORDER BY id DESC LIMIT 1`, u.WalletID(), u.MemberID())
		return pc, nil
	}))
}

func (f *fixture) live(u Caller) *Live { return must(f.LiveOf(f.ctx, u, i18n.EN)) }

// desktopPassword is what a customer whose PC is running is shown.
func (f *fixture) desktopPassword(u Caller) string {
	return f.live(u).Connection.Password
}

func (f *fixture) noticeKinds(u Caller) (kinds []string) {
	for _, n := range rows(f.Notices(u.ID, NoticeFilter{})) {
		kinds = append([]string{n.Kind}, kinds...)
	}
	return kinds
}

// pcNoticeKinds leaves out the notice of a low balance, which is the wallet's.
func (f *fixture) pcNoticeKinds(u Caller) []string {
	return slices.DeleteFunc(f.noticeKinds(u), func(kind string) bool { return kind == "low_balance" })
}

// latestNotice is the English text of a customer's latest notice of a kind.
func (f *fixture) latestNotice(u Caller, kind string) string {
	f.t.Helper()
	notices := rows(f.Notices(u.ID, NoticeFilter{Kind: kind}))
	require.NotEmpty(f.t, notices, "there is no notice %s", kind)
	return notices[0].ContentEN
}

func (f *fixture) openAlert(kind string) Alert {
	f.t.Helper()
	alerts := rows(f.Alerts(AlertFilter{Kind: kind, Resolved: new(false)}))
	require.Len(f.t, alerts, 1, "open alerts of the kind %s", kind)
	return alerts[0]
}

func (f *fixture) latestCommand(u Caller) CommandRow {
	return rows(f.Commands(CommandFilter{UserID: u.ID}))[0]
}

func (f *fixture) latestSession(u Caller) fleet.SessionRow {
	return rows(f.Sessions(u.ID, Period{}))[0]
}

func (f *fixture) openAlerts() (kinds []string) {
	for _, a := range rows(f.Alerts(AlertFilter{Resolved: new(false)})) {
		kinds = append(kinds, a.Kind)
	}
	return kinds
}

func (f *fixture) requireCleanAudit() {
	f.t.Helper()
	require.Empty(f.t, must(f.Audit(f.ctx)).Findings)
}

// stopped makes a customer with a stopped PC.
func (f *fixture) stopped(balance string) Caller {
	u := f.customer(balance)
	must(f.CreatePC(f.ctx, u, NewPC{}))
	f.runFor(u, 5*time.Second)
	require.Equal(f.t, lifecycle.Stopped, f.pc(u).Status)
	return u
}

// started makes a customer whose session has just begun.
func (f *fixture) started(balance string) Caller {
	u := f.stopped(balance)
	f.start(u)
	return u
}

func (f *fixture) start(u Caller) {
	must(f.StartPC(f.ctx, u, StartOptions{}))
	f.runFor(u, 0)
	require.Equal(f.t, lifecycle.Running, f.pc(u).Status)
}

// runFor moves the clock, and does what the PC's workflow and the watcher would do meanwhile.
func (f *fixture) runFor(u Caller, d time.Duration) { f.runPCFor(f.pc(u).ID, d) }

func (f *fixture) runPCFor(id int64, d time.Duration) {
	end := f.Now().Add(d)
	for rounds := 0; ; rounds++ {
		require.Less(f.t, rounds, 50, "the workflow spins")
		s := must(f.Tick(f.ctx, id))
		if s.Look {
			f.round(id)
			continue
		}
		watch, watched := f.watchOf(id)
		if watched && f.hasNews(watch) {
			require.NoError(f.t, f.EndWatch(f.ctx, id, 0))
			continue
		}
		if watched {
			s.Wait = min(s.Wait, watch.ReadEvery(f.Now(), lifecycle.Pace(time.Minute)))
		}
		if s.Wait == 0 || f.Now().Add(s.Wait) > end {
			f.clock.Store(int64(end))
			return
		}
		f.pass(s.Wait)
		rounds = 0
	}
}

func (f *fixture) watchOf(id int64) (lifecycle.Watch, bool) {
	for _, watch := range must(f.Watches(f.ctx)) {
		if watch.PCID == id {
			return watch, true
		}
	}
	return lifecycle.Watch{}, false
}

func (f *fixture) hasNews(watch lifecycle.Watch) bool {
	m, err := f.cloud.In(watch.Location).Describe(f.ctx, watch.CloudID)
	return err != nil || watch.IsNews(m)
}

func (f *fixture) round(id int64) {
	q, m := must(f.QueryFor(f.ctx, id)), lifecycle.Machine{Power: lifecycle.Missing}
	var err error
	if q.CloudID != "" {
		m, err = f.cloud.In(q.Location).Describe(f.ctx, q.CloudID)
	} else if q.CloudName != "" {
		m, err = f.cloud.In(q.Location).Find(f.ctx, q.CloudName)
	}
	if f.alterReading != nil {
		f.alterReading(&m)
	}
	p := must(f.Claim(f.ctx, must(f.RecordLookWithWork(f.ctx, id, q, m, f.readWork(q), compshare.CallFailureOf(err)))))
	if p == nil || f.diesAt(p.Action, beforeTheCall) {
		return
	}
	zone := f.cloud.In(p.Location)
	switch p.Action {
	case lifecycle.CreateMachine:
		p.CloudID, err = zone.Create(f.ctx, p.CloudName, p.Password, p.CloudImageID, p.Hardware)
	case lifecycle.StartMachine, lifecycle.KeepMachineAlive:
		err = zone.Start(f.ctx, p.CloudID)
	case lifecycle.StopMachine:
		err = zone.Stop(f.ctx, p.CloudID)
	case lifecycle.RebootMachine:
		err = zone.Reboot(f.ctx, p.CloudID)
	case lifecycle.TerminateMachine:
		err = zone.Terminate(f.ctx, p.CloudID)
	case lifecycle.SetPassword:
		err = zone.SetPassword(f.ctx, p.CloudID, p.Password)
	case lifecycle.ArmDeadman:
		err = zone.Arm(f.ctx, p.CloudID, p.DeadmanAt)
	default:
		err = f.sendDiskWork(p)
	}
	if f.diesAt(p.Action, afterTheCall) {
		return
	}
	require.NoError(f.t, f.RecordWrite(f.ctx, *p, compshare.CallFailureOf(err)))
}

// sweep compares the cloud's listing with SQL.
func (f *fixture) sweep() Comparison {
	zones := must(f.ZonesInUse(f.ctx))
	machines, err := f.cloud.ListZones(f.ctx, zones.Known, zones.Incomplete)
	return must(f.RecordListing(f.ctx, fleet.Listing{AskedAt: f.Now(), Machines: machines, Failed: compshare.CallFailureOf(err)}))
}

// changeMachine does something to a PC's machine behind cloudpc's back.
func (f *fixture) changeMachine(u Caller, change simulator.Change) {
	require.NoError(f.t, f.sim.Apply(f.pc(u).CloudID, change))
}

// switchOff stops a PC's machine behind cloudpc's back.
func (f *fixture) switchOff(u Caller, at instant.Instant) {
	f.changeMachine(u, simulator.Change{State: simulator.Stopped, At: at.Time()})
}
