package apiserver

import (
	"reflect"

	"cloudpc/internal/instant"
	"cloudpc/internal/money"
	"cloudpc/store"
	"cloudpc/store/accounts"
	"cloudpc/store/fleet"
)

type newPrice struct {
	Price money.Amount `json:"price_per_minute" in:"required,min=0.0001,max=10000"`
}

// PriceChange is the result of changing the price.
type PriceChange struct {
	Old      money.Amount    `json:"old_price"`
	New      money.Amount    `json:"new_price"`
	Affected int64           `json:"affected_containers" doc:"Always 0: no setting changes the price of a PC that exists. A price cut does."`
	At       instant.Instant `json:"effective_time"`
}

func setPrice(c *call, in newPrice) (PriceChange, error) {
	changed, err := c.Store.UpdateSettings(c.ctx, c.by, func(s *store.Settings) { s.Price = in.Price })
	return PriceChange{Old: changed.Old.Price, New: changed.New.Price, At: changed.At}, err
}

// patchSettings changes only the settings that the request names.
func patchSettings(c *call, in store.Settings) (store.Settings, error) {
	var named []field
	for _, f := range fieldsOf(reflect.TypeOf(in)) {
		if !isAbsent(f, c.given[f.name]) {
			named = append(named, f)
			c.by.Once.Request += " " + f.name // Setting one to zero is not the same request as leaving it out.
		}
	}
	changed, err := c.Store.UpdateSettings(c.ctx, c.by, func(s *store.Settings) {
		for _, f := range named {
			reflect.ValueOf(s).Elem().FieldByIndex(f.Index).Set(reflect.ValueOf(in).FieldByIndex(f.Index))
		}
	})
	return changed.New, err
}

var _ = mount("Settings",
	handle("GET /api/admin/config", adminsAndFinance, "Read the settings",
		func(c *call, _ none) (store.Settings, error) { return c.Store.Settings(c.ctx) }),
	handle("PUT /api/admin/config", superAdmins, "Change the settings that are named", patchSettings).says("已保存", "Saved"),
	handle("GET /api/admin/config/auto-stop-effect", superAdmins, "Count the running PCs that an auto-stop threshold would stop",
		func(c *call, in fleet.ProposedThreshold) (fleet.ThresholdEffect, error) {
			return c.Store.PreviewThreshold(c.ctx, in)
		}),
	handle("PUT /api/admin/config/price", superAdmins, "Set the price for new PCs", setPrice).
		says("价格更新成功", "The price is changed"),
	handle("GET /api/admin/containers/prices", superAdmins, "Count the existing PCs by plan and price, as the preview of a price cut",
		func(c *call, f fleet.PCPriceFilter) (fleet.PCPrices, error) { return c.Store.PCPrices(c.ctx, f) }),
	direct("POST /api/admin/containers/price-cut", superAdmins, "Lower the price of a plan's existing PCs, from their next session",
		(*store.Store).CutPrice).
		says("价格更高的云电脑从下次开机起按此价格计费", "Any of these PCs that costs more gets this price from its next session"),
	list("/api/admin/config/history", superAdmins, "List changes of settings",
		func(c *call, f accounts.SettingFilter) *store.List[accounts.SettingChange] {
			return c.Store.SettingHistory(f)
		}),
	listRoute("/api/admin/plans", adminsAndFinance, "List the hardware plans",
		func(c *call, _ none) (*store.List[fleet.Plan], error) {
			return c.Store.Plans(c.ctx, false)
		}, barePage),
	direct("POST /api/admin/plans", superAdmins, "Add a plan", (*store.Store).CreatePlan).says("已保存", "Saved"),
	direct("PUT /api/admin/plans/{id}", superAdmins, "Rename, price, enable or disable a plan", (*store.Store).UpdatePlan).
		says("已保存", "Saved"),
)
