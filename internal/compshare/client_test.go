package compshare_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/compshare"
	"cloudpc/internal/compshare/simulator"
	"cloudpc/internal/config"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/internal/secret"
)

var hardware = lifecycle.Hardware{GPUType: "3080Ti", CPUCores: 12, MemoryGB: 32, StorageGB: 200}

var (
	wulanchabu = lifecycle.Location{Region: "cn-wlcb", Zone: "cn-wlcb-01"}
	shanghai   = lifecycle.Location{Region: "cn-sh2", Zone: "cn-sh2-02"}
)

func account(t *testing.T, h http.Handler) config.Cloud {
	server := httptest.NewServer(h)
	t.Cleanup(server.Close)
	return config.Cloud{
		PublicKey: simulator.PublicKey, PrivateKey: simulator.PrivateKey, ProjectID: simulator.ProjectID,
		BaseURL: server.URL, Region: "cn-wlcb", Zone: "cn-wlcb-01", ImageID: "compshareImage-demo",
	}
}

// canned returns a client whose every call gets one reply, and the bodies that it sent.
func canned(t *testing.T, reply string) (*compshare.Client, chan string) {
	sent := make(chan string, 10)
	return compshare.New(account(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body)
		sent <- string(body)
		io.WriteString(w, reply)
	})), time.Second), sent
}

// cloud is the client on a simulator whose clock the test moves.
type cloud struct {
	*compshare.Client
	t     *testing.T
	sim   *simulator.Simulator
	clock atomic.Int64
}

func newCloud(t *testing.T) *cloud {
	c := &cloud{t: t}
	c.clock.Store(time.Date(2026, 2, 1, 10, 0, 0, 0, time.UTC).UnixMilli())
	var err error
	c.sim, err = simulator.New(simulator.Options{Boot: time.Minute, Now: func() time.Time { return c.now().Time() }})
	require.NoError(t, err)
	c.Client = compshare.New(account(t, c.sim), time.Second)
	return c
}

func (c *cloud) now() instant.Instant { return instant.Instant(c.clock.Load()) }

func (c *cloud) after(d time.Duration, id string) lifecycle.Machine {
	c.clock.Add(d.Milliseconds())
	m, err := c.Describe(c.t.Context(), id)
	require.NoError(c.t, err)
	return m
}

func TestRequestsMatchTheSignatureVectors(t *testing.T) {
	client, sent := canned(t, `{"RetCode":0,"Action":"X","UHostIds":["uhost-demo1"]}`)
	require.NoError(t, client.Stop(t.Context(), "uhost-demo1"))
	assert.Contains(t, <-sent, "Signature=7a9a596f9ac073e1bd2f26462108f8c0ddc95049")

	_, err := client.Create(t.Context(), "pc-0001", "Demo-Pass1", "", hardware)
	require.NoError(t, err)
	body := <-sent
	assert.Contains(t, body, "ChargeType=Postpay")
	assert.Contains(t, body, "Signature=ca260d78f9fba5ac912a95af9b96266b2b89f5d1")
}

func TestAMachineFromCreateToTerminate(t *testing.T) {
	c := newCloud(t)
	ctx := t.Context()
	password := secret.Password()
	id, err := c.Create(ctx, "pc-1", password, "", hardware)
	require.NoError(t, err)
	assert.Equal(t, lifecycle.Busy, c.after(0, id).Power)
	assert.Equal(t, lifecycle.WrongState, compshare.FailureOf(c.Stop(ctx, id)))

	m := c.after(time.Minute, id)
	assert.Equal(t, lifecycle.Machine{
		Hardware: hardware, ID: id, Name: "pc-1", Power: lifecycle.On, State: "Running", Host: "127.0.1.1", Password: password, StartedAt: c.now(),
		Location: wulanchabu, GPUs: 1, PayAsYouGo: true, CanStartWithoutGPU: true, ImageID: simulator.StockImage, BootDiskID: "bsi-" + id[len("uhost-"):],
		Load: lifecycle.Load{CPU: lifecycle.Utilisation{Known: true}, GPU: lifecycle.Utilisation{Known: true}},
	}, m)
	for _, err := range []error{c.Start(ctx, id), c.Terminate(ctx, id), c.SetPassword(ctx, id, password)} {
		assert.Equal(t, lifecycle.WrongState, compshare.FailureOf(err))
	}
	require.NoError(t, c.Reboot(ctx, id))
	assert.Equal(t, m, c.after(time.Minute, id))

	require.NoError(t, c.Stop(ctx, id))
	m = c.after(30*time.Second, id)
	assert.Equal(t, lifecycle.Off, m.Power)
	assert.Equal(t, c.now(), m.StoppedAt)

	password = secret.Password()
	assert.Equal(t, lifecycle.Permanent, compshare.FailureOf(c.SetPassword(ctx, id, "Admin-12345")))
	require.NoError(t, c.SetPassword(ctx, id, password))
	assert.Equal(t, password, c.after(0, id).Password)

	require.NoError(t, c.Terminate(ctx, id))
	assert.Equal(t, lifecycle.Missing, c.after(0, id).Power)
	assert.Equal(t, lifecycle.NotFound, compshare.FailureOf(c.Terminate(ctx, id)))
}

func TestTheCloudStopsAnArmedMachineAndReclaimsItAWeekLater(t *testing.T) {
	c := newCloud(t)
	ctx := t.Context()
	id, spared := c.sim.Add("armed"), c.sim.Add("disarmed")
	assert.Equal(t, lifecycle.Permanent, compshare.FailureOf(c.Arm(ctx, id, c.now().Add(299*time.Second))))
	at := c.now().Add(10 * time.Minute)
	require.NoError(t, c.Arm(ctx, id, at))
	require.NoError(t, c.Arm(ctx, spared, at))
	require.NoError(t, c.Disarm(ctx, spared))

	m := c.after(time.Hour, id)
	assert.Equal(t, at, m.StoppedAt)
	assert.Equal(t, instant.Of(time.Date(2026, 2, 8, 4, 0, 0, 0, time.UTC)), m.ReclaimAt, "noon in China, on the seventh day")
	assert.Equal(t, lifecycle.Missing, c.after(7*24*time.Hour, id).Power)
	assert.Equal(t, lifecycle.On, c.after(0, spared).Power)

	c.sim.Inject(simulator.Fault{Action: "Describe", Stale: true})
	require.ErrorContains(t, c.Arm(ctx, spared, c.now().Add(time.Hour)), "did not read back")
}

func TestFailuresAreSortedAndNeverRetried(t *testing.T) {
	for want, faults := range map[lifecycle.Failure][]simulator.Fault{
		lifecycle.Retry:          {{RetCode: 153}, {HTTPStatus: 429}},
		lifecycle.OutcomeUnknown: {{RetCode: 110}, {RetCode: 77777}, {HTTPStatus: 502}, {LoseReply: true}},
		lifecycle.Permanent:      {{RetCode: 171}, {RetCode: 8116}, {RetCode: 8226}, {RetCode: 8316}, {RetCode: 226637}, {RetCode: 226620}},
		lifecycle.OutOfStock:     {{RetCode: 8357}, {RetCode: 226604}, {RetCode: 8320}},
		lifecycle.Quota:          {{RetCode: 8095}},
		lifecycle.Arrears:        {{RetCode: 226601}, {RetCode: 8104}},
	} {
		for _, fault := range faults {
			c := newCloud(t)
			c.after(0, "uhost-none") // The transport itself may repeat a request on a connection that it reuses.
			c.sim.Inject(fault)
			_, err := c.Create(t.Context(), "pc-1", secret.Password(), "", hardware)
			assert.Equal(t, want, compshare.FailureOf(err), "%+v", fault)
			assert.Equal(t, 1, c.sim.Calls("Create"))
		}
	}
}

func TestTheAccountLimitsWhatCanBeCreated(t *testing.T) {
	c := newCloud(t)
	c.sim.Add("first")
	for want, a := range map[lifecycle.Failure]simulator.Account{
		lifecycle.Quota: {Quota: 1}, lifecycle.OutOfStock: {OutOfStock: true}, lifecycle.Arrears: {Arrears: true, Balance: "-3.21"},
	} {
		c.sim.SetAccount(a)
		_, err := c.Create(t.Context(), "pc-1", secret.Password(), "", hardware)
		assert.Equal(t, want, compshare.FailureOf(err))
	}
	balance, err := c.Balance(t.Context())
	require.NoError(t, err)
	assert.Equal(t, money.MustParse("-3.21"), balance)
}

func TestALostCreateIsFoundByNameOnALaterPage(t *testing.T) {
	c := newCloud(t)
	ctx := t.Context()
	for i := range 200 {
		c.sim.Add(fmt.Sprint("other-", i))
	}
	c.sim.Inject(simulator.Fault{Action: "Create", LoseReply: true, HideMS: 5000})
	_, err := c.Create(ctx, "pc-1", secret.Password(), "", hardware)
	require.Error(t, err)

	m, err := c.Find(ctx, "pc-1")
	require.NoError(t, err)
	assert.Equal(t, lifecycle.Missing, m.Power)
	c.clock.Add(5000)
	m, err = c.Find(ctx, "pc-1")
	require.NoError(t, err)
	assert.Equal(t, c.sim.Machines()[200].ID, m.ID)
	assert.Equal(t, 2+3, c.sim.Calls("List"))

	assert.Equal(t, lifecycle.Missing, c.after(0, "").Power, "an empty id lists everything, and must match nothing")
}

func TestLooseRepliesAreRead(t *testing.T) {
	client, _ := canned(t, `{"RetCode":"0","Action":"X","UHostSet":[{"UHostId":"a","State":"","Password":"Plain-pass1",
		"StopSchedulerTime":5,"MonitorMessages":{"GpuInfo":7},"IPSet":[{"Type":"Internation","IP":"127.0.0.9"},{"Type":"Private","IP":"10.0.0.1"}]}]}`)
	m, err := client.Describe(t.Context(), "a")
	require.NoError(t, err)
	assert.Equal(t, lifecycle.Machine{
		Location:  wulanchabu,
		ID:        "a",
		Power:     lifecycle.Unknown,
		Password:  "Plain-pass1",
		Host:      "127.0.0.9",
		DeadmanAt: 5000,
	}, m)
}

func TestAnUnusableReplyIsNeitherSuccessNorQuoted(t *testing.T) {
	for _, reply := range []string{
		"",
		"{}",
		"<html>hush",
		`{"RetCode":0,"Action":"X","UHostSet":[{"Password":"hush","CPU":"twelve"}]}`,
	} {
		client, _ := canned(t, reply)
		_, err := client.Describe(t.Context(), "a")
		require.Equal(t, lifecycle.OutcomeUnknown, compshare.FailureOf(err), reply)
		assert.NotContains(t, err.Error(), "hush")
		_, err = client.Create(t.Context(), "pc-1", secret.Password(), "", hardware)
		require.Equal(t, lifecycle.OutcomeUnknown, compshare.FailureOf(err), reply)
	}
}

func TestACancelledCallSaysWhetherItWasSent(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	client := compshare.New(account(t, http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		io.Copy(io.Discard, r.Body)
		cancel()
		<-r.Context().Done()
	})), time.Second)
	assert.Equal(t, lifecycle.OutcomeUnknown, compshare.FailureOf(client.Stop(ctx, "a")))
	assert.Equal(t, lifecycle.NotSent, compshare.FailureOf(client.Stop(ctx, "a")))
}
