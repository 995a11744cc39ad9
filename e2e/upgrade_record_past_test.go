package e2e

import (
	"os"
	"time"

	"github.com/stretchr/testify/require"

	"cloudpc/internal/config"
	"cloudpc/internal/gateway"
	gateways "cloudpc/internal/gateway/simulator"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/internal/secret"
	"cloudpc/store"
)

// A session keeps the length of minute with which it began. With minutes of a day, one can stay open for decades
// and still be charged up to date within a test.
const (
	dayLongPace         = 24 * time.Hour
	longMinutesRecorded = 4
)

// recordThePast writes the few things that the binary cannot, since its clock cannot be set and its minute is at most
// a minute: rows old enough to be archived and reported on, the long session, and sign-ins that last as long as it.
// The release's own store writes them.
func (r *recorder) recordThePast() {
	ctx := r.t.Context()
	cfg := must(config.Load(config.Serve, map[string]string{"DATA_DIR": r.path("")}))
	require.NoError(r.t, os.MkdirAll(cfg.DataDir, 0o700))
	require.NoError(r.t, cfg.LoadKeys(true))
	r.nextLongMinute = time.Now().Add(3 * time.Minute)
	now := r.nextLongMinute.Add(-longMinutesRecorded * dayLongPace)
	db := must(store.Open(ctx, store.Options{
		Database: cfg.Database(), Mode: string(cfg.Mode), MasterKey: cfg.MasterKey, Zone: cfg.Zone, Minute: dayLongPace,
		Now: func() time.Time { return now },
	}))
	defer db.Close()
	r.machinePrefix = db.MachinePrefix()

	admin := store.Caller{Realm: store.Staff, ID: 1, Name: "admin", IP: "127.0.0.1"}
	must(db.EnsureOwner(ctx, r.AdminPassword))
	must(db.UpdateSettings(ctx, admin, func(s *store.Settings) {
		s.LogDays = 1
		s.AdminLogDays = 1
		s.TokenHours = 100 * 365 * 24 // A token's own expiry is checked against the real clock, also by an API whose clock stands still.
	}))
	in := store.NewUser{InitialBalance: 20_000 * money.Yuan}
	in.CompanyName = "示例渲染农场"
	in.ContactName = "李雷"
	in.Phone = "13600000001"
	in.Password = secret.Token(8)
	user := must(db.CreateUser(ctx, admin, in))
	by := store.Caller{Realm: store.Customer, ID: user.ID, Name: in.ContactName, IP: "127.0.0.1"}
	r.payInThePast(db, by)

	machineID := r.cloud.Add(r.machinePrefix + "long-session")
	pcID := must(db.CreatePC(ctx, by, store.NewPC{Start: true})).PCID
	machine := lifecycle.Machine{ID: machineID, Power: lifecycle.On, StartedAt: instant.Of(now)}
	must(db.Observe(ctx, pcID, must(db.QueryFor(ctx, pcID)), machine, ""))
	now = now.Add(dayLongPace)
	must(db.Settle(ctx, pcID))
	r.Customers["long session"] = recordedCustomer{ID: user.ID, Phone: in.Phone, Password: in.Password, Machine: machineID}
}

// payInThePast makes a top-up whose day's bill is ready to be compared, and starts the gateways with their side of it.
func (r *recorder) payInThePast(db *store.Store, by store.Caller) {
	ctx := r.t.Context()
	created := must(db.CreateOrder(ctx, by, store.NewOrder{Method: gateway.WeChat, Amount: money.Yuan}, []store.PayMethod{gateway.WeChat}))
	order := must(db.OrderRow(ctx, created.ID))
	paid := gateway.Trade{OrderNo: order.No, State: gateway.Paid, TradeNo: "4200000000000000000000000001", Amount: order.Amount, PaidAt: db.Now()}
	require.NoError(r.t, db.RecordPayment(ctx, order.Method, paid))

	stateDir := r.t.TempDir()
	require.NoError(r.t, gateways.Save(stateDir, &gateways.Trade{
		Method: gateways.WeChat, OrderNo: order.No, TradeNo: paid.TradeNo, Fen: int64(order.Amount / money.Fen),
		CreatedAt: paid.PaidAt.Time(), ExpiresAt: order.ExpiresAt.Time(), Scanned: true, PaidAt: paid.PaidAt.Time(),
	}))
	r.payments = r.withGateways(gateways.Options{StateDir: stateDir})
}
