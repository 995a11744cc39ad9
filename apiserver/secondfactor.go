package apiserver

import (
	"cmp"

	"cloudpc/store"
	"cloudpc/store/accounts"
)

type secondFactorRequest struct {
	Password string `json:"password" in:"required,secret"`
}

func beginSecondFactor(c *call, in secondFactorRequest) (accounts.SecondFactorSetup, error) {
	// The host tells two installations apart in an authenticator app.
	return c.Store.BeginSecondFactor(c.ctx, c.by, in.Password, cmp.Or(hostOf(c.Config.Payments.PublicURL), issuer))
}

var _ = mount("Staff",
	handle("GET /api/admin/me/second-factor", allStaff, "Read how my second factor stands",
		func(c *call, _ none) (accounts.SecondFactorStatus, error) {
			return c.Store.SecondFactorStatus(c.ctx, c.by.ID)
		}),
	handle("POST /api/admin/me/second-factor/setup", allStaff, "Make a secret for my authenticator app", beginSecondFactor),
	direct("POST /api/admin/me/second-factor/confirm", allStaff, "Turn my second factor on; my other tokens are revoked",
		(*store.Store).ConfirmSecondFactor).says("两步验证已开启", "The second factor is on"),
	direct("POST /api/admin/me/second-factor/recovery-codes", allStaff, "Replace my recovery codes", (*store.Store).RenewRecoveryCodes),
	direct("POST /api/admin/me/second-factor/disable", allStaff, "Turn my second factor off",
		(*store.Store).DisableSecondFactor).says("两步验证已关闭", "The second factor is off"),
)
