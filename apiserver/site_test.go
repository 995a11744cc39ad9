package apiserver

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cloudpc/internal/brand"
	"cloudpc/internal/testkit/pdftest"
	"cloudpc/store"
)

func logoFile(t *testing.T) J {
	var file bytes.Buffer
	require.NoError(t, png.Encode(&file, image.NewGray(image.Rect(0, 0, 128, 32))))
	return J{"file": base64.StdEncoding.EncodeToString(file.Bytes())}
}

func TestTheSiteTakesTheOperatorsBrand(t *testing.T) {
	a := newAPI(t)
	site := a.OK("GET /api/site")
	assert.Equal(t, []string{"", ""}, []string{site.Text("site_name"), site.Text("logo_url")})

	for name, value := range map[string]string{
		"accent_color": "red;x:y", "icp_number": "京公网安备11010502030123号", "public_security_number": "京ICP备12345678号-1",
		"site_name": strings.Repeat("云", 41),
	} {
		refusal := a.owner.Refused("400 INVALID_PARAMETER", "PUT /api/admin/config", J{name: value})
		assert.Equal(t, name, refusal.Text("field"))
	}
	for _, file := range []string{"not base64", base64.StdEncoding.EncodeToString([]byte("<svg/>"))} {
		assert.Equal(t, "file", a.owner.Refused("400 INVALID_PARAMETER", "PUT /api/admin/config/logo", J{"file": file}).Text("field"))
	}
	assert.Zero(t, a.owner.OK("GET /api/admin/config/history").Int("total"))

	a.owner.OK("PUT /api/admin/config", J{"site_name": "星云 PC/1", "accent_color": "＃16F", "icp_number": "京ICP备12345678号-1"})
	logoURL := a.owner.OK("PUT /api/admin/config/logo", logoFile(t)).Text("logo_url")
	site = a.OK("GET /api/site")
	assert.Equal(t, []string{"星云 PC/1", "#1166ff", logoURL}, []string{site.Text("site_name"), site.Text("accent_color"), site.Text("logo_url")})
	logo := a.Do("GET " + logoURL)
	assert.Equal(t, pngType, logo.Header.Get("Content-Type"))
	assert.Contains(t, logo.Header.Get("Cache-Control"), "immutable")
	assert.Equal(t, "no-cache", a.Do("GET "+logoPath).Header.Get("Cache-Control"))
	for path, want := range map[string]float64{logoURL: 1, site.Text("wide_logo_url"): 4} {
		assert.InDelta(t, want, brand.Brand{Logo: a.Do("GET " + path).Body}.LogoWidth(1), 0.01, path)
	}

	u := a.running(10)
	assert.Equal(t, "attachment; filename*=utf-8''%E6%98%9F%E4%BA%91-PC-1.rdp", u.Do("GET /api/container/rdp").Header.Get("Content-Disposition"))
	statement := u.Do("GET /api/billing/statement?format=pdf")
	require.Equal(t, http.StatusOK, statement.Status)
	assert.Contains(t, string(statement.Body), "/Subtype /Image")

	a.owner.OK("DELETE /api/admin/config/logo")
	assert.Empty(t, a.OK("GET /api/site").Text("logo_url"))
	assert.Equal(t, int64(2), a.owner.OK("GET /api/admin/config/history?config_key=site_logo").Int("total"))
	assert.Contains(t, pdftest.Text(t, statement.Body), "星云 PC/1")
}

func TestRegistrationRecordsConsentToTheTextsInForce(t *testing.T) {
	a := newAPI(t)
	const register, terms, privacy = "POST /api/auth/register", "/api/admin/config/legal/terms", "/api/admin/config/legal/privacy"
	phone := 13700000000
	form := func(consent J) J {
		phone++
		consent["company_name"], consent["contact_name"], consent["phone"], consent["password"] = "c", "n", fmt.Sprint(phone), password
		return consent
	}
	userOf := func(consent J) string {
		return fmt.Sprint("GET /api/admin/users/", a.OK(register, form(consent)).Int("id"))
	}
	a.owner.OK("PUT /api/admin/config", J{"self_registration": true})
	assert.Empty(t, a.owner.OK(userOf(J{})).At("consents"))

	assert.Equal(t, int64(1), a.owner.OK("PUT "+terms, J{"content_zh": "<b>一</b>\r\n二"}).Int("version"))
	assert.Equal(t, int64(1), a.owner.OK("PUT "+terms, J{"content_zh": "<b>一</b>\n二"}).Int("version"), "the wording is the same")
	a.owner.OK("PUT "+terms, J{"content_en": "One"})
	a.owner.OK("PUT "+privacy, J{"content_en": "Private"})
	a.owner.Refused("400 INVALID_PARAMETER", "PUT "+terms, J{"content_en": strings.Repeat("a", 40_001)})
	assert.Equal(t, "<b>一</b>\n二", a.OK("GET /api/site/legal/terms").Text("content_zh"))

	assert.Contains(t, a.Refused("400 CONSENT_REQUIRED", register, form(J{})).Message, "terms_version")
	a.Refused("400 CONSENT_REQUIRED", register, form(J{"terms_version": 2}))
	a.Refused("400 CONSENT_OUTDATED", register, form(J{"terms_version": 1, "privacy_version": 1}))
	assert.Equal(t, int64(1), a.owner.OK("GET /api/admin/users").Int("total"))
	consenter := userOf(J{"terms_version": 2, "privacy_version": 1})

	for _, text := range []string{terms, privacy} {
		assert.Zero(t, a.owner.OK("PUT "+text, J{"content_zh": "", "content_en": ""}).Int("version"))
	}
	assert.Zero(t, a.OK("GET /api/site").Int("terms_version"))
	assert.Empty(t, a.OK("GET /api/site/legal/terms?version=2").Text("content_en"))
	a.OK(register, form(J{}))

	finance := a.member(store.Finance)
	user := finance.OK(consenter)
	assert.Len(t, user.At("consents"), 2)
	assert.Equal(t, []string{"terms", "2", "127.0.0.1"},
		[]string{user.Text("consents.0.kind"), user.Text("consents.0.version"), user.Text("consents.0.ip_address")})
	assert.Equal(t, "One", finance.OK("GET "+terms+"?version=2").Text("content_en"))
	finance.Refused("404 NOT_FOUND", "GET "+terms+"?version=9")
	assert.Equal(t, int64(4), a.owner.OK("PUT "+terms, J{"content_en": "Again"}).Int("version"))
}

func TestFeaturesAreInUseWhileOnOfferOrUsed(t *testing.T) {
	a := newAPI(t)
	u := a.running(10)
	inUse := func() (names []string) {
		features := u.OK("GET /api/user/features")
		for _, name := range []string{"apps", "usage", "sites", "keys", "nodes"} {
			if features.At(name) == true {
				names = append(names, name)
			}
		}
		return names
	}
	assert.Empty(t, inUse())
	assert.Equal(t, false, a.OK("GET /api/site").At("has_apps"))

	app := a.owner.OK("POST /api/admin/apps", J{"name": "a", "pricing": "per_minute", "unit_price": 1, "node_reward": 0.1}).Int("id")
	assert.Equal(t, []string{"apps", "usage", "sites", "keys"}, inUse())
	u.OK("POST /api/user/api-key")
	a.owner.OK("POST /api/admin/nodes", J{"name": "n", "user_id": u.id, "app_id": app})

	a.owner.OK(fmt.Sprint("PUT /api/admin/apps/", app), J{"enabled": false})
	assert.Equal(t, []string{"keys", "nodes"}, inUse())
	assert.Equal(t, true, a.OK("GET /api/site").At("has_apps"))
}
