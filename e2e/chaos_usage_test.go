package e2e

import (
	"math/rand/v2"
	"net/http"
	"sync"

	"github.com/stretchr/testify/assert"

	"cloudpc/internal/money"
	"cloudpc/internal/secret"
	"cloudpc/internal/testkit/apitest"
)

var chaosUsePrice = money.MustParse("0.0777")

// usageChaos charges for uses of an app. It sends no Idempotency-Key, so only the request_id keeps a repeat from being charged.
type usageChaos struct {
	app     int64
	backend apitest.Client
	mu      sync.Mutex
	uses    map[*player][]chargedUse
}

type chargedUse struct {
	request J
	receipt string
}

func newUsageChaos(s *site) *usageChaos {
	app, backend := s.app(J{"pricing": "per_use", "unit_price": chaosUsePrice})
	return &usageChaos{app: app, backend: backend, uses: map[*player][]chargedUse{}}
}

// act charges for a new use, and then sends an earlier one again, which may be from before a kill.
func (c *usageChaos) act(p *player, rng *rand.Rand) {
	request := J{"request_id": secret.Token(8), "app_id": c.app, "user_id": p.id}
	r := p.repeat(c.backend, "POST /api/usage", request)
	if r == nil || r.Status == http.StatusPaymentRequired || !assert.Equal(p.T, http.StatusOK, r.Status, "%s", r.Body) {
		return
	}
	c.mu.Lock()
	c.uses[p] = append(c.uses[p], chargedUse{request, string(r.Body)})
	earlier := c.uses[p][rng.IntN(len(c.uses[p]))]
	c.mu.Unlock()
	c.sendAgain(p, earlier)
}

func (c *usageChaos) sendAgain(p *player, use chargedUse) {
	if r := p.repeat(c.backend, "POST /api/usage", use.request); r != nil {
		assert.Equal(p.T, use.receipt, string(r.Body), "a repeat gets the first answer")
	}
}

func (c *usageChaos) settle(p *player) money.Amount {
	for _, use := range c.uses[p] {
		c.sendAgain(p, use)
	}
	uses := int64(len(c.uses[p]))
	assert.Equal(p.T, uses, p.OK("GET /api/user/usage").Int("total"))
	p.T.Logf("customer %d: %d app charges", p.id, uses)
	return -chaosUsePrice.Times(uses)
}
