package apiserver

import (
	"cmp"
	"fmt"
	"strings"

	"cloudpc/store"
	"cloudpc/store/accounts"
)

type secondFactorRequest struct {
	Password string `json:"password" in:"required,secret"`
}

func beginSecondFactor(c *call, in secondFactorRequest) (accounts.SecondFactorSetup, error) {
	rules, err := c.Store.Settings(c.ctx)
	if err != nil {
		return accounts.SecondFactorSetup{}, err
	}
	return c.Store.BeginSecondFactor(c.ctx, c.by, in.Password, authenticatorLabel(rules.SiteName, c.Config.Payments.PublicURL))
}

// authenticatorLabel is how an authenticator app lists this site. The host tells two installations of one name apart,
// and a long name is cut because it would make the QR code too dense to scan.
func authenticatorLabel(siteName, publicURL string) string {
	label := fmt.Sprintf("%.16s %s", siteName, hostOf(publicURL))
	return cmp.Or(strings.TrimSpace(label), issuer)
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
