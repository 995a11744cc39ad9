package apiserver

import (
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
	for _, caller := range append(store.Role("").Values(), customerCaller, "nobody") {
		who := account{Client: a.Client}
		signIn := func() {}
		if caller == customerCaller {
			who = a.customer(0)
			signIn = func() { who.Client = a.Customer(who.login, password) }
		} else if caller != "nobody" {
			who = a.member(store.Role(caller))
			signIn = func() { who.Client = a.Staff(who.login, password) }
		}
		for _, r := range routes {
			require.NotEmpty(t, r.access.callers, "%s declares no callers", r.path)
			if r.path == "/api/events" && caller == customerCaller {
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
		assert.True(t, may(store.SuperAdmin) && !may(customerCaller) && r.access.scheme == "token", name)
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
