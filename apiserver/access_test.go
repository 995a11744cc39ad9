package apiserver

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/testkit/apitest"
	"cloudpc/store"
)

func TestEveryRouteAsEveryCaller(t *testing.T) {
	a := newAPI(t)
	parameter := regexp.MustCompile(`\{\w+\}`)
	for _, caller := range append(slices.Clone(signedIn.callers), "nobody") {
		who := account{Client: a.Client}
		signIn := func() { who.Client = a.Customer(who.login, password) }
		switch caller {
		case "nobody":
			signIn = func() {}
		case customerCaller:
			who = a.ownerOfTeam(0)
		case managerCaller, memberCaller:
			who = a.addPerson(a.ownerOfTeam(0), J{"role": caller})
		default:
			who = a.member(store.Role(caller))
			signIn = func() { who.Client = a.Staff(who.login, password) }
		}
		for _, r := range routes {
			require.NotEmpty(t, r.access.callers, "%s declares no callers", r.path)
			if r.path == "/api/events" && slices.Contains(teamMembers.callers, caller) {
				continue // It never ends; events_test.go has it.
			}
			operation := r.method + " " + parameter.ReplaceAllString(r.path, "999")
			reply := who.Do(operation)
			switch {
			case r.access.scheme == "" || slices.Contains(r.access.callers, caller):
				assert.NotContains(t, []string{"UNAUTHORIZED", "FORBIDDEN", "INTERNAL_ERROR"}, reply.ErrorCode, "%s as %s", operation, caller)
			case caller == "nobody" || r.access.scheme != "token":
				assert.Equal(t, 401, reply.Status, "%s as %s", operation, caller)
			default:
				assert.Equal(t, "FORBIDDEN", reply.ErrorCode, "%s as %s", operation, caller)
			}
			if strings.HasPrefix(r.path, "/api/auth/") {
				signIn() // Logout and refresh revoke the token.
			}
		}
	}
}

// The test above checks that declarations are enforced. This one checks that they say what the roles mean.
func TestDeclaredCallersKeepToTheRoles(t *testing.T) {
	under := func(path string, prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(path, "/api/admin/"+p) })
	}
	for _, r := range routes {
		may := func(caller store.Role) bool { return slices.Contains(r.access.callers, string(caller)) }
		name, writes := r.method+" "+r.path, r.method != "GET"
		if !under(r.path, "") {
			assert.True(t, !may(store.SuperAdmin) || strings.HasPrefix(r.path, "/api/auth/"), name)
			continue
		}
		assert.True(t, may(store.SuperAdmin) && r.access.scheme == "token", name)
		assert.Subset(t, store.Role("").Values(), r.access.callers, name)
		if under(r.path, "admins", "logs/admin-operations") || (writes && under(r.path, "config", "plans")) || name == "DELETE /api/admin/users/{id}" {
			assert.Equal(t, []string{"super_admin"}, r.access.callers, name)
		}
		if writes && under(r.path, "users") && !strings.HasSuffix(r.path, "/balance") {
			assert.False(t, may(store.Finance), name)
		}
		if !under(r.path, "me/") && (writes || under(r.path, "users", "logs", "containers", "sessions")) {
			assert.False(t, may(store.Analyst), name)
		}
	}
}

// teamAccess says which of a customer's people may call a route. A key that ends in * covers all that begins so,
// except a route that has a key of its own.
var teamAccess = map[string]access{
	"* /api/auth/*": teamMembers, "* /api/container*": teamMembers, "* /api/messages*": teamMembers, "GET /api/images": teamMembers,
	"GET /api/announcements": teamMembers, "GET /api/events": teamMembers, "GET /api/user/logins": teamMembers,
	"PUT /api/user/email": teamMembers,
	"GET /api/user/me":    teamMembers, "PUT /api/user/me": teamMembers, "PUT /api/user/password": teamMembers,
	"GET /api/user/statistics": teamMembers, "GET /api/billing/statistics": teamMembers, "GET /api/billing/trend": teamMembers,
	"GET /api/billing/sessions": teamMembers, "GET /api/billing/charges": teamMembers, "GET /api/billing/balance-logs": teamMembers,

	"* /api/team*": teamManagers, "* /api/recharge/*": teamManagers, "GET /api/billing/statement": teamManagers,
	"POST /api/container/images": teamManagers, "* /api/images/*": teamManagers,

	"DELETE /api/user/me": customers, "PUT /api/user/daily-cap": customers, "GET /api/user/funds": customers,
	"* /api/refunds*": customers, "* /api/invoices*": customers, "* /api/user/api-key": customers, "* /api/sites*": customers,
	"GET /api/apps": customers, "* /api/app-requests": customers, "GET /api/user/usage*": customers, "GET /api/user/devices": customers,
	"* /api/user/nodes*": customers, "* /api/user/security-code": customers, "GET /api/user/features": customers,
}

func TestEveryCustomerRouteHasDecidedOnEachRoleOfATeam(t *testing.T) {
	for _, r := range routes {
		if r.access.scheme != "token" || strings.HasPrefix(r.path, "/api/admin/") {
			continue
		}
		name := r.method + " " + r.path
		_, hasOwnKey := teamAccess[name]
		var decided [][]string
		for pattern, who := range teamAccess {
			matches := regexp.MustCompile("^" + strings.ReplaceAll(pattern, "*", ".*") + "$").MatchString(name)
			if pattern == name || (matches && !hasOwnKey) {
				decided = append(decided, who.callers)
			}
		}
		declared := slices.DeleteFunc(slices.Clone(r.access.callers), func(c string) bool { return !slices.Contains(teamMembers.callers, c) })
		assert.Equal(t, [][]string{declared}, decided, "%s must have one entry in teamAccess, and agree with it", name)
	}
}

// Each route of a team is called by another company, which names this one's member wherever it can.
func TestNoRouteOfATeamReachesAnotherCompany(t *testing.T) {
	a := newAPI(t)
	owner := a.ownerOfTeam(100)
	target := a.addPerson(owner, J{"name": "Li Lei"})
	target.startOwnPC()
	observe := func() []any {
		return []any{
			owner.OK("GET /api/team/members").At("items"), owner.OK("GET /api/team/log").At("items"),
			target.OK("GET /api/container/my/status").At("status"), target.OK("GET /api/container/schedule").At("slots"),
		}
	}
	before := observe()
	other := a.ownerOfTeam(100)
	body := J{
		"member_id": target.id, "from_member_id": target.id, "member_ids": []int64{target.id}, "user_id": owner.id,
		"status": 0, "confirm": true, "slots": []J{{"days": []int{1}, "start": "09:00", "stop": "10:00"}},
	}
	for _, stranger := range []account{other, a.addPerson(other, J{"role": "manager"})} {
		for _, r := range routes {
			if !strings.HasPrefix(r.path, "/api/team") && !strings.HasPrefix(r.path, "/api/billing") {
				continue
			}
			operation := r.method + " " + strings.ReplaceAll(r.path, "{id}", fmt.Sprint(target.id))
			var reply *apitest.Reply
			if r.method == http.MethodGet {
				reply = stranger.Do(fmt.Sprint(operation, "?member_id=", target.id, "&user_id=", owner.id))
			} else {
				reply = stranger.Do(operation, body)
			}
			assert.NotContains(t, string(reply.Body), "Li Lei", operation)
			assert.NotContains(t, string(reply.Body), `"ok":true`, operation)
			if strings.Contains(r.path, "{id}") {
				assert.Equal(t, "MEMBER_NOT_FOUND", reply.ErrorCode, operation)
			}
		}
	}
	assert.Equal(t, before, observe())
}

func TestForgedTokensAreRefused(t *testing.T) {
	a := newAPI(t)
	u := a.customer(0)
	genuine := a.OK("POST /api/auth/login", J{"phone": u.login, "password": password}).Text("token")
	var claims jwt.RegisteredClaims
	_, _, err := jwt.NewParser().ParseUnverified(genuine, &claims)
	require.NoError(t, err)
	key := []byte(a.server.Config.JWTKey)
	forge := func(method jwt.SigningMethod, key any, edit func(*jwt.RegisteredClaims)) apitest.Client {
		c := claims
		edit(&c)
		token, err := jwt.NewWithClaims(method, c).SignedString(key)
		require.NoError(t, err)
		return a.WithToken(token)
	}
	same := func(*jwt.RegisteredClaims) {}
	forge(jwt.SigningMethodHS256, key, same).OK("GET /api/user/me")
	for _, forged := range []apitest.Client{
		forge(jwt.SigningMethodNone, jwt.UnsafeAllowNoneSignatureType, same),
		forge(jwt.SigningMethodHS512, key, same),
		forge(jwt.SigningMethodHS256, []byte("another key"), same),
		forge(jwt.SigningMethodHS256, key, func(c *jwt.RegisteredClaims) { c.ExpiresAt = jwt.NewNumericDate(time.Now().Add(-time.Second)) }),
		forge(jwt.SigningMethodHS256, key, func(c *jwt.RegisteredClaims) { c.Audience = []string{"admin"} }),
		a.WithToken(""), a.With("Authorization", genuine),
	} {
		forged.Refused("401 UNAUTHORIZED", "GET /api/user/me")
		forged.Refused("401 UNAUTHORIZED", "GET /api/admin/me")
	}
}

func TestTokensEndAtOnce(t *testing.T) {
	a := newAPI(t)
	for name, end := range map[string]func(account){
		"logout":  func(u account) { u.OK("POST /api/auth/logout") },
		"disable": func(u account) { a.owner.OK("PUT "+u.path, J{"status": 0}); a.owner.OK("PUT "+u.path, J{"status": 1}) },
		"reset":   func(u account) { a.owner.OK("POST "+u.path+"/reset-password", J{"new_password": "another"}) },
		"delete":  func(u account) { a.owner.OK("DELETE " + u.path) },
		"refresh": func(u account) { a.WithToken(u.OK("POST /api/auth/refresh").Text("token")).OK("POST /api/auth/logout") },
		"change": func(u account) {
			route := "PUT /api/user/password"
			if strings.Contains(u.path, "admins") {
				route = "PUT /api/admin/me/password"
			}
			u.Refused("401 INVALID_PASSWORD", route, J{"old_password": "wrong", "new_password": "another"})
			a.WithToken(u.OK(route, J{"old_password": password, "new_password": "another"}).Text("token")).OK("POST /api/auth/logout")
		},
	} {
		for _, u := range []account{a.customer(0), a.member(store.Admin)} {
			end(u)
			assert.Equal(t, 401, u.Do("POST /api/auth/refresh").Status, "%s of %s", name, u.path)
		}
	}
	m := a.member(store.Admin)
	m.OK("GET /api/admin/containers")
	a.owner.OK("PUT "+m.path, J{"role": "analyst"})
	m.Refused("403 FORBIDDEN", "GET /api/admin/containers")
}

func TestSignIn(t *testing.T) {
	a := newAPI(t)
	u := a.customer("12.5")
	r := a.OK("POST /api/auth/login", J{"phone": u.login, "password": password})
	assert.Equal(t, []string{"Bearer", "86400", "12.50"}, []string{r.Text("token_type"), r.Text("expires_in"), r.Text("user.balance")})
	assert.Nil(t, r.At("user.current_container_id"))
	r = a.OK("POST /api/auth/admin/login", J{"username": " Admin ", "password": password})
	assert.Equal(t, []string{"1", "admin", "super_admin"}, []string{r.Text("admin.id"), r.Text("admin.username"), r.Text("admin.role")})

	a.owner.OK("PUT /api/admin/config", J{"max_login_attempts": 2})
	wrong := a.Refused("401 INVALID_PASSWORD", "POST /api/auth/login", J{"phone": u.login, "password": password + " "})
	assert.Equal(t, wrong.Body, a.Do("POST /api/auth/login", J{"phone": "13700000000", "password": password}).Body)
	a.Do("POST /api/auth/login", J{"phone": u.login, "password": "wrong"})
	locked := a.Refused("429 ACCOUNT_LOCKED", "POST /api/auth/login", J{"phone": u.login, "password": password})
	assert.NotEmpty(t, locked.Header.Get("Retry-After"))
	assert.NotNil(t, a.owner.OK("GET "+u.path).At("user.locked_until"))
	a.owner.OK("POST " + u.path + "/unlock")
	a.Customer(u.login, password)
	assert.Equal(t, []string{"success", "locked", "wrong_password", "success", "success"}, a.owner.OK("GET "+u.path+"/logins").Column("result"))

	a.owner.OK("PUT "+u.path, J{"status": 0})
	a.Refused("403 ACCOUNT_DISABLED", "POST /api/auth/login", J{"phone": u.login, "password": password})
	a.Refused("401 INVALID_PASSWORD", "POST /api/auth/login", J{"phone": u.login, "password": "wrong"})
}
