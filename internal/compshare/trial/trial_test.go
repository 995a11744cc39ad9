package trial_test

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/compshare"
	"cloudpc/internal/compshare/simulator"
	"cloudpc/internal/compshare/trial"
	"cloudpc/internal/config"
	"cloudpc/internal/lifecycle"
)

type (
	fault = simulator.Fault
	row   = map[string]any
)

// fixture runs a trial with the real limits, on a clock that it shares with the simulator and that only sleeping moves.
// A customer's machine runs beside it.
type fixture struct {
	t         *testing.T
	sim       *simulator.Simulator
	opts      trial.Options
	customers simulator.Machine
	clock     atomic.Int64
	ctx       context.Context
	interrupt context.CancelFunc

	out      strings.Builder
	onLine   func(line string) error
	onAction atomic.Pointer[func(action string)] // called before the cloud acts
}

func newFixture(t *testing.T) *fixture {
	t.Parallel()
	f := &fixture{t: t, onLine: func(string) error { return nil }}
	f.clock.Store(time.Date(2026, 3, 2, 9, 0, 0, 0, time.UTC).UnixNano())
	f.ctx, f.interrupt = context.WithCancel(t.Context())
	var err error
	f.sim, err = simulator.New(simulator.Options{Boot: time.Minute, Now: f.Now})
	require.NoError(t, err)
	t.Cleanup(func() { f.sim.Close() })
	port, err := f.sim.ServeDesktops(0)
	require.NoError(t, err)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if hook := f.onAction.Load(); hook != nil {
			(*hook)(r.URL.Query().Get("Action"))
		}
		f.sim.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	f.customers = f.sim.Machine(f.sim.Add("cloudpc-site-1-u1-m0-00ff00ff"))
	cloud := compshare.New(config.Cloud{
		PublicKey: simulator.PublicKey, PrivateKey: simulator.PrivateKey, ProjectID: simulator.ProjectID,
		BaseURL: server.URL, Region: "cn-wlcb", Zone: "cn-wlcb-01",
	}, time.Millisecond)
	f.opts = trial.Options{
		Cloud: cloud, Zone: "cn-wlcb-01", ImageID: simulator.DefaultImage, DesktopPort: uint16(port), Simulated: true,
		Hardware: lifecycle.Hardware{GPUType: "3080Ti", CPUCores: 12, MemoryGB: 32, StorageGB: 200},
		Pace:     lifecycle.Pace(time.Minute), Confirm: func(context.Context) error { return nil }, Out: f, Clock: f,
	}
	return f
}

func (f *fixture) Now() time.Time { return time.Unix(0, f.clock.Load()) }

// Sleep takes long strides, so that half an hour is few calls.
func (f *fixture) Sleep(context.Context, time.Duration) { f.clock.Add(int64(30 * time.Second)) }

func (f *fixture) Write(line []byte) (int, error) {
	f.out.Write(line)
	return len(line), f.onLine(string(line))
}

// at does something when the trial first prints a text.
func (f *fixture) at(text string, do func()) {
	earlier := f.onLine
	isDone := false
	f.onLine = func(line string) error {
		if !isDone && strings.Contains(line, text) {
			isDone = true
			do()
		}
		return earlier(line)
	}
}

// run also requires that the customer's machine is untouched, and that no password is printed.
func (f *fixture) run() error {
	err := trial.Run(f.ctx, f.opts)
	f.t.Log(f.out.String())
	assert.Equal(f.t, f.customers, f.sim.Machine(f.customers.ID))
	for _, m := range f.made() {
		assert.NotContains(f.t, f.out.String(), m.Password)
	}
	return err
}

func (f *fixture) made() []simulator.Machine { return f.sim.Machines()[1:] }

func (f *fixture) theMachine() simulator.Machine {
	f.t.Helper()
	require.Len(f.t, f.made(), 1)
	return f.made()[0]
}

func (f *fixture) requireNothingLeft() {
	f.t.Helper()
	require.LessOrEqual(f.t, len(f.made()), 1)
	for _, m := range f.made() {
		require.Equal(f.t, simulator.Destroyed, m.State)
	}
	require.NotContains(f.t, f.out.String(), "CLEAN-UP FAILED")
}

// judged lists the assumptions that got a verdict.
func (f *fixture) judged(verdict string) []string {
	var names []string
	for _, match := range regexp.MustCompile(`(?m)^`+verdict+` +(\S+(?: \S+)?)  `).FindAllStringSubmatch(f.out.String(), -1) {
		names = append(names, match[1])
	}
	return names
}

func TestEveryAssumptionHoldsAtTheSimulator(t *testing.T) {
	f := newFixture(t)
	require.NoError(t, f.run())
	f.requireNothingLeft()
	assert.Len(t, f.theMachine().Runs, 2)
	assert.Regexp(t, `(?s)¥0.79 an hour.*About ¥0.27.*whole hour, it is ¥1.58.*¥2.37.*Creating`, f.out.String())
	assert.Regexp(t, `held +boot .*\(1 min after the order\)`, f.out.String())
	assert.Regexp(t, `held +desktop .*\(1 min after the boot`, f.out.String())
	assert.Regexp(t, `held +stop .*\(in 30.0 s\)`, f.out.String())
	assert.Contains(t, f.out.String(), "20 held, 0 broken, 0 not reached")
}

func TestTheSecondStopCanBeLeftToTheScheduler(t *testing.T) {
	f := newFixture(t)
	f.opts.AwaitScheduledStop = true
	require.NoError(t, f.run())
	f.requireNothingLeft()
	assert.Contains(t, f.judged("held"), "stop fires")
	assert.Equal(t, 1, f.sim.Calls("Stop"))
}

func TestEachAssumptionBrokenInTurn(t *testing.T) {
	const scheduler = "UpdateStopScheduler"
	for _, c := range []struct {
		broken  string
		seen    string
		from    string // the fault begins when this is printed, and lasts until the clean-up
		fault   fault
		account simulator.Account
	}{
		{broken: "create", seen: "RetCode 8315", fault: fault{Action: "Create", RetCode: 8315}},
		{broken: "boot", seen: "shows Install Fail", fault: fault{Action: "Create", InstallFail: true}},
		{broken: "boot", seen: "after 30 min the machine was Initializing", fault: fault{Action: "Create", Hang: true}},
		{broken: "scheduled stop", seen: "did not read back", fault: fault{Action: scheduler, Ignore: true}},
		{broken: "scheduled stop", seen: "RetCode 299", fault: fault{Action: scheduler, RetCode: 299}},
		{broken: "hardware", seen: "8 cores", fault: fault{Row: row{"CPU": 8}}},
		{broken: "hardware", seen: `image "other"`, fault: fault{Row: row{"CompShareImageId": "other"}}},
		{broken: "billing", seen: "ChargeType", fault: fault{Row: row{"ChargeType": "Month"}}},
		{broken: "address", seen: "showed none", fault: fault{Row: row{"IPSet": nil}}},
		{broken: "address", seen: "does not dial", fault: fault{Row: row{"IPSet": []row{{"Type": "BGP", "IP": "no address"}}}}},
		{broken: "desktop", seen: "after 10 min no desktop", fault: fault{Action: "Create", NoDesktop: true}},
		{broken: "listing", seen: "not listed in 12 min", fault: fault{Action: "List", OmitRows: true}},
		{broken: "listing", seen: `named "host"`, fault: fault{Row: row{"Name": "host"}}},
		{broken: "load", seen: "no reading of the CPU", fault: fault{Row: row{"MonitorMessages": nil}}},
		{broken: "moved stop", seen: "a day ahead: .*RetCode 230", account: simulator.Account{MaxStopLeadHours: 12}},
		{broken: "stop", seen: "after 15 min the machine was Running", fault: fault{Action: "Stop", Ignore: true}},
		{broken: "stop", seen: "the second time", from: "Stopping it again", fault: fault{Action: "Stop", RetCode: 299}},
		{broken: "stop time", seen: "gave no time", fault: fault{Row: row{"StopTime": 0}}},
		{broken: "stop time", seen: "the cloud says 2001", fault: fault{Row: row{"StopTime": 1_000_000_000}}},
		{broken: "reclaim", seen: "due at 2026-03-0[45]", fault: fault{Row: row{"ReleaseTime": time.Date(2026, 3, 5, 0, 0, 0, 0, time.UTC).Unix()}}},
		{broken: "start", seen: "was Starting", fault: fault{Action: "Start", Hang: true}},
		{broken: "start", seen: "the last answer was .*RetCode 8433", fault: fault{Action: "Start", RetCode: 8433}},
		{broken: "schedule again", seen: "did not read back", from: "Starting it", fault: fault{Action: scheduler, Ignore: true}},
		{broken: "start time", seen: "gave no time", fault: fault{Row: row{"StartTime": 0}}},
		{broken: "password", seen: "reports another", fault: fault{Action: "ResetPassword", Ignore: true}},
		{broken: "password", seen: "RetCode 8314", fault: fault{Action: "ResetPassword", RetCode: 8314}},
		{broken: "desktop again", seen: "no desktop", fault: fault{Action: "Start", NoDesktop: true}},
		{broken: "stop fires", seen: "was Running", fault: fault{Action: scheduler, Hang: true}},
		{broken: "cancelled stop", seen: "still showed it", fault: fault{Action: "DeleteStopScheduler", Ignore: true}},
		{broken: "terminate", seen: "was Stopped", fault: fault{Action: "Terminate", Ignore: true}},
	} {
		t.Run(c.broken, func(t *testing.T) {
			f := newFixture(t)
			f.opts.AwaitScheduledStop = c.broken == "stop fires"
			f.sim.SetAccount(c.account)
			f.at(cmp.Or(c.from, "Creating"), func() { f.sim.Inject(c.fault) })
			f.at("Cleaning up", f.sim.Heal)
			require.ErrorContains(t, f.run(), "did not hold")
			want := []string{c.broken}
			if c.broken == "scheduled stop" {
				want = append(want, "schedule again")
			}
			assert.Equal(t, want, f.judged("BROKEN"))
			assert.Regexp(t, `Seen: .*`+c.seen+`.*\n +So: +\S`, f.out.String())
			f.requireNothingLeft()
		})
	}
}

func TestTroubleThatTheProductOutlastsBreaksNothing(t *testing.T) {
	for name, faults := range map[string][]fault{
		"a lost reply to the create, and a late listing": {{Action: "Create", LoseReply: true, HideMS: 300_000}},
		"a throttled create":                             {{Action: "Create", RetCode: 153, Times: 1}},
		"lost replies to the other writes": {
			{Action: "Stop", LoseReply: true}, {Action: "Start", LoseReply: true}, {Action: "Terminate", LoseReply: true},
		},
		"writes that are dropped once": {{Action: "Stop", Ignore: true, Times: 1}, {Action: "Terminate", HTTPStatus: 502, Times: 1}},
		"failed readings":              {{Action: "Describe", HTTPStatus: 500, Times: 3}},
		"no price":                     {{Action: "GetPrice", RetCode: 161}},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			for _, each := range faults {
				f.sim.Inject(each)
			}
			require.NoError(t, f.run())
			assert.Equal(t, simulator.Destroyed, f.theMachine().State)
			assert.Equal(t, name == "no price", strings.Contains(f.out.String(), "Price     Not known"))
		})
	}
}

func TestAReplyThatNamesACustomersMachineIsNotFollowed(t *testing.T) {
	f := newFixture(t)
	f.sim.Inject(fault{Action: "Create", ReplyID: f.customers.ID})
	require.NoError(t, f.run())
	assert.Contains(t, f.out.String(), "is left alone")
	assert.Equal(t, simulator.Destroyed, f.theMachine().State)
}

func TestASellOutBreaksNoAssumptionAndIsNoSuccess(t *testing.T) {
	for moment, step := range map[string]string{"Creating": "create", "Starting it": "start"} {
		t.Run(step, func(t *testing.T) {
			f := newFixture(t)
			f.at(moment, func() { f.sim.SetAccount(simulator.Account{OutOfStock: true}) })
			require.ErrorContains(t, f.run(), "could not be finished")
			assert.Empty(t, f.judged("BROKEN"))
			assert.Equal(t, step, f.judged("not reached")[0])
			assert.Contains(t, f.out.String(), "out of stock")
			f.requireNothingLeft()
		})
	}
}

func TestNothingIsCreatedWithoutAYes(t *testing.T) {
	f := newFixture(t)
	f.opts.Confirm = func(context.Context) error {
		assert.Contains(t, f.out.String(), "¥0.79 an hour")
		return errors.New("no")
	}
	require.EqualError(t, f.run(), "nothing was created: no")
	assert.Zero(t, f.sim.Calls("Create"))
}

func TestAnInterruptAtAnyCallLeavesNothing(t *testing.T) {
	const callsOfATrial = 50 // at most
	for nth := range int64(callsOfATrial) {
		t.Run("", func(t *testing.T) {
			f := newFixture(t)
			var calls atomic.Int64
			f.onAction.Store(new(func(string) {
				if calls.Add(1) == nth+1 {
					f.interrupt()
				}
			}))
			err := f.run()
			assert.Empty(t, f.judged("BROKEN"))
			assert.Equal(t, strings.Contains(f.out.String(), "20 held"), err == nil)
			f.requireNothingLeft()
			if nth == callsOfATrial-1 {
				assert.Less(t, calls.Load(), int64(callsOfATrial), "some calls were never interrupted")
			}
		})
	}
}

func TestAnInterruptDuringACreateWhoseReplyIsLostLeavesNothing(t *testing.T) {
	f := newFixture(t)
	f.sim.Inject(fault{Action: "Create", LoseReply: true, HideMS: 600_000})
	f.onAction.Store(new(func(action string) {
		if action == "CreateCompShareInstance" {
			f.interrupt()
		}
	}))
	require.ErrorContains(t, f.run(), "interrupted")
	assert.Equal(t, simulator.Destroyed, f.theMachine().State)
}

func TestAClosedOutputEndsTheTrialAndLeavesNothing(t *testing.T) {
	f := newFixture(t)
	f.onLine = func(string) error {
		if strings.Contains(f.out.String(), "Waiting for the desktop") {
			return io.ErrClosedPipe
		}
		return nil
	}
	require.ErrorIs(t, f.run(), io.ErrClosedPipe)
	assert.Equal(t, simulator.Destroyed, f.theMachine().State)
	assert.Zero(t, f.sim.Calls("Start"))
}

func TestAMachineThatCannotBeReadIsRemovedAllTheSame(t *testing.T) {
	for name, blind := range map[string]fault{
		"failing": {Action: "Describe", HTTPStatus: 500}, "omitted": {OmitRows: true}, "blank": {BlankState: true},
		"undecodable": {Action: "Describe", Row: row{"Memory": "32768"}},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			f.sim.Inject(blind)
			require.ErrorContains(t, f.run(), "did not hold")
			assert.Equal(t, []string{"boot"}, f.judged("BROKEN"))
			f.requireNothingLeft()
		})
	}
}

func TestAFailedCleanUpNamesTheMachine(t *testing.T) {
	for _, c := range []struct {
		fault       fault
		says, state string
	}{
		{fault{Action: "Terminate", RetCode: 299}, "it is Stopped; the last answer was .*RetCode 299", simulator.Stopped},
		{fault{Action: "Terminate", Ignore: true}, "it is Stopped$", simulator.Stopped},
		{fault{Action: "Stop", RetCode: 299}, "it is Running, and the cloud is to stop it at 2026", simulator.Running},
		{fault{Action: "Create", Hang: true}, "it is Initializing, and no scheduled stop", simulator.Initializing},
	} {
		t.Run(c.says, func(t *testing.T) {
			f := newFixture(t)
			f.sim.Inject(c.fault)
			err := f.run()
			m := f.theMachine()
			require.ErrorContains(t, err, "stop and delete "+m.ID+" ("+m.Name+", in cn-wlcb-01)")
			assert.Regexp(t, c.says, err.Error())
			assert.Equal(t, c.state, m.State)
			assert.NotContains(t, f.out.String(), "is deleted")
		})
	}
}

func TestAnOrderThatIsNeverListedIsSentOnceAndNamed(t *testing.T) {
	f := newFixture(t)
	f.sim.Inject(fault{Action: "Create", LoseReply: true, HideMS: 3_600_000})
	err := f.run()
	require.ErrorContains(t, err, "look for "+f.theMachine().Name)
	assert.Equal(t, []string{"create"}, f.judged("BROKEN"))
}

func TestAKillFindsAStopScheduledFromTheFirstSightOfTheMachineRunning(t *testing.T) {
	f := newFixture(t)
	var atKill simulator.Machine
	var now time.Time
	f.at("held         scheduled stop", func() { atKill, now = f.theMachine(), f.Now() })
	require.NoError(t, f.run())
	assert.Equal(t, atKill.BootedAt, now)
	assert.Equal(t, 30*time.Minute, atKill.ScheduledStop.Sub(now))

	m := lifecycle.Machine{Name: atKill.Name}
	assert.False(t, trial.IsAbandoned(m, now.Add(170*time.Minute)))
	assert.True(t, trial.IsAbandoned(m, now.Add(3*time.Hour)))
	assert.False(t, trial.IsAbandoned(lifecycle.Machine{Name: "kept-" + m.Name}, now.Add(3*time.Hour)))
}

func TestALeftoverInAnyZoneIsReportedAndHoldsUpTheNextTrial(t *testing.T) {
	f := newFixture(t)
	require.NoError(t, trial.CheckLeftovers(f.ctx, f.opts.Cloud))
	id := f.sim.AddIn("cn-sh2-02", "trial-cloudpc-20260301T090000Z-00ff00ff")
	want := id + " (trial-cloudpc-20260301T090000Z-00ff00ff, in cn-sh2-02, Running)"
	require.ErrorContains(t, trial.CheckLeftovers(f.ctx, f.opts.Cloud), want)
	require.ErrorContains(t, f.run(), want)
	assert.Equal(t, simulator.Running, f.theMachine().State)
}
