package apiserver

import (
	"cloudpc/store"
	"cloudpc/store/accounts"
)

type customerLogin struct {
	Phone    string `json:"phone" in:"required,phone"`
	Password string `json:"password" in:"required,secret"`
}

type staffLogin struct {
	Username string `json:"username" in:"required,narrow,max=50"`
	Password string `json:"password" in:"required,secret"`
	Code     string `json:"code" in:"narrow,max=40" doc:"For an account with a second factor: the authenticator app's code, or a recovery code."`
}

// CustomerSignIn is a customer's token and account.
type CustomerSignIn struct {
	Token
	User accounts.Profile `json:"user"`
}

// StaffSignIn is the token and the account of one of the staff.
type StaffSignIn struct {
	Token
	Admin accounts.StaffAccount `json:"admin"`
}

func signInCustomer(c *call, in customerLogin) (CustomerSignIn, error) {
	grant, err := c.Store.SignIn(c.ctx, c.by, store.Customer, in.Phone, in.Password)
	token, err := c.sign(grant, err)
	if err != nil {
		return CustomerSignIn{}, err
	}
	by, err := c.Store.Authenticate(c.ctx, grant.Realm, grant.TokenID)
	if err != nil {
		return CustomerSignIn{}, err
	}
	c.logAs(&by)
	profile, err := c.Store.OwnProfile(c.ctx, by)
	return CustomerSignIn{Token: token, User: profile}, err
}

func signInStaff(c *call, in staffLogin) (StaffSignIn, error) {
	grant, err := c.Store.SignInWithCode(c.ctx, c.by, store.Staff, in.Username, in.Password, in.Code)
	token, err := c.sign(grant, err)
	if err != nil {
		return StaffSignIn{}, err
	}
	c.logAs(&store.Caller{Realm: store.Staff, ID: grant.AccountID})
	account, err := c.Store.StaffAccount(c.ctx, grant.AccountID)
	return StaffSignIn{Token: token, Admin: account}, err
}

func changePassword(c *call, in accounts.PasswordChange) (Token, error) {
	return c.sign(c.Store.ChangePassword(c.ctx, c.by, in))
}

var _ = mount("Sign-in",
	handle("POST /api/auth/login", anyone, "Sign in as a customer's owner or member", signInCustomer).says("登录成功", "Signed in"),
	handle("POST /api/auth/admin/login", anyone, "Sign in as staff", signInStaff).says("登录成功", "Signed in"),
	direct("POST /api/auth/register", anyone, "Make a customer account, if self_registration is on and the legal texts are accepted",
		(*store.Store).RegisterWithConsent).says("注册成功", "Registered"),
	handle("POST /api/auth/logout", signedIn, "Revoke this token", func(c *call, _ none) (none, error) {
		return none{}, c.Store.SignOut(c.ctx, c.by)
	}).says("已退出登录", "Signed out"),
	handle("POST /api/auth/refresh", signedIn, "Swap this token for a new one", func(c *call, _ none) (Token, error) {
		return c.sign(c.Store.Refresh(c.ctx, c.by))
	}),
)
