package apiserver

import (
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/i18n"
	"cloudpc/store"
)

const forgotPassword = "POST /api/auth/forgot-password"

func TestAResetLinkNeedsMailAndAPublicAddress(t *testing.T) {
	for name, settings := range map[string]map[string]string{
		"no mail":    {"PUBLIC_URL": "https://pc.example.com"},
		"no address": {"SMTP_ADDR": "127.0.0.1:25", "SMTP_FROM": "pc@example.com"},
	} {
		t.Run(name, func(t *testing.T) {
			a := newAPI(t, settings)
			assert.Equal(t, false, a.OK("GET /api/site").At("password_reset_by_mail"))
			a.Refused("403 PASSWORD_RESET_UNAVAILABLE", forgotPassword, J{"phone": "13700000000"})
		})
	}
}

func TestAskingForAResetLinkRevealsNothing(t *testing.T) {
	// No worker runs here, so nothing is sent.
	a := newAPI(t, map[string]string{
		"SMTP_ADDR": "127.0.0.1:25", "SMTP_FROM": "pc@example.com", "PUBLIC_URL": "https://pc.example.com/", "RATE_LIMITS": "on",
	})
	u := a.customer(0)
	assert.Equal(t, true, u.OK("PUT /api/user/me", J{"email": "own@example.com"}).At("email_unconfirmed"))
	u.Refused("400 INVALID_PARAMETER", "PUT /api/user/email", J{"email": "", "password": password})
	assert.Equal(t, false, u.OK("PUT /api/user/email", J{"email": "own@example.com", "password": password}).At("email_unconfirmed"))
	var replies []string
	for _, phone := range []string{u.login, "13700000000"} {
		began := time.Now()
		replies = append(replies, string(a.OK(forgotPassword, J{"phone": phone}).Body))
		assert.GreaterOrEqual(t, time.Since(began), resetRequestTime)
	}
	assert.Equal(t, replies[0], replies[1])

	request := a.Request(forgotPassword, J{"phone": u.login})
	request.Host = "elsewhere.example"
	response, err := http.DefaultClient.Do(request)
	require.NoError(t, err)
	require.NoError(t, response.Body.Close())
	letters, _, err := a.store.Deliveries(store.DeliveryFilter{}).Page(t.Context(), i18n.EN, 1, 10)
	require.NoError(t, err)
	require.Len(t, letters, 2)
	content, err := a.store.AddResetLink(t.Context(), letters[0])
	require.NoError(t, err)
	assert.Contains(t, content, "\nhttps://pc.example.com/reset-password#")

	for range resetRequestBurst - 3 {
		a.Do(forgotPassword, J{"phone": u.login})
	}
	limited := a.Refused("429 RATE_LIMITED", forgotPassword, J{"phone": "13700000001"})
	assert.NotEmpty(t, limited.Header.Get("Retry-After"))
	a.Refused("400 RESET_LINK_INVALID", "POST /api/auth/reset-password", J{"token": "made up", "new_password": "another"})
}
