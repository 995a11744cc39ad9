package config_test

import (
	"crypto/x509"
	"encoding/base64"
	"encoding/pem"
	"maps"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"cloudpc/internal/config"
	"cloudpc/internal/gateway"
	"cloudpc/internal/gateway/simulator"
)

type vars = map[string]string

func merchantSettings(t *testing.T, certificates bool) vars {
	t.Helper()
	sim, err := simulator.New(simulator.Options{Certificates: certificates})
	require.NoError(t, err)
	t.Cleanup(sim.Close)
	server := httptest.NewServer(sim)
	t.Cleanup(server.Close)
	settings := sim.Settings(server.URL)
	settings["PUBLIC_URL"] = server.URL
	return settings
}

func gatewaysOf(t *testing.T, base, changes vars) (gateway.Set, error) {
	t.Helper()
	settings := vars{}
	maps.Copy(settings, base)
	maps.Copy(settings, changes)
	c, err := config.Load(config.Serve, settings)
	require.NoError(t, err)
	return c.Payments.Gateways()
}

func keyFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "应用私钥 RSA2048.txt")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestKeysLoadInTheFormsThatMerchantsGet(t *testing.T) {
	base := merchantSettings(t, false)
	pkcs8 := base["WECHATPAY_PRIVATE_KEY"]
	key, err := gateway.ParsePrivateKey(pkcs8)
	require.NoError(t, err)
	pkcs1 := x509.MarshalPKCS1PrivateKey(key)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(pkcs8)
	require.NoError(t, err)
	for name, value := range (vars{
		"a PEM file":            keyFile(t, pkcs8),
		"saved on Windows":      keyFile(t, "\ufeff"+strings.ReplaceAll(pkcs8, "\n", "\r\n")),
		"saved as UTF-16":       keyFile(t, utf16),
		"bare PKCS #8":          keyFile(t, base["ALIPAY_PRIVATE_KEY"]+"\r\n"),
		"bare PKCS #1":          base64.StdEncoding.EncodeToString(pkcs1),
		"under the wrong label": string(pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: pkcs1})),
		"with escaped newlines": strings.ReplaceAll(pkcs8, "\n", `\n`),
		"pasted on one line":    strings.ReplaceAll(pkcs8, "\n", " "),
		"after its certificate": keyFile(t, "Bag Attributes\n"+base["WECHATPAY_CERT"]+pkcs8),
	}) {
		set, err := gatewaysOf(t, base, vars{"WECHATPAY_PRIVATE_KEY": value, "ALIPAY_PRIVATE_KEY": value})
		require.NoError(t, err, name)
		require.Equal(t, []gateway.Method{gateway.WeChat, gateway.Alipay}, set.Methods())
		for _, g := range set {
			_, err := g.Query(t.Context(), "ORDER1")
			require.NoError(t, err, name)
		}
	}
}

func TestARootBundleMayHoldCertificatesThatGoCannotParse(t *testing.T) {
	base := merchantSettings(t, true)
	foreign := string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: []byte("as good as SM2")}))
	set, err := gatewaysOf(t, base, vars{"ALIPAY_ROOT_CERT": keyFile(t, foreign+base["ALIPAY_ROOT_CERT"])})
	require.NoError(t, err)
	_, err = set[gateway.Alipay].Query(t.Context(), "ORDER1")
	require.NoError(t, err)
}

func TestAGatewayWithNoSettingsIsNotOffered(t *testing.T) {
	set, err := gatewaysOf(t, nil, nil)
	require.NoError(t, err)
	assert.Empty(t, set)

	demo, err := config.Load(config.Demo, merchantSettings(t, false))
	require.NoError(t, err)
	set, err = demo.Payments.Gateways()
	require.NoError(t, err)
	assert.Empty(t, set, "the demo ignores real payment settings")
}

func TestAMistakenPaymentSettingIsNamed(t *testing.T) {
	base, other := merchantSettings(t, false), merchantSettings(t, true)
	mangled := base["ALIPAY_PRIVATE_KEY"][5:]
	for want, changes := range map[string]vars{
		"missing settings: ALIPAY_SELLER_ID":             {"ALIPAY_SELLER_ID": ""},
		"missing settings: PUBLIC_URL":                   {"PUBLIC_URL": ""},
		"WECHATPAY_PUBLIC_KEY (pub_key.pem) is not set":  {"WECHATPAY_PUBLIC_KEY": ""},
		"PUBLIC_URL must not have a ?":                   {"PUBLIC_URL": base["PUBLIC_URL"] + "/?a=1"},
		`WECHATPAY_H5: "maybe" is not one of on, off`:    {"WECHATPAY_H5": "maybe"},
		"WECHATPAY_API_V3_KEY must have 32 characters":   {"WECHATPAY_API_V3_KEY": base["WECHATPAY_API_V3_KEY"][:16]},
		"WECHATPAY_PRIVATE_KEY is a public key":          {"WECHATPAY_PRIVATE_KEY": base["WECHATPAY_CERT"]},
		"WECHATPAY_PRIVATE_KEY must be a text file":      {"WECHATPAY_PRIVATE_KEY": keyFile(t, "0\x82\x00")},
		"WECHATPAY_CERT is not the certificate of":       {"WECHATPAY_CERT": other["ALIPAY_ROOT_CERT"]},
		"WECHATPAY_SERIAL_NO, is needed":                 {"WECHATPAY_CERT": ""},
		"WECHATPAY_PUBLIC_KEY_ID must be":                {"WECHATPAY_PUBLIC_KEY_ID": ""},
		"WECHATPAY_PUBLIC_KEY is the merchant's own":     {"WECHATPAY_PUBLIC_KEY": base["WECHATPAY_CERT"]},
		"ALIPAY_PUBLIC_KEY is the application's own":     {"ALIPAY_PUBLIC_KEY": base["WECHATPAY_CERT"]},
		"ALIPAY_PRIVATE_KEY is neither a key nor":        {"ALIPAY_PRIVATE_KEY": mangled},
		"ALIPAY_PRIVATE_KEY is not an unencrypted RSA":   {"ALIPAY_PRIVATE_KEY": base["ALIPAY_PRIVATE_KEY"][:400]},
		"must be alipayCertPublicKey_RSA2.crt":           {"ALIPAY_APP_CERT": other["ALIPAY_APP_CERT"], "ALIPAY_ROOT_CERT": other["ALIPAY_ROOT_CERT"]},
		`ALIPAY_PRODUCT_CODE: "QUICK_WAP" is not one of`: {"ALIPAY_PRODUCT_CODE": "quick_wap"},
	} {
		_, err := gatewaysOf(t, base, changes)
		require.ErrorContains(t, err, want)
		assert.NotContains(t, err.Error(), mangled[100:120])
	}
}

func TestPayingOnAPhoneIsOfferedOnlyWhereItIsTurnedOn(t *testing.T) {
	base := merchantSettings(t, false)
	set, err := gatewaysOf(t, base, nil)
	require.NoError(t, err)
	assert.Empty(t, set.MobileMethods())
	set, err = gatewaysOf(t, base, vars{"ALIPAY_WAP": "ON"})
	require.NoError(t, err)
	assert.Equal(t, []gateway.Method{gateway.Alipay}, set.MobileMethods())
	_, err = gatewaysOf(t, nil, vars{"WECHATPAY_H5": "on"})
	require.ErrorContains(t, err, "WECHATPAY_MCH_ID")
}

func TestPublicURLMustBeHTTPSOffLoopback(t *testing.T) {
	for address, fits := range map[string]bool{
		"https://pc.example.com": true, "http://127.0.0.1:8000": true, "http://[::1]": true, "http://localhost": true,
		"http://pc.example.com": false, "http://localhost.example.com": false, "http://192.168.1.2": false, "pc.example.com": false,
	} {
		_, err := config.Payments{PublicURL: address}.CheckPublicURL()
		assert.Equal(t, fits, err == nil, address)
	}
}
