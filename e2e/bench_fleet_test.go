package e2e

import (
	"database/sql"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"cloudpc/internal/compshare/simulator"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/store"
)

// profiling passes METRICS_ADDR on to the server, so that it can be profiled while it is measured.
var profiling = "METRICS_ADDR=" + os.Getenv("METRICS_ADDR")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// cpuOf is the user and system time of a process so far.
func cpuOf(b *testing.B, pid int) time.Duration {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if err != nil {
		b.Skip("measuring CPU needs Linux")
	}
	fields := strings.Fields(string(stat))
	return time.Duration(must(strconv.Atoi(fields[13]))+must(strconv.Atoi(fields[14]))) * 10 * time.Millisecond
}

func percentile(times []time.Duration, p int) time.Duration {
	return slices.Sorted(slices.Values(times))[(len(times)-1)*p/100]
}

func ms(d time.Duration) float64 { return d.Seconds() * 1000 }

func (s *site) database() *sql.DB {
	db := must(sql.Open("sqlite3", s.path("cloudpc.db")+"?_busy_timeout=60000&_synchronous=OFF"))
	s.t.Cleanup(func() { db.Close() })
	return db
}

func count(db *sql.DB, query string, args ...any) (n int64) {
	must(0, db.QueryRow(query, args...).Scan(&n))
	return n
}

// fleetSite starts a server with n running PCs whose minutes are spread evenly. They are put there through the
// store, because at our own limit on cloud calls 10,000 PCs take an hour to create.
func fleetSite(b *testing.B, n int, minute time.Duration) *site {
	const key = "the master key of the fleet benchmark"
	s := newSite(b, fmt.Sprint("BILLING_MINUTE=", minute), "MASTER_ENCRYPTION_KEY="+key, "LOG_LEVEL=WARN", profiling)
	require.NoError(b, os.MkdirAll(s.path(""), 0o700))
	ctx, began := b.Context(), time.Now().Add(-minute)
	now := began
	db := must(store.Open(ctx, store.Options{
		Database: s.path("cloudpc.db"), Mode: "serve", MasterKey: key, Zone: must(time.LoadLocation("Asia/Shanghai")), Minute: minute, Unsynced: true,
		Now: func() time.Time { return now }, Hash: func(string) (string, error) { return "", nil },
	}))
	for i := range n {
		now = began.Add(minute * time.Duration(i) / time.Duration(n))
		user := must(db.CreateUser(ctx, store.Caller{}, store.NewUser{Registration: store.Registration{Phone: fmt.Sprint(i)}, InitialBalance: 5000 * money.Yuan}))
		pc := must(db.CreatePC(ctx, store.Caller{Realm: store.Customer, ID: user.ID}, store.NewPC{Start: true})).PCID
		m := lifecycle.Machine{ID: s.cloud.Add(fmt.Sprint(db.MachinePrefix(), pc)), Power: lifecycle.On}
		// Its boot time is set to one that we know.
		booted := now.Truncate(time.Second)
		m.StartedAt = instant.Of(booted)
		require.NoError(b, s.cloud.Apply(m.ID, simulator.Change{State: simulator.Stopped, At: booted.Add(-time.Hour)}))
		arm := must(db.Claim(ctx, must(db.Observe(ctx, pc, must(db.QueryFor(ctx, pc)), m, ""))))
		require.NoError(b, s.cloud.Apply(m.ID, simulator.Change{State: simulator.Running, At: booted, ScheduledStop: arm.DeadmanAt.Time()}))
		require.NoError(b, db.Report(ctx, *arm, ""))
	}
	require.NoError(b, db.Close())
	return s.start()
}

// awaitCaughtUp waits until no minute is more than five seconds late, and returns the API's slowest answer meanwhile.
func (s *site) awaitCaughtUp(db *sql.DB) (slowest time.Duration) {
	for deadline := time.Now().Add(20 * time.Minute); ; time.Sleep(500 * time.Millisecond) {
		began := time.Now()
		s.admin.OK("GET /api/admin/me")
		slowest = max(slowest, time.Since(began))
		if count(db, `SELECT COUNT(*) FROM sessions WHERE ended_at = 0 AND started_at + charged * minute_ms < ?`, began.UnixMilli()-5000) == 0 {
			return slowest
		}
		require.True(s.t, began.Before(deadline), "billing never caught up")
	}
}

// minutesOf reads a length of time from the environment, for a quicker look than the real benchmark gives.
func minutesOf(name string, usual int) time.Duration {
	if n, err := strconv.Atoi(os.Getenv(name)); err == nil {
		usual = n
	}
	return time.Duration(usual) * time.Minute
}

func window() time.Duration { return minutesOf("FLEET_MINUTES", 5) }

// load is what a fleet costs while it is watched for one window.
type load struct {
	cpuPerMinute, lagP99 time.Duration
}

func (l load) report(b *testing.B, prefix string) {
	b.ReportMetric(ms(l.cpuPerMinute), prefix+"cpu-ms/minute")
	b.ReportMetric(l.lagP99.Seconds(), prefix+"s-lag-p99")
}

func (s *site) watch(b *testing.B, db *sql.DB) load {
	from, cpu := time.Now(), cpuOf(b, s.cmd.Process.Pid)
	time.Sleep(window())
	to, cpu := time.Now(), cpuOf(b, s.cmd.Process.Pid)-cpu
	s.awaitCaughtUp(db) // The latest minutes of the window count too.
	var lags []time.Duration
	rows := must(db.Query(`SELECT (created_at - occurred_at) * 1000000 FROM ledger WHERE kind = 'minute' AND occurred_at BETWEEN ? AND ?`, from.UnixMilli(), to.UnixMilli()))
	for rows.Next() {
		lags = append(lags, 0)
		require.NoError(b, rows.Scan(&lags[len(lags)-1]))
	}
	require.NoError(b, rows.Err())
	return load{cpu / time.Duration(len(lags)), percentile(lags, 99)}
}

// slowestStop forces five PCs to stop, and times each from the request until the cloud has the machine off.
func (s *site) slowestStop(db *sql.DB) (slowest time.Duration) {
	for id := 1; id <= 5; id++ {
		var machine string
		require.NoError(s.t, db.QueryRow(`SELECT cloud_id FROM containers WHERE user_id = ?`, id).Scan(&machine))
		began := time.Now()
		go s.admin.Try(fmt.Sprintf("POST /api/admin/users/%d/container/stop", id))
		s.awaitMachine(machine, simulator.Stopped)
		slowest = max(slowest, time.Since(began))
	}
	return slowest
}

// BenchmarkFleet runs PCs with real minutes, beside as many bare workflows on the same engine.
// The targets at 10,000: CPU at most 1.2 times the baseline's, p99 lag under 5 s, under 2 GB, and caught up
// 3 minutes after a crash.
func BenchmarkFleet(b *testing.B) {
	for _, n := range []int{1000, 10_000} {
		var baseline load
		b.Run(fmt.Sprint(n, "/bare"), func(b *testing.B) {
			baseline = watchBare(b, n)
			baseline.report(b, "")
			b.ReportMetric(0, "ns/op")
		})
		b.Run(fmt.Sprint(n, "/pcs"), func(b *testing.B) {
			s := fleetSite(b, n, time.Minute)
			began, db := time.Now(), s.database()
			s.awaitCaughtUp(db)
			time.Sleep(time.Minute)
			fresh := s.watch(b, db)
			fresh.report(b, "")
			if baseline.cpuPerMinute != 0 {
				b.ReportMetric(ms(fresh.cpuPerMinute)/ms(baseline.cpuPerMinute), "x-bare")
			}
			b.ReportMetric(s.memory("VmHWM"), "MB")
			if n == 10_000 {
				// After any number of hours the average history holds 25 ticks, about as many as these will.
				time.Sleep(time.Until(began.Add(minutesOf("FLEET_AGE", 18))))
				s.awaitCaughtUp(db)
				s.watch(b, db).report(b, "aged-")
				b.ReportMetric(s.memory("VmHWM"), "aged-MB")
			}
			s.timeRestart(b, db)
			require.EqualValues(b, n-5, count(db, `SELECT COUNT(*) FROM sessions WHERE ended_at = 0`))
			b.ReportMetric(0, "ns/op")
			s.kill() // The audit follows.
		})
	}
}

// timeRestart kills the server for ten seconds. While it catches up, it is asked to stop PCs.
func (s *site) timeRestart(b *testing.B, db *sql.DB) {
	s.kill()
	time.Sleep(10 * time.Second)
	began := time.Now()
	s.start()
	stops := make(chan time.Duration, 1)
	go func() {
		defer close(stops)
		time.Sleep(20 * time.Second)
		stops <- s.slowestStop(db)
	}()
	b.ReportMetric(ms(s.awaitCaughtUp(db)), "restart-ms-api-worst")
	b.ReportMetric(time.Since(began).Seconds(), "restart-s-caught-up")
	b.ReportMetric(ms(<-stops), "restart-ms-stop-worst")
	b.ReportMetric(s.memory("VmHWM"), "restart-MB")
}

// BenchmarkStartPC times 200 starts, with an instant cloud, beside 1,000 running PCs. The target is 500 ms at p99.
func BenchmarkStartPC(b *testing.B) {
	s := fleetSite(b, 1000, time.Minute)
	s.cloud.SetBoot(0)
	s.awaitCaughtUp(s.database())
	user := s.customer("1000").withStoppedPC()
	var starts []time.Duration
	for range 200 {
		time.Sleep(time.Second) // A start and a stop make eight cloud calls, and our own limit is ten a second.
		began := time.Now()
		require.Equal(b, "running", user.OK("POST /api/container/start").Text("status"))
		starts = append(starts, time.Since(began))
		user.OK("POST /api/container/stop")
	}
	b.ReportMetric(ms(percentile(starts, 50)), "ms-p50")
	b.ReportMetric(ms(percentile(starts, 99)), "ms-p99")
	b.ReportMetric(0, "ns/op")
}

// BenchmarkOverload asks for 1,000 charges a second, far more than the engine can give, and times stops meanwhile.
func BenchmarkOverload(b *testing.B) {
	s := fleetSite(b, 1000, time.Second)
	db := s.database()
	time.Sleep(time.Minute)
	b.ReportMetric(float64(count(db, `SELECT ? - MIN(started_at + charged * minute_ms) FROM sessions`, time.Now().UnixMilli()))/1000, "s-lag")
	b.ReportMetric(ms(s.slowestStop(db)), "ms-stop-worst")
	b.ReportMetric(0, "ns/op")
	s.kill() // The audit follows.
}
