// Package sample gives the demo its accounts and three weeks of history. The history goes through the real store,
// on a clock that is wound back, so the ledger, the logs and the audit are all as they would have been.
package sample

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"time"

	"golang.org/x/crypto/bcrypt"

	"cloudpc/internal/gateway/simulator"
	"cloudpc/internal/instant"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/store"
)

// The demo's accounts.
const (
	AdminPassword    = "Admin123@"
	CustomerPhone    = "13800138000"
	CustomerPassword = "Demo123@"
)

const days = 21

// The first is the demo's own customer. All are made up.
var companies = []string{"示例科技", "示例动画工作室", "示例建筑设计", "示例游戏", "示例影视后期", "示例电商摄影", "示例机器人实验室", "示例工业设计"}

// Load makes the database at opts.Database, unless it exists. A load that is cut short leaves nothing behind
// that the next does not replace. The gateways' side of each payment goes into their simulator's state folder.
func Load(ctx context.Context, opts store.Options, paymentState string) error {
	final := opts.Database
	if _, err := os.Stat(final); err == nil {
		return nil
	}
	w := &world{ctx: ctx, random: rand.New(rand.NewPCG(1, 1)), admin: store.Caller{Realm: store.Staff, ID: 1, Name: "admin", IP: "127.0.0.1"}} //nolint:gosec // Sample data.
	today := instant.Of(time.Now()).Day(opts.Zone)
	w.now = today.Add(-days).Start(opts.Zone)
	opts.Database, opts.Unsynced, opts.Minute = final+".sample", true, time.Minute
	opts.Now = func() time.Time { return w.now.Time() }
	// These passwords are published, so a slow hash would only delay the start.
	opts.Hash = func(password string) (string, error) {
		hash, err := bcrypt.GenerateFromPassword([]byte(password), bcrypt.MinCost)
		return string(hash), err
	}
	for _, suffix := range []string{"", "-wal", "-shm"} {
		_ = os.Remove(opts.Database + suffix)
	}
	var err error
	if w.store, err = store.Open(ctx, opts); err != nil {
		return err
	}
	w.check(w.store.EnsureOwner(ctx, AdminPassword))
	w.offerPackages()
	w.plan(today, opts.Zone)
	slices.SortStableFunc(w.events, func(a, b event) int { return cmp.Compare(a.at, b.at) })
	for _, e := range w.events {
		if w.now = e.at; w.err == nil {
			e.happen()
		}
	}
	if err := errors.Join(w.err, w.store.Close(), w.saveTrades(paymentState)); err != nil {
		return err
	}
	return os.Rename(opts.Database, final)
}

type event struct {
	at     instant.Instant
	happen func()
}

type world struct {
	ctx    context.Context
	store  *store.Store
	random *rand.Rand
	admin  store.Caller
	now    instant.Instant
	events []event
	trades map[string]*simulator.Trade
	err    error
}

func (w *world) check(_ any, err error) { w.err = cmp.Or(w.err, err) }

func (w *world) at(when instant.Instant, happen func()) {
	w.events = append(w.events, event{when, happen})
}

type customer struct {
	by      store.Caller
	pc      int64
	machine lifecycle.Machine
}

// plan lays out each customer's weeks. Every PC is deleted by last night, because the simulator has none of them.
func (w *world) plan(today instant.Day, zone *time.Location) {
	for i, company := range companies {
		c, joined := &customer{}, today.Add(-days+i*i/3)
		w.at(joined.Start(zone).Add(8*time.Hour), func() { w.join(c, i, company) })
		for day := joined; day < today; day = day.Add(1) {
			start := day.Start(zone).Add(9*time.Hour + time.Duration(w.random.IntN(9*3600))*time.Second)
			if weekday := start.Time().Weekday(); w.random.IntN(10) < 3 || (weekday%6 == 0 && w.random.IntN(2) == 0) {
				continue
			}
			w.at(start, func() { w.start(c) })
			// In steps, as the workflow would have charged it, or staff would be alerted to late billing.
			end := start.Add(time.Duration(5*60+w.random.IntN(20*60)) * time.Second)
			for tick := start.Add(5 * time.Minute); tick < end; tick = tick.Add(5 * time.Minute) {
				w.at(tick, func() { w.check(w.store.Settle(w.ctx, c.pc)) })
			}
			w.at(end, func() { w.check(w.store.StopPC(w.ctx, c.by)); w.see(c, lifecycle.Off) })
		}
		w.at(today.Start(zone).Add(-time.Hour), func() { w.leave(c) })
		w.planPaperwork(c, i, company, today.Add(-1).Start(zone))
	}
	w.at(today.Add(-2).Start(zone).Add(10*time.Hour), func() {
		w.check(w.store.Announce(w.ctx, w.admin, store.NewAnnouncement{
			Title: "欢迎使用云电脑 / Welcome", Content: "这是演示环境：云主机和支付都是模拟的，不会产生真实费用。\nThis is a demo: the machines and payments are simulated.",
		}))
	})
	w.planApps(today, zone)
}

func (w *world) join(c *customer, i int, company string) {
	in := store.NewUser{InitialBalance: 100 * money.Yuan, PaidOffline: i > 0}
	in.CompanyName, in.ContactName, in.Phone, in.Password = company, fmt.Sprintf("联系人%d", i+1), fmt.Sprintf("1000000%04d", i), CustomerPassword
	if i == 0 {
		in.ContactName, in.Phone = "演示用户", CustomerPhone
	}
	user, err := w.store.CreateUser(w.ctx, w.admin, in)
	c.by = store.Caller{Realm: store.Customer, ID: user.ID, Name: user.ContactName, IP: "127.0.0.1"}
	order, orderErr := w.store.CreatePC(w.ctx, c.by, store.NewPC{})
	w.check(nil, cmp.Or(err, orderErr))
	c.pc, c.machine = order.PCID, lifecycle.Machine{ID: fmt.Sprint("uhost-sample", i)}
	w.see(c, lifecycle.Off)
}

func (w *world) start(c *customer) {
	if p, err := w.store.Profile(w.ctx, c.by.ID); err == nil && p.Balance < 70*money.Yuan {
		w.topUp(c, money.Yuan.Times(50*(2+w.random.Int64N(3))))
	}
	w.check(w.store.StartPC(w.ctx, c.by, store.StartOptions{}))
	w.see(c, lifecycle.On)
}

func (w *world) topUp(c *customer, amount money.Amount) {
	if c.by.ID%4 != 0 {
		w.payOnline(c, amount)
		return
	}
	in := store.BalanceChange{Type: store.Direction(store.Recharge), Amount: amount, Description: "银行转账", PaidOffline: true}
	in.ID = c.by.ID
	w.check(w.store.ChangeBalance(w.ctx, w.admin, in))
}

func (w *world) leave(c *customer) {
	w.check(w.store.DeletePC(w.ctx, c.by, store.Deletion{Confirm: true}))
	permit, err := w.store.Claim(w.ctx, w.see(c, lifecycle.Off))
	if w.check(nil, err); permit != nil {
		w.check(nil, w.store.Report(w.ctx, *permit, ""))
	}
	w.see(c, lifecycle.Missing)
	w.check(w.store.MarkRead(w.ctx, c.by, store.Target{}))
}

// see tells the store what the cloud would have shown.
func (w *world) see(c *customer, power lifecycle.Power) store.Step {
	if c.machine.Power = power; power == lifecycle.On {
		c.machine.StartedAt = w.now
	} else {
		c.machine.StoppedAt = w.now
	}
	query, err := w.store.QueryFor(w.ctx, c.pc)
	step, observeErr := w.store.Observe(w.ctx, c.pc, query, c.machine, "")
	w.check(nil, cmp.Or(err, observeErr))
	return step
}
