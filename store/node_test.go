package store

import (
	"errors"
	"flag"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"cloudpc/internal/fault"
	"cloudpc/internal/gateway"
	"cloudpc/internal/metering"
	"cloudpc/internal/money"
	"cloudpc/internal/secret"
	"cloudpc/store/internal/db"
)

// A node may try so many wrong security codes in so long.
const (
	maxWrongCodes = 5
	guessWindow   = time.Hour
)

// testNode works for an app at 0.10 a minute, and earns as much.
type testNode struct {
	f               *fixture
	app, owner, key Caller
	Target
}

func (f *fixture) newNode(ownerBalance string) testNode {
	n := testNode{f: f, app: f.openApp(metering.PerMinute, "0.1", AppTerms{NodeReward: new(yuan("0.1"))}), owner: f.customer(ownerBalance)}
	n.ID = must(f.CreateNode(f.ctx, f.owner, NewNode{Name: "Node", UserID: n.owner.ID, AppID: n.app.ID})).ID
	n.key = Caller{Realm: NodeKey, ID: n.ID}
	return n
}

func (n testNode) try(code string) error {
	return errOf(n.f.BindCustomer(n.f.ctx, n.key, NewBinding{Target: n.Target, Code: code}, true))
}

func (n testNode) bind(u Caller) Caller {
	require.NoError(n.f.t, n.try(must(n.f.SecurityCode(n.f.ctx, u)).Code))
	return u
}

func (n testNode) earn(minutes int64) NodeEntry {
	return must(n.f.RewardNode(n.f.ctx, n.app, NodeWork{RequestID: secret.Token(8), NodeID: n.ID, Minutes: minutes}))
}

func (n testNode) give(u Caller, hours int64) (NodeEntry, error) {
	return n.f.GiveHours(n.f.ctx, n.key, Gift{Target: n.Target, RequestID: secret.Token(8), UserID: u.ID, Hours: hours})
}

func (n testNode) read() Node { return must(n.f.Node(n.f.ctx, n.key, n.Target)) }

func TestANodePaysOffDebtsInItsOrderUntilItsCreditRunsOut(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		n := f.newNode("0")
		a, b, c, solvent, unbound := n.bind(f.customer("0")), n.bind(f.customer("0")), n.bind(f.customer("0")), n.bind(f.customer("20")), f.customer("0")
		must(f.meet(n.app, 500, a, b, c, solvent, unbound))
		require.ErrorIs(t, errOf(f.RankCustomers(f.ctx, n.key, BindingOrder{Target: n.Target, UserIDs: idsOf(b, unbound)})), fault.NotBound)
		ranking := must(f.RankCustomers(f.ctx, n.key, BindingOrder{Target: n.Target, UserIDs: idsOf(solvent, c)}))
		var ranked []int64
		for _, customer := range ranking.Items {
			ranked = append(ranked, customer.UserID)
		}
		assert.Equal(t, idsOf(solvent, c, a, b), ranked)

		n.earn(150)
		assert.Equal(t, []int64{150, 150, 4}, []int64{n.read().CreditMinutes, n.read().TodayMinutes, n.read().Bound})
		assert.Equal(t, 3, successes(t, atOnce(3, func(int) error { return f.PayOffDebts(f.ctx) }), nil))
		assert.Equal(t, []string{"10.00", "0.00", "-5.00", "-10.00", "-10.00", "0.00"}, f.balances(solvent, c, a, b, unbound, n.owner))
		assert.Zero(t, n.read().Credit)
		assert.Len(t, rows(must(f.NodeEntries(f.ctx, n.key, NodeEntryFilter{Target: n.Target, Kind: "payoff"}))), 2)
		f.requireCleanAudit()
	})
}

func TestANodeGivesOnlyWhatItEarned(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		n := f.newNode("100")
		f.give(n.owner, "100", true)
		u := n.bind(f.customer("0"))
		require.ErrorIs(t, errOf(n.give(u, 1)), fault.NodeCreditShort)
		work := NodeWork{RequestID: "w", NodeID: n.ID, Minutes: 240}
		assert.Equal(t, must(f.RewardNode(f.ctx, n.app, work)), must(f.RewardNode(f.ctx, n.app, work)))
		require.ErrorIs(t, errOf(f.RewardNode(f.ctx, f.newNode("0").app, work)), fault.NodeNotFound)
		require.ErrorIs(t, errOf(n.give(f.customer("0"), 1)), fault.NotBound)

		gift := Gift{Target: n.Target, RequestID: "g", Code: must(f.SecurityCode(f.ctx, u)).Code, Hours: 1}
		assert.Equal(t, must(f.GiveHours(f.ctx, n.key, gift)), must(f.GiveHours(f.ctx, n.owner, gift)))
		assert.Equal(t, 3, successes(t, atOnce(10, func(int) error { return errOf(n.give(u, 1)) }), fault.NodeCreditShort))
		p := must(f.Profile(f.ctx, u.ID))
		assert.Equal(t, []string{"0.00", "24.00", "200.00"}, []string{p.Cash.String(), p.Bonus.String(), f.balance(n.owner)})

		// The owner spends all that they have, the node's credit too, and then pays in again.
		n.earn(60)
		must(f.meet(n.app, 2060, n.owner))
		f.give(n.owner, "100", true)
		assert.Zero(t, n.read().Credit)
		require.ErrorIs(t, errOf(n.give(u, 1)), fault.NodeCreditShort)
		f.requireCleanAudit()
	})
}

func TestSpentCreditDoesNotComeBackWithAPackagesBonus(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		n := f.newNode("0")
		second := n
		second.ID = must(f.CreateNode(f.ctx, f.owner, NewNode{Name: "Second", UserID: n.owner.ID, AppID: n.app.ID})).ID
		second.key.ID = second.ID
		u := second.bind(n.bind(f.customer("0")))
		n.earn(60)
		second.earn(60)
		must(f.meet(n.app, 60, n.owner))
		f.payOnline(n.owner, gateway.WeChat, "100", "20")

		must(n.give(u, 1))
		assert.Zero(t, second.read().Credit, "the owner spent one of the two hours")
		require.ErrorIs(t, errOf(second.give(u, 1)), fault.NodeCreditShort)
		assert.Equal(t, "100.00+20.00", f.cashAndBonus(n.owner))
		f.requireCleanAudit()
	})
}

func TestCreditCanStillBeGivenOnceTheRewardHasEnded(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		n := f.newNode("0")
		n.earn(60)
		must(f.UpdateApp(f.ctx, f.owner, AppChange{Target: Target{ID: n.app.ID}, AppTerms: AppTerms{NodeReward: new(yuan("0"))}}))
		require.ErrorIs(t, errOf(f.RewardNode(f.ctx, n.app, NodeWork{RequestID: "w", NodeID: n.ID, Minutes: 1})), fault.NoNodes)
		assert.EqualValues(t, 60, n.read().CreditMinutes)
		assert.NoError(t, errOf(n.give(n.bind(f.customer("0")), 1)))
	})
}

func TestGuessingCodesIsLimited(t *testing.T) {
	both(t, func(t *testing.T, f *fixture) {
		n, u := f.newNode("0"), f.customer("0")
		old := must(f.SecurityCode(f.ctx, u)).Code
		n.bind(u)
		code := must(f.ResetSecurityCode(f.ctx, u))
		assert.Regexp(t, `^\d{8}$`, code.Code)
		assert.Empty(t, must(f.BoundCustomers(f.ctx, n.key, n.Target)).Items, "a new code unbinds")

		wrong := 0
		for _, err := range atOnce(12, func(int) error { return n.try(old) }) {
			if errors.Is(err, fault.CodeNotFound) {
				wrong++
			}
		}
		assert.Equal(t, maxWrongCodes, wrong)
		require.ErrorIs(t, n.try(code.Code), fault.RateLimited)
		f.pass(guessWindow)
		require.NoError(t, n.try(code.Code[:4]+" "+code.Code[4:]))

		must(f.UpdateNode(f.ctx, f.owner, NodeChange{Target: n.Target, Enabled: new(false)}))
		assert.ErrorIs(t, n.try(code.Code), fault.NodeDisabled)
	})
}

func TestMoneyChangesOnlyByTopUpsChargesRefundsAndEarnings(t *testing.T) {
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		require.NoError(t, flag.Set("rapid.seed", "1"))
	}
	both(t, func(t *testing.T, f *fixture) {
		n, game := f.newNode("0"), f.openApp(metering.PerSeat, "0.7", AppTerms{FreeDaily: new(yuan("1"))})
		gamer := n.bind(f.started("30"))
		users := []Caller{n.owner, gamer, n.bind(f.customer("0")), f.customer("3")}
		total := func() money.Amount {
			return money.Amount(f.number(`SELECT ` + db.Sum("cash + bonus") + ` FROM ledger`))
		}
		pcCost := func() money.Amount { return must(f.SummarizeCharges(f.ctx, 0, ChargeFilter{})).Amount }
		// The wallets carry over from one run to the next, so the runs make one long history.
		rapid.Check(t, func(t *rapid.T) {
			want := total() + pcCost()
			for range 3 {
				u, size := rapid.SampledFrom(users).Draw(t, "who"), rapid.Int64Range(1, 90).Draw(t, "size")
				switch rapid.IntRange(0, 7).Draw(t, "step") {
				case 0:
					f.give(u, money.Yuan.Times(size/9+1).String(), size%2 == 0)
					want += money.Yuan.Times(size/9 + 1)
				case 1:
					if r, err := f.use(u, game, metering.Quantity{Seats: size%8 + 1}); err == nil {
						want -= yuan("0.7").Times(size%8+1) - r.Free
						assert.True(t, r.Amount == 0 || r.Balance >= 0)
					}
				case 2:
					must(f.meet(n.app, size, users[size%4:]...))
					want -= yuan("0.1").Times(size)
				case 3:
					n.earn(size)
					want += yuan("0.1").Times(size)
				case 4:
					_, _ = n.give(u, 1)
				case 5:
					require.NoError(t, f.PayOffDebts(f.ctx))
				case 6:
					_, _ = f.StartPC(f.ctx, gamer, StartOptions{})
					f.runFor(gamer, time.Duration(size)*time.Second)
				case 7:
					if f.pc(gamer).Status == "running" { // The machine turns out to have been off, so minutes come back.
						f.runFor(gamer, time.Second)
						f.switchOff(gamer, f.Now())
						f.runFor(gamer, 2*time.Minute)
						f.sweep()
						f.runFor(gamer, 0)
					}
				}
				require.Equal(t, want, total()+pcCost())
				p := must(f.Profile(f.ctx, u.ID))
				require.True(t, p.Cash == 0 || (p.Cash > 0 && p.Bonus >= 0), "%s cash beside %s bonus", p.Cash, p.Bonus)
			}
		})
		f.requireCleanAudit()
	})
}
