package sample

import (
	"cmp"
	"fmt"
	"os"
	"time"

	"cloudpc/internal/gateway"
	"cloudpc/internal/gateway/simulator"
	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store"
)

var methods = []store.PayMethod{gateway.WeChat, gateway.Alipay}

var packages = []struct {
	name         string
	price, bonus int64
}{{"体验包 Starter", 50, 0}, {"标准包 Standard", 100, 5}, {"进阶包 Plus", 200, 20}, {"团队包 Team", 1000, 150}}

func (w *world) offerPackages() {
	w.trades = map[string]*simulator.Trade{}
	w.check(w.store.UpdateSettings(w.ctx, w.admin, func(s *store.Settings) { s.Issuer = "示例云电脑有限公司" }))
	for i, p := range packages {
		in := store.NewPackage{Name: p.name, Price: money.Yuan.Times(p.price)}
		if in.Sort, in.Bonus = new(int64(i+1)), new(money.Yuan.Times(p.bonus)); p.bonus > 0 {
			in.OriginalPrice = new(in.Price + *in.Bonus)
		}
		w.check(w.store.CreatePackage(w.ctx, w.admin, in))
	}
}

// payOnline buys the package of that price, or else a free amount.
func (w *world) payOnline(c *customer, amount money.Amount) {
	in := store.NewOrder{Method: methods[len(w.trades)%2], Amount: amount}
	for i, p := range packages {
		if money.Yuan.Times(p.price) == amount {
			in.PackageID = int64(i + 1)
		}
	}
	ref, err := w.store.CreateOrder(w.ctx, c.by, in, methods)
	o, readErr := w.store.OrderRow(w.ctx, ref.ID)
	t := &simulator.Trade{
		Method: string(o.Method), OrderNo: o.No, TradeNo: fmt.Sprintf("4200%024d", o.ID), Subject: "云电脑充值", Fen: int64(amount / money.Fen),
		CreatedAt: w.now.Time(), ExpiresAt: o.ExpiresAt.Time(), Scanned: true, PaidAt: w.now.Time(),
	}
	w.trades[o.No] = t
	w.check(nil, cmp.Or(err, readErr,
		w.store.RecordPayment(w.ctx, o.Method, gateway.Trade{OrderNo: o.No, State: gateway.Paid, TradeNo: t.TradeNo, Amount: amount, PaidAt: w.now})))
}

// planPaperwork leaves finance something in each queue, and something done, on the night of a day.
func (w *world) planPaperwork(c *customer, i int, company string, day instant.Instant) {
	w.at(day.Add(23*time.Hour+time.Duration(i+1)*time.Minute), func() {
		switch i {
		case 1, 2:
			v, err := w.store.ApplyForInvoice(w.ctx, c.by, store.NewInvoice{Title: company + "有限公司", TaxNumber: fmt.Sprintf("91000000SAMPLE%04d", i), Amount: 100 * money.Yuan})
			if w.check(nil, err); i == 1 {
				w.check(w.store.ApproveInvoice(w.ctx, w.admin, store.Approval{Target: store.Target{ID: v.ID}}))
			}
		case 4, 5:
			w.payOnline(c, 50*money.Yuan)
			r, err := w.store.RequestRefund(w.ctx, c.by, store.NewRefund{Reason: "项目已结束"})
			if w.check(nil, err); i == 4 {
				w.payBack(r.ID)
			}
		}
	})
}

func (w *world) payBack(id int64) {
	w.check(w.store.ApproveRefund(w.ctx, w.admin, store.Approval{Target: store.Target{ID: id}}, methods))
	parts, err := w.store.BeginPayouts(w.ctx, id)
	w.check(nil, err)
	for _, p := range parts {
		t := w.trades[p.OrderNo]
		t.Refunds = append(t.Refunds, simulator.Refund{No: p.No, Fen: int64(p.Amount / money.Fen), Status: simulator.RefundSuccess, At: w.now.Time()})
		w.check(w.store.RecordPayout(w.ctx, p.No, gateway.RefundResult{State: gateway.RefundSucceeded}, nil))
	}
}

func (w *world) saveTrades(dir string) error {
	err := os.RemoveAll(dir)
	for _, t := range w.trades {
		err = cmp.Or(err, simulator.Save(dir, t))
	}
	return err
}
