package fleet

import (
	"cmp"
	"context"
	"errors"

	"cloudpc/internal/billing"
	"cloudpc/internal/fault"
	"cloudpc/internal/i18n"
	"cloudpc/internal/lifecycle"
	"cloudpc/internal/money"
	"cloudpc/store/internal/caller"
	"cloudpc/store/internal/db"
	"cloudpc/store/internal/settings"
)

// PlanSwitch is a request to give a stopped PC the hardware and the price of a plan, with the same files.
type PlanSwitch struct {
	PlanID        int64         `json:"plan_id" in:"required,min=1"`
	ExpectedPrice *money.Amount `json:"expected_price" in:"max=10000" doc:"The price a minute that was shown. If the plan's is another by now, nothing is changed."`
}

// SwitchPlan records a change of plan for the caller's PC. It is free, and past sessions keep their price.
func (s *Store) SwitchPlan(ctx context.Context, by caller.Caller, in PlanSwitch) (AcceptedTask, error) {
	return writeForCaller(ctx, s, by, func(p *Payer) (AcceptedTask, error) {
		plan, err := choosePlan(p.Tx(), NewPC{PlanID: in.PlanID})
		if err != nil {
			return AcceptedTask{}, err
		}
		if in.ExpectedPrice != nil && *in.ExpectedPrice != plan.EffectivePrice {
			return AcceptedTask{}, fault.PriceChanged.With(plan.EffectivePrice, *in.ExpectedPrice)
		}
		return p.beginTaskThatMayBoot(p.ownPC(by), by, requestFor(plan))
	})
}

func requestFor(plan Plan) lifecycle.PlanChangeRequested {
	return lifecycle.PlanChangeRequested{Hardware: plan.Hardware, Price: plan.EffectivePrice}
}

// PlanOffer is what changing to one plan would mean for a PC.
type PlanOffer struct {
	PlanID int64  `json:"plan_id"`
	Name   string `json:"name"`
	lifecycle.Hardware
	Price           money.Amount `json:"price_per_minute"`
	RequiredBalance money.Amount `json:"required_balance" doc:"What a start then needs."`
	Method          string       `json:"method" doc:"resize, or move: a new machine with the same files, which takes longer, needs a GPU in stock and has another address."`
	GrowsDisk       bool         `json:"grows_disk" doc:"The volume must then be extended in Windows, and the PC can never go back to a smaller disk."`
	InStock         *bool        `json:"in_stock" doc:"In the PC's zone, as the cloud said lately; null if it has not."`
	ErrorCode       string       `json:"error_code" doc:"With which the change would be refused now. Empty if it can be made."`
	Problem         string       `json:"problem"`
}

// PlanOffers is the preview of a change of plan.
type PlanOffers struct {
	Price money.Amount `json:"price_per_minute" doc:"What the PC's next session costs without a change."`
	Items []PlanOffer  `json:"items"`
}

// PlanOfferFilter narrows the preview.
type PlanOfferFilter struct {
	PlanID int64 `json:"plan_id" doc:"By default every plan on sale."`
}

// PlanOffers tries each change on the caller's PC by the same rules as SwitchPlan, and saves nothing.
func (s *Store) PlanOffers(ctx context.Context, by caller.Caller, f PlanOfferFilter, lang i18n.Lang) (PlanOffers, error) {
	return db.Read(ctx, s.db, func(tx *db.Tx) (PlanOffers, error) {
		var pc lifecycle.PC
		found := tx.Get(&pc, `SELECT * FROM containers WHERE user_id = ? AND member_id = ? AND status <> 'deleted'`, by.WalletID(), by.MemberID())
		if !found {
			return PlanOffers{}, fault.ContainerNotFound
		}
		plans := plansQuery(settings.Of(tx), nil, true).Rows(tx, lang, 1000, 0)
		if f.PlanID != 0 {
			plan, err := choosePlan(tx, NewPC{PlanID: f.PlanID})
			if err != nil {
				return PlanOffers{}, err
			}
			plans = []Plan{plan}
		}
		offers := PlanOffers{Price: pc.Price}
		stock := readStock(tx)
		lapsed := checkNotLapsed(tx, BalanceOf(tx, pc.UserID, ownerID), &pc)
		for _, plan := range plans {
			offer := offerOf(tx, &pc, plan, lapsed, lang)
			offer.InStock = stock[planInZone{plan.ID, pc.Zone}].hasAny()
			offers.Items = append(offers.Items, offer)
		}
		return offers, nil
	})
}

// offerOf takes the result of checkNotLapsed, which is the same for every plan.
func offerOf(tx *db.Tx, pc *lifecycle.PC, plan Plan, lapsed error, lang i18n.Lang) PlanOffer {
	request := requestFor(plan)
	offer := PlanOffer{
		PlanID: plan.ID, Name: plan.Name, Hardware: plan.Hardware, Price: plan.EffectivePrice, RequiredBalance: plan.RequiredBalance,
		Method: "resize", GrowsDisk: plan.StorageGB > pc.StorageGB,
	}
	if request.Moves(pc) {
		offer.Method = "move"
	}
	world := lifecycle.World{Now: tx.Now(), Pace: tx.Pace(), Budget: billing.Budget{Zone: tx.Zone()}}
	_, _, err := lifecycle.Apply(lifecycle.State{PC: *pc}, request, world)
	if refusal, refused := errors.AsType[*fault.Error](cmp.Or(err, lapsed)); refused {
		offer.ErrorCode = refusal.Code
		offer.Problem = refusal.Message.In(lang)
	}
	return offer
}
