package apiserver

import (
	"net/url"
	"time"

	"cloudpc/internal/metering"
	"cloudpc/store/accounts"
)

const (
	// One address may ask for 20 reset links an hour.
	resetRequestRate, resetRequestBurst = 20.0 / 3600, 20
	// resetRequestTime is far more than queueing a letter takes, so a reply's time does not show whether one was queued.
	resetRequestTime = 400 * time.Millisecond
)

// resetPageURL is where a reset link leads, or empty if none can be sent. It never comes from the request, whose Host
// header would let a stranger have the token sent to a site of their own.
func (s *Server) resetPageURL() string {
	base, err := url.Parse(s.Config.Payments.PublicURL)
	if err != nil || s.Config.SMTP.Addr == "" {
		return ""
	}
	if base.Host == "" || (base.Scheme != "https" && base.Scheme != "http") {
		return ""
	}
	page := url.URL{Scheme: base.Scheme, Host: base.Host, Path: base.Path}
	return page.JoinPath("reset-password").String()
}

type resetRequest struct {
	Phone string `json:"phone" in:"required,phone"`
}

func requestResetLink(c *call, in resetRequest) (none, error) {
	if err := c.limit(c.resetRequests, metering.Network(c.by.IP)); err != nil {
		return none{}, err
	}
	replyTime := time.After(resetRequestTime)
	if err := c.Store.RequestResetLink(c.ctx, in.Phone, c.resetPageURL()); err != nil {
		return none{}, err
	}
	<-replyTime
	return none{}, nil
}

var _ = mount("Sign-in",
	handle("POST /api/auth/forgot-password", anyone,
		"Mail a reset link to a customer's owner or member; the reply is the same for any phone", requestResetLink).
		says("如果该手机号的账号留有已确认的邮箱，重置链接将发往该邮箱", "If this number has an account with a confirmed e-mail address, a link will be sent there"),
	handle("POST /api/auth/reset-password/check", anyone, "Check a reset link without using it up",
		func(c *call, in accounts.ResetLink) (none, error) { return none{}, c.Store.CheckResetLink(c.ctx, in) }),
	handle("POST /api/auth/reset-password", anyone, "Set a password with a reset link; every old token is revoked",
		func(c *call, in accounts.ResetByLink) (none, error) {
			return none{}, c.Store.UseResetLink(c.ctx, c.by, in)
		}).
		says("密码已重置", "The password is reset"),
)
