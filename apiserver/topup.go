package apiserver

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"time"

	"cloudpc/internal/fault"
	"cloudpc/internal/gateway"
	"cloudpc/internal/metrics"
	"cloudpc/store"
	"cloudpc/store/payments"
)

// Each order costs calls to a gateway for as long as it is open, so a person gets one in ten seconds.
const orderRate, orderBurst = 0.1, 30

// orderSubject is what the customer's wallet app shows.
const orderSubject = "云电脑充值"

// orderRequest is a new order or a renewal.
type orderRequest interface {
	OfferedMethods(gateway.Set) []payments.PayMethod
}

// placeOrder declares a route that records an order, and then gets its QR code or link.
func placeOrder[In orderRequest](
	operation, summary string, record func(*store.Store, context.Context, store.Caller, In, []payments.PayMethod) (store.Ref, error),
) route {
	return handle(operation, teamManagers, summary, func(c *call, in In) (payments.TopUpOrder, error) {
		if err := c.limit(c.newOrders, fmt.Sprint(c.by.Realm, c.by.ID)); err != nil {
			return payments.TopUpOrder{}, err
		}
		ref, err := record(c.Store, c.ctx, c.by, in, in.OfferedMethods(c.Gateways))
		if err != nil {
			return payments.TopUpOrder{}, err
		}
		// Repeats of one request share a call, because at WeChat Pay a second QR code voids the first.
		no, err, _ := c.openingOrders.Do(fmt.Sprint(ref.ID), func() (any, error) {
			return c.openOrder(context.WithoutCancel(c.ctx), ref.ID, c.by.IP)
		})
		if err != nil {
			return payments.TopUpOrder{}, err
		}
		return c.Store.Order(c.ctx, c.by.WalletID(), fmt.Sprint(no))
	})
}

// openOrder asks the gateway for an order's QR code and records it, unless that has been done already.
func (s *Server) openOrder(ctx context.Context, id int64, payerIP string) (orderNo string, err error) {
	o, err := s.Store.OrderRow(ctx, id)
	if err != nil || !o.Unopened() {
		return o.No, err
	}
	g := s.Gateways[o.Method]
	if g == nil || o.ExpiresAt.Due(s.Store.Now()) {
		return "", fault.GatewayDown // This is a late repeat of a request that the gateway failed.
	}
	checkout, gatewayErr := g.Order(ctx, gateway.Order{
		No: o.No, Subject: orderSubject, Amount: o.Amount, ExpiresAt: o.ExpiresAt, Mobile: o.Mobile, PayerIP: payerIP,
	})
	if err := s.Store.OpenOrder(ctx, o.No, checkout, gatewayErr); err != nil {
		return o.No, err
	}
	if gatewayErr == nil {
		return o.No, nil
	}
	slog.WarnContext(ctx, "a gateway did not open an order", "pay_method", o.Method, "order_no", o.No, "error", gatewayErr)
	return "", fault.GatewayDown
}

// callback declares a gateway's callback. It is acknowledged only once its payment is committed.
func callback(method gateway.Method, takes, answers string) route {
	summary := "Take a callback of " + method.Name().EN + "; successes and refusals are in its form, not in the envelope"
	return raw("POST /api/pay/"+string(method)+"/callback", anyoneUnlimited, summary, func(c *call, _ none) error {
		g := c.Gateways[method]
		if g == nil {
			return fault.NotFound
		}
		began := time.Now()
		result, err := c.takeCallback(method, g)
		metrics.PaymentCallbacks.WithLabelValues(string(method), result.label).Observe(time.Since(began).Seconds())
		if err != nil {
			slog.Warn("a payment callback was refused", "pay_method", method, "ip", c.by.IP, "error", err)
		}
		g.Answer(c.http.Writer, result.status)
		return nil
	}, answers).takes(takes)
}

// callbackResult is how a callback ended: its label in the metrics, and the status that the gateway is answered with.
type callbackResult struct {
	label  string
	status int
}

var (
	callbackPaid     = callbackResult{"paid", http.StatusOK}
	callbackIgnored  = callbackResult{"ignored", http.StatusOK}
	callbackRefused  = callbackResult{"refused", http.StatusBadRequest}
	callbackMismatch = callbackResult{"mismatch", http.StatusBadRequest}
	callbackFailed   = callbackResult{"failed", http.StatusServiceUnavailable}
)

// takeCallback verifies a callback and records what it reports.
func (c *call) takeCallback(method gateway.Method, g gateway.Gateway) (callbackResult, error) {
	body, err := c.readUpload()
	if err != nil {
		return callbackRefused, err
	}
	result := callbackIgnored
	trade, err := g.Verify(c.ctx, c.http.Request.Header, body)
	switch {
	case err != nil:
		return callbackRefused, err
	case trade.State == gateway.Paid:
		result = callbackPaid
		err = c.Store.RecordPayment(c.ctx, method, trade)
	case trade.State == gateway.Closed:
		err = c.Store.NudgeOrder(c.ctx, trade.OrderNo)
	}
	if errors.Is(err, payments.ErrMismatch) {
		return callbackMismatch, err
	} else if err != nil {
		return callbackFailed, err
	}
	return result, nil
}

type staffOrderFilter struct {
	customerFilter
	payments.OrderFilter
}

var _ = mount("Top-up",
	handle("GET /api/recharge/packages", teamManagers, "Read the packages on sale and the ways to pay",
		func(c *call, _ none) (payments.Offer, error) {
			offer, err := c.Store.Offer(c.ctx, c.Gateways.Methods())
			offer.MobilePayMethods = c.Gateways.MobileMethods()
			return offer, err
		}),
	placeOrder("POST /api/recharge/orders", "Order a top-up, and get its QR code; 503 if the gateway is down",
		(*store.Store).CreateOrder),
	list("/api/recharge/orders", teamManagers, "List my company's orders",
		func(c *call, f payments.OrderFilter) *store.List[payments.TopUpOrder] {
			return c.Store.Orders(c.by.WalletID(), f)
		}),
	handle("GET /api/recharge/orders/{order_no}", teamManagers, "Read an order; poll it until it is paid",
		func(c *call, in payments.OrderTarget) (payments.TopUpOrder, error) {
			return c.Store.Order(c.ctx, c.by.WalletID(), in.No)
		}),
	direct("POST /api/recharge/orders/{order_no}/cancel", teamManagers, "Cancel an order; a payment that still arrives is credited",
		(*store.Store).CancelOrder).
		says("订单已取消", "The order is cancelled"),
	placeOrder("POST /api/recharge/orders/{order_no}/refresh",
		"Get a fresh QR code: a new order, with a new order_no, replaces this one",
		(*store.Store).RenewOrder),
	callback(gateway.WeChat, "application/json", "application/json"),
	callback(gateway.Alipay, formType, "text/plain"),
)

var _ = mount("Packages and orders",
	list("/api/admin/recharge/packages", adminsAndFinance, "List the packages",
		func(c *call, _ none) *store.List[payments.Package] { return c.Store.Packages() }),
	direct("POST /api/admin/recharge/packages", adminsAndFinance, "Add a package", (*store.Store).CreatePackage).
		says("已保存", "Saved"),
	direct("PUT /api/admin/recharge/packages/{id}", adminsAndFinance, "Change a package", (*store.Store).UpdatePackage).
		says("已保存", "Saved"),
	direct("DELETE /api/admin/recharge/packages/{id}", adminsAndFinance, "Delete a package; its orders keep their snapshot",
		(*store.Store).DeletePackage).
		says("已删除", "Deleted"),
	list("/api/admin/recharge/orders", adminsAndFinance, "List orders",
		func(c *call, in staffOrderFilter) *store.List[payments.TopUpOrder] {
			return c.Store.Orders(in.UserID, in.OrderFilter)
		}),
	list("/api/admin/recharge/reconciliations", adminsAndFinance, "List the gateways' daily bills, as compared with the books",
		func(c *call, f payments.ReconciliationFilter) *store.List[payments.Reconciliation] {
			return c.Store.Reconciliations(f)
		}),
)
