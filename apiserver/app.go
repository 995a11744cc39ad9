package apiserver

import (
	"cloudpc/store"
	"cloudpc/store/apps"
)

type (
	staffSiteFilter struct {
		customerFilter
		apps.SiteFilter
	}
	staffAppRequestFilter struct {
		customerFilter
		apps.AppRequestFilter
	}
)

var _ = mount("My apps",
	list("/api/apps", customers, "List the apps on offer, and which I may use",
		func(c *call, f apps.OfferFilter) *store.List[apps.OfferedApp] {
			return c.Store.OfferedApps(c.by.WalletID(), f)
		}),
	direct("POST /api/app-requests", customers, "Ask for an app, or for more time with one", (*store.Store).RequestApp).
		says("申请已提交", "Requested"),
	list("/api/app-requests", customers, "List my requests for apps",
		func(c *call, f apps.AppRequestFilter) *store.List[apps.AppRequest] {
			return c.Store.AppRequests(c.by.WalletID(), f)
		}),
	list("/api/sites", customers, "List my sites",
		func(c *call, f apps.SiteFilter) *store.List[apps.AppSite] { return c.Store.Sites(c.by.WalletID(), f) }),
	direct("POST /api/sites", customers, "Add a site", (*store.Store).CreateSite).says("已创建", "Created"),
	direct("PUT /api/sites/{id}", customers, "Change a site", (*store.Store).UpdateSite).says("已保存", "Saved"),
	direct("DELETE /api/sites/{id}", customers, "Take a site out of use; its records stay", (*store.Store).DeleteSite).
		says("已删除", "Deleted"),
	handle("GET /api/user/features", customers, "Read which pages about metered apps are of use to me",
		func(c *call, _ none) (apps.Features, error) { return c.Store.FeaturesInUse(c.ctx, c.by.WalletID()) }),
	handle("GET /api/user/api-key", customers, "Read the state of my API key", func(c *call, _ none) (apps.KeyStatus, error) {
		return c.Store.KeyStatus(c.ctx, c.by.WalletID())
	}),
	handle("POST /api/user/api-key", customers, "Get a new API key, which is shown once; the old one ends",
		func(c *call, _ none) (apps.IssuedKey, error) {
			return c.Store.ResetCustomerKey(c.ctx, c.by, store.Target{ID: c.by.WalletID()})
		}),
)

var _ = mount("Apps",
	list("/api/admin/apps", allStaff, "List apps",
		func(c *call, f apps.AppFilter) *store.List[apps.App] { return c.Store.Apps(f) }),
	direct("POST /api/admin/apps", admins, "Create an app", (*store.Store).CreateApp).says("已创建", "Created"),
	handle("GET /api/admin/apps/{id}", allStaff, "Read an app",
		func(c *call, in store.Target) (apps.App, error) { return c.Store.App(c.ctx, in.ID) }),
	handle("GET /api/admin/apps/{id}/activity", admins, "Read what is going on in an app, before disabling it",
		func(c *call, in store.Target) (apps.AppActivity, error) { return c.Store.AppActivity(c.ctx, in.ID) }),
	direct("PUT /api/admin/apps/{id}", admins, "Change an app; a new price applies at once", (*store.Store).UpdateApp).
		says("已保存", "Saved"),
	list("/api/admin/apps/{id}/keys", superAdmins, "List an app's service keys",
		func(c *call, in store.Target) *store.List[apps.APIKey] {
			return c.Store.ServiceKeys(in.ID)
		}),
	direct("POST /api/admin/apps/{id}/keys", superAdmins, "Add a service key, which is shown once",
		(*store.Store).CreateServiceKey),
	direct("DELETE /api/admin/apps/{id}/keys/{key_id}", superAdmins, "Revoke a service key", (*store.Store).RevokeServiceKey).
		says("已吊销", "Revoked"),

	list("/api/admin/entitlements", adminsAndFinance, "List entitlements",
		func(c *call, f apps.EntitlementFilter) *store.List[apps.Entitlement] {
			return c.Store.Entitlements(f)
		}),
	list("/api/admin/users/{id}/entitlements", adminsAndFinance, "List a customer's entitlements",
		func(c *call, in store.Target) *store.List[apps.Entitlement] {
			return c.Store.Entitlements(apps.EntitlementFilter{UserID: in.ID})
		}),
	direct("POST /api/admin/users/{id}/entitlements", admins, "Entitle a customer to an app, or change until when",
		(*store.Store).Entitle).
		says("已授权", "Granted"),
	direct("DELETE /api/admin/users/{id}/entitlements/{app_id}", admins, "Withdraw an app from a customer",
		(*store.Store).RevokeEntitlement).
		says("已取消授权", "Withdrawn"),
	list("/api/admin/app-requests", admins, "List requests for apps",
		func(c *call, in staffAppRequestFilter) *store.List[apps.AppRequest] {
			return c.Store.AppRequests(in.UserID, in.AppRequestFilter)
		}),
	direct("POST /api/admin/app-requests/{id}/approve", admins, "Approve a request for an app", (*store.Store).ApproveAppRequest).
		says("已通过", "Approved"),
	direct("POST /api/admin/app-requests/{id}/reject", admins, "Turn down a request for an app", (*store.Store).RejectAppRequest).
		says("已拒绝", "Turned down"),
	list("/api/admin/sites", allStaff, "List sites", func(c *call, in staffSiteFilter) *store.List[apps.AppSite] {
		return c.Store.Sites(in.UserID, in.SiteFilter)
	}),

	handle("GET /api/admin/users/{id}/api-key", admins, "Read the state of a customer's API key",
		func(c *call, in store.Target) (apps.KeyStatus, error) {
			return c.Store.KeyStatus(c.ctx, in.ID)
		}),
	direct("POST /api/admin/users/{id}/api-key", admins, "Reset a customer's API key; the new one is shown once",
		(*store.Store).ResetCustomerKey),
	direct("POST /api/admin/users/{id}/api-key/unlock", admins, "Unlock a customer's API key", (*store.Store).UnlockKey).
		says("已解锁", "Unlocked"),
)
