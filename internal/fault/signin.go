package fault

import (
	"net/http"

	"cloudpc/internal/i18n"
)

// The refusals that concern reset links and the second factor.
var (
	ResetUnavailable = define(http.StatusForbidden, "PASSWORD_RESET_UNAVAILABLE", "本站不能通过邮件重置密码，请联系管理员", "This site cannot reset a password by mail; ask an administrator")
	ResetLinkInvalid = define(http.StatusBadRequest, "RESET_LINK_INVALID", "该链接已过期、已使用或已失效，请重新申请", "This link has expired, been used or been withdrawn; ask for a new one")

	CodeRequired      = define(http.StatusUnauthorized, "SECOND_FACTOR_REQUIRED", "请输入验证器应用中的验证码，或一个恢复码", "Enter the code from your authenticator app, or a recovery code")
	WrongCode         = define(http.StatusUnauthorized, "INVALID_CODE", "验证码不正确或已用过。每个验证码只能用一次，请等应用显示下一个", "The code is wrong or has been used. Each works once, so wait for the app to show the next")
	SecondFactorIsOn  = define(http.StatusBadRequest, "SECOND_FACTOR_ON", "两步验证已经开启", "The second factor is on already")
	SecondFactorIsOff = define(http.StatusBadRequest, "SECOND_FACTOR_OFF", "两步验证尚未开启", "The second factor is not on")
	SetupNotBegun     = define(http.StatusBadRequest, "SECOND_FACTOR_SETUP_NOT_BEGUN", "本次登录没有进行中的两步验证设置，请重新开始", "This sign-in has no set-up of a second factor under way; begin again")
)

// TooManyResetRequests refuses a request for a reset link, and says for how long.
func TooManyResetRequests(wait i18n.Text) *Error {
	e := *RateLimited
	e.Message = i18n.T("该手机号申请重置的次数过多。请使用已收到的链接，或%s后再试",
		"Too many links have been asked for with this number. Use one that has arrived, or try again in %s")
	return e.With(wait)
}

// LockedOutOfCodes is AccountLocked for someone who has typed a code.
func LockedOutOfCodes(wait i18n.Text) *Error {
	e := *AccountLocked
	e.Message = i18n.T("密码或验证码错误次数过多，请%s后再试，或联系管理员解锁",
		"Too many wrong passwords or codes; try again in %s, or ask an administrator to lift the lock")
	return e.With(wait)
}
