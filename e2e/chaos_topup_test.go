package e2e

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	gateways "cloudpc/internal/gateway/simulator"
	"cloudpc/internal/money"
)

// paymentChaos tops up and refunds through gateways that fail. What the wallets must hold, it takes from the gateways.
type paymentChaos struct {
	sim    *gateways.Simulator
	mu     sync.Mutex
	orders map[*player][]string
}

func newPaymentChaos(s *site) *paymentChaos {
	return &paymentChaos{sim: s.withGateways(gateways.Options{Redeliver: 2 * time.Second}), orders: map[*player][]string{}}
}

func (c *paymentChaos) act(p *player, rng *rand.Rand) {
	if rng.IntN(2) == 0 {
		c.upset(rng)
	}
	if rng.IntN(3) == 0 {
		c.refund(p)
	} else {
		c.topUp(p, rng)
	}
}

func (c *paymentChaos) upset(rng *rand.Rand) {
	call := []string{"Order", "Query", "Close", "Refund", "Refund", "QueryRefund"}[rng.IntN(6)]
	faults := []gateways.Fault{
		{Action: call, HTTPStatus: http.StatusBadGateway}, {Action: call, LoseReply: true}, {Action: call, BadSignature: true}, {Action: call, DelayMS: rng.IntN(3000)},
		{Action: "Refund", Method: gateways.WeChat, RefundStatus: gateways.RefundClosed},
		{Action: "Refund", Method: gateways.Alipay, Code: "ACQ.TRADE_HAS_FINISHED"},
	}
	f := faults[rng.IntN(len(faults))]
	f.Times = 1
	c.sim.Inject(f)
}

func (c *paymentChaos) topUp(p *player, rng *rand.Rand) {
	r := p.insist(p.Client, placeOrder, J{"pay_method": payMethods[rng.IntN(2)], "amount": money.Fen.Times(100 + rng.Int64N(900))})
	if r == nil || r.Status != http.StatusOK {
		return
	}
	var order struct {
		No string `json:"order_no"`
	}
	r.Into(&order)
	c.mu.Lock()
	c.orders[p] = append(c.orders[p], order.No)
	c.mu.Unlock()
	payment := gateways.Payment{Silent: rng.IntN(2) == 0}
	payment.Late = rng.IntN(4) == 0
	if payment.Late {
		p.insist(p.Client, "POST /api/recharge/orders/"+order.No+"/cancel")
		payment.Silent = false // Nothing short of the next day's bill would find it otherwise.
	}
	pause(rng, time.Second)
	assert.NoError(p.T, c.sim.Pay(p.T.Context(), order.No, payment))
}

type chaosRefund struct {
	ID          int64
	Status      string
	BonusLapsed money.Amount `json:"bonus_lapsed"`
	Parts       []struct {
		Method string `json:"pay_method"`
		Amount money.Amount
	}
}

func (c *paymentChaos) refund(p *player) {
	r := p.insist(p.Client, "POST /api/refunds")
	if r == nil || r.Status != http.StatusOK {
		return
	}
	var refund chaosRefund
	r.Into(&refund)
	path := fmt.Sprint("POST /api/admin/refunds/", refund.ID)
	p.command(deed{what: "stop"}, p.site.admin, path+"/approve")
	// Whichever of these does not apply is refused.
	p.insist(p.site.admin, path+"/reject", J{"reason": "nothing is left"})
	p.insist(p.site.admin, path+"/mark-paid", J{"reference": "bank"})
}

func (c *paymentChaos) settle(p *player) (change money.Amount) {
	c.sim.Heal()
	for _, no := range c.orders[p] {
		p.awaitState("recharge/orders/"+no, "paid")
	}
	eventually(p.T, "the refunds have ended", func() bool { return p.OK("GET /api/refunds?finished=false").Int("total") == 0 })
	var byGateway, byHand money.Amount
	for _, no := range c.orders[p] {
		trade := c.sim.Trade(no)
		change, byGateway = change+money.Fen.Times(trade.Fen), byGateway+money.Fen.Times(trade.Refunded())
	}
	refunds := everyItem[chaosRefund](p.Client, "/api/refunds")
	for _, r := range refunds {
		p.OK(fmt.Sprint("GET /api/refunds/", r.ID)).Into(&r)
		if r.Status != "failed" {
			change -= r.BonusLapsed
		}
		for _, part := range r.Parts {
			if !slices.Contains(payMethods, part.Method) {
				change, byHand = change-part.Amount, byHand+part.Amount
			}
		}
	}
	require.Equal(p.T, byGateway+byHand, p.OK("GET /api/user/funds").Amount("total_refunded"))
	p.T.Logf("customer %d: %d payments, %d refunds, ¥%s back by gateway and ¥%s by hand", p.id, len(c.orders[p]), len(refunds), byGateway, byHand)
	return change - byGateway
}
