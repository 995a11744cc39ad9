package apiserver

import (
	"cloudpc/store"
	"cloudpc/store/accounts"
	"cloudpc/store/books"
)

var _ = mount("My account",
	handle("GET /api/user/me", teamMembers, "Read my account", func(c *call, _ none) (accounts.Profile, error) {
		return c.Store.OwnProfile(c.ctx, c.by)
	}),
	direct("PUT /api/user/me", teamMembers, "Change my name, e-mail address or language; only the owner renames the company",
		(*store.Store).UpdateProfile).
		says("已保存", "Saved"),
	direct("PUT /api/user/email", teamMembers, "Set or confirm my e-mail address with my password, so that it gets reset links",
		(*store.Store).ConfirmEmail).says("已保存", "Saved"),
	direct("DELETE /api/user/me", customers, "Close my account, if it has no PC and no cash", (*store.Store).CloseAccount).
		says("账号已注销", "The account is closed"),
	handle("PUT /api/user/password", teamMembers, "Change my password; every old token is revoked", changePassword).
		says("密码已修改", "The password is changed"),
	direct("PUT /api/user/daily-cap", customers, "Set or remove my daily spending cap", (*store.Store).SetDailyCap).
		says("已保存", "Saved"),
	list("/api/user/logins", teamMembers, "List my sign-ins", func(c *call, f accounts.LoginFilter) *store.List[accounts.Login] {
		return c.Store.Logins(c.by.Realm, c.by.ID, f)
	}),
)

// accountRoutes declares the routes that staff have for the accounts of either realm.
func accountRoutes(realm store.Realm, prefix string, who access) []route {
	type logins struct {
		store.Target
		accounts.LoginFilter
	}
	return []route{
		handle("POST "+prefix+"/{id}/reset-password", who, "Set a password, revoke every token and lift a lockout",
			func(c *call, in accounts.PasswordReset) (store.Ref, error) {
				return c.Store.ResetPassword(c.ctx, c.by, realm, in)
			}).says("密码已重置", "The password is reset"),
		handle("POST "+prefix+"/{id}/unlock", who, "Lift a lockout", func(c *call, in store.Target) (store.Ref, error) {
			return c.Store.Unlock(c.ctx, c.by, realm, in.ID)
		}).says("已解锁", "Unlocked"),
		list(prefix+"/{id}/logins", who, "List an account's sign-ins", func(c *call, in logins) *store.List[accounts.Login] {
			return c.Store.Logins(realm, in.ID, in.LoginFilter)
		}),
	}
}

type userLookup struct {
	store.Target
	IncludeDeleted bool `json:"include_deleted" doc:"Without it, a deleted customer is not found."`
}

var _ = mount("Customers", append(accountRoutes(store.Customer, "/api/admin/users", admins),
	list("/api/admin/users", adminsAndFinance, "List customers",
		func(c *call, f accounts.UserFilter) *store.List[accounts.Profile] { return c.Store.Users(f) }),
	direct("POST /api/admin/users", admins, "Create a customer", (*store.Store).CreateUser).
		says("用户已创建", "The customer is created"),
	direct("POST /api/admin/users/batch-status", admins, "Enable or disable several customers", (*store.Store).SetUserStatus).
		says("已保存", "Saved"),
	handle("GET /api/admin/users/{id}", adminsAndFinance, "Read a customer, their PC and their spending",
		func(c *call, in userLookup) (books.UserDetail, error) {
			if in.IncludeDeleted {
				return c.Store.UserDetailEvenIfDeleted(c.ctx, in.ID, c.lang)
			}
			return c.Store.UserDetail(c.ctx, in.ID, c.lang)
		}),
	direct("PUT /api/admin/users/{id}", admins, "Change a customer", (*store.Store).UpdateUser).says("已保存", "Saved"),
	direct("DELETE /api/admin/users/{id}", superAdmins, "Delete a customer who has no PC and no cash", (*store.Store).DeleteUser).
		says("用户已删除", "The customer is deleted"),
	direct("POST /api/admin/users/{id}/balance", adminsAndFinance, "Credit or deduct a balance", (*store.Store).ChangeBalance).
		says("余额已更新", "The balance is changed"),
)...)
