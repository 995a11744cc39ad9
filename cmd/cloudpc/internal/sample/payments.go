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
	"cloudpc/store/payments"
)

var methods = []payments.PayMethod{gateway.WeChat, gateway.Alipay}

var packages = []struct {
	name         string
	price, bonus int64
}{{"体验包 Starter", 50, 0}, {"标准包 Standard", 100, 5}, {"进阶包 Plus", 200, 20}, {"团队包 Team", 1000, 150}}

func (h *history) offerPackages() {
	h.trades = map[string]*simulator.Trade{}
	h.keepError(h.store.UpdateSettings(h.ctx, h.admin, func(s *store.Settings) { s.Issuer = "示例云电脑有限公司" }))
	for i, p := range packages {
		in := payments.NewPackage{Name: p.name, Price: money.Yuan.Times(p.price)}
		in.Sort = new(int64(i + 1))
		in.Bonus = new(money.Yuan.Times(p.bonus))
		if p.bonus > 0 {
			in.OriginalPrice = new(in.Price + *in.Bonus)
		}
		h.keepError(h.store.CreatePackage(h.ctx, h.admin, in))
	}
}

// payOnline tops up through a gateway. It buys the package of that price, if there is one.
func (h *history) payOnline(c *customer, amount money.Amount) {
	in := payments.NewOrder{Method: methods[len(h.trades)%2], Amount: amount}
	for i, p := range packages {
		if money.Yuan.Times(p.price) == amount {
			in.PackageID = int64(i + 1)
		}
	}
	ref, err := h.store.CreateOrder(h.ctx, c.by, in, methods)
	o, readErr := h.store.OrderRow(h.ctx, ref.ID)
	t := &simulator.Trade{
		Method: string(o.Method), OrderNo: o.No, TradeNo: fmt.Sprintf("4200%024d", o.ID),
		Subject: "云电脑充值", Fen: int64(amount / money.Fen),
		CreatedAt: h.now.Time(), ExpiresAt: o.ExpiresAt.Time(), Scanned: true, PaidAt: h.now.Time(),
	}
	h.trades[o.No] = t
	paid := gateway.Trade{OrderNo: o.No, State: gateway.Paid, TradeNo: t.TradeNo, Amount: amount, PaidAt: h.now}
	recordErr := h.store.RecordPayment(h.ctx, o.Method, paid)
	h.keepError(nil, cmp.Or(err, readErr, recordErr))
}

// planInvoicesAndRefunds gives finance staff one invoice and one refund that are done, and one of each to review.
func (h *history) planInvoicesAndRefunds(c *customer, i int, company string, day instant.Instant) {
	h.at(day.Add(23*time.Hour+time.Duration(i+1)*time.Minute), func() {
		switch i {
		case 1, 2:
			v, err := h.store.ApplyForInvoice(h.ctx, c.by, payments.NewInvoice{
				Title: company + "有限公司", TaxNumber: fmt.Sprintf("91000000SAMPLE%04d", i), Amount: 100 * money.Yuan,
			})
			h.keepError(nil, err)
			if i == 1 {
				h.keepError(h.store.ApproveInvoice(h.ctx, h.admin, payments.Approval{Target: store.Target{ID: v.ID}}))
			}
		case 4, 5:
			h.payOnline(c, 50*money.Yuan)
			r, err := h.store.RequestRefund(h.ctx, c.by, payments.NewRefund{Reason: "项目已结束"})
			h.keepError(nil, err)
			if i == 4 {
				h.payRefund(r.ID)
			}
		}
	})
}

func (h *history) payRefund(id int64) {
	h.keepError(h.store.ApproveRefund(h.ctx, h.admin, payments.Approval{Target: store.Target{ID: id}}, methods))
	parts, err := h.store.BeginPayouts(h.ctx, id)
	h.keepError(nil, err)
	for _, p := range parts {
		t := h.trades[p.OrderNo]
		t.Refunds = append(t.Refunds, simulator.Refund{
			No: p.No, Fen: int64(p.Amount / money.Fen), Status: simulator.RefundSuccess, At: h.now.Time(),
		})
		h.keepError(h.store.RecordPayout(h.ctx, p.No, gateway.RefundResult{State: gateway.RefundSucceeded}, nil))
	}
}

func (h *history) saveTrades(dir string) error {
	err := os.RemoveAll(dir)
	for _, t := range h.trades {
		err = cmp.Or(err, simulator.Save(dir, t))
	}
	return err
}
